"""Edge lists that NetworkX, igraph, pandas and NumPy write by default, and ours in them."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mmgraph
from tests.io.shorthand import read, shown

FRAME = pd.DataFrame(
    [("São Paulo", "007", "slow bus", 0.5), ("007", "a, b", "air", 1250.0)],
    columns=["source", "target", "mode", "weight"],
)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"index": False},
        {"index": False, "header": False},
        {"sep": "\t"},
        {"sep": " "},
        {"sep": "|", "index": False},
        {"sep": ";", "decimal": ",", "encoding": "utf-8-sig", "lineterminator": "\r\n"},
        {"sep": "\t", "encoding": "utf-16", "quoting": 1},
        {"compression": "xz", "float_format": "{:,.2f}".format},
    ],
    ids=" ".join,
)
def test_we_read_pandas(options, tmp_path):
    FRAME.to_csv(tmp_path / "g", **options)
    assert shown(mmgraph.read(tmp_path / "g")) == "007-São Paulo:slow bus=0.5 / 007-a, b:air=1250"


def test_we_read_networkx(tmp_path):
    path, theirs = tmp_path / "g", nx.MultiGraph()
    theirs.add_edge(1, 2, mode="slow bus", weight=0.5)
    theirs.add_edge(1, 2, mode="air", weight=3)
    for delimiter in " ,\t":
        nx.write_edgelist(theirs, path, delimiter=delimiter)
        assert shown(mmgraph.read(path)) == "1-2:air=3 / 1-2:slow bus=0.5"
    nx.to_pandas_edgelist(theirs).to_csv(path)
    assert shown(mmgraph.read(path)) == "1-2:air=3 / 1-2:slow bus=0.5"
    nx.write_weighted_edgelist(theirs, path)
    assert shown(mmgraph.read(path, columns="u,v,weight")) == "1-2=0.5"
    for data in (True, False):
        nx.write_edgelist(nx.path_graph(3), path, data=data)
        assert shown(mmgraph.read(path)) == "0-1 / 1-2"


def test_an_adjacency_list_is_not_taken_for_edges(tmp_path):
    nx.write_adjlist(nx.complete_graph(4), tmp_path / "g")
    with pytest.raises(mmgraph.InputError, match="columns"):
        mmgraph.read(tmp_path / "g")


def test_we_read_igraph(tmp_path):
    theirs = igraph.Graph([(0, 1), (1, 2)])
    theirs.vs["name"], theirs.es["weight"] = list("abc"), [0.5, 3]
    theirs.write(str(tmp_path / "g.txt"), "edgelist")
    assert shown(mmgraph.read(tmp_path / "g.txt")) == "0-1 / 1-2"
    theirs.write(str(tmp_path / "g.ncol"))
    assert shown(mmgraph.read(tmp_path / "g.ncol")) == "a-b=0.5 / b-c=3"
    theirs.get_edge_dataframe().to_csv(tmp_path / "g.csv")
    assert shown(mmgraph.read(tmp_path / "g.csv")) == "0-1=0.5 / 1-2=3"
    theirs.write(str(tmp_path / "g.lgl"))
    with pytest.raises(mmgraph.InputError, match="does not read"):
        mmgraph.read(tmp_path / "g.lgl")


def test_we_read_numpy(tmp_path):
    np.savetxt(tmp_path / "g", [[1, 2, 7], [2, 3, 9]], "%d", header="u v weight")
    assert shown(mmgraph.read(tmp_path / "g")) == "1-2=7 / 2-3=9"


def test_they_read_our_edge_list(tmp_path):
    path, rows = tmp_path / "g.txt", [("a", "b", "bus", 0.5), ("b", "c", "air", 2.0)]
    mmgraph.write(read("# mmgraph: directed / a b bus 0.5 / b c air 2"), path)
    theirs = nx.read_edgelist(
        path, create_using=nx.MultiDiGraph, data=[("mode", str), ("weight", float)]
    )
    assert [(u, v, *data.values()) for u, v, data in theirs.edges(data=True)] == rows
    frame = pd.read_csv(path, sep=" ", comment="#", header=None)
    assert list(frame.itertuples(index=False)) == rows
