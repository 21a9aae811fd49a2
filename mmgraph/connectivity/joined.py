"""Is every pair joined by some mode, and which vertices reach all others?"""

import math

import numpy as np

from mmgraph.connectivity import journey_reach, reaching_all, two_orders
from mmgraph.connectivity.components import strong_components
from mmgraph.connectivity.orders import Order, mode_orders
from mmgraph.connectivity.reach_sizes import reach_sizes
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Mask
from mmgraph.storage.layout import Layout


def unjoined_pair(search: Searcher) -> tuple[int, int] | None:
    """A pair (u, v) with no path from u to v. Linear for up to two modes."""
    search = journey_reach.simplest(search)
    layout = search.layout
    if _one_mode_suffices(layout):
        return None
    if layout.k in (1, 2) and not search.journeys:
        orders = mode_orders(layout)
        return two_orders.unjoined_pair(orders[0], orders[-1])
    search = search if search.journeys else search.on(layout.unweighted())
    # Most graphs fail at once, at a vertex of few edges.
    sweep = search.sweep(int(layout.degrees().argmin()))
    if sweep.farthest()[1] < math.inf:
        whole = reaches_all(search)
        if whole.all():
            return None
        sweep = search.sweep(int(whole.argmin()))
    return sweep.source, sweep.farthest()[0]


def reaches_all(search: Searcher) -> Mask:
    """The vertices of finite eccentricity."""
    search = journey_reach.simplest(search)
    layout = search.layout
    if _one_mode_suffices(layout):
        return np.ones(layout.n, np.bool_)
    if search.journeys:
        return journey_reach.by_sweeps(search) == layout.n
    if layout.k == 1:
        (order,) = mode_orders(layout)
        only_source = np.count_nonzero(np.bincount(order.heads)) == order.size - 1
        return (order.rank == 0) & only_source
    if layout.directed and layout.k == 2:
        red, blue = mode_orders(layout)
        if layout.acyclic:
            return reaching_all.in_two_dags(red.by_tail(), blue.by_tail())
        if _are_mirror_images(red, blue):
            return reaching_all.in_either_direction(red)
    everyone = np.arange(layout.n, dtype=np.int32)
    return reach_sizes(search, strong_components(layout), everyone) == layout.n


def _one_mode_suffices(layout: Layout) -> bool:
    return layout.n == 1 or strong_components(layout).sizes.max(initial=0) == layout.n


def _are_mirror_images(red: Order, blue: Order) -> bool:
    """Whether blue has red's components, and between them red's arcs in reverse."""
    if red.size != blue.size or len(red.tails) != len(blue.tails):
        return False
    in_red = np.empty(blue.size, np.int32)
    in_red[blue.rank] = red.rank
    ours = red.sorted()
    theirs = red._replace(tails=in_red[blue.heads], heads=in_red[blue.tails], weights=None).sorted()
    return (
        np.array_equal(in_red[blue.rank], red.rank)
        and np.array_equal(ours.tails, theirs.tails)
        and np.array_equal(ours.heads, theirs.heads)
    )
