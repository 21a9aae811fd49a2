"""Whether every pair is joined by some mode."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Unpack

from mmgraph.connectivity import joined
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures.options import Local, running_options
from mmgraph.search.searcher import Searcher, Settings
from mmgraph.storage.arrays import members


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
    with Searcher(internals(graph).layout, Settings(**running)) as search:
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
    with Searcher(internals(graph).layout, Settings(**running)) as search:
        return internals(graph).named(members(joined.reaches_all(search)))
