"""The min-plus product."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph._core import minplus
from mmgraph.arrays import Lengths
from mmgraph.errors import LimitError, RequestError
from mmgraph.layout import INFINITY, integer_type
from mmgraph.limits import MAX_DISTANCE, memory_budget, require_memory
from mmgraph.parallel import Pool
from mmgraph.products.operands import matrices

_SUMS_WORTH_THREADS = 2**23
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


def _infinite(matrix: NDArray[Any]) -> NDArray[np.bool_]:
    return matrix == (np.iinfo(matrix.dtype).max if matrix.dtype.kind in "iu" else np.inf)


def _finite_range(matrix: NDArray[Any]) -> tuple[Any, Any]:
    """The least and greatest entries other than infinity."""
    if not matrix.size or _infinite(low := matrix.min()):
        return 0, 0
    high = matrix.max()
    if _infinite(high):
        high = np.where(_infinite(matrix), low, matrix).max()
    return low.item(), high.item()


def _of_floats(pool: Pool, left: Lengths, right: Lengths, dtype: np.dtype[Any]) -> Lengths:
    sizes = [
        float(np.abs(_finite_range(matrix), dtype=np.float64).max()) for matrix in (left, right)
    ]
    if not np.isfinite(sizes).all():
        raise RequestError("a matrix holds NaN or -inf. Use finite numbers, and inf for no path.")
    if sum(sizes) > float(np.finfo(dtype).max):
        raise LimitError(f"a sum could overflow {dtype}", "Write inf for no path, or use float64")
    left, right = (
        (
            matrix if matrix.dtype.kind == "f" else np.where(_infinite(matrix), np.inf, matrix)
        ).astype(dtype, copy=False)
        for matrix in (left, right)
    )
    return lower(pool, np.full((len(left), right.shape[1]), np.inf, dtype), left, right)


def _of_integers(pool: Pool, left: Lengths, right: Lengths, dtype: np.dtype[Any]) -> Lengths:
    """Shift both to start at 0, where half the range can stand for infinity and still be added."""
    (left_low, left_high), (right_low, right_high) = map(_finite_range, (left, right))
    spread, offset = left_high - left_low + right_high - right_low, left_low + right_low
    if spread > MAX_DISTANCE:
        raise LimitError("the entries spread over more than 2^62", "Pass them as float64")
    working = integer_type(spread)
    infinity = INFINITY[working]
    result = np.full((len(left), right.shape[1]), infinity, working)
    lower(pool, result, _shifted(left, left_low, working), _shifted(right, right_low, working))
    unreached, limits = result == infinity, np.iinfo(dtype)
    if unreached.all():
        return np.full(result.shape, limits.max, dtype)
    least = int(result.min())
    result[unreached] = least
    if offset + least < limits.min or offset + int(result.max()) >= limits.max:
        raise LimitError(f"the product does not fit {dtype}", "Pass a wider type, or float64")
    result -= least
    result = (result.astype(np.result_type(result, dtype), copy=False) + (offset + least)).astype(
        dtype, copy=False
    )
    result[unreached] = limits.max
    return result


def _shifted(matrix: Lengths, low: int, working: np.dtype[Any]) -> Lengths:
    wide = matrix.astype(
        np.result_type(matrix, working if matrix.itemsize < 8 else matrix), copy=False
    )
    shifted = (wide - low).astype(working, copy=False)
    shifted[_infinite(matrix)] = INFINITY[working]
    return shifted
