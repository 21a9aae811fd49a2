"""The way between edge tables and the graphs of NetworkX and SciPy."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from mmgraph.errors import InputError, RequestError, import_extra
from mmgraph.intake.columns import table_from_columns
from mmgraph.intake.messages import Place
from mmgraph.intake.request import Columns, Request
from mmgraph.intake.roles import roles_of_attributes
from mmgraph.intake.values import Fields, text_of
from mmgraph.storage.arrays import as_ids
from mmgraph.storage.table import DEFAULT_MODE, EdgeTable
from mmgraph.storage.weights import join_weights, weights_from_numbers

_SAMPLED_EDGES = 2000
_Row = tuple[Hashable, Hashable, Mapping[Any, Any]]


def table_from_networkx(graphs: Any, mode: Hashable | None, weight: Hashable | None) -> EdgeTable:
    networkx = import_extra("networkx", "interop")
    single = isinstance(graphs, networkx.Graph)
    named = _by_mode(graphs, single)
    for graph in named.values():
        if not isinstance(graph, networkx.Graph):
            raise RequestError(
                f"a {type(graph).__name__} is not a NetworkX graph. "
                "Pass a graph, or a list or dict with one graph per mode."
            )
    directed = any(graph.is_directed() for graph in named.values())
    rows: list[_Row] = []
    modes: list[Hashable] = []
    for name, graph in named.items():
        edges = _edges(graph)
        if directed and not graph.is_directed():
            edges += [(v, u, attributes) for u, v, attributes in edges]
        rows += edges
        modes += [name] * len(edges)
    declared: list[Hashable] | None = list(named)
    if single and _has_attribute(rows, mode, "mode"):
        modes, declared = _modes_of(rows, mode), None
    weights = None
    if _has_attribute(rows, weight, "weight"):
        weights = [attributes.get(weight, 1) for _, _, attributes in rows]
    _report_unused(rows, mode, weight, has_mode=not single or declared is None)
    vertices = [vertex for graph in named.values() for vertex in graph]
    tails, heads = [row[0] for row in rows], [row[1] for row in rows]
    return table_from_columns(tails, heads, modes, weights, directed, vertices, declared)


def _edges(graph: Any) -> list[_Row]:
    """The keys of a multigraph count as the attribute ``key``."""
    if not graph.is_multigraph():
        return list(graph.edges(data=True))
    return [(u, v, {"key": key, **data}) for u, v, key, data in graph.edges(keys=True, data=True)]


def _by_mode(parts: Any, single: bool) -> dict[Hashable, Any]:
    if single or not isinstance(parts, Iterable):
        return {DEFAULT_MODE: parts}
    named = dict(parts) if isinstance(parts, Mapping) else dict(enumerate(parts))
    if not named:
        raise RequestError("the list of modes is empty. Pass at least one.")
    return named


def _has_attribute(rows: list[_Row], name: Hashable | None, keyword: str) -> bool:
    """Only the default name, which is the keyword itself, may be absent."""
    if name is None or not rows:
        return False
    if any(name in attributes for _, _, attributes in rows):
        return True
    if name == keyword:
        return False
    raise RequestError(
        f"no edge has the attribute {name!r}; the first has {list(rows[0][2])}. "
        f"Pass one of those as {keyword}=, or None."
    )


def _modes_of(rows: list[_Row], name: Hashable) -> list[Hashable]:
    for u, v, attributes in rows:
        if name not in attributes:
            raise InputError(
                f"the edge ({u!r}, {v!r}) has no attribute {name!r}", "Give every edge its mode"
            )
    return [attributes[name] for _, _, attributes in rows]


def _report_unused(
    rows: list[_Row], mode: Hashable | None, weight: Hashable | None, has_mode: bool
) -> None:
    """None for the mode or the weight says that there is none."""
    some = rows[:_SAMPLED_EDGES]
    edges = [
        {str(name): text_of(value) for name, value in attributes.items() if np.isscalar(value)}
        for _, _, attributes in some
    ]
    ends = ([str(row[end]) for row in some] for end in (0, 1))
    tails, heads = ends
    fields = Fields.of_edges(tails, heads, edges, whole=len(rows) == len(some))
    used = {"mode": str(mode), "weight": str(weight)}
    asked = {role: name for role, name in used.items() if name in fields.names}
    unweighted = weight is None or any(weight in attributes for _, _, attributes in rows)
    request = Request(Columns({}, asked), unweighted=unweighted, has_mode=has_mode or mode is None)
    roles_of_attributes(fields, request, Place(style="arguments"), only=())


def networkx_from_edges(
    labels: Iterable[Hashable],
    edges: Iterable[tuple[Hashable, Hashable, Hashable, int | float]],
    directed: bool,
    weighted: bool,
) -> Any:
    networkx = import_extra("networkx", "interop")
    graph = networkx.MultiDiGraph() if directed else networkx.MultiGraph()
    for label in labels:
        graph.add_node(label)
    for u, v, mode, weight in edges:
        graph.add_edge(u, v, mode=mode, **({"weight": weight} if weighted else {}))
    return graph


def table_from_scipy(matrices: Any, directed: bool | None, labels: Any) -> EdgeTable:
    sparse = import_extra("scipy.sparse", "interop")
    is_flat = isinstance(matrices, np.ndarray) and matrices.ndim < 3
    single = sparse.issparse(matrices) or is_flat or hasattr(matrices, "columns")
    named = _by_mode(matrices, single)
    parts = [_canonical(sparse, matrix) for matrix in named.values()]
    sizes = sorted({part.shape[0] for part in parts})
    if len(sizes) > 1:
        raise InputError(
            f"the matrices differ in size: {sizes}", "Give each one row and column per vertex"
        )
    if directed is None:
        directed = not all(map(_is_symmetric, parts))
    entries = [part.tocoo() for part in parts]
    table = EdgeTable(
        labels=range(sizes[0]),
        modes=list(named),
        tails=as_ids(np.concatenate([part.row for part in entries])),
        heads=as_ids(np.concatenate([part.col for part in entries])),
        mode_ids=np.repeat(np.arange(len(parts), dtype=np.int32), [part.nnz for part in parts]),
        weights=join_weights([weights_from_numbers(part.data) for part in entries]),
        directed=bool(directed),
    )
    return table if labels is None else relabelled(table, labels)


def relabelled(table: EdgeTable, labels: Any) -> EdgeTable:
    """The table with a label from the user for each of its vertices."""
    distinct = table_from_columns([], [], None, None, False, labels, None).labels
    if len(distinct) != len(table.labels) or len(distinct) != len(labels):
        raise InputError(
            f"there are {len(labels)} labels, {len(distinct)} of them distinct, "
            f"for {len(table.labels)} vertices",
            "Give each vertex one label of its own",
        )
    return replace(table, labels=distinct)


def _canonical(sparse: Any, matrix: Any) -> Any:
    """A sorted CSR copy whose stored entries are exactly the edges."""
    if not (sparse.issparse(matrix) or isinstance(matrix, np.ndarray)):
        raise RequestError(
            f"a {type(matrix).__name__} is not a matrix. Pass a SciPy sparse matrix or a NumPy "
            "array, or a list or dict with one per mode."
        )
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"a matrix has the shape {matrix.shape}", "Pass square matrices of adjacency"
        )
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"a matrix holds {matrix.dtype}", "Pass real numbers")
    if isinstance(matrix, np.ndarray):
        values = np.asarray(matrix, matrix.dtype.newbyteorder("="))
        if values.dtype == np.float16:
            # SciPy has no such type. By way of text, 0.1 stays that decimal.
            distinct, places = np.unique(values, return_inverse=True)
            values = distinct.astype(str).astype(np.float64)[places].reshape(values.shape)
        absent = np.ma.getmaskarray(matrix) if np.ma.isMaskedArray(matrix) else values == 0
        rows, columns = np.nonzero(~absent & (values != np.inf))
        matrix = sparse.coo_array((values[rows, columns], (rows, columns)), matrix.shape)
    canonical = sparse.csr_array(matrix, copy=True)
    canonical.sum_duplicates()
    # A stored False is no edge, and the zeros of these two formats are padding.
    if matrix.dtype.kind == "b" or matrix.format in ("bsr", "dia"):
        canonical.eliminate_zeros()
    return canonical


def _is_symmetric(matrix: Any) -> bool:
    mirror = matrix.T.tocsr()
    return all(
        np.array_equal(getattr(matrix, part), getattr(mirror, part))
        for part in ("indptr", "indices", "data")
    )
