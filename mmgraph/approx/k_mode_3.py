"""The radius of k undirected modes within a factor of 3, by the paper's recursion.

Suppose a centre c has an eccentricity of at most R, and lies in a set W whose members are within R
of one vertex in each of the modes C. Sweep any x in W. If its farthest vertex y is beyond 3 R,
then c reaches y in a mode outside C, or x would get there through c. So try each such mode, with W
cut down to the ball around y. That makes at most e k! calls for each threshold.
"""

import math

import numpy as np

from mmgraph.search.bounds import Bounds, shrink
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length


def radius(search: Searcher, bounds: Bounds) -> None:
    bounds.observe(search.sweep(0))
    while bounds.upper > 3 * bounds.lower and not bounds.done:
        least_rejected = attempt(search, bounds, _next_threshold(search, bounds))
        if least_rejected is not None:
            # Every threshold below both would fail in just the same way.
            bounds.prove(min(least_rejected, shrink(bounds.upper, 3)))


def attempt(search: Searcher, bounds: Bounds, threshold: Length) -> Length | None:
    """Find an eccentricity of at most 3 times the threshold, and return None.

    Failing that, the radius is above it; return the least distance that was found too long.
    """
    layout = search.layout
    least_rejected: Length = math.inf
    calls: list[tuple[frozenset[int], Ids]] = [(frozenset(), np.arange(layout.n, dtype=np.int32))]
    while calls:
        used, candidates = calls.pop()
        farthest = bounds.observe(search.sweep(int(candidates[0])))
        if farthest.length <= 3 * threshold:
            return None
        sweep = search.sweep(farthest.vertex)
        for mode in sorted(set(sweep.modes.tolist()) - used, reverse=True):
            lengths = sweep.in_mode(mode).distances[candidates]
            close = lengths <= threshold
            rejected = lengths[~close].min(initial=layout.infinity)
            least_rejected = min(least_rejected, layout.length(rejected))
            if close.any():
                calls.append((used | {mode}, candidates[close]))
    return least_rejected


def _next_threshold(search: Searcher, bounds: Bounds) -> Length:
    lower, upper = bounds.lower, bounds.upper
    if upper == math.inf:
        return search.layout.longest
    middle = (3 * lower + upper - 1) // 6 if isinstance(upper, int) else (3 * lower + upper) / 6
    return middle if lower <= middle and 3 * middle < upper else lower
