from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csgraph, csr_array

from mmgraph import MultimodeGraph
from mmgraph.graph import internals
from mmgraph.search.searcher import Query, Searcher, Settings
from tests.cases import cases, route_length, same


def searcher(graph, **settings):
    return Searcher(internals(graph).layout, Settings(**settings))


@given(cases(), st.data())
def test_a_sweep_gives_the_distances_and_their_routes(case, data):
    source, reverse = data.draw(st.integers(0, case.n - 1)), data.draw(st.booleans())
    with searcher(case.graph) as search:
        sweep = search.sweep(source, reverse)
    for v, found in enumerate(internals(case.graph).values(sweep.distances)):
        truth = case.distances[v][source] if reverse else case.distances[source][v]
        assert same(found, truth)
        route = sweep.route(v)
        if truth == inf:
            assert route is None
        elif v != source:
            assert route.vertices[[0, -1]].tolist() == [source, v]
            stops = route.vertices.tolist()[:: -1 if reverse else 1]
            assert same(found, route_length(case, stops, route.mode))
    vertices, lengths = sweep.ball()
    assert vertices.tolist() == np.flatnonzero(sweep.distances < sweep.layout.infinity).tolist()
    assert lengths.tolist() == sweep.distances[vertices].tolist()


@given(cases(weights=("unit", "small", "large")), st.data())
def test_searches_from_a_set_stop_at_the_limit(case, data):
    origin = data.draw(st.lists(st.integers(0, case.n - 1), max_size=4))
    mode, limit = (
        data.draw(st.integers(0, case.k - 1)),
        data.draw(st.sampled_from([0, 2, 9.5, inf])),
    )
    nearest = [
        min((case.mode_distances[mode][u][v] for u in origin), default=inf) for v in range(case.n)
    ]
    expected = [d if d <= limit else inf for d in nearest]
    with searcher(case.graph) as search:
        alone = search.search(mode, np.array(origin), limit=limit)
        (together,) = search.stream([Query(np.array(origin), limit=limit)])
    assert internals(case.graph).values(alone.distances).tolist() == expected
    assert internals(case.graph).values(together.in_mode(mode).distances).tolist() == expected


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("heaviest", [1, 5, 10**4, 10**12, np.pi])
def test_large_searches_agree_with_scipy(directed, heaviest):
    rng, n = np.random.default_rng(1), 5000
    pairs = [np.unique(rng.integers(0, size, (4 * size, 2)), axis=0) for size in (n, 701, n)]
    weights = [np.ceil(rng.random(len(part)) * 1e6) % heaviest + 1 for part in pairs]
    modes = np.repeat(range(3), [len(part) for part in pairs])
    graph = MultimodeGraph.from_edges(
        *np.concatenate(pairs).T, modes, np.concatenate(weights), directed, vertices=range(n)
    )
    matrices = [csr_array((w, tuple(p.T)), (n, n)) for p, w in zip(pairs, weights, strict=True)]
    with searcher(graph, threads=2) as search:
        for source, reverse in [(0, False), (700, True), (4999, False)]:
            truth = [csgraph.dijkstra(m.T if reverse else m, directed, source) for m in matrices]
            found = internals(graph).values(search.sweep(source, reverse).distances)
            np.testing.assert_allclose(found, np.min(truth, axis=0), rtol=1e-12)
        if heaviest == 1:
            search.search(1, 0)
            assert search._worker().traversal().bottom_up_levels > 0


@pytest.mark.parametrize("directed", [False, True])
def test_a_bfs_takes_rows_of_every_length(directed):
    """The second level has degrees around a stride and a chunk, and is too small for bottom-up."""
    degrees = np.array([0, 1, 7, 8, 9, 511, 512, 513, 1200, 500, 3])
    middle, first_leaf, n = np.arange(1, 12), 12, 40_000
    tails = np.r_[middle * 0, middle.repeat(degrees), np.arange(3275, n - 1)]
    heads = np.r_[middle, first_leaf + np.arange(degrees.sum()), np.arange(3276, n)]
    graph = MultimodeGraph.from_edges(tails, heads, directed=directed, vertices=range(n))
    matrix = csr_array((np.ones(len(tails)), (tails, heads)), (n, n))
    with searcher(graph) as search:
        found = search.sweep(0).distances
    assert found.tolist() == csgraph.dijkstra(matrix, directed, 0).tolist()


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("degree", [0.7, 1.2, 8])
def test_bit_parallel_batches_agree_with_scipy(simd_path, directed, degree):
    rng, n = np.random.default_rng(2), 1100
    pairs = rng.integers(0, n, (2, 2, int(degree * n)))
    modes = np.repeat([0, 1], pairs.shape[2])
    graph = MultimodeGraph.from_edges(*np.hstack(pairs), modes, None, directed, vertices=range(n))
    matrices = [csr_array((np.ones(len(u)), (u, v)), (n, n)) for u, v in pairs]
    truth = np.minimum(*(csgraph.dijkstra(m, directed, unweighted=True) for m in matrices))
    with searcher(graph) as search:
        worker, batches = search._worker(), search.many.batches(None, np.arange(n, dtype=np.int32))
        assert sorted(np.concatenate(batches)) == list(range(n))
        for batch in batches:
            rows = truth[batch]
            for found in (
                worker._eccentricities_together(worker.wave, batch, batch[:0]),
                worker._eccentricities_singly(batch, batch[:0]),
            ):
                assert found.reach.tolist() == np.isfinite(rows).sum(axis=1).tolist()
                assert found.largest.tolist() == np.where(rows < inf, rows, 0).max(axis=1).tolist()


def test_a_mode_that_lacks_the_source_costs_no_search():
    graph = MultimodeGraph.from_edges(range(1000), range(1, 1001), range(1000))
    with searcher(graph) as search:
        assert search.sweep(5).farthest(finite=True)[1] == 1
        assert search.meter.searches == 2
