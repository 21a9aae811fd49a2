"""The multimode graph: labels and units on top of a numeric layout."""

import math
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import InputError, LimitError, RequestError
from mmgraph.machine.limits import (
    MAX_DISTANCE,
    MAX_FLOAT_DISTANCE,
    MAX_MODES,
    MAX_VERTICES,
    memory_budget,
    require_memory,
)
from mmgraph.storage.arrays import Ids, Length, Lengths, as_ids
from mmgraph.storage.layout import INFINITY, Edges, Layout, build_layout, integer_type
from mmgraph.storage.table import EdgeTable, table_from_columns
from mmgraph.storage.weights import Weights


class MultimodeGraph:
    """Several edge sets, the *modes*, on one vertex set. A path never changes mode.

    Make one with :func:`mmgraph.read` or a ``from_...`` method. It is immutable, and safe to
    share between threads. Of parallel edges the lightest counts, and loops count for nothing.
    """

    def __init__(
        self, table: EdgeTable, threads: int | None = None, max_memory: int | str | None = None
    ) -> None:
        if not isinstance(table, EdgeTable):
            raise RequestError("make a graph with MultimodeGraph.from_edges or mmgraph.read.")
        n, k = len(table.labels), len(table.modes)
        _check_size(table, memory_budget(max_memory))
        weights, self._scale = _narrowest(table.weights, n)
        edges = Edges(
            _checked(table.tails, n), _checked(table.heads, n), _checked(table.mode_ids, k), weights
        )
        self._layout: Layout = build_layout(n, k, edges, table.directed, threads)
        self._labels = table.labels
        self._modes = tuple(table.modes)
        self._sources = _checked(table.sources, n)
        self._targets = _checked(table.targets, n)
        self._expectations = table.expectations
        self._origins = table.origins
        self._rows = len(table.tails)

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
        return cls(table_from_columns(u, v, mode, weight, directed, vertices, modes))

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

    def to_networkx(self) -> Any:
        """A ``MultiGraph`` or ``MultiDiGraph`` whose edges have a ``mode``, and a ``weight``
        if this graph is weighted. A mode without edges leaves no trace.

        >>> list(MultimodeGraph.from_edges(["a"], ["b"], ["bus"]).to_networkx().edges(data=True))
        [('a', 'b', {'mode': 'bus'})]
        """
        from mmgraph.intake.interop import networkx_from_edges

        return networkx_from_edges(self._labels, self.edges(), self.directed, self.weighted)

    @cached_property
    def labels(self) -> tuple[Hashable, ...]:
        """The vertices, in the order that every array of results follows."""
        return tuple(self._labels)

    @property
    def modes(self) -> tuple[Hashable, ...]:
        """The names of the modes."""
        return self._modes

    @property
    def directed(self) -> bool:
        return self._layout.directed

    @property
    def weighted(self) -> bool:
        """Whether any edge has a weight other than 1."""
        return self._layout.weighted

    @property
    def n_vertices(self) -> int:
        return self._layout.n

    @property
    def n_modes(self) -> int:
        return self._layout.k

    @cached_property
    def n_edges(self) -> int:
        """Distinct edges, counted once in each mode that holds them."""
        layout = self._layout
        if layout.negative:
            return len(layout.edges().tails)
        return layout.arcs if layout.directed else layout.arcs // 2

    def edges(self) -> Iterator[tuple[Hashable, Hashable, Hashable, int | float]]:
        """Yield ``(u, v, mode, weight)`` for each distinct edge."""
        tails, heads, modes, weights = self._layout.edges()
        lengths = [1] * len(tails) if weights is None else weights.tolist()
        rows = zip(tails.tolist(), heads.tolist(), modes.tolist(), lengths, strict=True)
        for tail, head, mode, length in rows:
            yield self.labels[tail], self.labels[head], self.modes[mode], self._value(length)

    def __repr__(self) -> str:
        return (
            f"<MultimodeGraph: {self.n_vertices} vertices, {self.n_edges} edges, "
            f"{self.n_modes} modes, {'' if self.directed else 'un'}directed, "
            f"{'' if self.weighted else 'un'}weighted>"
        )

    # The rest is for the package: the way between labels and numbers, and between units.

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self._labels)}

    def _vertex(self, label: Hashable) -> int:
        try:
            return self._numbers[label]
        except (KeyError, TypeError):
            examples = ", ".join(repr(self._labels[v]) for v in range(min(3, self.n_vertices)))
            raise RequestError(
                f"the graph has no vertex {label!r}. Use a label as the input spells it, "
                f"such as {examples}."
            ) from None

    def _vertices(self, labels: Iterable[Hashable], name: str) -> Ids:
        if isinstance(labels, str) or not isinstance(labels, Iterable):
            raise RequestError(f"{name} must be a list of labels. For one, pass [{labels!r}].")
        return as_ids([self._vertex(label) for label in labels])

    def _named(self, vertices: NDArray[Any]) -> list[Hashable]:
        return [self._labels[vertex] for vertex in vertices.tolist()]

    def _value(self, length: Length) -> int | float:
        """A distance in the layout's units, as the user wrote weights."""
        return length / 10**self._scale if self._scale else length

    def _values(
        self, lengths: Lengths, out: NDArray[np.float64] | None = None
    ) -> NDArray[np.float64]:
        """Likewise for an array, as doubles with ``inf`` for no path."""
        values = np.divide(lengths, 10.0**self._scale, out=out)
        np.putmask(values, lengths >= INFINITY[lengths.dtype], math.inf)
        return values

    def _listed(self, lengths: Lengths) -> list[int | float]:
        """Likewise as Python numbers, which keep every digit of an integer."""
        infinity = INFINITY[lengths.dtype]
        return [self._value(x) if x < infinity else math.inf for x in lengths.tolist()]

    def _table(self) -> EdgeTable:
        tails, heads, modes, lengths = self._layout.edges()
        weights = None
        if lengths is not None:
            weights = Weights(lengths.astype(f"{lengths.dtype.kind}8"), self._scale)
        return EdgeTable(
            *(self._labels, self._modes, tails, heads, modes, weights, self.directed),
            *(self._sources, self._targets, self._expectations, self._origins),
        )


def graph_bytes(vertices: int, edges: int, weighted: bool) -> int:
    """Roughly the memory that it takes to build a graph and search it."""
    return 48 * vertices + (52 if weighted else 28) * edges


def _check_size(table: EdgeTable, budget: int) -> None:
    n, k, m = len(table.labels), len(table.modes), len(table.tails)
    if not n:
        raise InputError("the graph has no vertices", "Give it at least one edge or vertex")
    if n > MAX_VERTICES:
        raise LimitError(f"the graph has {n:,} vertices; the limit is 2^31", "Use a part of it")
    if k > MAX_MODES:
        raise LimitError(
            f"the graph has {k:,} modes; the limit is 2^20",
            "Check with --columns that the mode column is the right one",
        )
    weights = table.tails if table.weights is None else table.weights.values
    if not m == len(table.heads) == len(table.mode_ids) == len(weights):
        raise InputError("the edge columns differ in length", "Give each one entry per edge")
    needed = graph_bytes(n, m, table.weights is not None)
    require_memory(needed, budget, f"a graph of {n:,} vertices and {m:,} edges")


def _checked(numbers: Ids, count: int) -> Ids:
    """The kernels index with these unchecked. Seen as unsigned, a negative number is too large."""
    ids = as_ids(numbers)
    if len(ids) and ids.view(np.uint32).max() >= count:
        raise InputError("an edge names a vertex or mode that does not exist", "Declare it")
    return ids


def _narrowest(weights: Weights | None, n: int) -> tuple[Lengths | None, int]:
    """The weights in the narrowest type that holds every distance, and their scale."""
    if weights is None:
        return None, 0
    values, scale = weights = weights.reduced()
    if not scale and (values == 1).all():
        return None, 0
    longest = weights.largest() * max(n - 1, 1)
    if weights.exact and longest > 2**29:
        longest = min(longest, _total_magnitude(values))
    if weights.exact and longest <= MAX_DISTANCE:
        return np.ascontiguousarray(values, integer_type(longest)), scale
    if scale or (not weights.exact and longest <= MAX_FLOAT_DISTANCE):
        # Adding zero turns -0.0 into 0.0, so that the bits of a distance order like its value.
        return weights.as_doubles().values + 0.0, 0
    raise LimitError(
        "with weights this large a distance could pass the limit of "
        + ("2^62" if weights.exact else f"{MAX_FLOAT_DISTANCE:g}"),
        "Write the weights in a larger unit, or ignore them with --unweighted",
    )


def _total_magnitude(values: Lengths) -> int:
    """The exact sum of the absolute values, taken in halves so that it cannot overflow."""
    sizes = np.abs(values.astype(np.int64, copy=False))
    return (int((sizes >> 31).sum()) << 31) + int((sizes & (2**31 - 1)).sum())
