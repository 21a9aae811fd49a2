"""Turns a test of one threshold into an approximation of the diameter."""

from collections.abc import Callable
from itertools import count

from mmgraph.search.bounds import Bounds
from mmgraph.storage.arrays import Length


def search_thresholds(
    bounds: Bounds, promise: Callable[[Length], Length], test: Callable[[Length], None]
) -> None:
    """Narrow finite bounds until ``upper <= promise(lower)``.

    ``test(l)`` either raises the lower bound above l, or proves that the diameter is at most
    ``promise(l)``. It need not be monotone, since each outcome is a fact on its own. Every other
    round tries the lower bound itself, which usually ends the search; the rest bisect.
    """
    passed = bounds.upper
    for attempt in count():
        lower = bounds.lower
        if bounds.done or bounds.upper <= promise(lower):
            return
        middle = (lower + passed) // 2 if isinstance(lower, int) else (lower + passed) / 2
        threshold = middle if attempt % 2 else lower
        if promise(threshold) < bounds.upper:
            test(threshold)
            if bounds.lower > threshold:
                continue
        passed = threshold
        bounds.prove(promise(threshold))
