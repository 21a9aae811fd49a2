"""Eccentricities, and the vertices where they are least and greatest."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph.bounding import eccentricities as exact
from mmgraph.bounding import radius as bounding_radius
from mmgraph.graph import MultimodeGraph
from mmgraph.measures.running import layout_of
from mmgraph.results import Progress
from mmgraph.search.bounds import RadiusBounds
from mmgraph.search.searcher import Searcher, Settings
from mmgraph.storage.arrays import Lengths


def eccentricities(
    graph: MultimodeGraph,
    vertices: Iterable[Hashable] | None = None,
    *,
    finite: bool = False,
    threads: int | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
    scheduler: Any = None,
) -> NDArray[np.float64]:
    """The largest distance from each vertex, in the order of ``vertices`` or of ``graph.labels``.

    It is ``inf`` for a vertex that does not reach all others; ``finite`` takes the largest finite
    distance instead.

    >>> g = MultimodeGraph.from_edges(list("abca"), list("bcdc"), ["bus", "bus", "bus", "air"])
    >>> eccentricities(g).tolist()
    [3.0, 2.0, 1.0, 3.0]
    """
    settings = Settings(threads, 0, max_memory, None, progress, scheduler)
    lengths = lengths_of(graph, vertices, finite, settings)
    return graph._values(lengths)


def lengths_of(
    graph: MultimodeGraph, vertices: Iterable[Hashable] | None, finite: bool, settings: Settings
) -> Lengths:
    """The eccentricities in the layout's units, which no double has rounded."""
    with Searcher(layout_of(graph), settings) as search:
        if vertices is None:
            return exact.of_all(search, bool(finite))
        sources = graph._vertices(vertices, "vertices")
        return exact.of_sources(search, np.unique(sources), bool(finite))[sources]


def center(
    graph: MultimodeGraph,
    *,
    finite: bool = False,
    threads: int | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
    scheduler: Any = None,
) -> list[Hashable]:
    """The vertices whose eccentricity is the radius, in the order of ``graph.labels``.

    With ``finite``, only the vertices that reach the most vertices compete.

    >>> center(MultimodeGraph.from_edges(list("abc"), list("bcd")))
    ['b', 'c']
    """
    settings = Settings(threads, 0, max_memory, None, progress, scheduler)
    with Searcher(layout_of(graph), settings) as search:
        found = bounding_radius.center(search, RadiusBounds(finite))
    return graph._named(found)


def periphery(
    graph: MultimodeGraph,
    *,
    finite: bool = False,
    threads: int | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
    scheduler: Any = None,
) -> list[Hashable]:
    """The vertices whose eccentricity is the diameter, in the order of ``graph.labels``.

    >>> periphery(MultimodeGraph.from_edges(list("abc"), list("bcd")))
    ['a', 'd']
    """
    settings = Settings(threads, 0, max_memory, None, progress, scheduler)
    with Searcher(layout_of(graph), settings) as search:
        found = exact.periphery(search, finite)
    return graph._named(found)
