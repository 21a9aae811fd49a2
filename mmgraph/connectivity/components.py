"""The components of every mode at once, found on the slot graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mmgraph._core.connectivity import components
from mmgraph.storage.arrays import Ids, Lengths, Mask, Offsets, as_ids, group_by, group_starts
from mmgraph.storage.layout import Adjacency, Layout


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

    @cached_property
    def sizes(self) -> Offsets:
        return np.diff(self.starts)

    @cached_property
    def mode_starts(self) -> Offsets:
        """Mode i has the components from ``mode_starts[i]`` up to ``mode_starts[i + 1]``."""
        return self.starts.searchsorted(self.layout.mode_starts)

    def hubs(self, chosen: Ids) -> Ids:
        """The slot with most arcs in each of the chosen components."""
        return self.best_members(chosen, np.diff(self.layout.forward.starts))

    def best_members(self, chosen: Ids, merits: Lengths) -> Ids:
        """The first slot of greatest merit in each of the chosen components."""
        return components.best_members(self, as_ids(chosen), merits)

    def inner_arcs(self, chosen: Mask) -> Layout:
        """A layout in which no search leaves a chosen component."""
        if not self.layout.directed or not chosen.any():
            return self.layout

        def inner(arcs: Adjacency) -> Adjacency:
            starts, kept = components.inner_arcs(*arcs[:2], self.of_slot, chosen.view(np.uint8))
            weights = None if arcs.weights is None else arcs.weights[kept]
            return Adjacency(starts, arcs.heads[kept], weights)

        return self.layout.with_arcs(inner)


def strong_components(layout: Layout, known: Sequence[tuple[int, Mask]] = ()) -> Components:
    """Numbered in topological order: an arc never leads to a lower number.

    To save time, ``known`` may give whole components of an undirected graph: each as a mode, and a
    mask over that mode's slots.
    """
    if not known:
        return Components(layout, *layout.component_labels)
    firsts = np.arange(layout.slots, dtype=np.int32)
    for mode, mask in known:
        span = layout.span(mode)
        np.putmask(firsts[span], mask, span.start + mask.argmax())
    return Components(layout, *components.weak(*layout.forward[:2], True, firsts))


def weak_components(layout: Layout) -> Components:
    starts, heads, _ = layout.forward
    return Components(layout, *components.weak(starts, heads, not layout.directed))
