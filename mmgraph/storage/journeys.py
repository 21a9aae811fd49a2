"""A layout together with the rules by which a journey may change mode."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from mmgraph.storage.arrays import Ids, Length, as_ids
from mmgraph.storage.layout import Edges, Layout, build_layout


@dataclass(frozen=True, eq=False)
class Journeys:
    """A *ride* is a path in one mode. Walks before, between and after rides are free of charge."""

    #: It has weights, of a type that holds every journey. The modes that are ridden come first,
    #: and then all walk modes as one, if there are any.
    layout: Layout
    #: The graph's own number of each mode that is ridden.
    ridden: Ids
    #: The most changes; None for any number.
    limit: int | None
    cost: Length
    #: The weight of every arc, if they are all the same whole number; otherwise 0.
    unit: int

    @property
    def walks(self) -> bool:
        return self.layout.k > len(self.ridden)

    @property
    def walk_start(self) -> int:
        """The first slot of the walk."""
        return int(self.layout.mode_starts[len(self.ridden)])

    @property
    def free(self) -> bool:
        """Whether the distances are those of the ``union``."""
        rides = int(np.count_nonzero(np.diff(self.layout.mode_starts[: len(self.ridden) + 1])))
        return rides + self.walks <= 1 or (self.limit is None and not self.cost)

    @cached_property
    def union(self) -> Layout:
        layout = self.layout
        return (
            layout.unweighted() if self.unit == 1 and layout.dtype == np.int32 else layout
        ).union()

    def on(self, layout: Layout) -> "Journeys":
        return replace(self, layout=layout)

    @cached_property
    def reversed(self) -> "Journeys":
        """A journey read backwards has as many rides."""
        return self.on(self.layout.reversed()) if self.layout.directed else self

    def junctions(self) -> Layout:
        """One directed mode whose paths are the journeys with any number of changes.

        Its slots are those that are ridden, then the vertices before a first ride, and then the
        vertices after one.
        """
        layout, rides = self.layout, self.walk_start
        tails, (_, heads, weights) = layout.forward.tails(), layout.forward
        assert weights is not None
        on_foot = layout.forward.starts[rides]
        slots, vertices = np.arange(rides), np.arange(layout.n)
        before, after = rides, rides + layout.n
        at = layout.slot_vertex
        parts: list[tuple[Any, Any, Any]] = [
            (tails[:on_foot], heads[:on_foot], weights[:on_foot]),
            (before + at[:rides], slots, 0),
            (after + at[:rides], slots, self.cost),
            (slots, after + at[:rides], 0),
            (before + vertices, after + vertices, 0),
            *(
                (layer + at[tails[on_foot:]], layer + at[heads[on_foot:]], weights[on_foot:])
                for layer in (before, after)
            ),
        ]
        starts, ends, lengths = (
            np.concatenate(column)
            for column in zip(*(np.broadcast_arrays(*p) for p in parts), strict=True)
        )
        edges = Edges(
            as_ids(starts),
            as_ids(ends),
            np.zeros(len(ends), np.int32),
            lengths.astype(layout.dtype),
        )
        return build_layout(after + layout.n, 1, edges, directed=True)
