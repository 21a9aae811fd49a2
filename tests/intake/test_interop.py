from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy import sparse

from mmgraph import InputError, LimitError, MMGraphWarning, MultimodeGraph, RequestError
from tests.cases import cases


@given(cases())
def test_a_graph_survives_networkx(case):
    graph = case.graph
    back = MultimodeGraph.from_networkx(graph.to_networkx())
    assert (back.labels, back.directed) == (graph.labels, graph.directed)
    assert sorted(back.edges()) == sorted(graph.edges())


@given(cases(weights=("unit", "small", "large", "decimal")))
def test_matrices_give_the_graph_that_they_hold(case):
    graph, matrices = case.graph, []
    for mode in graph.modes:
        edges = [edge for edge in graph.edges() if edge[2] == mode]
        u, v, _, weight = (np.array([edge[i] for edge in edges]) for i in range(4))
        matrices.append(sparse.coo_array((weight, (u.astype(int), v.astype(int))), (case.n,) * 2))
    back = MultimodeGraph.from_scipy(matrices, directed=case.directed)
    assert (back.labels, back.modes) == (graph.labels, graph.modes)
    assert sorted(back.edges()) == sorted(graph.edges())


def test_one_networkx_graph_per_mode_keeps_isolated_vertices_and_mixes_directions():
    bus = nx.Graph([("a", "b", {"weight": 0.5})])
    bus.add_node((0, 1))
    graph = MultimodeGraph.from_networkx({"bus": bus, "air": nx.DiGraph(["bc"]), "sea": nx.Graph()})
    assert graph.labels == ("a", "b", (0, 1), "c")
    assert graph.modes == ("bus", "air", "sea")
    assert set(graph.edges()) == {
        ("a", "b", "bus", 0.5),
        ("b", "a", "bus", 0.5),
        ("b", "c", "air", 1),
    }


def test_networkx_attributes_are_chosen_by_name():
    source = nx.MultiGraph([(1, 2, {"line": "x", "km": 3, "weight": 9})])
    assert list(MultimodeGraph.from_networkx(source, mode="line", weight="km").edges()) == [
        (1, 2, "x", 3)
    ]
    assert not MultimodeGraph.from_networkx(source, mode=None, weight=None).weighted
    with pytest.warns(MMGraphWarning, match="read as one mode"):
        MultimodeGraph.from_networkx(source)
    with pytest.raises(RequestError, match="no edge has the attribute 'miles'"):
        MultimodeGraph.from_networkx(source, mode="line", weight="miles")
    source.add_edge(2, 3)
    with pytest.raises(InputError, match=r"\(2, 3\) has no attribute 'line'"):
        MultimodeGraph.from_networkx(source, mode="line")


@pytest.mark.parametrize("wrong", [None, 3, "graph", [], [[0, 1], [1, 0]], {"a": 1}])
def test_other_objects_are_refused(wrong):
    for build in (MultimodeGraph.from_networkx, MultimodeGraph.from_scipy):
        with pytest.raises(RequestError):
            build(wrong)


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr", "dense"])
def test_every_matrix_format_gives_the_same_edges(form):
    dense = np.array([[0, 2, 0, 0], [2, 0, 3, 0], [0, 3, 0, 0], [0, 0, 0, 0]])
    matrix = dense if form == "dense" else sparse.csr_matrix(dense).asformat(form)
    if form == "bsr":
        matrix = matrix.tobsr((2, 2))
    graph = MultimodeGraph.from_scipy(matrix, labels=list("abcd"))
    assert (graph.directed, graph.n_vertices) == (False, 4)
    assert sorted(graph.edges()) == [("a", "b", "1", 2), ("b", "c", "1", 3)]


def test_stored_zeros_are_edges_and_repeated_entries_add_up():
    matrix = sparse.coo_array(([0, 2, 3], ([0, 1, 1], [1, 2, 2])), (3, 3))
    assert list(MultimodeGraph.from_scipy(matrix).edges()) == [(0, 1, "1", 0), (1, 2, "1", 5)]
    assert matrix.nnz == 3
    dense = np.array([[0, np.inf], [0.5, 0]])
    assert list(MultimodeGraph.from_scipy(dense).edges()) == [(1, 0, "1", 0.5)]
    masked = np.ma.masked_equal([[9, 0], [9, 9]], 9)
    assert list(MultimodeGraph.from_scipy(masked).edges()) == [(0, 1, "1", 0)]


@pytest.mark.parametrize(
    ("matrices", "labels", "message"),
    [
        (np.ones((2, 3)), None, "shape"),
        ([np.ones((2, 2)), np.ones((3, 3))], None, "differ in size"),
        (np.ones((2, 2), complex), None, "complex"),
        (np.full((2, 2), np.nan), None, "nan"),
        (np.ones((2, 2)), ["a", "a"], "distinct"),
        (np.ones((2, 2)), ["a", "b", "a"], "3 labels"),
    ],
)
def test_bad_matrices_are_refused(matrices, labels, message):
    with pytest.raises(InputError, match=message):
        MultimodeGraph.from_scipy(matrices, labels=labels)


def series(library, values, dtype):
    if library == "pandas":
        # A filtered frame has an index that is not 0, 1, 2, ...
        return pd.Series(values, dtype=dtype, index=range(10, 10 + len(values)))
    polars = pytest.importorskip("polars")
    return polars.Series(values, dtype=getattr(polars, dtype))


BIG = 2**53 + 1
LABEL_COLUMNS = [
    *[("pandas", ["b", "a", "007"], t) for t in (object, "str", "string", "category")],
    *[("pandas", [5, BIG, 3], t) for t in ("int64", "uint64", "Int64", "category", object)],
    *[("polars", ["b", "a", "007"], t) for t in ("String", "Categorical")],
    *[("polars", [5, BIG, 3], t) for t in ("Int64", "UInt64")],
]


@pytest.mark.parametrize(("library", "labels", "dtype"), LABEL_COLUMNS)
def test_data_frame_columns_hold_labels(library, labels, dtype):
    a, b, c = labels
    u, v, mode = (series(library, column, dtype) for column in ([a, b], [b, c], [c, a]))
    graph = MultimodeGraph.from_edges(u, v, mode, directed=True)
    assert list(graph.edges()) == [(a, b, c, 1), (b, c, a, 1)]
    assert {type(label) for label in graph.labels + graph.modes} == {type(a)}


@pytest.mark.parametrize(("library", "labels", "dtype"), LABEL_COLUMNS)
def test_a_missing_label_is_refused(library, labels, dtype):
    nullable = {"int64": "Int64", "uint64": "UInt64"}.get(dtype, dtype)
    with pytest.raises(InputError, match="missing"):
        MultimodeGraph.from_edges(
            series(library, [labels[0], None], nullable), series(library, labels[1:], dtype)
        )


WEIGHT_COLUMNS = [
    *[("pandas", [2, BIG], t) for t in ("int64", "Int64", "UInt64", "category", object)],
    *[("pandas", [0.1, 2.5], t) for t in ("float32", "Float32", "Float64", "category", object)],
    ("pandas", [Decimal("0.1"), Decimal("2.5")], object),
    *[("polars", [2, BIG], t) for t in ("Int64", "UInt64")],
    *[("polars", [0.1, 2.5], t) for t in ("Float32", "Float64")],
]


@pytest.mark.parametrize(("library", "weights", "dtype"), WEIGHT_COLUMNS)
def test_data_frame_columns_hold_weights(library, weights, dtype):
    graph = MultimodeGraph.from_edges([0, 1], [1, 2], None, series(library, weights, dtype))
    assert [str(edge[3]) for edge in graph.edges()] == [str(weight) for weight in weights]
    nullable = "Int64" if dtype == "int64" else dtype
    with pytest.raises(InputError, match="weight"):
        MultimodeGraph.from_edges(
            [0, 1], [1, 2], None, series(library, [weights[0], None], nullable)
        )


def test_label_columns_of_different_types_keep_their_values():
    u, v = pd.Series([1, BIG], dtype="int64"), pd.Series([BIG, 2], dtype="uint64")
    assert MultimodeGraph.from_edges(u, v).labels == (1, BIG, 2)


def test_a_whole_frame_and_an_overflowing_weight_are_refused():
    with pytest.raises(InputError, match="2 dimensions"):
        MultimodeGraph.from_edges(pd.DataFrame({"u": [1]}), [2])
    with pytest.raises(LimitError):
        MultimodeGraph.from_edges([1], [2], None, pd.Series([2**63], dtype="UInt64"))


@pytest.mark.parametrize("column", [pd.to_timedelta([90], "s"), pd.to_datetime(["2020-01-01"])])
def test_times_are_not_taken_for_lengths_in_a_hidden_unit(column):
    with pytest.raises(InputError, match="not a number"):
        MultimodeGraph.from_edges([1], [2], None, pd.Series(column))
