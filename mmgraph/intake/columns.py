"""An edge table from the caller's own columns: lists, arrays, or those of a data frame."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from mmgraph.errors import InputError
from mmgraph.storage.arrays import Ids, as_ids
from mmgraph.storage.table import DEFAULT_MODE, EdgeTable
from mmgraph.storage.weights import weights_from_numbers


def table_from_columns(
    u: Any, v: Any, mode: Any, weight: Any, directed: bool, vertices: Any, modes: Any
) -> EdgeTable:
    """Number the labels of equally long columns; declared ones first, the rest as they appear."""
    columns = {"u": u, "v": v, "mode": mode, "weight": weight}
    sizes = {
        name: _size(name, column)
        for name, column in columns.items()
        if column is not None or name in ("u", "v")
    }
    if len(set(sizes.values())) > 1:
        listed = ", ".join(f"{name} has {size}" for name, size in sizes.items())
        raise InputError(f"the columns differ in length: {listed}", "Pass one entry per edge")
    labels, (tails, heads) = _number("vertex", vertices, u, v)
    if mode is None:
        names, mode_ids = _number("mode", modes, [])[0] or [DEFAULT_MODE], np.zeros_like(tails)
    else:
        names, (mode_ids,) = _number("mode", modes, mode)
    if hasattr(weight, "dtype") and np.asarray(weight).dtype.kind in "mM":
        raise InputError("a weight is a time, not a number", "Convert the column to seconds")
    weights = None if weight is None else weights_from_numbers(weight)
    return EdgeTable(labels, names, tails, heads, mode_ids, weights, bool(directed))


def _size(name: str, column: Any) -> int:
    if isinstance(column, str | bytes) or not hasattr(column, "__len__"):
        raise InputError(f"{name} is not a column", "Pass a list or array with one entry per edge")
    if getattr(column, "ndim", 1) != 1:
        raise InputError(f"{name} has {column.ndim} dimensions", "Pass a one-dimensional column")
    return len(column)


def _number(kind: str, declared: Any, *columns: Any) -> tuple[list[Hashable], list[Ids]]:
    known = [] if declared is None else _items(declared)
    arrays = [np.asarray(column) for column in columns if hasattr(column, "dtype")]
    same_type = len(arrays) == len(columns) and len({array.dtype.kind for array in arrays}) == 1
    if same_type and arrays[0].dtype.kind in "iuU":
        distinct, codes = _factorize(np.column_stack(arrays).ravel())
        labels, renumbered = _number_objects(kind, known, distinct.tolist())
        ids = renumbered[codes]
    else:
        rows = zip(*map(_items, columns), strict=True)
        labels, ids = _number_objects(kind, known, [item for row in rows for item in row])
    return labels, [as_ids(ids[first :: len(columns)]) for first in range(len(columns))]


def _items(column: Any) -> list[Any]:
    return column.tolist() if hasattr(column, "tolist") else list(column)


def _factorize(values: Any) -> tuple[Any, Any]:
    """The distinct values in order of first appearance, and each value's place among them."""
    small = values.dtype.kind in "iu" and values.size and values.min() >= 0
    if small and values.max() < 4 * values.size:
        distinct, codes = np.arange(int(values.max()) + 1), values
    else:
        distinct, codes = np.unique(values, return_inverse=True)
    first = np.full(len(distinct), len(values))
    np.minimum.at(first, codes, np.arange(len(values)))
    order = np.argsort(first)[: np.count_nonzero(first < len(values))]
    place = np.empty(len(distinct), np.int32)
    place[order] = np.arange(len(order))
    return distinct[order], place[codes]


def _number_objects(kind: str, known: list[Any], items: list[Any]) -> tuple[list[Hashable], Ids]:
    try:
        number = {label: place for place, label in enumerate(dict.fromkeys([*known, *items]))}
    except TypeError as error:
        raise InputError(f"a {kind} label is an {error}", "Use text, numbers or tuples") from None
    if any(map(_is_missing, number)):
        raise InputError(f"a {kind} label is missing (None or NaN)", "Drop or fill those rows")
    return list(number), np.fromiter(map(number.__getitem__, items), np.int32, len(items))


def _is_missing(label: Any) -> bool:
    # NaN, NaT and the NA of pandas are the values that do not equal themselves.
    return label is None or ((same := label == label) is not True and same is not np.True_)
