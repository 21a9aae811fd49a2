import numpy as np
import pytest

import mmgraph
from mmgraph.machine.threads import Pool


@pytest.mark.parametrize(
    "shape",
    [(1, 1, 1), (3, 64, 512), (70, 65, 513), (2100, 200, 1100), (0, 4, 5), (4, 0, 5), (4, 5, 0)],
)
@pytest.mark.parametrize("density", [0.002, 0.08])
def test_agrees_with_an_arithmetic_product(simd_path, shape, density):
    rng = np.random.default_rng(shape)
    a, b = rng.random(shape[:2]) < density, rng.random(shape[1:]) < max(density, 0.05)
    found = mmgraph.boolean_product(a, b)
    assert found.dtype == np.bool_
    assert np.array_equal(found, a.astype(np.float32) @ b.astype(np.float32) > 0)


def test_threads_share_a_large_product(spy):
    rng, started = np.random.default_rng(0), spy(Pool, "_started")
    a, b = rng.random((2, 1000, 1000)) < 0.03
    expected = a.astype(np.float32) @ b.T.astype(np.float32) > 0
    assert np.array_equal(mmgraph.boolean_product(a, b.T, threads=3), expected)
    assert started


def test_any_non_zero_entry_is_true():
    assert mmgraph.boolean_product([[256, 0.0]], [[-0.5, 0], [1, 1]]).tolist() == [[True, False]]


@pytest.mark.parametrize(
    ("a", "b"), [([[1]], [[1], [1]]), ([1], [[1]]), ([["x"]], [[1]]), ([[1], [1, 2]], [[1]])]
)
def test_refuses_what_is_no_pair_of_matrices(a, b):
    with pytest.raises(mmgraph.RequestError):
        mmgraph.boolean_product(a, b)
