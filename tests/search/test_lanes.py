from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csgraph, csr_array

import mmgraph
from mmgraph import MultimodeGraph
from mmgraph.graph import internals
from mmgraph.search.lanes import hierarchy
from mmgraph.search.lanes.worker import LaneWorker
from mmgraph.search.searcher import Searcher, Settings
from tests import oracle
from tests.cases import Case, cases, same
from tests.measures.checks import check_closeness, check_stats


def check_rows(case):
    found = mmgraph.apsp(case.graph, method="search")
    for row, truth in zip(found.tolist(), case.distances, strict=True):
        assert all(same(ours, float(theirs)) for ours, theirs in zip(row, truth, strict=True))


@settings(max_examples=settings().max_examples // 2)
@given(case=cases(max_vertices=14))
def test_every_measure_agrees_with_the_oracle(lanes, simd_path, case):
    check_stats(case)
    check_closeness(case)
    check_rows(case)
    found = mmgraph.eccentricities(case.graph, range(case.n), finite=True)
    assert all(map(same, found, oracle.eccentricities(case.distances, finite=True)))


@given(case=cases(directed=True, weights=("small", "decimal", "large")), data=st.data())
def test_potentials_are_undone(lanes, case, data):
    height = data.draw(st.lists(st.integers(0, 20), min_size=case.n, max_size=case.n))
    edges = [(u, v, m, w + (height[u] - height[v]) * (m + 1)) for u, v, m, w in case.edges]
    check_rows(Case(case.n, case.k, edges, directed=True))


@given(case=cases(), data=st.data())
def test_modes_and_targets_are_those_of_single_searches(lanes, case, data):
    layout, sources = internals(case.graph).layout, np.arange(case.n, dtype=np.int32)
    targets = np.array(data.draw(st.lists(st.booleans(), min_size=case.n, max_size=case.n)))
    with Searcher(layout, Settings()) as search:
        (rows,), (found,) = (
            search.rows(sources, None, True),
            search.eccentricities(sources, targets),
        )
        plain = search._worker()
        assert np.array_equal(rows.modes, plain.rows(sources, None, True).modes)
        truth = plain.eccentricities(found.sources, sources[~targets])
    assert found.reach.tolist() == truth.reach.tolist()
    assert found.largest.tolist() == pytest.approx(truth.largest.tolist(), rel=1e-9)


def shaped(shape, rng, n=400):
    """The tails, heads and modes of graphs that leave each kind of hierarchy."""
    if shape == "grid":
        cells = np.arange(n).reshape(20, -1)
        tails = np.concatenate([cells[:-1].ravel(), cells[:, :-1].ravel()])
        heads = np.concatenate([cells[1:].ravel(), cells[:, 1:].ravel()])
        return np.r_[tails, heads], np.r_[heads, tails], rng.random(2 * len(tails)) < 0.15
    if shape == "dag":
        tails = rng.integers(1, n, 6 * n)
        return tails, rng.integers(0, tails), rng.integers(0, 2, 6 * n)
    if shape == "many modes":
        modes = rng.integers(0, 150, 4 * n)
        return *((modes * 7 + rng.integers(0, 12, (2, 4 * n))) % n), modes
    size = {"sparse": 3 * n, "dense core": 14 * n}[shape]
    return *rng.integers(0, n, (2, size)), rng.integers(0, 2, size)


def by_scipy(tails, heads, modes, weights, directed, n=400):
    least = np.full((n, n), inf)
    for mode in np.unique(modes):
        own = modes == mode
        dense = np.full((n, n), inf)
        np.minimum.at(dense, (tails[own], heads[own]), weights[own])
        rows, columns = np.nonzero(dense < inf)
        matrix = csr_array((dense[rows, columns], (rows, columns)), (n, n))
        starts = np.union1d(rows, columns)
        least[starts] = np.minimum(least[starts], csgraph.dijkstra(matrix, directed, starts))
    np.fill_diagonal(least, 0)
    return least


def check_matrix(graph, truth):
    assert np.allclose(mmgraph.apsp(graph, method="search"), truth, rtol=1e-12, atol=0)
    counted = np.where((truth > 0) & (truth < inf), truth, inf)
    assert np.allclose(mmgraph.closeness(graph), (1 / counted).sum(axis=1), rtol=1e-12, atol=0)
    found, joined = mmgraph.stats(graph), truth[truth < inf]
    assert found.connected_pairs == len(joined) - len(truth)
    assert found.mean == pytest.approx(joined.sum() / found.connected_pairs, rel=1e-12)
    assert found.efficiency == pytest.approx((1 / counted).sum() / found.pairs, rel=1e-12)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("shape", ["grid", "dag", "many modes", "sparse", "dense core"])
def test_larger_graphs_agree_with_scipy(lanes, spy, monkeypatch, shape, directed):
    rng, contracted = np.random.default_rng(1), spy(hierarchy, "contract")
    tails, heads, modes = shaped(shape, rng)
    draws = [rng.integers(0, top, len(tails)) for top in (4, 100, 10**6, 10**12)]
    for turn, weights in enumerate([*draws, rng.random(len(tails))]):
        paths = mmgraph._core.simd.available()
        monkeypatch.setenv("MMGRAPH_SIMD", paths[turn % len(paths)])
        graph = MultimodeGraph.from_edges(
            tails, heads, modes, weights, directed, vertices=range(400)
        )
        check_matrix(graph, by_scipy(tails, heads, modes, weights, directed))
    core = int((contracted[-1].core_ends - contracted[-1].mode_starts[:-1]).sum())
    if shape == "dag" and directed:
        assert core == 0
    elif shape == "dense core":
        assert core > 400


@pytest.mark.parametrize("limit", [2**15, 2**16, 2**30, 2**31])
@pytest.mark.parametrize("offset", [-70, -2, -1, 0, 1, 70])
def test_distances_on_both_sides_of_each_limit(lanes, spy, monkeypatch, simd_path, limit, offset):
    """The probe is made to see nothing far, so that the narrowest lanes are tried first."""
    monkeypatch.setattr("mmgraph.search.worker.Worker.probe", lambda self, sources: (9, 0))
    fitted, n = spy(LaneWorker, "fits"), 70
    weights = np.full(n - 1, (limit + offset) // (n - 1))
    weights[0] += limit + offset - weights.sum()
    ends = np.r_[0, np.cumsum(weights)]
    graph = MultimodeGraph.from_edges(range(n - 1), range(1, n), None, weights)
    check_matrix(graph, np.abs(ends - ends[:, None]).astype(float))
    if limit == 2**16 or (limit >= 2**30 and offset > 0):
        assert False in fitted


def test_answers_do_not_depend_on_threads_or_on_how_many_lanes_fit(spy):
    rng, contracted = np.random.default_rng(0), spy(hierarchy, "contract")
    tails, heads, modes, _ = internals(mmgraph.generate("road", n=2500, k=2)).layout.edges()
    graph = MultimodeGraph.from_edges(tails, heads, modes, rng.random(len(tails)))
    answers = [
        (mmgraph.stats(graph, **how), mmgraph.closeness(graph, **how).tolist())
        for how in ({"threads": 1}, {"threads": 3}, {"threads": 8, "max_memory": "4M"})
    ]
    assert len(contracted) == 6
    assert answers[0] == answers[1] == answers[2]


def test_lanes_are_prepared_only_where_they_pay_and_fit(spy):
    contracted, road = spy(hierarchy, "contract"), mmgraph.generate("road", n=3000, k=2)
    mmgraph.eccentricities(road, road.labels[:20])
    mmgraph.closeness(mmgraph.generate("social", n=3000, k=2))
    mmgraph.closeness(mmgraph.generate("road", n=40, k=2))
    short = mmgraph.estimate_closeness(road, 500, max_memory="1M")
    assert not contracted
    assert np.allclose(mmgraph.estimate_closeness(road, 500), short, rtol=1e-9, atol=0)
    assert len(contracted) == 1
    mmgraph.closeness(MultimodeGraph.from_edges(range(3000), range(1, 3001)))
    assert len(contracted) == 2


@pytest.mark.parametrize("kind", ["road", "social"])
def test_a_sample_is_dealt_to_the_same_groups_by_every_kernel(request, monkeypatch, kind):
    graph = mmgraph.generate(kind, n=900, k=3)
    monkeypatch.setattr("mmgraph.search.batcher._ARCS_PER_BATCH", 70_000)
    plain = mmgraph.stats(graph, sample=150, max_memory="300K")
    usual = mmgraph.stats(graph, sample=150)
    request.getfixturevalue("lanes")
    for found in (usual, mmgraph.stats(graph, sample=150)):
        assert found.histogram == plain.histogram
        assert found.errors.per_mode == plain.errors.per_mode
        assert found.errors.mean == pytest.approx(plain.errors.mean)
        assert found.errors.efficiency == pytest.approx(plain.errors.efficiency)
