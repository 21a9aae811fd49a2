import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree
from scipy.spatial import KDTree

import mmgraph
from mmgraph._core.instances import forest
from mmgraph.instances import graphs
from mmgraph.machine.threads import Pool

KINDS = ["social", "road", "knn", "regular"]


def components(table, mode):
    n, rows = len(table.labels), table.mode_ids == mode
    matrix = coo_array((np.ones(rows.sum()), (table.tails[rows], table.heads[rows])), (n, n))
    return connected_components(matrix, table.directed, "strong")[0]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_any_small_size_works(kind, directed):
    for n in range(1, 30):
        graph = mmgraph.generate(kind, n=n, k=3, seed=n, directed=directed)
        assert (graph.labels, graph.modes) == (tuple(range(n)), (1, 2, 3))
        assert graph.directed == directed


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", ["social", "road"])
def test_every_mode_is_connected(kind, directed):
    for n in [1, 2, 3, 8, 50, 5000]:
        table = graphs.generate_table(kind, n=n, k=3, directed=directed)
        assert [components(table, mode) for mode in range(3)] == [1, 1, 1]


def test_islands_of_a_road_graph_are_bridged(monkeypatch):
    monkeypatch.setattr(graphs, "_NEIGHBORS", 1)
    assert components(graphs.generate_table("road", n=500, k=1), 0) == 1


@pytest.mark.parametrize(
    ("kind", "rows"), [("social", 4), ("road", 1.38), ("knn", 6), ("regular", 3)]
)
def test_the_seed_alone_decides_the_graph(kind, rows):
    one, two, other = (
        graphs.generate_table(kind, n=25_000, seed=seed, threads=threads)
        for seed, threads in [(1, 1), (1, 2), (2, 1)]
    )
    assert np.array_equal([one.tails, one.heads], [two.tails, two.heads])
    assert not np.array_equal(one.heads, other.heads)
    assert not np.array_equal(one.heads[one.mode_ids == 0], one.heads[one.mode_ids == 1])
    assert len(one.tails) == pytest.approx(rows * 50_000, rel=0.02)


@pytest.mark.parametrize("kind", ["road", "knn"])
def test_vertex_numbers_say_nothing_of_position(kind):
    table = graphs.generate_table(kind, n=3000)
    assert np.abs(table.tails - table.heads).mean() == pytest.approx(1000, rel=0.1)


@pytest.mark.parametrize("dimensions", [1, 2, 4])
@pytest.mark.parametrize("n", [2, 7, 12, 13, 100, 3000])
def test_nearest_neighbors_are_exact(n, dimensions):
    rng = np.random.default_rng(n)
    for points in rng.normal(size=(n, dimensions)), rng.integers(4, size=(n, dimensions)) * 1.0:
        neighbors, order = graphs.nearest_neighbors(points, 6, Pool(1))
        truth, _ = KDTree(points).query(points, min(7, n))
        assert np.allclose(
            np.linalg.norm(points[neighbors] - points[:, None], axis=2), truth[:, 1:]
        )
        assert (neighbors != np.arange(n)[:, None]).all()
        assert sorted(order) == list(range(n))


def test_the_forest_is_a_lightest_one():
    rng = np.random.default_rng(0)
    tails, heads = np.array(np.nonzero(np.triu(rng.random((200, 200)) < 0.015, 1)), np.int32)
    weights, taken = rng.random(len(tails)), np.zeros(len(tails), np.uint8)
    forest.grow(tails.copy(), heads.copy(), weights.argsort(), np.full(200, -1, np.int32), taken)
    truth = minimum_spanning_tree(coo_array((weights, (tails, heads)), (200, 200)))
    assert weights @ taken == pytest.approx(truth.sum())


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("tree", {"n": 5}, "Choose from social, road"),
        ("road", {"n": 0}, "--n must be"),
        ("road", {"n": 2.5}, "--n must be"),
        ("road", {"n": 5, "k": 0}, "--k must be"),
        ("road", {"n": 5, "seed": -1}, "--seed must be"),
        ("road", {"n": 10**9, "max_memory": "1G"}, "1,000,000,000 vertices"),
    ],
)
def test_bad_requests_are_refused(kind, options, message):
    with pytest.raises(mmgraph.MMGraphError, match=message):
        mmgraph.generate(kind, **options)
