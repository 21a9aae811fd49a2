"""Eccentricities, and the vertices where they are least and greatest."""

from collections.abc import Hashable, Iterable
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from mmgraph.bounding import eccentricities as exact
from mmgraph.bounding import radius as bounding_radius
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures.options import Running, running_options
from mmgraph.search.bounds import RadiusBounds
from mmgraph.search.searcher import Searcher, Settings
from mmgraph.storage.arrays import Lengths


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
    settings = Settings(**running)
    lengths = lengths_of(graph, vertices, finite, settings)
    return internals(graph).values(lengths)


def lengths_of(
    graph: MultimodeGraph, vertices: Iterable[Hashable] | None, finite: bool, settings: Settings
) -> Lengths:
    """The eccentricities in the layout's units, which no double has rounded."""
    with Searcher(internals(graph).layout, settings) as search:
        if vertices is None:
            return exact.of_all(search, bool(finite))
        sources = internals(graph).vertices(vertices, "vertices")
        return exact.of_sources(search, np.unique(sources), bool(finite))[sources]


@running_options
def center(
    graph: MultimodeGraph, *, finite: bool = False, **running: Unpack[Running]
) -> list[Hashable]:
    """The vertices whose eccentricity is the radius, in the order of ``graph.labels``.

    With ``finite``, only the vertices that reach the most vertices compete.

    >>> center(MultimodeGraph.from_edges(list("abc"), list("bcd")))
    ['b', 'c']
    """
    settings = Settings(**running)
    with Searcher(internals(graph).layout, settings) as search:
        found = bounding_radius.center(search, RadiusBounds(finite))
    return internals(graph).named(found)


@running_options
def periphery(
    graph: MultimodeGraph, *, finite: bool = False, **running: Unpack[Running]
) -> list[Hashable]:
    """The vertices whose eccentricity is the diameter, in the order of ``graph.labels``.

    >>> periphery(MultimodeGraph.from_edges(list("abc"), list("bcd")))
    ['a', 'd']
    """
    settings = Settings(**running)
    with Searcher(internals(graph).layout, settings) as search:
        found = exact.periphery(search, finite)
    return internals(graph).named(found)
