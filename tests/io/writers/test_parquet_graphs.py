"""Graphs written as Parquet, as Arrow itself reads them."""

from decimal import Decimal

import pytest
from hypothesis import given

import mmgraph
from tests.cases import cases

pq = pytest.importorskip("pyarrow.parquet")


@given(case=cases(max_vertices=6))
def test_the_rows_are_the_edges(tmp_path, case):
    graph = case.graph
    mmgraph.write(graph, path := tmp_path / "g.parquet")
    rows = pq.read_table(path).to_pylist()
    found = [(r["source"], r["target"], r["mode"], float(r.get("weight", 1))) for r in rows]
    assert sorted(found) == sorted((*map(str, edge[:3]), float(edge[3])) for edge in graph.edges())
    assert all(row.get("directed", False) == graph.directed for row in rows)


def test_long_decimals_and_lone_vertices_are_kept(run, tmp_path):
    text = "# mmgraph: vertex z\na b x 1234567890123456.7\n"
    run("convert", "-o", path := tmp_path / "g.parquet", stdin=text)
    assert pq.read_table(path)["weight"].to_pylist() == [Decimal("1234567890123456.7")]
    assert b"# mmgraph: vertex z\n" in pq.read_metadata(path).metadata[b"mmgraph"]
