"""Whether every pair is joined by some mode."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from mmgraph.connectivity import joined
from mmgraph.errors import LimitError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures.opening import searcher
from mmgraph.measures.options import Local, running_options
from mmgraph.search.searcher import Settings
from mmgraph.storage.arrays import as_ids, members

_ARCS_TO_TRY = 2_000_000


@dataclass(frozen=True, kw_only=True)
class Connectivity:
    """True if every pair is joined."""

    connected: bool
    #: Otherwise a pair (u, v) such that no mode leads from u to v.
    witness: tuple[Hashable, Hashable] | None

    def __bool__(self) -> bool:
        return self.connected


@running_options
def connected(graph: MultimodeGraph, **running: Unpack[Local]) -> Connectivity:
    """Does some mode lead from each vertex to each other? Linear for up to two modes.

    >>> found = connected(MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "rail"]))
    >>> bool(found), sorted(found.witness)
    (False, ['a', 'c'])
    """
    with searcher(graph, Settings(**running)) as search:
        pair = joined.unjoined_pair(search)
    witness = pair and (internals(graph).labels[pair[0]], internals(graph).labels[pair[1]])
    return Connectivity(connected=pair is None, witness=witness)


@running_options
def finite_vertices(graph: MultimodeGraph, **running: Unpack[Local]) -> list[Hashable]:
    """The vertices that reach all others, in the order of ``graph.labels``.

    It takes linear time on two acyclic modes, and on one directed mode with its reverse.

    >>> finite_vertices(MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "rail"]))
    ['b']
    """
    with searcher(graph, Settings(**running)) as search:
        return internals(graph).named(members(joined.reaches_all(search)))


def changing_joins_more(graph: MultimodeGraph, source: Hashable, settings: Settings) -> bool:
    """Whether more changes would join more pairs. In a large graph, it tries only a few sources."""
    inner = internals(graph)
    layout = inner.layout
    if layout.k < 2 or (inner.journeys and inner.journeys.limit is None):
        return False
    spread = np.linspace(
        0, layout.n - 1, min(_ARCS_TO_TRY // (layout.arcs + layout.n) + 1, layout.n)
    )
    sources = as_ids(np.union1d(spread.astype(int), [inner.vertex(source), layout.hub()]))
    try:
        with searcher(graph, settings) as search:
            mixed = search.on(layout.unweighted().union(search.pool.threads))
            now, then = (
                sum(int(batch.reach.sum()) for batch in own.eccentricities(sources))
                for own in (search, mixed)
            )
    except LimitError:
        return False
    return then > now
