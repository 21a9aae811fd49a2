"""The multimode graph: labels and units on top of a numeric layout."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from mmgraph.errors import RequestError
from mmgraph.intake.checks import laid_out
from mmgraph.intake.columns import check_modes, table_from_columns
from mmgraph.machine.limits import memory_budget
from mmgraph.storage.internals import Internals
from mmgraph.storage.table import EdgeTable


class MultimodeGraph:
    """Several edge sets, the *modes*, on one vertex set. A path stays in one of them,
    unless :meth:`with_changes` says otherwise.

    Make one with :func:`mmgraph.read` or a ``from_...`` method. It is immutable, and safe to
    share between threads. Of parallel edges the lightest counts, and loops count for nothing.
    """

    def __init__(
        self, table: EdgeTable, threads: int | None = None, max_memory: int | str | None = None
    ) -> None:
        if not isinstance(table, EdgeTable):
            raise RequestError("make a graph with MultimodeGraph.from_edges or mmgraph.read.")
        self._inner = laid_out(table, threads, memory_budget(max_memory))
        if table.walk:
            self._inner = self.with_changes(None)._inner

    @classmethod
    def from_edges(
        cls,
        u: Any,
        v: Any,
        mode: Any = None,
        weight: Any = None,
        directed: bool = False,
        *,
        vertices: Any = None,
        modes: Any = None,
    ) -> "MultimodeGraph":
        """Build a graph from lists, arrays or data-frame columns with one entry per edge.

        Labels may be any hashable values and come back as given. ``vertices`` and ``modes``
        come first in :attr:`labels` and :attr:`modes`, and may name ones that have no edge.

        >>> MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "rail"])
        <MultimodeGraph: 3 vertices, 2 edges, 2 modes, undirected, unweighted>
        """
        table = table_from_columns(u, v, mode, weight, directed, vertices, modes)
        if modes is None:
            check_modes(table)
        return cls(table)

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        *,
        columns: str | Mapping[str, Hashable] | None = None,
        directed: bool | None = None,
        unweighted: bool = False,
    ) -> "MultimodeGraph":
        """Build a graph from a pandas, Polars or Arrow table, or a dict of columns, of edges.

        The names of its columns are read as a file's header is, and the options are those of
        :func:`mmgraph.read`. ``columns`` may also be a dict such as ``{"weight": "km"}``. Labels
        come back as given.

        >>> MultimodeGraph.from_frame({"from": [1, 2], "to": [2, 3], "length": [0.5, 2]})
        <MultimodeGraph: 3 vertices, 2 edges, 1 modes, undirected, weighted>
        """
        from mmgraph.intake.frames import table_from_frame

        return cls(table_from_frame(frame, columns, directed, unweighted))

    @classmethod
    def from_networkx(
        cls, graphs: Any, *, mode: Hashable | None = "mode", weight: Hashable | None = "weight"
    ) -> "MultimodeGraph":
        """Build a graph from one NetworkX graph, or from a list or dict with one per mode.

        In a single graph, the edge attribute ``mode`` holds the mode. An edge that lacks the
        attribute ``weight`` has length 1. If any graph is directed, so is the result.

        >>> import networkx as nx
        >>> MultimodeGraph.from_networkx({"bus": nx.path_graph(3), "air": nx.Graph([(0, 2)])})
        <MultimodeGraph: 3 vertices, 3 edges, 2 modes, undirected, unweighted>
        """
        from mmgraph.intake.interop import table_from_networkx

        return cls(table_from_networkx(graphs, mode, weight))

    @classmethod
    def from_scipy(
        cls, matrices: Any, *, directed: bool | None = None, labels: Any = None
    ) -> "MultimodeGraph":
        """Build a graph from an adjacency matrix, or from a list or dict with one per mode.

        Each stored entry of a sparse matrix is an edge, also a stored 0. In a dense array, 0 and
        ``inf`` mean no edge. By default the graph is undirected if every matrix is symmetric.

        >>> from scipy.sparse import csr_array
        >>> MultimodeGraph.from_scipy([csr_array([[0, 2], [0, 0]]), csr_array([[0, 0], [3, 0]])])
        <MultimodeGraph: 2 vertices, 2 edges, 2 modes, directed, weighted>
        """
        from mmgraph.intake.interop import table_from_scipy

        return cls(table_from_scipy(matrices, directed, labels))

    def with_changes(
        self,
        changes: int | str | None,
        cost: float = 0,
        walk: Hashable | Iterable[Hashable] | None = None,
    ) -> "MultimodeGraph":
        """The same graph, whose journeys may have so many ``changes`` of mode, or ``"any"``.

        Each change adds ``cost``. The modes in ``walk`` may be used freely before, between and
        after rides; None keeps this graph's. ``changes=None`` is as if none had been asked for.

        >>> import mmgraph
        >>> g = MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "rail"])
        >>> mmgraph.distance(g.with_changes(1, cost=0.5), "a", "c").value
        2.5
        """
        from mmgraph.intake import changes as rules

        other = object.__new__(type(self))
        other._inner = rules.under_rules(
            self._inner,
            None if changes is None else rules.checked_changes(changes),
            rules.checked_cost(cost),
            self.walk if walk is None else rules.checked_walk(walk, self.modes),
        )
        return other

    def to_networkx(self) -> Any:
        """A ``MultiGraph`` or ``MultiDiGraph`` whose edges have a ``mode``, and a ``weight``
        if this graph is weighted. A mode without edges leaves no trace.

        >>> list(MultimodeGraph.from_edges(["a"], ["b"], ["bus"]).to_networkx().edges(data=True))
        [('a', 'b', {'mode': 'bus'})]
        """
        from mmgraph.intake.interop import networkx_from_edges

        return networkx_from_edges(self._inner.labels, self.edges(), self.directed, self.weighted)

    @cached_property
    def labels(self) -> tuple[Hashable, ...]:
        """The vertices, in the order that every array of results follows."""
        return tuple(self._inner.labels)

    @property
    def modes(self) -> tuple[Hashable, ...]:
        """The names of the modes."""
        return self._inner.modes

    @property
    def directed(self) -> bool:
        return self._inner.layout.directed

    @property
    def weighted(self) -> bool:
        """Whether any edge has a weight other than 1."""
        return self._inner.stored.layout.weighted

    @property
    def changes(self) -> int | str:
        """The most changes of mode in a journey, or ``"any"``."""
        return self._inner.changes or 0

    @property
    def change_cost(self) -> int | float:
        return self._inner.change_cost

    @property
    def walk(self) -> tuple[Hashable, ...]:
        """The walk modes."""
        return self._inner.walk

    @property
    def n_vertices(self) -> int:
        return self._inner.layout.n

    @property
    def n_modes(self) -> int:
        return self._inner.layout.k

    @cached_property
    def n_edges(self) -> int:
        """Distinct edges, counted once in each mode that holds them."""
        layout = self._inner.layout
        if layout.negative:
            return len(layout.edges().tails)
        return layout.arcs if layout.directed else layout.arcs // 2

    def edges(self) -> Iterator[tuple[Hashable, Hashable, Hashable, int | float]]:
        """Yield ``(u, v, mode, weight)`` for each distinct edge."""
        stored = self._inner.stored
        tails, heads, modes, weights = stored.layout.edges()
        lengths = [1] * len(tails) if weights is None else weights.tolist()
        rows = zip(tails.tolist(), heads.tolist(), modes.tolist(), lengths, strict=True)
        for tail, head, mode, length in rows:
            yield self.labels[tail], self.labels[head], self.modes[mode], stored.value(length)

    def __repr__(self) -> str:
        return (
            f"<MultimodeGraph: {self.n_vertices} vertices, {self.n_edges} edges, "
            f"{self.n_modes} modes, {'' if self.directed else 'un'}directed, "
            f"{'' if self.weighted else 'un'}weighted"
            f"{f', changes={self.changes!r}' if self.changes else ''}>"
        )


def internals(graph: MultimodeGraph) -> Internals:
    """The package's one way into a graph. It also checks that the caller passed one."""
    if not isinstance(graph, MultimodeGraph):
        raise RequestError(
            f"expected a MultimodeGraph, not {type(graph).__name__}. "
            "Make one with mmgraph.read or MultimodeGraph.from_edges."
        )
    return graph._inner
