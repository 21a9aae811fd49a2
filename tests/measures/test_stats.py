import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.allpairs import twins
from mmgraph.graph import internals
from mmgraph.search.worker import Worker
from tests.cases import Case, cases
from tests.measures.checks import check_closeness, check_stats


@given(case=cases())
def test_agree_with_the_oracle(case):
    check_stats(case)
    check_closeness(case)


@given(case=cases(weights=("unit",), max_vertices=16))
def test_every_simd_path_agrees_with_the_oracle(simd_path, case):
    check_stats(case)
    check_closeness(case)


@given(case=cases(max_vertices=6), data=st.data(), collide=st.booleans())
def test_twins_are_counted_in_full(case, data, collide):
    sizes = [data.draw(st.sampled_from([1, 1, 2, 3, 6])) for _ in range(case.n)]
    copies = [range(sum(sizes[:v]), sum(sizes[: v + 1])) for v in range(case.n)]
    edges = [
        (a, b, m, w) for u, v, m, w in case.edges if u != v for a in copies[u] for b in copies[v]
    ]
    case = Case(sum(sizes), case.k, edges, case.directed)
    assert len(set(twins.first_twins(internals(case.graph).layout))) <= len(sizes)
    with pytest.MonkeyPatch.context() as patch:
        if collide:
            patch.setattr(twins, "_arc_hashes", lambda arcs: np.zeros(len(arcs.heads), np.uint64))
        check_stats(case)
        check_closeness(case)


@pytest.mark.parametrize("directed", [False, True])
def test_single_searches_give_the_same_bits_as_batches(monkeypatch, directed):
    columns = np.random.default_rng(0).integers(0, [1300, 1300, 3], (3000, 3)).T
    graph = mmgraph.MultimodeGraph.from_edges(*columns, directed=directed)
    together = mmgraph.stats(graph), mmgraph.closeness(graph).tolist()
    monkeypatch.setattr(Worker, "wave", None)
    assert (mmgraph.stats(graph, threads=3), mmgraph.closeness(graph).tolist()) == together


def test_wide_bins_from_many_batches_add_up():
    n = 1500
    graph = mmgraph.MultimodeGraph.from_edges(range(n - 1), range(1, n), None, [100] * (n - 1))
    found = mmgraph.stats(graph)
    assert found.bin_width == 4
    assert found.histogram == {100 * steps: 2 * (n - steps) for steps in range(1, n)}


@pytest.mark.parametrize("kind", ["knn", "road"])
def test_error_bars_match_the_real_errors(kind):
    graph = mmgraph.generate(kind, n=700, k=2)
    truth, scores = mmgraph.stats(graph), []
    for seed in range(20):
        found = mmgraph.stats(graph, sample=100, seed=seed)
        assert sum(found.histogram.values()) == pytest.approx(found.connected_pairs)
        scores.append((found.mean - truth.mean) / found.errors.mean)
        gap = found.per_mode[0].best - truth.per_mode[0].best
        scores.append(gap / found.errors.per_mode[0].best)
    assert 0.6 < np.sqrt(np.mean(np.square(scores))) < 1.5


def test_estimated_closeness_has_honest_error_bars():
    tails, heads = np.random.default_rng(0).integers(0, 600, (2, 4000))
    graph = mmgraph.MultimodeGraph.from_edges(tails, heads, tails * heads % 7 < 5, directed=True)
    truth, scores = mmgraph.closeness(graph, normalized=True), []
    for seed in range(10):
        values, errors = mmgraph.estimate_closeness(graph, 200, normalized=True, seed=seed)
        scores += ((values - truth)[errors > 0] / errors[errors > 0]).tolist()
    assert 0.7 < np.sqrt(np.mean(np.square(scores))) < 1.4


def test_a_sample_of_everything_is_exact():
    graph = mmgraph.generate("regular", n=30, k=2)
    assert mmgraph.stats(graph, sample=30) == mmgraph.stats(graph)
    with pytest.raises(mmgraph.RequestError, match="--sample"):
        mmgraph.stats(graph, sample=1)
