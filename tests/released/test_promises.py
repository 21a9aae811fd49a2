"""Programs written against a release keep working, and the files that it wrote still open.

Each folder here is a release. Nothing in it is ever edited.
"""

import pytest

import mmgraph
from tests.released import surface

FIRST = surface.HERE / "0.1.0"


def test_nothing_that_was_released_is_lost():
    released = {
        fact
        for record in surface.HERE.glob("*/surface.txt")
        for fact in record.read_text().splitlines()
    }
    assert "diameter takes approx=" in released
    assert sorted(released - set(surface.facts())) == []


@pytest.mark.parametrize(
    ("later", "compatible"),
    [
        (lambda graph, sample=1, *, seed=0, more=None: None, True),
        (lambda graph, sample=1, more=None, seed=0: None, True),
        (lambda graph, sample=1: None, False),
        (lambda graph, sample=2, *, seed=0: None, False),
        (lambda graph, *, sample=1, seed=0: None, False),
        (lambda graph, more=None, sample=1, *, seed=0: None, False),
        (lambda graph, sample=1, *, seed=0, more: None, False),
        (lambda network, sample=1, *, seed=0: None, False),
    ],
)
def test_additions_pass_and_losses_fail(later, compatible):
    released = set(surface.call_facts("f", lambda graph, sample=1, *, seed=0: None))
    assert (released <= set(surface.call_facts("f", later))) == compatible


def test_an_edge_list_with_every_directive(tmp_path):
    graph = mmgraph.read(FIRST / "directed.txt")
    assert set(graph.labels) == {"ams", "Frankfurt Hbf", "007", 'the "end"', "lonely"}
    assert (set(graph.modes), graph.directed) == ({"rail", "night bus", "ferry"}, True)
    assert sorted(graph.edges()) == [
        ("007", 'the "end"', "night bus", 0),
        ("Frankfurt Hbf", "007", "rail", 0.25),
        ("ams", "Frankfurt Hbf", "rail", 3.9),
    ]
    assert mmgraph.st_diameter(graph).value == 4.15
    mmgraph.write(graph, tmp_path / "again.txt")
    stored = (FIRST / "directed.txt").read_text().splitlines()
    assert set(stored) <= set((tmp_path / "again.txt").read_text().splitlines())


def test_an_undirected_edge_list():
    graph = mmgraph.read(FIRST / "undirected.txt")
    assert (graph.directed, graph.weighted, graph.modes) == (False, False, ("5", "9"))
    assert sorted(graph.edges()) == [("1", "2", "5", 1), ("2", "3", "9", 1)]


@pytest.mark.parametrize(
    ("file", "reduction"),
    [("ov", "ov2diam"), ("ov-3", "lov2diam"), ("hs", "hs2radius"), ("triangle", "negtri2apsp")],
)
def test_a_source_instance(file, reduction):
    path = FIRST / f"{file}.txt"
    text, instance = path.read_text(), mmgraph.reduce(reduction, path).instance
    assert instance.answer is True
    if file == "triangle":
        found = {
            f"{names[0]}{u} {names[1]}{v} {weight}"
            for names, side in zip(("PQ", "QR", "RP"), instance.parts, strict=True)
            for u, v, weight in side.tolist()
        }
        assert found == {line for line in text.splitlines() if line[:1] in ("P", "Q", "R")}
    else:
        blocks = [block.splitlines() for block in text.split("\n\n")]
        stored = [[line for line in block if not line.startswith("#")] for block in blocks]
        spelled = [
            ["".join(str(int(bit)) for bit in vector) for vector in part] for part in instance.parts
        ]
        assert spelled == stored
