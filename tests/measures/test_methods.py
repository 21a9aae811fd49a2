import json
import random
import re
from pathlib import Path

import pytest

import mmgraph
from mmgraph.approx import two_mode_2
from mmgraph.bounding import effort
from mmgraph.search.bounds import HandOver
from tests.approx import families
from tests.approx.families import parse
from tests.cases import Case, check_result

TWO = families.needle(4)
DAGS = families.two_way_dag(9, random.Random(0))
CYCLIC = Case(9, 2, [*DAGS.edges, (8, 0, 0, 1)], True)


@pytest.mark.parametrize(
    ("case", "factor", "method"),
    [
        (TWO, None, "bounding"),
        (TWO, 1.9, "bounding"),
        (TWO, 2, "two-mode-2"),
        (TWO, 2.5, "two-mode-2.5"),
        (TWO, 3, "two-mode-3"),
        (families.green(3), 3, "three-mode-3"),
        (families.green(3), 2, "bounding"),
        (DAGS, 1.5, "dag-1.5"),
        (DAGS, 3, "dag-2"),
        (CYCLIC, 3, "bounding"),
        (CYCLIC, 8, "directed-n"),
    ],
)
def test_approx_picks_the_papers_method_where_there_is_one(case, factor, method):
    assert mmgraph.diameter(case.graph, approx=factor).method == method


@pytest.mark.parametrize(
    ("q", "factor", "method"),
    [
        (4, 2.2, "two-mode-2"),
        (4, 2.7, "two-mode-2.5"),
        (40, 2, "two-mode-2"),
        (40, 2.2, "two-mode-2-dense"),
        (40, 2.5, "two-mode-2.5"),
        (40, 2.7, "two-mode-2.5-dense"),
        (40, 3, "two-mode-3"),
    ],
)
def test_approx_picks_a_dense_method_if_it_has_room_and_saves_searches(q, factor, method):
    graph = families.needle(q).graph
    assert mmgraph.diameter(graph, approx=factor).method == method
    bipartite = Case(2 * q, 1, families.all_but_last(range(q), range(q, 2 * q), 0)).graph
    found = mmgraph.st_diameter(bipartite, range(q), range(q, 2 * q), approx=factor)
    assert found.method == (
        "st-3" if factor == 3 else "st-2-dense" if q > 4 and factor > 2 else "st-2"
    )
    assert found.upper <= factor * found.lower


@pytest.mark.parametrize(("depth", "ran"), [(6, ()), (2, ("two-mode-2",))])
def test_the_plain_method_follows_a_dense_one_whose_additive_term_is_too_large(depth, ran):
    plain = families.crossed_paths(depth, 0, 40)
    crowd = families.clique(range(plain.n - 40, plain.n), 0)
    case = Case(plain.n, 2, plain.edges + crowd)
    found = mmgraph.diameter(case.graph, approx=2.2)
    check_result(case, found, factor=2.2)
    assert found.ran == ("two-mode-2-dense", *ran)


@pytest.mark.parametrize(
    ("case", "request_", "cause"),
    [
        (families.green(3), {"method": "two-mode-3"}, "needs 2 modes, and the graph has 3"),
        (DAGS, {"method": "two-mode-2"}, "needs undirected edges, and the graph is directed"),
        (TWO, {"method": "dag-2"}, "needs directed edges"),
        (CYCLIC, {"method": "dag-2"}, "has a cycle"),
        (parse("0 1 1 2, 1 0 2", True), {"method": "dag-1.5"}, "needs an unweighted graph"),
        (TWO, {"method": "two-mode-3", "finite": True}, "does not support --finite"),
        (TWO, {"method": "k-mode-3"}, "no diameter method 'k-mode-3'"),
    ],
)
def test_a_method_outside_its_class_says_why_and_what_would_work(case, request_, cause):
    with pytest.raises(mmgraph.RequestError, match=f"{cause}.*would work here: bounding"):
        mmgraph.diameter(case.graph, **request_)


@pytest.mark.parametrize("method", mmgraph.methods(), ids=lambda m: f"{m.problem} {m.name}")
def test_every_method_answers_a_single_vertex(method):
    k = int(method.graphs[0]) if method.graphs[0].isdigit() else 2
    directed = method.graphs != "any" and "undirected" not in method.graphs
    sets = [[0], [0]] if method.problem == "st-diameter" else []
    measure = getattr(mmgraph, method.problem.replace("-", "_"))
    found = measure(Case(1, k, [], directed).graph, *sets, method=method.name)
    assert (found.lower, found.upper, found.witness) == (0, 0, (0, 0))


def test_a_result_names_every_method_that_did_work(monkeypatch, run):
    assert mmgraph.diameter(TWO.graph, approx=3).ran == ("two-mode-3",)
    assert mmgraph.radius(TWO.graph, method="reduction").ran == ("reduction",)
    assert mmgraph.diameter(mmgraph.generate("road", n=3000)).ran == ("bounding",)
    monkeypatch.setattr(effort, "_FREE_QUERIES", 0)
    regular = mmgraph.generate("regular", n=5000)
    for measure in (mmgraph.diameter, mmgraph.radius):
        assert measure(regular).ran == ("bounding", "all-sources")

    def give_up(search, bounds):
        search.sweep(0)
        raise HandOver

    monkeypatch.setattr(two_mode_2, "diameter", give_up)
    found = mmgraph.diameter(TWO.graph, approx=2)
    assert (found.method, found.ran[:2]) == ("two-mode-2", ("two-mode-2", "bounding"))
    assert json.loads(run("radius", "--json", stdin="a b").stdout)["ran"] == ["bounding"]


def test_the_manual_has_a_row_for_each_method_and_theorem():
    docs = Path(__file__).parents[2] / "docs"
    manual, paper = ((docs / f"{page}.md").read_text("utf-8") for page in ("methods", "paper"))
    methods = {(method.problem, method.name) for method in mmgraph.methods()}
    assert [name for _, name in methods if f"`{name}`" not in manual] == []
    assert set(re.findall(r"`(diameter|radius) --method (\S+)`", paper)) == {
        (problem, name)
        for problem, name in methods
        if problem != "st-diameter" and name not in ("bounding", "all-sources", "reduction")
    }
    # The ST-diameter's construction is a lemma from other work.
    constructions = {row.name for row in mmgraph.reductions()} - {"lov2stdiam"}
    assert set(re.findall(r"`reduce (?!to-)(\S+)`", paper)) == constructions
