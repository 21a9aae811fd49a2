"""The largest distance from S to T in one undirected mode, within factors of 3 and 2.

To *probe* a vertex of S or T is to search from it, which may raise the lower bound L.
"""

import math
from collections.abc import Callable

import numpy as np

from mmgraph.approx.sampling import Sampler
from mmgraph.search.bounds import StBounds
from mmgraph.search.searcher import Query, Searcher
from mmgraph.storage.arrays import Ids, Mask, as_ids, distinct, members, ranges
from mmgraph.storage.layout import Layout


def within_three(search: Searcher, bounds: StBounds, mode: int = 0) -> None:
    """Probe any s in S and t in T. Every other pair is joined by a walk through t and then s."""
    s, t = int(bounds.sources.argmax()), int(bounds.targets.argmax())
    from_s, from_t = search.run(Query(s, mode), Query(t, mode))
    bounds.observe(from_s)
    bounds.observe(from_t)
    out, back = from_s.farthest_of(bounds.targets)[1], from_t.farthest_of(bounds.sources)[1]
    bounds.prove(out + from_s.distance(t) + back)


def within_two(
    search: Searcher,
    bounds: StBounds,
    mode: int = 0,
    enough: Callable[[], bool] | None = None,
    dense: bool = False,
) -> None:
    """About sqrt(m log n) probes, or fewer once ``enough`` says so.

    Probe the target nearest to each vertex of a sample. If every target is within g of the
    sample, the answer is at most L + 2 g. Take a target w that far away, and probe the source
    nearest to each vertex in or beside its ball of radius g. A path from w to any source leaves
    the ball within L - g of its end, so the answer is also at most L + 2 (L - g).

    ``dense`` leaves out the vertices beside the ball, so about sqrt(n log n) probes are enough.
    The last vertex inside can be farther from the path's end by the heaviest weight.
    """

    def finished() -> bool:
        return bounds.done or (enough is not None and enough())

    def probe(vertices: Ids) -> None:
        for reach in search.stream(Query(int(v), mode) for v in distinct(vertices) if v >= 0):
            bounds.observe(reach)
            if finished():
                return

    within_three(search, bounds, mode)
    if finished():
        return
    sources, targets = members(bounds.sources), members(bounds.targets)
    sample = as_ids(np.append(draw_sample(search, dense), targets[0]))
    around = search.run(*(Query(origin, mode) for origin in (sources, targets, sample)))
    probe(around[1].anchors()[sample])
    if finished():
        return
    remote, gap = around[2].farthest_of(bounds.targets)
    from_remote = search.search(mode, remote)
    bounds.observe(from_remote)
    bounds.prove(bounds.lower + 2 * gap)
    if finished():
        return
    ball = from_remote.distances < gap
    ball[remote] = True
    probe(around[0].anchors()[ball if dense else with_neighbours(search.layout, mode, ball)])
    if not finished():
        last_step = search.layout.heaviest if dense else 0
        bounds.prove(bounds.lower + 2 * max(bounds.lower - gap + last_step, 0))


def within_two_dense(search: Searcher, bounds: StBounds) -> None:
    within_two(search, bounds, dense=True)


def draw_sample(search: Searcher, dense: bool) -> Ids:
    n = search.layout.n
    size = n if dense else n + search.layout.arcs / 2
    return Sampler(search, uniform=dense).draw(math.isqrt(int(size * math.log(n))))


def with_neighbours(layout: Layout, mode: int, inside: Mask) -> Mask:
    starts, heads, _ = layout.forward
    slots = layout.find_slots(mode, members(inside))
    slots = slots[slots >= 0]
    grown = inside.copy()
    grown[layout.slot_vertex[heads[ranges(starts[slots], starts[slots + 1])]]] = True
    return grown
