"""The Boolean matrix product."""

from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.products import bitproduct
from mmgraph.machine.limits import memory_budget, require_memory
from mmgraph.machine.threads import Pool
from mmgraph.products.operands import matrices

Packed = NDArray[np.uint8]
"""A matrix whose rows hold eight entries a byte, lowest bit first."""

_BITS_WORTH_THREADS = 2**29


def boolean_product(a: Any, b: Any, *, threads: int | None = None) -> NDArray[np.bool_]:
    """Entry (i, j) says whether ``a[i, x]`` and ``b[x, j]`` are both non-zero for some x.

    >>> boolean_product([[1, 0], [0, 0]], [[0, 1], [1, 1]]).tolist()
    [[False, True], [False, False]]
    """
    left, right = (matrix.astype(np.bool_, copy=False) for matrix in matrices(a, b))
    rows, columns = len(left), right.shape[1]
    require_memory(rows * (columns * 9 // 8 + 64), memory_budget(None), "the product")
    with Pool(threads) as pool:
        packed = packed_product(pool, pack(left), pack(right))
    return np.unpackbits(packed, axis=1, count=columns, bitorder="little").view(np.bool_)


def pack(bits: NDArray[np.bool_]) -> Packed:
    return np.packbits(bits, axis=-1, bitorder="little")


def packed_product(pool: Pool, left: Packed, right: Packed) -> Packed:
    """The product of packed matrices; ``right`` has a row for each column of ``left``."""
    rows, words = len(left), -(-len(right) // 64)
    strip_bytes = bitproduct.STRIP // 8
    width = -(-right.shape[1] // strip_bytes) * strip_bytes
    result = np.zeros((rows, width // 8), np.uint64)
    if words:
        left_words = np.ascontiguousarray(_padded(left, rows, 8 * words).view("<u8").T, np.uint64)
        right_words = _padded(right, 64 * words, width).view(np.uint64)

        def multiply(corner: tuple[int, int]) -> None:
            bitproduct.multiply_block(left_words, right_words, result, *corner, pool.cancel)

        corners = product(range(0, rows, bitproduct.ROWS), range(0, width // 8, strip_bytes // 8))
        pool.run(multiply, corners, small=rows * right.size * 8 < _BITS_WORTH_THREADS)
    return result.view(np.uint8)[:, : right.shape[1]]


def _padded(matrix: Packed, rows: int, width: int) -> Packed:
    padded = np.zeros((rows, width), np.uint8)
    padded[: len(matrix), : matrix.shape[1]] = matrix
    return padded
