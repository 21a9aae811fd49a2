"""The diameter of two acyclic modes within a factor of 2, in O((n + m) log n) time.

It is finite only if each mode has a path through all vertices, one the reverse of the other. A
route between two vertices of a stretch of that path stays in the stretch. So measure to and from
the middle of the whole, and then of each half: every pair lies around some middle.
"""

from functools import partial

import numpy as np

from mmgraph._core.connectivity import dag
from mmgraph.connectivity.orders import Order
from mmgraph.connectivity.two_orders import finite_orders
from mmgraph.search.bounds import Bounds
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Length


def diameter(search: Searcher, bounds: Bounds) -> None:
    solve(search, bounds)


def solve(search: Searcher, bounds: Bounds) -> list[Order]:
    """Narrow the bounds. Returns the modes' orders, if the diameter is finite."""
    if not (orders := finite_orders(search, bounds)):
        return []
    halved = search.side_by_side(partial(_halve, search, order) for order in orders)
    bounds.prove(max(upper for _, upper in halved))
    for start, _ in halved:
        bounds.observe(search.sweep(start))
    return orders


def _halve(search: Searcher, order: Order) -> tuple[int, Length]:
    layout = search.layout
    starts, heads, weights = order.by_tail().adjacency()
    if weights is None:
        weights = np.ones(len(heads), layout.dtype)
    scratch = np.full(layout.n, layout.infinity, layout.dtype)
    start, upper = dag.halve(starts, heads, weights, scratch, search.pool.cancel)
    return order.vertex(start), upper
