"""The ordinary graphs whose diameter and radius give those of a multimode graph."""

import math
from dataclasses import dataclass
from numbers import Real

from mmgraph.allpairs.reduction import ROUNDING, reduced
from mmgraph.errors import RequestError, warn
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.search.searcher import Searcher, Settings
from mmgraph.storage.table import DEFAULT_MODE, EdgeTable
from mmgraph.storage.weights import Weights


@dataclass(frozen=True, kw_only=True)
class OneMode:
    """A graph of one mode. ``v:NAME`` is a vertex, ``m2:NAME`` its copy in the second mode."""

    graph: MultimodeGraph
    #: What the reduction adds to every distance.
    offset: int | float
    #: The value that stands for infinity.
    cap: int | float

    def decode(self, value: int | float) -> int | float:
        """The multimode answer, from the exact answer of ``graph``."""
        if not isinstance(value, Real):
            raise RequestError(f"cannot decode {value!r}. Pass the `value` of a result.")
        if value >= self.cap * (1 - internals(self.graph).layout.tolerance):
            return math.inf
        scale = internals(self.graph).scale
        return max(round(value - self.offset, scale) if scale else value - self.offset, 0)


def to_diameter(graph: MultimodeGraph, *, max_memory: int | str | None = None) -> OneMode:
    """An ordinary graph on (k + 1) n + 1 vertices, whose exact diameter decodes to this one's.

    >>> import mmgraph
    >>> ordinary = to_diameter(MultimodeGraph.from_edges(list("aba"), list("bcc"), [1, 1, 2]))
    >>> ordinary.decode(mmgraph.diameter(ordinary.graph).value)
    1
    """
    return _reduce(graph, False, max_memory)


def to_radius(graph: MultimodeGraph, *, max_memory: int | str | None = None) -> OneMode:
    """Like :func:`to_diameter`, for the radius, with one more vertex.

    >>> to_radius(MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "air"])).graph
    <MultimodeGraph: 11 vertices, 17 edges, 1 modes, undirected, weighted>
    """
    return _reduce(graph, True, max_memory)


def _reduce(graph: MultimodeGraph, for_radius: bool, max_memory: int | str | None) -> OneMode:
    if internals(graph).journeys:
        raise RequestError(
            "this reduction keeps each path in one mode, and the graph allows changes or walks. "
            "Use diameter or radius on the graph itself; or leave out --changes, with --walk ''."
        )
    with Searcher(internals(graph).layout, Settings(max_memory=max_memory)) as search:
        _, edges, link = reduced(search.layout, for_radius, search.memory)
    inner = internals(graph)
    layout = inner.layout
    if (layout.tolerance or inner.scale) and link * ROUNDING > layout.lightest:
        warn(
            f"beside the offset {inner.value(2 * link):g}, rounding may hide distances below "
            f"{inner.value(link * ROUNDING):.1g}. Use integer weights, or ask for the "
            "answer directly."
        )
    roles = ["v", *(f"m{mode + 1}" for mode in range(max(graph.n_modes, 1)))]
    labels = [f"{role}:{label}" for role in roles for label in graph.labels]
    labels += ["x", "y"] if for_radius else ["x"]
    assert edges.weights is not None
    weights = Weights(edges.weights, inner.scale)
    table = EdgeTable(labels, [DEFAULT_MODE], *edges[:3], weights, graph.directed)
    return OneMode(
        graph=MultimodeGraph(table, max_memory=max_memory),
        offset=inner.value(2 * link),
        cap=inner.value(3 * link),
    )
