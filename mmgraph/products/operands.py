"""Checks the two matrices of a product."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import RequestError


def matrices(a: Any, b: Any) -> tuple[NDArray[Any], NDArray[Any]]:
    """Two real matrices whose inner sizes agree."""
    left, right = _matrix(a, "a"), _matrix(b, "b")
    if left.shape[1] != right.shape[0]:
        raise RequestError(
            f"a has the shape {left.shape} and b has {right.shape}. "
            "Give b as many rows as a has columns."
        )
    return left, right


def _matrix(value: Any, name: str) -> NDArray[Any]:
    try:
        matrix = np.asarray(value)
    except ValueError:
        raise RequestError(f"the rows of {name} differ in length. Pass a matrix.") from None
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise RequestError(
            f"{name} has {matrix.ndim} dimensions and the type {matrix.dtype}. "
            "Pass a dense two-dimensional array of real numbers."
        )
    return matrix
