"""Instances of the problems that the reductions start from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import InputError, LimitError
from mmgraph.machine.limits import MAX_DISTANCE, MAX_VERTICES

Vectors: TypeAlias = NDArray[np.bool_]
"""One list of vectors, a row each."""
Side: TypeAlias = NDArray[np.int64]
"""Rows ``u v weight``: the edges from P to Q, from Q to R, or from R to P."""
Witness: TypeAlias = tuple[int, ...]

MAX_LISTS = 64


@dataclass(frozen=True, eq=False, kw_only=True)
class Instance:
    """A question with a yes-or-no answer.

    - ``"ov"``: is there one vector in each list such that no coordinate is 1 in all of them?
    - ``"hs"``: is there one vector in each list but the last, such that their AND shares a 1
      with every vector of the last?
    - ``"triangle"``: is there a triangle of negative weight with one corner in each of P, Q, R?
    """

    problem: str
    #: The lists, as Boolean matrices with a row for each vector. For ``"triangle"``, the edges
    #: P-Q, Q-R and R-P, as three integer matrices with rows ``u v weight``.
    parts: tuple[NDArray[Any], ...]
    #: None while it is unknown.
    answer: bool | None = None
    #: For a yes, the rows of those vectors, or the corners of that triangle.
    witness: Witness | None = None


def checked_parts(problem: str, parts: Any) -> tuple[NDArray[Any], ...]:
    """A caller's lists or arrays as the parts of an instance."""
    try:
        arrays = [np.asarray(part) for part in parts]
    except (TypeError, ValueError):
        raise InputError(
            "the instance is not a sequence of matrices",
            "Pass a path, or one matrix for each list, with rows of equal length",
        ) from None
    return _checked_sides(arrays) if problem == "triangle" else _checked_lists(arrays)


def _checked_lists(arrays: Sequence[NDArray[Any]]) -> tuple[Vectors, ...]:
    if not 2 <= len(arrays) <= MAX_LISTS:
        raise InputError(f"the number of lists is {len(arrays)}", f"Pass from 2 to {MAX_LISTS}")
    for number, array in enumerate(arrays, 1):
        if array.ndim != 2 or not array.size:
            raise InputError(
                f"list {number} is empty or is not a matrix", "Give it a row for each vector"
            )
        if array.shape[1] != arrays[0].shape[1]:
            raise InputError(
                f"the vectors of list {number} have length {array.shape[1]}, "
                f"and those of list 1 have length {arrays[0].shape[1]}",
                "Give all vectors one length",
            )
        kind = array.dtype.kind
        if kind != "b" and (kind not in "iuf" or not ((array == 0) | (array == 1)).all()):
            raise InputError(f"list {number} is not binary", "Use only the numbers 0 and 1")
    return tuple(array.astype(bool, copy=False) for array in arrays)


def _checked_sides(arrays: Sequence[NDArray[Any]]) -> tuple[Side, ...]:
    sides = [array if array.size else np.empty((0, 3), np.int64) for array in arrays]
    if len(sides) != 3 or any(s.shape[1:] != (3,) or s.dtype.kind not in "iu" for s in sides):
        raise InputError(
            "this is not a triangle instance",
            "Pass the edges P-Q, Q-R and R-P as three integer matrices with rows u, v, weight",
        )
    if not any(map(len, sides)):
        raise InputError("the instance has no edges", "Give it at least one")
    for side in filter(len, sides):
        if side[:, :2].min() < 0 or side[:, :2].max() >= MAX_VERTICES:
            raise InputError("a vertex number is negative or too large", "Number them from 0")
        if largest_weight(side) > MAX_DISTANCE:
            raise LimitError("a weight passes the limit of 2^62", "Use smaller weights")
    return tuple(lightest_edges(side.astype(np.int64, copy=False)) for side in sides)


def lightest_edges(side: Side) -> Side:
    """The rows in order, with only the lightest of parallel ones."""
    pairs = side[:, 0] << 32 | side[:, 1]
    if (pairs[:-1] < pairs[1:]).all():
        return side
    order = np.lexsort((side[:, 2], pairs))
    return side[order[np.diff(pairs[order], prepend=-1) != 0]]


def largest_weight(side: Side) -> int:
    return max(int(side[:, 2].max(initial=0)), -int(side[:, 2].min(initial=0)))


def part_size(sides: Sequence[Side]) -> int:
    """The vertices in each of P, Q and R."""
    return 1 + max(int(side[:, :2].max(initial=0)) for side in sides)
