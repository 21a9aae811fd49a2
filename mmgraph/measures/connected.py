"""Whether every pair is joined by some mode."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

from mmgraph.connectivity import joined
from mmgraph.graph import MultimodeGraph
from mmgraph.measures.running import layout_of
from mmgraph.results import Progress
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


def connected(
    graph: MultimodeGraph,
    *,
    threads: int | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Connectivity:
    """Does some mode lead from each vertex to each other? Linear for up to two modes.

    >>> found = connected(MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "rail"]))
    >>> bool(found), sorted(found.witness)
    (False, ['a', 'c'])
    """
    with Searcher(layout_of(graph), Settings(threads, 0, max_memory, None, progress)) as search:
        pair = joined.unjoined_pair(search)
    witness = pair and (graph._labels[pair[0]], graph._labels[pair[1]])
    return Connectivity(connected=pair is None, witness=witness)


def finite_vertices(
    graph: MultimodeGraph,
    *,
    threads: int | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> list[Hashable]:
    """The vertices that reach all others, in the order of ``graph.labels``.

    It takes linear time on two acyclic modes, and on one directed mode with its reverse.

    >>> finite_vertices(MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "rail"]))
    ['b']
    """
    with Searcher(layout_of(graph), Settings(threads, 0, max_memory, None, progress)) as search:
        return graph._named(members(joined.reaches_all(search)))
