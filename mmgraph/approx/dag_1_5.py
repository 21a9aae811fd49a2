"""The diameter of two unweighted acyclic modes within a factor of 1.5, rounded up.

To test a threshold T, list for each vertex the earliest few within T / 2 steps ahead and the latest
few within T / 2 steps behind. Sweep both ways a sample that hits every full list. A pair with a
sampled vertex on a list between them is within 3 T / 2. For any other pair the two lists are whole
between them, and meet exactly if the pair is within T.
"""

import math
from functools import partial

import numpy as np

from mmgraph._core.connectivity import dag
from mmgraph.approx import dag_2
from mmgraph.approx.thresholds import search_thresholds
from mmgraph.connectivity.orders import Order
from mmgraph.search.bounds import Bounds
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, Mask, as_ids, members

_BYTES_PER_ENTRY = 16


def diameter(search: Searcher, bounds: Bounds) -> None:
    orders = dag_2.solve(search, bounds)
    if not orders:
        return
    size = list_size(search)
    sample = search.rng.random(search.layout.n) < math.log(search.layout.n) / size
    swept = np.zeros(search.layout.n, np.bool_)

    def test(threshold: Length) -> None:
        for order in orders:
            if bounds.lower <= threshold:
                _test_mode(search, bounds, order, int(threshold), size, sample, swept)

    search_thresholds(bounds, lambda length: (3 * length + 1) // 2, test)


def list_size(search: Searcher) -> int:
    """Balances the lists against the sample. Any size from 1 up gives a right answer."""
    n, arcs = search.layout.n, search.layout.arcs
    balanced = math.isqrt(int(64 * arcs * math.log(n) / n))
    return max(min(balanced, n, search.memory // (_BYTES_PER_ENTRY * n)), 1)


def _test_mode(
    search: Searcher,
    bounds: Bounds,
    order: Order,
    threshold: int,
    size: int,
    sample: Mask,
    swept: Mask,
) -> None:
    last = order.size - 1
    ahead = _earliest(search, order, threshold // 2, size)
    mirror = _earliest(search, order.mirrored(), threshold - threshold // 2, size)
    behind = as_ids(last - mirror[::-1])
    hit = np.zeros(order.size, np.bool_)
    hit[order.rank] = sample
    for lists in (ahead, behind):
        # A list that is not full is padded with its first entry.
        full = (lists[:, -1] != lists[:, 0]) | (size == 1)
        hit[lists[full & ~hit[lists].any(axis=1), -1]] = True
    sample |= hit[order.rank]
    first_hit = as_ids(np.where(hit[ahead], ahead, order.size).min(axis=1))
    last_hit = as_ids(np.where(hit[behind], behind, -1).max(axis=1))
    scan = partial(dag.disjoint_pair, ahead, behind, first_hit, last_hit, search.pool.cancel)
    (start,) = search.side_by_side([scan])
    if start >= 0:
        bounds.observe(search.sweep(order.vertex(start)))
        return
    _sweep_both_ways(search, bounds, members(sample & ~swept))
    swept |= sample


def _earliest(search: Searcher, order: Order, steps: int, size: int) -> Ids:
    starts, heads, _ = order.sorted().adjacency()
    lists = np.empty((order.size, size), np.int32)
    search.side_by_side([partial(dag.earliest, starts, heads, steps, lists, search.pool.cancel)])
    return lists


def _sweep_both_ways(search: Searcher, bounds: Bounds, vertices: Ids) -> None:
    for reverse, searcher in enumerate([search, search.on(search.layout.reversed())]):
        for batch in searcher.eccentricities(vertices):
            if batch.largest.max() > bounds.lower:
                bounds.observe(search.sweep(batch.sources[batch.largest.argmax()], bool(reverse)))
