"""An edge table from the caller's own columns: lists, arrays, or those of a data frame."""

from collections.abc import Hashable, Iterable
from datetime import date, time, timedelta
from itertools import islice
from typing import Any

import numpy as np

from mmgraph._core.text import numbering, tokens
from mmgraph.errors import InputError, warn
from mmgraph.intake.values import text_of
from mmgraph.storage.arrays import Ids, as_ids
from mmgraph.storage.table import DEFAULT_MODE, EdgeTable
from mmgraph.storage.weights import Weights, weights_from_numbers

_TIMES = (date, time, timedelta, np.datetime64, np.timedelta64)
# Ctrl-C is only heard between steps of this many labels.
_STEP = 2**18
_MOST_WORDS = 2**31


def table_from_columns(
    u: Any, v: Any, mode: Any, weight: Any, directed: bool, vertices: Any, modes: Any
) -> EdgeTable:
    """Number the labels of equally long columns; declared ones first, the rest as they appear."""
    columns = {
        name: plain(column, name)
        for name, column in {"u": u, "v": v, "mode": mode, "weight": weight}.items()
        if column is not None or name in ("u", "v")
    }
    if len(set(map(len, columns.values()))) > 1:
        listed = ", ".join(f"{name} has {len(column)}" for name, column in columns.items())
        raise InputError(f"the columns differ in length: {listed}", "Pass one entry per edge")
    labels, (tails, heads) = number_labels("vertex", vertices, columns["u"], columns["v"])
    if mode is None:
        names = number_labels("mode", modes, [])[0] or [DEFAULT_MODE]
        mode_ids = np.zeros_like(tails)
    else:
        names, (mode_ids,) = number_labels("mode", modes, columns["mode"])
    weights = None if weight is None else lengths_of(columns["weight"])
    return EdgeTable(labels, names, tails, heads, mode_ids, weights, bool(directed))


def check_modes(table: EdgeTable) -> None:
    """The third argument of ``from_edges`` is the mode, where other libraries have the weight."""
    fractions = (mode for mode in table.modes if isinstance(mode, float | np.floating) and mode % 1)
    if table.weights is None and (fraction := next(fractions, None)) is not None:
        warn(
            f"the modes are numbers such as {fraction}, which look like weights. If they are, pass "
            "them as weight=; if they are modes, list them in modes= too."
        )


def plain(column: Any, name: str) -> Any:
    """A NumPy array or a list, whatever library the column is from. A missing value stays so."""
    if isinstance(column, str | bytes) or not hasattr(column, "__len__"):
        raise InputError(f"{name} is not a column", "Pass a list or array with one entry per edge")
    if getattr(column, "ndim", 1) != 1:
        raise InputError(f"{name} has {column.ndim} dimensions", "Pass a one-dimensional column")
    if isinstance(column, np.ndarray):
        return column.tolist() if np.ma.is_masked(column) else np.asarray(column)
    if hasattr(column, "to_pylist"):
        is_number = str(column.type).startswith(("int", "uint", "float", "double", "halffloat"))
        return np.asarray(column) if is_number and not column.null_count else column.to_pylist()
    if not hasattr(column, "dtype"):
        items = column if isinstance(column, list) else list(column)
        if items and hasattr(items[0], "as_py"):
            return [item.as_py() if hasattr(item, "as_py") else item for item in items]
        return items
    kind = str(column.dtype).lower()
    # NumPy has no integers of 128 bits, and turns integers with a gap into floats.
    if not kind.startswith(("int", "uint", "float")) or "128" in kind or _has_gaps(column):
        lister = getattr(column, "to_list", None) or getattr(column, "tolist", None)
        return lister() if lister else list(column)
    return np.asarray(column)


def lengths_of(column: Any) -> Weights:
    values = plain(column, "weight")
    typed = isinstance(values, np.ndarray) and values.dtype.kind != "O"
    kinds = {values.dtype.type} if typed else set(map(type, values))
    if any(issubclass(kind, _TIMES) for kind in kinds):
        raise InputError("a weight is a time, not a number", "Convert the column to seconds")
    if type(np.ma.masked) in kinds:
        raise InputError("a weight is masked", "Drop or fill those rows")
    return weights_from_numbers(values)


def number_labels(kind: str, declared: Any, *columns: Any) -> tuple[list[Hashable], list[Ids]]:
    """The distinct labels, row by row as they appear, and each column as places among them."""
    if declared is None or isinstance(declared, str) or not hasattr(declared, "__len__"):
        known = [] if declared is None else list(declared)
    else:
        known = _items(declared if getattr(declared, "ndim", 1) > 1 else plain(declared, kind))
    columns = tuple(plain(column, kind) for column in columns)
    kinds = {column.dtype.kind if isinstance(column, np.ndarray) else "O" for column in columns}
    if kinds in ({"i"}, {"u"}, {"U"}):
        distinct, codes = _factorize(np.column_stack(columns).ravel())
        labels, renumbered = _number_objects(kind, known, distinct.tolist())
        ids = renumbered[codes]
    else:
        items: list[Any] = [None] * sum(map(len, columns))
        for first, column in enumerate(columns):
            items[first :: len(columns)] = _items(column)
        labels, ids = _number_texts(known, items) or _number_objects(kind, known, items)
    return labels, [as_ids(ids[first :: len(columns)]) for first in range(len(columns))]


def is_missing(label: Any) -> bool:
    # NaN, NaT and the NA of pandas are the values that do not equal themselves.
    return label is None or ((same := label == label) is not True and same is not np.True_)


def _has_gaps(column: Any) -> bool:
    return (
        column.null_count() > 0
        if hasattr(column, "null_count")
        else getattr(column, "hasnans", False)
    )


def _items(column: Any) -> list[Any]:
    return column.tolist() if isinstance(column, np.ndarray) else column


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


def _number_texts(known: list[Any], items: list[Any]) -> tuple[list[Hashable], Ids] | None:
    """The tokenizer's table is several times as fast as a dict, but only takes plain strings."""
    table, ids = numbering.Table(0), np.empty((len(known) + len(items), 1), np.int32)
    everything = known + items if known else items
    for start in range(0, len(everything), _STEP):
        step = everything[start : start + _STEP]
        if set(map(type, step)) != {str} or table.heap_words > _MOST_WORDS:
            return None
        try:
            packed, heap = tokens.encode(step)
        except ValueError:
            return None
        table.add(packed[:, np.newaxis], heap, ids[start : start + _STEP])
    return list(tokens.decode(*table.contents())), ids[len(known) :, 0]


def _number_objects(
    kind: str, known: list[Any], items: Iterable[Any]
) -> tuple[list[Hashable], Ids]:
    parts, rest = [np.empty(0, np.int32)], iter(items)
    try:
        number = {label: place for place, label in enumerate(dict.fromkeys(known))}
        while step := list(islice(rest, _STEP)):
            parts.append(as_ids([number.setdefault(label, len(number)) for label in step]))
    except TypeError as error:
        raise InputError(f"a {kind} label is an {error}", "Use text, numbers or tuples") from None
    types = set(map(type, number))
    if not types <= {int, str} and any(map(is_missing, number)):
        raise InputError(f"a {kind} label is missing (None or NaN)", "Drop or fill those rows")
    if len(types) > 1:
        _check_twins(kind, number, set(known))
    return list(number), np.concatenate(parts)


def _check_twins(kind: str, labels: dict[Any, int], declared: set[Any]) -> None:
    """Columns of different types spell one label in two ways. Declaring both confirms them."""
    for label in labels:
        if isinstance(label, str):
            continue
        text = label.decode(errors="replace") if isinstance(label, bytes) else text_of(label)
        if text in labels and not {label, text} <= declared:
            plural = "vertices" if kind == "vertex" else f"{kind}s"
            return warn(
                f"{label!r} and {text!r} are two {plural}, since their types differ. If they are "
                "one, give the columns the same type."
            )
    return None
