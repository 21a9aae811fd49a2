"""Files that NetworkX, igraph, SciPy and pandas write are the same graph here, and ours there."""

import igraph
import networkx as nx
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import mmgraph
from mmgraph import MultimodeGraph
from tests.io.readers.samples import described

LABELS = ["São Paulo", "007", "R&D <1>", "7", "alone"]
EDGES = [(0, 1, "slow bus", 0.1), (0, 1, "air", 2), (2, 1, "air", 0), (3, 2, "slow bus", 1e-05)]

pytestmark = pytest.mark.parametrize("directed", [False, True])


def example(directed, modes=True):
    u, v, mode, weight = zip(*EDGES, strict=True)
    u, v = ([LABELS[end] for end in ends] for ends in (u, v))
    return MultimodeGraph.from_edges(
        u, v, mode if modes else None, weight, directed, vertices=LABELS
    )


def in_igraph(directed, modes=True):
    graph = igraph.Graph(len(LABELS), [edge[:2] for edge in EDGES], directed)
    graph.vs["name"], graph.es["weight"] = LABELS, [edge[3] for edge in EDGES]
    if modes:
        graph.es["mode"] = [edge[2] for edge in EDGES]
    return graph


@pytest.mark.parametrize("kind", ["graphml", "graphml_xml", "gml", "pajek"])
@pytest.mark.filterwarnings("ignore:Edge attribute")
def test_we_read_networkx(kind, directed, tmp_path):
    graph = example(directed, modes=kind != "pajek")
    theirs = graph.to_networkx()
    if kind == "pajek":
        for _, _, attributes in theirs.edges(data=True):
            del attributes["mode"]
    getattr(nx, f"write_{kind}")(theirs, tmp_path / "file")
    assert described(mmgraph.read(tmp_path / "file")) == described(graph)


@pytest.mark.parametrize("kind", ["graphml", "graphmlz", "gml", "pajek"])
def test_we_read_igraph(kind, directed, tmp_path):
    in_igraph(directed, kind != "pajek").write(str(tmp_path / "file"), kind)
    assert described(mmgraph.read(tmp_path / "file")) == described(
        example(directed, kind != "pajek")
    )


def test_we_read_scipy(directed, tmp_path):
    matrix = scipy.sparse.random_array((30, 30), density=0.1, format="coo")
    matrix = matrix if directed else matrix + matrix.T
    scipy.io.mmwrite(tmp_path / "a.mtx", matrix)
    labels = range(1, 31)
    assert described(mmgraph.read(tmp_path / "a.mtx")) == described(
        MultimodeGraph.from_scipy(matrix, labels=labels)
    )


def test_they_read_our_graphml(directed, tmp_path):
    graph, path = example(directed), tmp_path / "a.graphml"
    mmgraph.write(graph, path)
    assert described(MultimodeGraph.from_networkx(nx.read_graphml(path))) == described(graph)
    theirs = igraph.Graph.Read_GraphML(str(path))
    u, v = zip(*(theirs.vs[edge.tuple]["name"] for edge in theirs.es), strict=True)
    back = MultimodeGraph.from_edges(
        u,
        v,
        theirs.es["mode"],
        theirs.es["weight"],
        theirs.is_directed(),
        vertices=theirs.vs["name"],
    )
    assert described(back) == described(graph)


@pytest.mark.filterwarnings("ignore:CSV holds only edges")
def test_pandas_reads_our_csv(directed, tmp_path):
    graph, path = example(directed), tmp_path / "a.csv"
    mmgraph.write(graph, path)
    rows = pd.read_csv(path, dtype={"source": str, "target": str})
    back = MultimodeGraph.from_edges(rows.source, rows.target, rows["mode"], rows.weight, directed)
    assert described(back) == described(graph)
