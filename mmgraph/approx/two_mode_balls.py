"""What the factors 2 and 2.5 for the diameter of two undirected modes share.

Both search for a threshold, and test each by drawing vertices whose balls *clear* the graph: no
end of a far pair hides in a cleared ball. A vertex that stays outside has small balls, and the
small-neighbourhood step decides the test from those. Chance affects only the time.

That step searches from a rim just outside each ball, which is as large as the ball has edges. The
*dense* forms widen the balls by the heaviest weight, so that they hold their rims. Then a power of
n bounds the searches, not one of m, and the weight is added to the guarantee.
"""

from collections.abc import Callable

import numpy as np

from mmgraph.approx import st_diameter, two_mode_3
from mmgraph.approx.gap import Gap, inside, rounded_down
from mmgraph.approx.neighbourhood import Neighbourhood
from mmgraph.approx.sampling import Sampler
from mmgraph.approx.thresholds import search_thresholds
from mmgraph.connectivity.orders import mode_orders
from mmgraph.search.bounds import Bounds, HandOver, StBounds
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Length, Mask

# Searches that are too few to be worth avoiding.
_FREE_SEARCHES = 16
_LEAST_BUDGET = 1000


def approximate(search: Searcher, bounds: Bounds, gap_at: Callable[[Length], Gap]) -> None:
    def promise(length: Length) -> Length:
        return rounded_down(gap_at(length).far)

    two_mode_3.diameter(search, bounds)
    if bounds.done or bounds.upper <= promise(bounds.lower):
        return
    dense = gap_at(bounds.lower).dense
    if _split_mode(search, bounds, dense):
        return
    sampler = Sampler(search, uniform=dense)

    def run(length: Length) -> None:
        # With doubles the test is a little wider, so that rounding cannot find the same pair again.
        test(search, bounds, gap_at(search.layout.just_above(length)), sampler)

    search_thresholds(bounds, promise, run)


def _split_mode(search: Searcher, bounds: Bounds, dense: bool) -> bool:
    """If a mode is disconnected, reach a factor of 2 directly.

    A vertex whose component holds neither end of the diameter reaches both in the other mode. With
    just two components, the ends may also lie one in each, which is an ST problem.
    """
    for mode, order in enumerate(mode_orders(search.layout)):
        if order.size > 1:
            for component in range(min(order.size, 3)):
                bounds.observe(search.sweep(order.vertex(component)))
            across: Length = 0
            if order.size == 2:
                sides = StBounds(order.rank == 0, order.rank == 1, factor=2)
                across = _st_call(search, bounds, sides, 1 - mode, dense)
            bounds.prove(max(2 * bounds.lower, across))
            return True
    return False


def test(search: Searcher, bounds: Bounds, gap: Gap, sampler: Sampler) -> None:
    """Raise the lower bound above ``gap.near``, or else prove that no pair is beyond ``gap.far``.

    Vertices are drawn until they have cost as much as the small-neighbourhood step would.
    """
    meter, cleared = search.meter, np.zeros(search.layout.n, np.bool_)
    start = meter.searches
    while not cleared.all():
        centre = search.sweep(int(cleared.argmin()))
        if bounds.observe(centre).length > gap.near:
            return
        step, spent = Neighbourhood(search, gap, centre), meter.searches - start
        if step.cost <= max(spent, _FREE_SEARCHES):
            if (end := step.far_end()) is not None:
                bounds.observe(search.sweep(end))
            return
        while meter.searches - start < 2 * spent and not cleared.all():
            if meter.searches > max(2 * search.layout.n, _LEAST_BUDGET):
                raise HandOver
            cleared |= clear(search, bounds, gap, int(sampler.draw(1)[0]))
            if bounds.lower > gap.near:
                return


def clear(search: Searcher, bounds: Bounds, gap: Gap, vertex: int) -> Mask:
    """The vertex's two balls. Unless the lower bound passes ``near``, no far pair ends in them."""
    sweep = search.sweep(vertex)
    bounds.observe(sweep)
    cleared = np.zeros(search.layout.n, np.bool_)
    for mode in (0, 1):
        tree = sweep.in_mode(mode)
        ball, beyond = inside(tree, gap.ball), ~inside(tree, gap.ball + gap.near)
        cleared |= ball
        if bounds.lower > gap.near or not ball.any() or not beyond.any():
            continue
        if not _sweep_midpoint(search, bounds, gap, tree, beyond):
            sides = StBounds(ball, beyond, factor=2)
            _st_call(search, bounds, sides, 1 - mode, gap.dense, gap)
    return cleared


def _sweep_midpoint(search: Searcher, bounds: Bounds, gap: Gap, tree: Reach, beyond: Mask) -> bool:
    """Sweep the nearest vertex beyond the ball, if it is too far in this mode from both ends."""
    midpoint = int(np.where(beyond, tree.distances, tree.layout.infinity).argmin())
    if not beyond[midpoint] or tree.distance(midpoint) > gap.far - gap.near - gap.ball:
        return False
    bounds.observe(search.sweep(midpoint))
    return True


def _st_call(
    search: Searcher,
    bounds: Bounds,
    sides: StBounds,
    mode: int,
    dense: bool,
    gap: Gap | None = None,
) -> Length:
    """Bound the distances between two sides in one mode, and measure the pair found in both."""

    def decided() -> bool:
        return gap is not None and (sides.lower > gap.near or sides.upper <= gap.far)

    st_diameter.within_two(search, sides, mode, decided, dense)
    if sides.witness and sides.lower > bounds.lower:
        bounds.observe(search.sweep(sides.witness.vertex))
    return sides.upper
