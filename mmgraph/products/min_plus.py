"""The min-plus product."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.products import minplus
from mmgraph.errors import LimitError, RequestError
from mmgraph.machine.limits import MAX_DISTANCE, memory_budget, require_memory
from mmgraph.machine.threads import Pool
from mmgraph.products.operands import matrices
from mmgraph.storage.arrays import Lengths
from mmgraph.storage.layout import INFINITY, integer_type

_SUMS_WORTH_THREADS, _ENTRIES_WORTH_THREADS = 2**23, 2**20
# Each task copies the right matrix into panels, which takes this many rows to repay.
_LEAST_ROWS = 96
_TASKS_PER_THREAD = 2


def min_plus(a: Any, b: Any, *, threads: int | None = None) -> NDArray[Any]:
    """Entry (i, j) is the least ``a[i, x] + b[x, j]`` over all x.

    The result has the operands' common type, widened to int32, int64, float32 or float64. Infinity
    is ``inf``, or for integers the largest value of the array's type. A sum never wraps around: a
    result that its type cannot hold is refused.

    >>> min_plus([[0, 4], [np.inf, -1]], [[1, np.inf], [-2, 0]]).tolist()
    [[1.0, 4.0], [-3.0, -1.0]]
    """
    left, right = matrices(a, b)
    dtype = _common_type(left, right)
    require_memory(
        len(left) * right.shape[1] * 2 * dtype.itemsize, memory_budget(None), "the product"
    )
    with Pool(threads) as pool:
        return (_of_floats if dtype.kind == "f" else _of_integers)(pool, left, right, dtype)


def lower(pool: Pool, result: Lengths, left: Lengths, right: Lengths) -> Lengths:
    """Lower ``result`` in place to the product, and return it.

    The three have one type, in which no sum overflows, and ``result`` shares no memory.
    """
    if result.size and left.size:
        left, right = np.ascontiguousarray(left), np.ascontiguousarray(right)
        step = max(-(-len(left) // (_TASKS_PER_THREAD * pool.threads)), _LEAST_ROWS)
        pool.run(
            lambda rows: minplus.lower(left[rows], right, result[rows], pool.cancel),
            (slice(first, first + step) for first in range(0, len(left), step)),
            small=result.size * len(right) < _SUMS_WORTH_THREADS,
        )
    return result


def _common_type(left: NDArray[Any], right: NDArray[Any]) -> np.dtype[Any]:
    if "f" in (left.dtype.kind, right.dtype.kind):
        return np.dtype(np.float32 if np.result_type(left, right).itemsize <= 4 else np.float64)
    narrow = all(np.can_cast(matrix.dtype, np.int32) for matrix in (left, right))
    return np.dtype(np.int32 if narrow else np.int64)


def _infinity(dtype: np.dtype[Any]) -> int | float:
    return np.iinfo(dtype).max if dtype.kind in "iu" else np.inf


def _infinite(matrix: NDArray[Any]) -> NDArray[np.bool_]:
    return matrix == _infinity(matrix.dtype)


class _Range(NamedTuple):
    """The least and greatest entries other than infinity."""

    low: Any
    high: Any
    has_infinity: bool

    @classmethod
    def of(cls, matrix: NDArray[Any]) -> "_Range":
        if not matrix.size or _infinite(low := matrix.min()):
            return cls(0, 0, True)
        if not _infinite(high := matrix.max()):
            return cls(low.item(), high.item(), False)
        return cls(low.item(), np.where(_infinite(matrix), low, matrix).max().item(), True)


def _directly(pool: Pool, left: Lengths, right: Lengths, dtype: np.dtype[Any]) -> Lengths:
    result = np.empty((len(left), right.shape[1]), dtype)
    # Touching new pages takes long enough to share out.
    parts = np.array_split(result, pool.threads)
    pool.run(
        lambda part: part.fill(_infinity(dtype)), parts, small=result.size < _ENTRIES_WORTH_THREADS
    )
    return lower(pool, result, left.astype(dtype, copy=False), right.astype(dtype, copy=False))


def _of_floats(pool: Pool, left: Lengths, right: Lengths, dtype: np.dtype[Any]) -> Lengths:
    sizes = np.abs([_Range.of(matrix)[:2] for matrix in (left, right)], dtype=np.float64)
    if not np.isfinite(sizes).all():
        raise RequestError("a matrix holds NaN or -inf. Use finite numbers, and inf for no path.")
    if sum(sizes.max(axis=1).tolist()) > float(np.finfo(dtype).max):
        raise LimitError(f"a sum could overflow {dtype}", "Write inf for no path, or use float64")
    left, right = (
        matrix if matrix.dtype.kind == "f" else np.where(_infinite(matrix), np.inf, matrix)
        for matrix in (left, right)
    )
    return _directly(pool, left, right, dtype)


def _of_integers(pool: Pool, left: Lengths, right: Lengths, dtype: np.dtype[Any]) -> Lengths:
    a, b, limits = _Range.of(left), _Range.of(right), np.iinfo(dtype)
    offset, spread = a.low + b.low, a.high - a.low + b.high - b.low
    fits = limits.min <= offset and max(a.high, b.high, offset + spread) < limits.max
    if fits and not a.has_infinity and not b.has_infinity:
        return _directly(pool, left, right, dtype)
    # Shifted to start at 0, half the range can stand for infinity and still be added.
    if spread > MAX_DISTANCE:
        raise LimitError("the entries spread over more than 2^62", "Pass them as float64")
    working = integer_type(spread)
    result = np.full((len(left), right.shape[1]), INFINITY[working], working)
    lower(pool, result, _shifted(left, a.low, working), _shifted(right, b.low, working))
    unreached, least = result == INFINITY[working], int(result.min(initial=INFINITY[working]))
    if unreached.all():
        return np.full(result.shape, limits.max, dtype)
    result[unreached] = least
    if offset + least < limits.min or offset + int(result.max()) >= limits.max:
        raise LimitError(f"the product does not fit {dtype}", "Pass a wider type, or float64")
    wide = (result - least).astype(np.result_type(result, dtype), copy=False)
    result = (wide + (offset + least)).astype(dtype, copy=False)
    result[unreached] = limits.max
    return result


def _shifted(matrix: Lengths, low: int, working: np.dtype[Any]) -> Lengths:
    wide = matrix.astype(
        np.result_type(matrix, working if matrix.itemsize < 8 else matrix), copy=False
    )
    shifted = (wide - low).astype(working, copy=False)
    shifted[_infinite(matrix)] = INFINITY[working]
    return shifted
