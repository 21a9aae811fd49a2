from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.allpairs import harmonic, top
from mmgraph.graph import internals
from mmgraph.search.searcher import Searcher, Settings
from tests.cases import cases


def exact_closeness(case):
    return [float(sum(1 / d for d in row if 0 < d < inf)) for row in case.distances]


@given(case=cases(), count=st.integers(1, 14))
def test_agrees_with_the_oracle(case, count):
    truth, found = exact_closeness(case), mmgraph.top_closeness(case.graph, count)
    best = sorted(range(case.n), key=lambda v: -float(f"{truth[v]:.9e}"))[:count]
    assert [label for label, _ in found] == best
    assert [value for _, value in found] == pytest.approx([truth[v] for v in best], rel=1e-9)


@pytest.mark.parametrize("in_lanes", [False, True])
@given(case=cases(), cell=st.integers(1, 5), floor=st.integers(1, 12))
def test_no_vertex_is_above_its_ceiling(request, in_lanes, case, cell, floor):
    if in_lanes:
        request.getfixturevalue("lanes")
    graph, vertices = internals(case.graph), np.arange(case.n, dtype=np.int32)
    with Searcher(graph.layout, Settings()) as search:
        ceilings = np.repeat(search.many.harmonic_ceilings(vertices, cell, floor), cell)[: case.n]
        ceilings += search.many.excess(vertices, floor)
    assert (ceilings * 10**graph.scale * (1 + 1e-9) >= exact_closeness(case)).all()


@pytest.mark.parametrize(
    ("kind", "n", "directed", "share"),
    [("social", 9000, False, 0.25), ("road", 4000, False, 0.5), ("road", 2000, True, 1)],
)
def test_pruning_spares_sweeps_and_keeps_the_best(spy, kind, n, directed, share):
    graph = mmgraph.generate(kind, n=n, k=2)
    if directed:
        tails, heads, modes, weights = internals(graph).layout.edges()
        back = np.random.default_rng(0).random(len(tails)) < 0.8
        columns = (tails, heads[back]), (heads, tails[back]), (modes, modes[back])
        weights = np.r_[weights, weights[back]] // 3
        graph = mmgraph.MultimodeGraph.from_edges(*map(np.concatenate, columns), weights, True)
    values = mmgraph.closeness(graph)
    swept, capped = spy(harmonic, "of"), spy(top._Ranking, "_cap")
    found = mmgraph.top_closeness(graph, 10)
    best = np.argsort(-values, kind="stable")[:10]
    assert found == [(graph.labels[v], pytest.approx(values[v], rel=1e-12)) for v in best]
    assert capped
    assert sum(map(len, swept)) < share * n


def test_vertices_that_tie_come_in_order():
    n = 3000
    cycle = mmgraph.MultimodeGraph.from_edges(range(n), [*range(1, n), 0])
    assert [label for label, _ in mmgraph.top_closeness(cycle, 5)] == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("count", [0, -1, 2.5, "3"])
def test_a_bad_count_is_refused(count):
    with pytest.raises(mmgraph.RequestError, match="--top"):
        mmgraph.top_closeness(mmgraph.generate("regular", n=10), count)
