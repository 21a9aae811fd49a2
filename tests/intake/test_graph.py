from math import inf, nan

import numpy as np
import pytest
from hypothesis import given

from mmgraph import InputError, LimitError, MultimodeGraph
from mmgraph.graph import internals
from tests.cases import cases


def lightest(edges, directed):
    best = {}
    for u, v, mode, weight in edges:
        if u != v or weight < 0:
            key = (u, v, mode) if directed else (min(u, v), max(u, v), mode)
            best[key] = min(best.get(key, inf), float(weight))
    return best


@given(cases())
def test_keeps_the_lightest_of_each_edge_once(case):
    expected = lightest(case.edges, case.directed)
    assert lightest(case.graph.edges(), case.directed) == pytest.approx(expected, rel=1e-15)
    assert case.graph.n_edges == len(list(case.graph.edges())) == len(expected)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("modes", [1, 3, 30_000])
def test_large_graphs_build_on_threads(directed, modes):
    rng = np.random.default_rng(modes)
    u, v = rng.integers(0, 40_000, (2, 210_000)) // rng.choice([1, 1000], 210_000)
    mode, weight = rng.integers(0, modes, len(u)), rng.integers(-1, 50, len(u))
    graph = MultimodeGraph.from_edges(u, v, mode, weight, directed)
    rows = zip(u.tolist(), v.tolist(), mode.tolist(), weight.tolist(), strict=True)
    expected = lightest(rows, directed)
    assert lightest(graph.edges(), directed) == expected
    assert graph.n_edges == len(expected)
    assert internals(graph).layout.slots <= 2 * len(u)


def test_labels_come_back_as_given_in_order_of_appearance():
    with pytest.warns(UserWarning, match="7 and '7' are two vertices"):
        graph = MultimodeGraph.from_edges(["007", 7, (1, 2)], [7, "7", "007"], vertices=["lonely"])
    assert graph.labels == ("lonely", "007", 7, "7", (1, 2))
    numbered = MultimodeGraph.from_edges(np.array([5, 2**60]), np.array([3, 5]))
    assert numbered.labels == (5, 3, 2**60)


@pytest.mark.parametrize(
    ("weights", "dtype", "scale"),
    [
        ([1.0, 1.0], None, 0),
        ([2, 3.0], np.int32, 0),
        ([2**40, 1], np.int64, 0),
        ([0.1, 0.25], np.int32, 2),
        (np.array([0.1, 0.25], np.float32), np.int32, 2),
        ([1 / 3, 1], np.float64, 0),
        ([1e200, 1], np.float64, 0),
    ],
)
def test_weights_take_the_narrowest_exact_type(weights, dtype, scale):
    graph = MultimodeGraph.from_edges([0, 1], [1, 2], weight=weights)
    assert (internals(graph).layout.dtype if graph.weighted else None, internals(graph).scale) == (
        dtype,
        scale,
    )


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        (([], []), InputError, "no vertices"),
        (([0], [1, 2]), InputError, "u has 1, v has 2"),
        (([0], [1], "bus"), InputError, "mode is not a column"),
        ((np.zeros((1, 2)), [1]), InputError, "2 dimensions"),
        (([None], [1]), InputError, "missing"),
        ((np.array([nan]), np.array([1.0])), InputError, "missing"),
        (([[0]], [1]), InputError, "unhashable"),
        (([0], [1], None, [nan]), InputError, "edge 0 is nan"),
        (([0], [1], None, ["far"]), InputError, "not a number"),
        (([0], [1], None, [1j]), InputError, "not a number"),
        (([0], [1], None, [2**70]), LimitError, "2\\^62"),
        (([0, 1], [1, 2], None, [2**63, -1]), LimitError, "2\\^62"),
        (([0, 1], [1, 2], None, [2**61, 2**61]), LimitError, "2\\^62"),
        (([0, 1], [1, 2], None, [1e308, 1e308]), LimitError, "could pass"),
    ],
)
def test_bad_columns_are_refused(arguments, error, words):
    with pytest.raises(error, match=words):
        MultimodeGraph.from_edges(*arguments)
