"""The distance from one vertex to another, or to all."""

import math
from collections.abc import Hashable, Iterable, Mapping
from collections.abc import Set as AbstractSet
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Unpack, cast

import numpy as np

from mmgraph.errors import RequestError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures import legs
from mmgraph.measures.apsp import ROW_BYTES, last_column
from mmgraph.measures.opening import route_searcher, without_negatives
from mmgraph.measures.options import Resources, Running, running_options
from mmgraph.results import Leg
from mmgraph.search.one_pair import best_route
from mmgraph.search.searcher import Settings
from mmgraph.search.worker import Rows
from mmgraph.storage.arrays import as_ids, distinct

if TYPE_CHECKING:
    from mmgraph.search.journeys.searcher import JourneySearcher


@dataclass(frozen=True, kw_only=True)
class Distance:
    #: ``math.inf`` if no mode joins the pair.
    value: int | float
    #: The first mode that has a shortest path; None if there is none, if the ends are the same,
    #: or if the journey has several legs.
    mode: Hashable | None
    #: The vertices of that path, and the distance to each along it.
    route: tuple[Hashable, ...]
    lengths: tuple[int | float, ...]
    #: Its rides and walks, in order.
    legs: tuple[Leg, ...] = field(default=(), compare=False, repr=False)
    #: Its rides after the first; None if there is no path.
    changes: int | None = field(default=None, compare=False, repr=False)


@running_options
def distance(
    graph: MultimodeGraph, source: Hashable, target: Hashable, **running: Unpack[Resources]
) -> Distance:
    """The shortest path that stays in one mode, or the shortest journey of the fewest rides.

    Without changes and walks, a directed graph may have negative weights.

    >>> modes = ["bus", "bus", "air", "air"]
    >>> g = MultimodeGraph.from_edges(list("abac"), list("bcdd"), modes, [1, 2, 1, 1])
    >>> distance(g, "a", "c")
    Distance(value=2, mode='air', route=('a', 'd', 'c'), lengths=(0, 1, 2))
    """
    inner = internals(graph)
    with route_searcher(graph, Settings(**running)) as search:
        u, v = inner.vertex(source), inner.vertex(target)
        search, potentials = without_negatives(graph, search)
        if u == v:
            return Distance(value=0, mode=None, route=(inner.labels[u],), lengths=(0,), changes=0)
        if search.journeys:
            journey = cast("JourneySearcher", search).journey(u, v)
            return distance_of(legs.of_journey(inner, journey) if journey else legs.Trip())
        route = best_route(search, potentials, u, v)
    return distance_of(legs.of_route(inner, route) if route else legs.Trip())


def distance_of(trip: legs.Trip) -> Distance:
    return Distance(value=trip.lengths[-1] if trip.lengths else math.inf, **trip._asdict())


@running_options
def distances(
    graph: MultimodeGraph, source: Hashable, **running: Unpack[Resources]
) -> dict[Hashable, tuple[int | float, Hashable | None]]:
    """For each other vertex, its distance from the source and the first mode that gives it.

    On a graph with changes or walks, the fewest changes that give it take the mode's place.

    >>> distances(MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "air"]), "a")
    {'b': (1, 'bus'), 'c': (inf, None)}
    """
    row = row_of(graph, source, Settings(**running))
    assert row.modes is not None
    names = (*last_column(graph, row), None)
    values = internals(graph).listed(row.distances[0])
    answers = zip(values, [names[mode] for mode in row.modes[0].tolist()], strict=True)
    found = dict(zip(graph.labels, answers, strict=True))
    del found[graph.labels[row.sources.item()]]
    return found


@running_options
def pair_distances(
    graph: MultimodeGraph, pairs: Iterable[tuple[Hashable, Hashable]], **running: Unpack[Running]
) -> list[tuple[int | float, Hashable | None]]:
    """What :func:`distances` gives, for each ``(source, target)``. Each source is searched once.

    >>> g = MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "air"])
    >>> pair_distances(g, [("c", "b"), ("a", "c")])
    [(1, 'air'), (inf, None)]
    """
    inner = internals(graph)
    listed = [_ends(pair) for pair in (pairs if isinstance(pairs, Iterable) else [pairs])]
    sources, targets = (inner.vertices([pair[end] for pair in listed], "pairs") for end in (0, 1))
    order = np.argsort(sources, kind="stable")
    found: list[tuple[int | float, Hashable | None]] = [(math.inf, None)] * len(listed)
    with route_searcher(graph, Settings(**running)) as search:
        search, potentials = without_negatives(graph, search)
        ordered = sources[order]
        for block in search.rows(distinct(sources), potentials, with_modes=True):
            assert block.modes is not None
            first = ordered.searchsorted(block.sources[0])
            own = order[first : ordered.searchsorted(block.sources[-1], "right")]
            places = block.sources.searchsorted(sources[own]), targets[own]
            names = last_column(graph, block)
            answers = inner.listed(block.distances[places]), block.modes[places].tolist()
            for place, value, last in zip(own.tolist(), *answers, strict=True):
                nothing = 0 if inner.journeys and value < math.inf else None
                found[place] = value, names[last] if last >= 0 else nothing
    return found


def _ends(pair: Any) -> tuple[Hashable, Hashable]:
    """Texts and mappings would unpack into the wrong things, and sets in no fixed order."""
    if not isinstance(pair, str | bytes | Mapping | AbstractSet):
        with suppress(TypeError, ValueError):
            source, target = pair
            return source, target
    raise RequestError(f"{pair!r} is no pair. Pass a list of (source, target).")


def row_of(graph: MultimodeGraph, source: Hashable, settings: Settings) -> Rows:
    with route_searcher(graph, settings) as search:
        sources = as_ids([internals(graph).vertex(source)])
        search, potentials = without_negatives(graph, search)
        search.reserve(ROW_BYTES * graph.n_vertices, "a row of distances")
        (row,) = search.rows(sources, potentials, with_modes=True)
    return row
