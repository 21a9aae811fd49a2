"""Data frames and other libraries' columns get the checks that files get."""

import datetime
import io
import warnings
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import mmgraph
from mmgraph import InputError, MMGraphWarning, MultimodeGraph, RequestError
from tests.io.shorthand import shown

LIBRARIES = {
    "dict": dict,
    "pandas": pd.DataFrame,
    "pandas on arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "lazy polars": pl.LazyFrame,
    "arrow": pa.table,
    "arrow batch": pa.record_batch,
    "arrow stream": lambda columns: pa.table(columns).to_reader(),
}
ENDS = ["a", "b", "c"], ["b", "c", "d"]
TABLES = [
    ({"To": ENDS[1], "From": ENDS[0], "Layer": ["x", "y", "x"], "length": [0.5, 2.0, 1.0]}, {}),
    ({"source": ENDS[0], "target": ENDS[1], "km": [3, 4, 5]}, {}),
    ({"source": ENDS[0], "target": ENDS[1], "km": [3, 4, 5]}, {"columns": "weight=km"}),
    ({"p": ENDS[0], "q": ENDS[1], "r": [3, 4, 5]}, {"columns": "u=q,v=p", "directed": True}),
    ({"u": ENDS[0], "v": ENDS[1], "w": ["far", "far", "near"]}, {"unweighted": True}),
    ({"u": ENDS[0], "v": ENDS[1], "directed": [True, False, None]}, {}),
    ({"u": ENDS[0], "v": ENDS[1], "cost": [1.5, 2.0, -1.0], "reverse_cost": [-1, 2, 3]}, {}),
    ({"u": ENDS[0], "layer_from": list("xxy"), "v": ENDS[1], "layer_to": list("xzy")}, {}),
]


def outcome(build):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MMGraphWarning)
        graph = build()
    return shown(graph), graph.labels, graph.modes, len(caught)


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_frame_is_read_as_its_file_is(library):
    for columns, options in TABLES:
        text = io.StringIO(pd.DataFrame(columns).to_csv(index=False))
        frame = LIBRARIES[library](columns)
        expected = outcome(partial(mmgraph.read, text, **options))
        assert outcome(partial(MultimodeGraph.from_frame, frame, **options)) == expected, columns


@pytest.mark.parametrize("library", LIBRARIES)
def test_labels_keep_their_type_and_a_gap_is_refused(library):
    make, big = LIBRARIES[library], 2**53 + 1
    graph = MultimodeGraph.from_frame(make({"src": [1, big], "dst": [big, 3], "mode": [7, 7]}))
    assert list(map(repr, graph.labels + graph.modes)) == ["1", str(big), "3", "7"]
    for column in ({"dst": [2, None]}, {"weight": [2, None]}, {"mode": ["x", None]}):
        with pytest.raises(InputError, match=r"missing|weight"):
            MultimodeGraph.from_frame(make({"src": [1, 2], "dst": [2, 3]} | column))
    with pytest.raises(InputError, match="a time"):
        MultimodeGraph.from_frame(make({"u": [1], "v": [2], "cost": [datetime.timedelta(1)]}))


def test_the_index_of_a_grouped_frame_holds_the_ends():
    trips = pd.DataFrame({"from": list("aab"), "to": list("bbc"), "minutes": [3, 5, 1]})
    means = trips.groupby(["from", "to"]).mean()
    assert shown(MultimodeGraph.from_frame(means, columns={"weight": "minutes"})) == "a-b=4 / b-c=1"
    with pytest.warns(MMGraphWarning, match="columns='weight=minutes'"):
        MultimodeGraph.from_frame(means)


def test_columns_without_names_are_counted_and_checked():
    assert shown(MultimodeGraph.from_frame(pd.DataFrame([("a", "b", "x", 2)]))) == "a-b:x=2"
    with pytest.raises(InputError, match=r"look like weights.*columns='u,v,weight'"):
        MultimodeGraph.from_frame(pd.DataFrame([("a", "b", 0.5)]))
    with pytest.raises(InputError, match="differ in length"):
        MultimodeGraph.from_frame({"u": [1], "v": [2], "directed": [True, False]})
    with pytest.raises(InputError, match="2 columns, but 3"):
        MultimodeGraph.from_frame(pd.DataFrame([("a", "b")]), columns="u,v,weight")


@pytest.mark.parametrize(
    "wrong", ["g.csv", [(1, 2)], np.ones((2, 2)), None, pd.Series([1]), pl.Series([1])], ids=type
)
def test_what_is_no_frame_is_refused(wrong):
    with pytest.raises(RequestError, match="not a data frame"):
        MultimodeGraph.from_frame(wrong)


@pytest.mark.parametrize(
    "column",
    [
        pa.array([5, 6]),
        pa.chunked_array([[5], [6]]),
        pa.array([5, 6]).dictionary_encode(),
        list(pa.array([5, 6])),
        list(np.array([5, 6])),
        pl.Series([5, 6], dtype=pl.Int128),
        np.ma.array([5, 6]),
        pd.Index([5, 6]),
        range(5, 7),
    ],
    ids=lambda column: type(column).__name__,
)
def test_any_column_gives_plain_values(column):
    graph = MultimodeGraph.from_edges(column, [6, 7], column, column)
    assert list(graph.edges()) == [(5, 6, 5, 5), (6, 7, 6, 6)]


@pytest.mark.parametrize(
    "weights",
    [
        np.ma.array([1.0, 0.0], mask=[False, True]),
        [1, np.ma.masked],
        pa.array([1, None]),
        pa.array([1, 2], pa.duration("us")),
        pa.array([1, 2], pa.timestamp("s")),
        pl.Series([datetime.date(2024, 1, 5)] * 2),
        pl.Series([datetime.time(8)] * 2),
        [np.timedelta64(1, "s"), np.timedelta64(2, "m")],
        [np.datetime64("2024-01-05")] * 2,
        [1, 2j],
    ],
    ids=lambda column: type(column).__name__,
)
def test_what_is_no_length_is_refused(weights):
    with pytest.raises(InputError, match="weight"):
        MultimodeGraph.from_edges([1, 2], [2, 3], weight=weights)


@pytest.mark.parametrize("odd", ["", "7", "07", "é" * 9, "\ud800", "a\0b", 7, ("a",)], ids=ascii)
def test_any_label_comes_back_among_strings(odd):
    graph = MultimodeGraph.from_edges(["a", odd], [odd, "b"], vertices=["z", "b"], directed=True)
    assert graph.labels == ("z", "b", "a", odd)
    assert {edge[:2] for edge in graph.edges()} == {("a", odd), (odd, "b")}


def test_a_masked_label_is_missing():
    with pytest.raises(InputError, match="missing"):
        MultimodeGraph.from_edges(np.ma.array([1, 0], mask=[False, True]), [2, 3])


@pytest.mark.parametrize("twins", [(2, "2"), (2.0, "2"), (b"a", "a"), (np.int64(2), "2")])
def test_one_label_in_two_types_is_said(twins):
    with pytest.warns(MMGraphWarning, match="are two vertices"):
        MultimodeGraph.from_edges(twins[:1], twins[1:])
    assert MultimodeGraph.from_edges(twins[:1], twins[1:], vertices=twins).n_vertices == 2


def test_weights_in_the_place_of_modes_are_said():
    with pytest.warns(MMGraphWarning, match="pass them as weight="):
        MultimodeGraph.from_edges([1], [2], np.array([0.5], np.float32))
    assert MultimodeGraph.from_edges([1], [2], [0.5], modes=[0.5]).modes == (0.5,)


def test_a_frame_in_the_wrong_place_is_shown_the_way():
    matrix = pd.DataFrame(1 - np.eye(3), index=list("abc"), columns=list("abc"))
    with pytest.raises(InputError, match="from_scipy"):
        MultimodeGraph.from_frame(matrix)
    with pytest.raises(RequestError, match="from_frame"):
        mmgraph.read(matrix)
    assert MultimodeGraph.from_scipy(matrix.to_numpy(">f8"), labels=matrix.index).n_edges == 3


def test_half_precision_keeps_its_decimals():
    matrix = np.array([[0, 0.1], [0.1, 0]], np.float16)
    assert list(MultimodeGraph.from_scipy(matrix).edges()) == [(0, 1, "1", 0.1)]


def test_what_networkx_leaves_unused_is_said():
    keyed = nx.MultiGraph([(1, 2, "bus", {}), (2, 3, "air", {})])
    with pytest.warns(MMGraphWarning, match="mode='key'"):
        MultimodeGraph.from_networkx(keyed)
    assert MultimodeGraph.from_networkx(keyed, mode="key").modes == ("bus", "air")
    streets = nx.MultiDiGraph([(1, 2, {"length": 7.5}), (1, 2, {"length": 9.5})])
    with pytest.warns(MMGraphWarning, match="weight='length'"):
        MultimodeGraph.from_networkx(streets)
    assert not MultimodeGraph.from_networkx(streets, weight=None).weighted


def test_what_a_frame_holds_beside_its_columns_is_said():
    bus, air = (pd.DataFrame({"u": [u], "v": [v]}) for u, v in ("ab", "bc"))
    both = pd.concat({"bus": bus, "air": air})
    with pytest.warns(MMGraphWarning, match="mode=level_0"):
        MultimodeGraph.from_frame(both)
    assert shown(MultimodeGraph.from_frame(both, columns="mode=level_0")) == "a-b:bus / b-c:air"
    with pytest.warns(MMGraphWarning, match="'weight' inside the column 'data'"):
        MultimodeGraph.from_frame(bus.assign(data=[{"weight": 2}]))
    with pytest.raises(InputError, match="dict of dicts"):
        MultimodeGraph.from_frame(bus.to_dict())


def test_labels_that_differ_only_in_spaces_around_them_are_said():
    with pytest.warns(MMGraphWarning, match="' b' and 'b' are two vertices"):
        MultimodeGraph.from_frame(pd.read_csv(io.StringIO("from, to\na, b\nb, c")))
