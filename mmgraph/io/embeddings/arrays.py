"""An embedding, one row of coordinates for each item, from an array or a data frame."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import InputError, warn
from mmgraph.io.embeddings.ids import IdColumn, check_distinct, choose_roles, warn_of_unnamed_ids
from mmgraph.machine.limits import require_memory

SAMPLE_ROWS = 50
LABEL_BYTES = 200
# Squares of coordinates within these bounds neither overflow nor vanish.
_LARGEST = 1e150
_SHAPE = "Give it one row of real numbers for each item, and at least two items"


class Embedding(NamedTuple):
    points: NDArray[np.float64]
    labels: Sequence[Hashable] | None = None


class Index(list[Hashable]):
    """Labels from a frame's index, which need not mean the same in another frame."""


def as_embedding(values: Any, name: str) -> Embedding:
    points = _doubles(values, name)
    if points.ndim != 2 or len(points) < 2 or not points.size:
        raise InputError(f"{name} has the shape {points.shape}", _SHAPE)
    extents = np.maximum(points.max(axis=1), -points.min(axis=1))
    if not (usable := extents <= _LARGEST).all():
        raise InputError(
            f"in {name}, row {usable.argmin()} (counting from 0) holds NaN or a number past "
            f"{_LARGEST:g}",
            "Mend that item, or leave it out",
        )
    if 0 < extents.max() < 1 / _LARGEST:
        raise InputError(f"{name} holds only numbers below {1 / _LARGEST:g}", "Scale them up")
    return Embedding(points)


def read_array(name: str, budget: int) -> Embedding:
    try:
        # A map checks the header against the file's size, and never unpickles.
        array = np.lib.format.open_memmap(name, mode="r")
    except OSError as error:
        raise InputError(str(error.strerror).lower(), "Check the path", name) from None
    except Exception as error:  # NumPy raises whatever its parser of headers does.
        cause = f"this is not a whole .npy file of numbers ({error})"
        raise InputError(cause, "Save it again with numpy.save", name) from None
    copied = array.dtype != np.float64 or not array.flags.c_contiguous
    require_memory(
        array.nbytes + 8 * array.size * copied, budget, f"an array of shape {array.shape}", name
    )
    return as_embedding(array, name)


def is_frame(values: Any) -> bool:
    return hasattr(values, "columns") and hasattr(values, "shape")


def from_frame(frame: Any, id_column: IdColumn, name: str) -> Embedding:
    """Of pandas, Polars or Arrow. A cell may hold a whole vector."""
    keys = list(getattr(frame, "column_names", frame.columns))
    if hasattr(frame, "iloc"):
        columns = [frame.iloc[:, place].to_numpy() for place in range(len(keys))]
    else:
        columns = [np.asarray(frame[key]) for key in keys]
    if not columns or len(columns[0]) < 2:
        return as_embedding(np.empty(frame.shape), name)
    names, sample = list(map(str, keys)), list(map(_sample, columns))
    ids, coordinates = choose_roles(names, sample, id_column, name)
    parts = [_doubles(_as_matrix(columns[place]), name) for place in coordinates]
    points = as_embedding(np.hstack(parts) if parts else [], name).points
    if ids is not None:
        return Embedding(points, check_distinct(columns[ids].tolist(), ids, name))
    index = getattr(frame, "index", None)
    labels = list(range(len(points))) if index is None else index.tolist()
    if id_column is not None:
        return Embedding(points)
    if len(set(labels)) < len(labels):
        warn(f"{name}: the index repeats a label, so its rows are matched by position.")
        return Embedding(points)
    if labels == list(range(len(points))):
        warn_of_unnamed_ids(points, names, name)
    return Embedding(points, Index(labels))


def _doubles(values: Any, name: str) -> NDArray[np.float64]:
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked coordinates", "Fill them in, or leave those items out")
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"it holds {array.dtype}")
        return array.astype(np.float64, order="C", copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} is not a matrix of real numbers ({error})", _SHAPE) from None


def _sample(column: NDArray[Any]) -> list[str]:
    """The first cells as a file would have them. A vector stands as its first coordinate."""
    cells = [next(iter(cell), "") if np.ndim(cell) else cell for cell in column[:SAMPLE_ROWS]]
    return [str(int(cell) if isinstance(cell, bool | np.bool_) else cell) for cell in cells]


def _as_matrix(column: NDArray[Any]) -> Any:
    if column.dtype.kind in "OUT" and not np.ndim(column[0]):
        return column.astype(object)[:, None]
    return list(column) if column.dtype.kind == "O" else column.reshape(len(column), -1)
