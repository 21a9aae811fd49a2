"""The diameter and the radius."""

from collections.abc import Callable
from typing import Any

from mmgraph.bounds import Bounds, DiameterBounds, RadiusBounds
from mmgraph.graph import MultimodeGraph
from mmgraph.measures import methods
from mmgraph.measures.running import checked_factor, layout_of, narrow
from mmgraph.results import Progress, Result
from mmgraph.search import Searcher, Settings


def diameter(
    graph: MultimodeGraph,
    *,
    approx: float | None = None,
    method: str | None = None,
    finite: bool = False,
    seed: int = 0,
    threads: int | None = None,
    time_limit: float | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
    scheduler: Any = None,
) -> Result:
    """The largest distance between two vertices, with a pair that has it.

    The answer is exact unless ``approx`` allows ``upper <= approx * lower``, or ``method`` names
    an approximation from :func:`methods`. It is ``math.inf`` if no mode joins some pair;
    ``finite`` leaves such pairs out. After ``time_limit`` seconds the bounds so far are returned.

    >>> g = MultimodeGraph.from_edges(list("abca"), list("bcdc"), ["bus", "bus", "bus", "air"])
    >>> found = diameter(g)
    >>> found.value, sorted(found.witness), found.mode
    (3, ['a', 'd'], 'bus')
    """
    settings = Settings(threads, seed, max_memory, time_limit, progress, scheduler)
    return _solve(graph, DiameterBounds(finite, checked_factor(approx)), method, settings)


def radius(
    graph: MultimodeGraph,
    *,
    approx: float | None = None,
    method: str | None = None,
    finite: bool = False,
    seed: int = 0,
    threads: int | None = None,
    time_limit: float | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
    scheduler: Any = None,
) -> Result:
    """The least eccentricity, with a centre and a vertex farthest from it.

    With ``finite``, an eccentricity is the largest finite distance, and only the vertices that
    reach the most vertices compete. The other options are those of :func:`diameter`.

    >>> g = MultimodeGraph.from_edges(list("abca"), list("bcdc"), ["bus", "bus", "bus", "air"])
    >>> found = radius(g)
    >>> found.value, found.witness[0]
    (1, 'c')
    """
    settings = Settings(threads, seed, max_memory, time_limit, progress, scheduler)
    return _solve(graph, RadiusBounds(finite, checked_factor(approx)), method, settings)


def _solve(graph: MultimodeGraph, bounds: Bounds, name: str | None, settings: Settings) -> Result:
    layout, problem, finite = layout_of(graph), bounds.problem, bounds.finite
    if name is not None:
        return narrow(
            graph, bounds, name, methods.named(problem, name, layout, finite).run, settings
        )
    row = methods.for_factor(problem, bounds.factor, layout, finite)

    def within_factor(search: Searcher, bounds: Bounds) -> None:
        row.run(search, bounds)
        if not bounds.done:  # an additive term left the interval too wide
            methods.named(problem, "bounding", layout, finite).run(search, bounds)

    return narrow(graph, bounds, row.method.name, within_factor, settings)
