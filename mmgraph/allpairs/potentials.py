"""Removes negative weights by Johnson's potentials, which each mode has for itself.

An arc from u to v gains p(u) - p(v). That keeps every shortest path, and leaves no arc negative.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from mmgraph._core.search import bellman
from mmgraph.errors import LimitError
from mmgraph.machine.limits import MAX_DISTANCE
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Lengths, as_ids
from mmgraph.storage.layout import Adjacency, Layout


class NegativeCycle(Exception):
    def __init__(self, slots: Ids) -> None:
        self.slots = slots


def reweighted(search: Searcher) -> tuple[Searcher, Lengths | None]:
    """A searcher with no negative weight, and the potentials that it took, if any."""
    layout = search.layout
    if not layout.negative:
        return search, None
    starts, heads, weights = layout.forward
    assert weights is not None
    weights = weights.astype(f"{weights.dtype.kind}8")
    potentials = np.zeros(layout.slots, weights.dtype)
    solve = partial(bellman.potentials, starts, heads, weights, potentials, search.pool.cancel)
    (cycle,) = search.side_by_side([solve])
    if cycle:
        raise NegativeCycle(as_ids(cycle))
    _check_range(layout, weights, potentials)

    def shifted(arcs: Adjacency, sign: int) -> Adjacency:
        gains = sign * (potentials[arcs.tails()] - potentials[arcs.heads])
        # The maximum removes what rounding leaves below zero, and the addition turns -0.0 into 0.
        return arcs._replace(weights=np.maximum(gains + arcs.weights, 0) + 0)

    forward, backward = shifted(layout.forward, 1), shifted(layout.backward, -1)
    return search.on(replace(layout, forward=forward, backward=backward)), potentials


def _check_range(layout: Layout, weights: Lengths, potentials: Lengths) -> None:
    positive = np.maximum(weights, 0).sum(dtype=np.float64)
    longest = min(positive, float(layout.heaviest) * layout.n) - float(potentials.min())
    if weights.dtype.kind == "i" and longest >= MAX_DISTANCE:
        raise LimitError(
            "with negative weights this large, a sum could pass the limit of 2^62",
            "Write the weights in a larger unit",
        )
