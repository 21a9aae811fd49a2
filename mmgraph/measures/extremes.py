"""The diameter, the radius, and the diameter between two sets."""

from collections.abc import Hashable, Iterable
from typing import Unpack

import numpy as np

from mmgraph.errors import RequestError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures import methods
from mmgraph.measures.options import Running, running_options
from mmgraph.measures.running import checked_factor, narrow
from mmgraph.results import Result
from mmgraph.search.bounds import Bounds, DiameterBounds, RadiusBounds, StBounds
from mmgraph.search.searcher import Searcher, Settings
from mmgraph.storage.arrays import Ids, Mask


@running_options
def diameter(
    graph: MultimodeGraph,
    *,
    approx: float | None = None,
    method: str | None = None,
    finite: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    **running: Unpack[Running],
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
    settings = Settings(seed=seed, time_limit=time_limit, **running)
    return _solve(graph, DiameterBounds(finite, checked_factor(approx)), method, settings)


@running_options
def radius(
    graph: MultimodeGraph,
    *,
    approx: float | None = None,
    method: str | None = None,
    finite: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    **running: Unpack[Running],
) -> Result:
    """The least eccentricity, with a centre and a vertex farthest from it.

    With ``finite``, an eccentricity is the largest finite distance, and only the vertices that
    reach the most vertices compete. The other options are those of :func:`diameter`.

    >>> g = MultimodeGraph.from_edges(list("abca"), list("bcdc"), ["bus", "bus", "bus", "air"])
    >>> found = radius(g)
    >>> found.value, found.witness[0]
    (1, 'c')
    """
    settings = Settings(seed=seed, time_limit=time_limit, **running)
    return _solve(graph, RadiusBounds(finite, checked_factor(approx)), method, settings)


@running_options
def st_diameter(
    graph: MultimodeGraph,
    sources: Iterable[Hashable] | None = None,
    targets: Iterable[Hashable] | None = None,
    *,
    approx: float | None = None,
    method: str | None = None,
    finite: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    **running: Unpack[Running],
) -> Result:
    """The largest distance from one of ``sources`` to one of ``targets``, with such a pair.

    The sets default to those that the graph's file declares. If ``finite`` leaves no pair, the
    value is 0 and there is no witness. The other options are those of :func:`diameter`.

    >>> g = MultimodeGraph.from_edges(list("abcd"), list("bcde"))
    >>> found = st_diameter(g, ["b", "c"], ["a", "e"])
    >>> found.value, found.witness
    (3, ('b', 'e'))
    """
    bounds = StBounds(
        _side(graph, sources, internals(graph).sources, "source"),
        _side(graph, targets, internals(graph).targets, "target"),
        checked_factor(approx),
        finite,
    )
    return _solve(graph, bounds, method, Settings(seed=seed, time_limit=time_limit, **running))


def _side(
    graph: MultimodeGraph, given: Iterable[Hashable] | None, declared: Ids, role: str
) -> Mask:
    side = np.zeros(graph.n_vertices, np.bool_)
    side[declared if given is None else internals(graph).vertices(given, f"{role}s")] = True
    if not side.any():
        raise RequestError(
            f"there are no {role}s. List them with --{role}s, or declare each in the graph file "
            f"with a line '# mmgraph: {role} NAME'."
        )
    return side


def _solve(graph: MultimodeGraph, bounds: Bounds, name: str | None, settings: Settings) -> Result:
    layout, problem, finite = internals(graph).layout, bounds.problem, bounds.finite
    journeys = internals(graph).journeys is not None
    if name is not None:
        return narrow(
            graph,
            bounds,
            name,
            methods.named(problem, name, layout, finite, journeys).run,
            settings,
        )
    row = methods.for_factor(problem, bounds.factor, layout, finite, journeys)

    def within_factor(search: Searcher, bounds: Bounds) -> None:
        row.run(search, bounds)
        if not bounds.done:  # an additive term left the interval too wide
            methods.named(problem, "bounding", layout, finite).run(search, bounds)

    return narrow(graph, bounds, row.name, within_factor, settings)
