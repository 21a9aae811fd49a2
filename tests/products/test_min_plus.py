from math import inf

import numpy as np
import pytest

import mmgraph
from mmgraph.machine.threads import Pool
from mmgraph.products.min_plus import lower

TYPES = (np.int32, np.int64, np.float32, np.float64)


def infinity(dtype):
    return inf if np.dtype(dtype).kind == "f" else np.iinfo(dtype).max


def plain(matrix):
    """As Python numbers, which cannot overflow."""
    return np.where(matrix == infinity(matrix.dtype), inf, matrix.astype(object))


def random_matrix(rng, shape, dtype, low, high, holes=0.3):
    matrix = rng.integers(low, high, shape).astype(dtype)
    matrix[rng.random(shape) < holes] = infinity(dtype)
    return matrix


def check(a, b, dtype, **request):
    found = mmgraph.min_plus(a, b, **request)
    assert found.dtype == dtype
    expected = np.full(found.shape, inf, object)
    for column, row in zip(plain(a).T, plain(b), strict=True):
        expected = np.minimum(expected, np.add.outer(column, row))
    assert plain(found).tolist() == expected.tolist()


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize(
    "shape", [(1, 1, 1), (7, 3, 65), (13, 260, 9), (5, 2, 300), (0, 2, 3), (2, 0, 3), (2, 3, 0)]
)
def test_agrees_with_the_definition(simd_path, dtype, shape):
    rng = np.random.default_rng(shape)
    a, b = (random_matrix(rng, part, dtype, -999, 999) for part in (shape[:2], shape[1:]))
    check(a, b, dtype)


@pytest.mark.parametrize("shape", [(1, 1, 1), (7, 3, 129), (13, 260, 9), (5, 2, 601)])
def test_the_kernel_on_sixteen_bits(simd_path, shape):
    rng = np.random.default_rng(shape)
    a, b = (rng.integers(2**14, size=part, dtype=np.int16) for part in (shape[:2], shape[1:]))
    before = rng.integers(2**15, size=shape[::2], dtype=np.int16)
    expected = np.minimum(before, (a[:, :, None].astype(int) + b).min(axis=1))
    assert np.array_equal(lower(Pool(1), before, a, b), expected)


@pytest.mark.parametrize("dtype", TYPES)
def test_threads_share_a_large_product(spy, dtype):
    started = spy(Pool, "_started")
    a, b = np.random.default_rng(0).integers(-9999, 9999, (2, 310, 310)).astype(dtype)
    expected = [(row[:, None] + b.T).min(axis=0) for row in a]
    assert np.array_equal(mmgraph.min_plus(a, b.T, threads=3), expected)
    assert started


@pytest.mark.parametrize(
    ("dtype", "low", "high"),
    [
        (np.int32, -(2**30), 2**30 - 1),
        (np.int32, 2**30 - 99, 2**30 - 1),
        (np.int64, -(2**60), 2**60),
        (np.int64, -(2**62), -(2**62) + 99),
    ],
)
def test_large_integers_do_not_overflow(dtype, low, high):
    rng = np.random.default_rng(1)
    check(*(random_matrix(rng, (9, 9), dtype, low, high, 0.6) for _ in "ab"), dtype)


@pytest.mark.parametrize(
    ("left", "right", "common"),
    [
        (np.int8, np.uint16, np.int32),
        (np.uint32, np.int32, np.int64),
        (np.uint64, np.int64, np.int64),
        (np.int32, np.float32, np.float64),
        (np.float16, np.float32, np.float32),
    ],
)
def test_mixed_types_keep_their_infinities(left, right, common):
    rng = np.random.default_rng(2)
    check(*(random_matrix(rng, (6, 6), dtype, 0, 120, 0.6) for dtype in (left, right)), common)


def test_sums_that_never_win_may_pass_the_type():
    a = np.array([[2**31 - 2, -5]], np.int32)
    assert mmgraph.min_plus(a, a.T).tolist() == [[-10]]


@pytest.mark.parametrize(
    "entry",
    [np.int32(2**30), np.int32(-(2**30) - 1), np.int64(2**62), np.float32(3e38), np.nan, -np.inf],
)
def test_refuses_what_it_cannot_answer(entry):
    with pytest.raises(mmgraph.MMGraphError):
        mmgraph.min_plus(np.full((1, 1), entry), np.full((1, 1), entry))
