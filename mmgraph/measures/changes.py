"""What each change of mode buys: for a whole network, and for one pair."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Unpack

import numpy as np

from mmgraph.allpairs.census import draw_sources
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.intake.changes import ANY
from mmgraph.measures import legs
from mmgraph.measures.distance import Distance, distance, distance_of
from mmgraph.measures.opening import journey_searcher
from mmgraph.measures.options import Resources, Running, running_options
from mmgraph.search.journeys.worker import Totals, length_unit
from mmgraph.search.searcher import Settings


@dataclass(frozen=True, kw_only=True)
class ChangesRow:
    """The ordered pairs of distinct vertices, when journeys have at most so many ``changes``."""

    #: A number, or ``"any"``.
    changes: int | str
    connected_pairs: int | float
    #: Of all pairs.
    share: float
    #: Over the joined pairs; None if there is none.
    mean: float | None
    #: The largest finite distance; from a sample, the largest that was seen.
    finite_diameter: int | float
    #: For a sample, the standard errors.
    share_error: float | None = None
    mean_error: float | None = None


@running_options
def changes(
    graph: MultimodeGraph, *, sample: int | None = None, seed: int = 0, **running: Unpack[Running]
) -> list[ChangesRow]:
    """A row for 0, 1, 2, ... changes, until one more would shorten no distance.

    If the graph was given a number of changes, the rows end there, and one for ``"any"`` follows.
    ``sample`` estimates them from that many random sources.

    >>> g = MultimodeGraph.from_edges(list("abc"), list("bcd"), ["bus", "air", "bus"])
    >>> [(row.changes, row.connected_pairs, row.finite_diameter) for row in changes(g)]
    [(0, 6, 1), (1, 10, 2), (2, 12, 3)]
    """
    limit, free = internals(graph).changes, _unlimited(graph)
    with journey_searcher(free, Settings(seed=seed, **running)) as search:
        drawn = draw_sources(search, sample)
        sources = np.arange(graph.n_vertices, dtype=np.int32) if drawn is None else drawn
        limited = search.up_to(limit if isinstance(limit, int) else None)
        rows = _rows(free, limited.totals(sources, each_round=True), len(sources))
        if not isinstance(limit, int):
            return rows
        last = rows[-1]
        if len(rows) > limit:
            (last,) = _rows(free, search.totals(sources, each_round=False), len(sources))
    return [*rows, replace(last, changes=ANY)]


def _rows(graph: MultimodeGraph, parts: Iterable[Totals], size: int) -> list[ChangesRow]:
    """From ``size`` sources. Only the errors of a sample need a column for each of them."""
    if size == graph.n_vertices:
        found = reduce(
            lambda *two: Totals.side_by_side(list(two)).together(), map(Totals.together, parts)
        )
    else:
        found = Totals.side_by_side(list(parts))
    rounds = enumerate(zip(*found, strict=True))
    return [_row(graph, changes, Totals(*own), size) for changes, own in rounds]


def _row(graph: MultimodeGraph, changes: int, found: Totals, size: int) -> ChangesRow:
    inner, n = internals(graph), graph.n_vertices
    assert inner.journeys is not None
    joined, pairs = int(found.joined.sum()), max(n * (n - 1), 1)
    unit = length_unit(inner.journeys)
    mean = math.fsum(found.sums) / max(joined, 1)
    row = ChangesRow(
        changes=changes,
        connected_pairs=joined if size == n else joined * n / size,
        share=joined * n / size / pairs,
        mean=inner.value(mean * unit) if joined else None,
        finite_diameter=inner.value(found.largest.max().item()),
    )
    if size == n:
        return row
    # The sources were drawn without replacement, and the mean is a ratio of two of their sums.
    spread = math.sqrt((1 - size / n) / size)
    residual = float(np.std(found.sums - mean * found.joined, ddof=1))
    return replace(
        row,
        share_error=spread * float(np.std(found.joined, ddof=1)) / (n - 1),
        mean_error=inner.value(spread * residual * size / joined * unit) if joined else None,
    )


@running_options
def tradeoffs(
    graph: MultimodeGraph, source: Hashable, target: Hashable, **running: Unpack[Resources]
) -> list[Distance]:
    """A shortest journey for each number of changes that shortens the way, fewest first.

    They go up to the graph's number of changes, if it was given one.

    >>> g = MultimodeGraph.from_edges(list("aab"), list("cbc"), ["bus", "air", "rail"], [9, 2, 3])
    >>> [(trip.changes, trip.value) for trip in tradeoffs(g, "a", "c")]
    [(0, 9), (1, 5)]
    """
    limit, free = internals(graph).changes, _unlimited(graph)
    inner = internals(free)
    u, v = inner.vertex(source), inner.vertex(target)
    if u == v:
        return [distance(graph, source, target, **running)]
    with journey_searcher(free, Settings(**running)) as search:
        limited = search.up_to(limit if isinstance(limit, int) else None)
        return [distance_of(legs.of_journey(inner, found)) for found in limited.tradeoffs(u, v)]


def _unlimited(graph: MultimodeGraph) -> MultimodeGraph:
    return graph if graph.changes == ANY else graph.with_changes(ANY, graph.change_cost)
