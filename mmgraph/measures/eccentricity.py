"""Eccentricities, and the vertices where they are least and greatest."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import NDArray

from mmgraph.bounding import eccentricities as exact
from mmgraph.bounding import radius as bounding_radius
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures.opening import searcher
from mmgraph.measures.options import Running, running_options
from mmgraph.measures.running import checked_factor
from mmgraph.results import Candidates, EccentricityBounds
from mmgraph.search.bounds import EccentricityIntervals, RadiusBounds
from mmgraph.search.meter import OutOfTime
from mmgraph.search.searcher import Searcher, Settings
from mmgraph.storage.arrays import Ids, Lengths, distinct


@running_options
def eccentricities(
    graph: MultimodeGraph,
    vertices: Iterable[Hashable] | None = None,
    *,
    finite: bool = False,
    **running: Unpack[Running],
) -> NDArray[np.float64]:
    """The largest distance from each vertex, in the order of ``vertices`` or of ``graph.labels``.

    It is ``inf`` for a vertex that does not reach all others; ``finite`` takes the largest finite
    distance instead.

    >>> g = MultimodeGraph.from_edges(list("abca"), list("bcdc"), ["bus", "bus", "bus", "air"])
    >>> eccentricities(g).tolist()
    [3.0, 2.0, 1.0, 3.0]
    """
    found = find_intervals(graph, vertices, None, finite, Settings(**running))
    return internals(graph).values(found.lower)


@running_options
def eccentricity_bounds(
    graph: MultimodeGraph,
    vertices: Iterable[Hashable] | None = None,
    *,
    approx: float | None = None,
    finite: bool = False,
    time_limit: float | None = None,
    **running: Unpack[Running],
) -> EccentricityBounds:
    """An interval around each of the :func:`eccentricities`.

    Each has ``upper <= approx * lower``, unless ``time_limit`` seconds pass first. Listed
    ``vertices`` are searched outright, so theirs are exact.

    >>> g = MultimodeGraph.from_edges(list("abca"), list("bcdc"), ["bus", "bus", "bus", "air"])
    >>> found = eccentricity_bounds(g, approx=2)
    >>> bool((found.upper <= 2 * found.lower).all()), found.timed_out
    (True, False)
    """
    settings = Settings(time_limit=time_limit, **running)
    found = find_intervals(graph, vertices, approx, finite, settings)
    lower, upper = map(internals(graph).values, (found.lower, found.upper))
    return EccentricityBounds(
        lower=lower, upper=upper, searches=found.searches, timed_out=found.timed_out
    )


class Intervals(NamedTuple):
    """Bounds on eccentricities in the layout's units, which no double has rounded."""

    lower: Lengths
    upper: Lengths
    searches: int
    timed_out: bool


def find_intervals(
    graph: MultimodeGraph,
    vertices: Iterable[Hashable] | None,
    approx: float | None,
    finite: bool,
    settings: Settings,
) -> Intervals:
    layout = internals(graph).layout
    intervals = EccentricityIntervals(layout, finite, checked_factor(approx))
    sources = None if vertices is None else internals(graph).vertices(vertices, "vertices")
    chosen, timed_out = slice(None) if sources is None else sources, False
    with searcher(graph, settings) as search:
        try:
            if sources is None:
                exact.of_all(search, intervals)
            else:
                exact.of_sources(search, intervals, distinct(sources))
        except OutOfTime:
            timed_out = bool(intervals.unsettled()[chosen].any())
    return Intervals(
        intervals.lower[chosen], intervals.upper[chosen], search.meter.searches, timed_out
    )


@running_options
def center(
    graph: MultimodeGraph, *, finite: bool = False, **running: Unpack[Running]
) -> list[Hashable]:
    """The vertices whose eccentricity is the radius, in the order of ``graph.labels``.

    With ``finite``, only the vertices that reach the most vertices compete.

    >>> center(MultimodeGraph.from_edges(list("abc"), list("bcd")))
    ['b', 'c']
    """
    return list(center_candidates(graph, finite=finite, **running).vertices)


@running_options
def center_candidates(
    graph: MultimodeGraph,
    *,
    finite: bool = False,
    time_limit: float | None = None,
    **running: Unpack[Running],
) -> Candidates:
    """The :func:`center`, or after ``time_limit`` seconds the vertices that may still be in it.

    >>> found = center_candidates(MultimodeGraph.from_edges(list("abc"), list("bcd")))
    >>> found.vertices, found.timed_out
    (('b', 'c'), False)
    """
    settings = Settings(time_limit=time_limit, **running)
    with searcher(graph, settings) as search:
        found, timed_out = bounding_radius.center(search, RadiusBounds(finite))
    return _candidates(graph, found, search, timed_out)


@running_options
def periphery(
    graph: MultimodeGraph, *, finite: bool = False, **running: Unpack[Running]
) -> list[Hashable]:
    """The vertices whose eccentricity is the diameter, in the order of ``graph.labels``.

    >>> periphery(MultimodeGraph.from_edges(list("abc"), list("bcd")))
    ['a', 'd']
    """
    return list(periphery_candidates(graph, finite=finite, **running).vertices)


@running_options
def periphery_candidates(
    graph: MultimodeGraph,
    *,
    finite: bool = False,
    time_limit: float | None = None,
    **running: Unpack[Running],
) -> Candidates:
    """The :func:`periphery`, or after ``time_limit`` seconds the vertices that may still be in it.

    >>> found = periphery_candidates(MultimodeGraph.from_edges(list("abc"), list("bcd")))
    >>> found.vertices, found.timed_out
    (('a', 'd'), False)
    """
    layout = internals(graph).layout
    intervals, timed_out = EccentricityIntervals(layout, finite), False
    with searcher(graph, Settings(time_limit=time_limit, **running)) as search:
        try:
            exact.periphery(search, intervals)
        except OutOfTime:
            timed_out = True
    return _candidates(graph, intervals.may_be_largest(), search, timed_out)


def _candidates(graph: MultimodeGraph, found: Ids, search: Searcher, timed_out: bool) -> Candidates:
    vertices = tuple(internals(graph).named(found))
    return Candidates(vertices=vertices, searches=search.meter.searches, timed_out=timed_out)
