"""The distance from one vertex to another, or to all."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Unpack

from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures.apsp import labelled
from mmgraph.measures.options import Resources, running_options
from mmgraph.measures.signed import without_negatives
from mmgraph.search.one_pair import best_route
from mmgraph.search.searcher import Searcher, Settings
from mmgraph.search.worker import Rows
from mmgraph.storage.arrays import as_ids


@dataclass(frozen=True, kw_only=True)
class Distance:
    #: ``math.inf`` if no mode joins the pair.
    value: int | float
    #: The first mode that has a shortest path; None if there is none, or the ends are the same.
    mode: Hashable | None
    #: The vertices of that path, and the distance to each along it.
    route: tuple[Hashable, ...]
    lengths: tuple[int | float, ...]


@running_options
def distance(
    graph: MultimodeGraph, source: Hashable, target: Hashable, **running: Unpack[Resources]
) -> Distance:
    """The shortest path that stays in one mode. A directed graph may have negative weights.

    >>> modes = ["bus", "bus", "air", "air"]
    >>> g = MultimodeGraph.from_edges(list("abac"), list("bcdd"), modes, [1, 2, 1, 1])
    >>> distance(g, "a", "c")
    Distance(value=2, mode='air', route=('a', 'd', 'c'), lengths=(0, 1, 2))
    """
    inner = internals(graph)
    with Searcher(inner.layout, Settings(**running), signed=True) as search:
        u, v = inner.vertex(source), inner.vertex(target)
        search, potentials = without_negatives(graph, search)
        if u == v:
            return Distance(value=0, mode=None, route=(inner.labels[u],), lengths=(0,))
        route = best_route(search, potentials, u, v)
    if route is None:
        return Distance(value=math.inf, mode=None, route=(), lengths=())
    lengths = tuple(map(inner.value, route.lengths.tolist()))
    stops = tuple(inner.named(route.vertices))
    return Distance(value=lengths[-1], mode=graph.modes[route.mode], route=stops, lengths=lengths)


@running_options
def distances(
    graph: MultimodeGraph, source: Hashable, **running: Unpack[Resources]
) -> dict[Hashable, tuple[int | float, Hashable | None]]:
    """For each other vertex, its distance from the source and the first mode that gives it.

    >>> distances(MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "air"]), "a")
    {'b': (1, 'bus'), 'c': (inf, None)}
    """
    row = row_of(graph, source, Settings(**running))
    return {target: (value, mode) for _, target, value, mode in labelled(graph, row, finite=False)}


def row_of(graph: MultimodeGraph, source: Hashable, settings: Settings) -> Rows:
    with Searcher(internals(graph).layout, settings, signed=True) as search:
        sources = as_ids([internals(graph).vertex(source)])
        search, potentials = without_negatives(graph, search)
        (row,) = search.rows(sources, potentials, with_modes=True)
    return row
