"""Each mode's strong components in topological order, over all the vertices."""

from typing import NamedTuple

import numpy as np

from mmgraph.storage.arrays import Ids, Length, Lengths, group_by, group_starts
from mmgraph.storage.layout import Adjacency, Layout

#: The names of two modes.
RED, BLUE = 0, 1


class Order(NamedTuple):
    #: Each vertex's component. An arc never leads to a lower one.
    rank: Ids
    #: The number of components.
    size: int
    #: The arcs between components, as ranks. They may repeat.
    tails: Ids
    heads: Ids
    weights: Lengths | None

    def by_tail(self) -> "Order":
        """With the arcs in stable order of their tails."""
        starts = group_starts(self.tails, self.size)
        tails, heads = (group_by(self.tails, starts, ends) for ends in (self.tails, self.heads))
        weights = None if self.weights is None else group_by(self.tails, starts, self.weights)
        return self._replace(tails=tails, heads=heads, weights=weights)

    def sorted(self) -> "Order":
        """With the arcs in order of tail and then head, by two counting sorts."""
        return self._flipped().by_tail()._flipped().by_tail()

    def mirrored(self) -> "Order":
        """The order of the reverse graph."""
        last = self.size - 1
        return self._replace(
            rank=last - self.rank, tails=last - self.heads, heads=last - self.tails
        )

    def up_to(self, heaviest: Length) -> "Order":
        """Without the arcs that weigh more. The order holds for what is left of a DAG."""
        assert self.weights is not None
        kept = self.weights <= heaviest
        return self._replace(
            tails=self.tails[kept], heads=self.heads[kept], weights=self.weights[kept]
        )

    def adjacency(self) -> Adjacency:
        """The arcs must be in order of tail."""
        return Adjacency(group_starts(self.tails, self.size), self.heads, self.weights)

    def vertex(self, rank: int) -> int:
        return int((self.rank == rank).argmax())

    def _flipped(self) -> "Order":
        return self._replace(tails=self.heads, heads=self.tails)


def mode_orders(layout: Layout) -> list[Order]:
    return [_order(layout, mode) for mode in range(layout.k)]


def _order(layout: Layout, mode: int) -> Order:
    span, (labels, _) = layout.span(mode), layout.component_labels
    own = labels[span] - labels[span].min(initial=layout.slots)
    count = int(own.max(initial=-1)) + 1
    # A vertex that the mode lacks is a component alone, and may stand anywhere.
    rank = np.full(layout.n, -1, np.int32)
    rank[layout.slot_vertex[span]] = own
    absent = layout.n - len(own)
    rank[rank < 0] = np.arange(count, count + absent)
    starts, heads, weights = layout.forward
    if count <= 1 or not layout.directed:
        return Order(
            rank, count + absent, own[:0], own[:0], None if weights is None else weights[:0]
        )
    arcs = slice(starts[span.start], starts[span.stop])
    tails = np.repeat(own, np.diff(starts[span.start : span.stop + 1]))
    ends = own[heads[arcs] - span.start]
    between = slice(None) if count == len(own) else tails != ends
    kept = None if weights is None else weights[arcs][between]
    return Order(rank, count + absent, tails[between], ends[between], kept)
