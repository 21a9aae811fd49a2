"""Passes over a large matrix, a strip of rows at a time.

One NumPy call on the whole would hold up Ctrl-C for seconds, and need temporaries of its size.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

_ENTRIES = 2**17


def strips(matrix: NDArray[Any]) -> Iterator[slice]:
    step = max(_ENTRIES // max(matrix.shape[1], 1), 1)
    return (slice(first, first + step) for first in range(0, len(matrix), step))


def filled(shape: tuple[int, ...], value: float, dtype: np.dtype[Any]) -> NDArray[Any]:
    matrix = np.empty(shape, dtype)
    for strip in strips(matrix):
        matrix[strip] = value
    return matrix


def picked(
    matrix: NDArray[Any], rows: NDArray[Any] | None = None, columns: NDArray[Any] | None = None
) -> NDArray[Any]:
    """A copy of the rows and columns with these distinct numbers; None stands for all."""
    height = len(matrix if rows is None else rows)
    copy = np.empty((height, matrix.shape[1] if columns is None else len(columns)), matrix.dtype)
    for strip in strips(matrix):
        part = matrix[strip if rows is None else rows[strip]]
        copy[strip] = part if columns is None else part.take(columns, axis=1)
    return copy
