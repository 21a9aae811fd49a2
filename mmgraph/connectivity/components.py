"""The components of every mode at once, found on the slot graph."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mmgraph._core.connectivity import components
from mmgraph.storage.arrays import Ids, Offsets, group_by, group_starts
from mmgraph.storage.layout import Layout


@dataclass(eq=False)
class Components:
    """The components of one mode are consecutive, and the modes are in order."""

    layout: Layout
    #: Each slot's component.
    of_slot: Ids
    count: int

    @cached_property
    def starts(self) -> Offsets:
        """Component c has the slots ``members[starts[c]:starts[c + 1]]``."""
        return group_starts(self.of_slot, self.count)

    @cached_property
    def members(self) -> Ids:
        return group_by(self.of_slot, self.starts, np.arange(self.layout.slots, dtype=np.int32))

    @property
    def sizes(self) -> Offsets:
        return np.diff(self.starts)

    @cached_property
    def mode_starts(self) -> Offsets:
        """Mode i has the components from ``mode_starts[i]`` up to ``mode_starts[i + 1]``."""
        return self.starts.searchsorted(self.layout.mode_starts)

    @cached_property
    def condensation(self) -> tuple[Ids, Ids]:
        """The tails and heads of the arcs that join two components. They may repeat."""
        forward = self.layout.forward
        if not self.layout.directed:
            return forward.heads[:0], forward.heads[:0]
        tails, heads = self.of_slot[forward.tails()], self.of_slot[forward.heads]
        between = tails != heads
        return tails[between], heads[between]


def strong_components(layout: Layout) -> Components:
    """Numbered in topological order: an arc never leads to a lower number."""
    return Components(layout, *layout.component_labels)


def weak_components(layout: Layout) -> Components:
    starts, heads, _ = layout.forward
    return Components(layout, *components.weak(starts, heads, not layout.directed))
