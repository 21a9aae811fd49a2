import random
from fractions import Fraction
from itertools import pairwise, product
from math import log, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.approx import st_diameter
from mmgraph.bounding import effort
from mmgraph.graph import internals
from mmgraph.search.searcher import Searcher, Settings
from tests.approx import families
from tests.cases import Case, at_most, cases, route_length, same


def check(case, sources, targets, factor, added=0, **request):
    found = mmgraph.st_diameter(case.graph, sources, targets, **request)
    truth = max(case.distances[s][t] for s in sources for t in targets)
    assert at_most(found.lower, truth)
    assert at_most(truth, found.upper)
    assert at_most(found.upper, Fraction(factor) * found.lower + added)
    s, t = found.witness
    assert s in sources
    assert t in targets
    assert same(found.value, case.distances[s][t])
    if found.route:
        assert (found.route[0], found.route[-1]) == (s, t)
        assert same(found.value, route_length(case, found.route, found.mode))
    return found


def two_sets(data, case):
    return [data.draw(st.sets(st.integers(0, case.n - 1), min_size=1)) for _ in "ST"]


@given(case=cases(), data=st.data(), factor=st.sampled_from([None, 1.2, 2, 3]))
def test_any_graph(case, data, factor):
    check(case, *two_sets(data, case), factor or 1, approx=factor)


@pytest.mark.parametrize("factor", [2, 3])
@given(case=cases(modes=(1, 1), directed=False, max_vertices=16), data=st.data())
def test_any_sample_keeps_the_guarantee(factor, case, data):
    sample = np.array(data.draw(st.lists(st.integers(0, case.n - 1), max_size=2)), np.int32)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(st_diameter, "draw_sample", lambda *_: sample)
        assert check(case, *two_sets(data, case), factor, approx=factor).method == f"st-{factor}"


@given(case=cases(modes=(1, 1), directed=False, max_vertices=16), data=st.data())
def test_any_sample_keeps_the_dense_guarantee(case, data):
    sample = np.array(data.draw(st.lists(st.integers(0, case.n - 1), max_size=2)), np.int32)
    heaviest = max((edge[3] for edge in case.edges), default=0)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(st_diameter, "draw_sample", lambda *_: sample)
        check(case, *two_sets(data, case), 2, heaviest, method="st-2-dense")


def test_the_dense_method_finds_a_far_pair_from_inside_the_ball(monkeypatch):
    monkeypatch.setattr(st_diameter, "draw_sample", lambda *_: np.zeros(0, np.int32))
    # Each leg joins a source to a target in 4 steps. The first of each has a leg to all others.
    legs = [(0, 1), (0, 3), (2, 1), (2, 3), (4, 1), (0, 5), (2, 5)]
    edges, n = [], 6
    for u, v in legs:
        edges += [(*pair, 0, 1) for pair in pairwise([u, *range(n, n + 3), v])]
        n += 3
    case = Case(n, 1, edges)
    assert check(case, [0, 2, 4], [1, 3, 5], 3, method="st-3").value == 4
    assert check(case, [0, 2, 4], [1, 3, 5], 2, 1, method="st-2-dense").value == 12


def test_the_dense_method_draws_by_vertices_and_not_by_edges():
    sides = range(150), range(150, 300)
    graph = Case(300, 1, [(*pair, 0, 1) for pair in product(*sides)]).graph
    plain, dense = (mmgraph.st_diameter(graph, *sides, method=m) for m in ("st-2", "st-2-dense"))
    assert dense.searches < sqrt(300 * log(300)) + 7 < plain.searches / 2


def test_the_neighbours_of_the_ball_are_probed(monkeypatch):
    monkeypatch.setattr(st_diameter, "draw_sample", lambda *_: np.zeros(1, np.int32))
    case = Case(6, 1, families.all_but_last([0, 1, 2], [3, 4, 5], 0))
    assert check(case, [0, 1, 2], [3, 4, 5], 2, approx=2).value == 3
    ball_alone = check(case, [0, 1, 2], [3, 4, 5], 2, 1, method="st-2-dense")
    assert (ball_alone.lower, ball_alone.upper) == (1, 3)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("heaviest", [1, 9])
def test_the_hand_over_to_batches_looks_only_at_targets(monkeypatch, spy, directed, heaviest):
    monkeypatch.setattr(effort, "_FREE_QUERIES", 0)
    batches, rng = spy(Searcher, "eccentricities"), random.Random(heaviest)
    for _ in range(5):
        cycles = [(mode, rng.sample(range(70), 70)) for mode in (0, 0, 1)]
        edges = [
            (cycle[i - 1], cycle[i], mode, rng.randint(1, heaviest))
            for mode, cycle in cycles
            for i in range(70)
        ]
        check(Case(70, 2, edges, directed), range(40), rng.sample(range(70), 9), 1)
    assert batches


@given(case=cases(), data=st.data())
def test_batches_ignore_the_vertices_outside_the_targets(case, data):
    targets = np.zeros(case.n, np.bool_)
    targets[list(two_sets(data, case)[0])] = True
    with Searcher(internals(case.graph).layout, Settings()) as search:
        (batch,) = search.eccentricities(np.arange(case.n, dtype=np.int32), targets)
    for source, largest, reach in zip(*batch, strict=True):
        row = [d if targets[v] else 0 for v, d in enumerate(case.distances[source])]
        finite = [d for d in row if d != float("inf")]
        assert reach == len(finite)
        assert same(internals(case.graph).value(largest.item()), max(finite))


def test_sets_come_from_files_or_directives(run, tmp_path):
    graph = "# mmgraph: source b\n# mmgraph: target a\n# mmgraph: target d\na b\nb c\nc d\n"
    assert run("st-diameter", stdin=graph).stdout == "2\n"
    (listed := tmp_path / "s.txt").write_text('# depots\n "a" \n\nc\n')
    assert run("st-diameter", "--sources", listed, stdin=graph).stdout == "3\n"
    listed.write_text("a\nz\n")
    refused = run("st-diameter", "--sources", listed, stdin=graph)
    assert refused.exit_code == 2
    assert "s.txt:2: the graph has no vertex" in refused.stderr
    assert "--sources" in run("st-diameter", stdin="a b\n").stderr
