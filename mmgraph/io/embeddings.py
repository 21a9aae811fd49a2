"""Embeddings, one row of coordinates for each item: from arrays, ``.npy`` files and tables."""

import os
import re
from collections import Counter
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.numerals import DOUBLE
from mmgraph.errors import InputError, warn
from mmgraph.io.cells import Cells, Shape, quoted, read_cells
from mmgraph.io.edgelist.sample import is_number, split
from mmgraph.io.labels import Labels
from mmgraph.io.numerals import read_numerals
from mmgraph.io.source import Block, Source, open_source
from mmgraph.limits import require_memory

# Squares of coordinates within these bounds neither overflow nor vanish.
_LARGEST = 1e150
_LABEL_COLUMNS = ("", "id", "index", "item", "label", "name", "word")
_SAMPLE_BYTES = 2**20
_LABEL_BYTES = 200


class Embedding(NamedTuple):
    points: NDArray[np.float64]
    labels: list[str] | None = None


def as_embedding(values: Any, name: str) -> Embedding:
    shape = "Give it one row of real numbers for each item, and at least two items"
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"it holds {array.dtype}")
        points = array.astype(np.float64, order="C", copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} is not a matrix of real numbers ({error})", shape) from None
    if points.ndim != 2 or len(points) < 2 or not points.size:
        raise InputError(f"{name} has the shape {points.shape}", shape)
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


def read_embedding(path: str | os.PathLike[str], budget: int) -> Embedding:
    name = os.fspath(path)
    if not name.lower().endswith(".npy"):
        with open_source(path, None, budget) as source:
            return _read_table(source, budget)
    try:
        # A map checks the header against the file's size, and never unpickles.
        array = np.lib.format.open_memmap(name, mode="r")
    except OSError as error:
        raise InputError(str(error.strerror).lower(), "Check the path", name) from None
    except Exception as error:  # NumPy raises whatever its parser of headers does.
        cause = f"this is not a whole .npy file of numbers ({error})"
        raise InputError(cause, "Save it again with numpy.save", name) from None
    require_memory(8 * array.size, budget, f"an array of shape {array.shape}", name)
    return as_embedding(array, name)


def _read_table(source: Source, budget: int) -> Embedding:
    """Rows of numbers, perhaps under a header, and perhaps each after a label."""
    text, start = source.peek(_SAMPLE_BYTES)
    lines = enumerate(map(bytes.decode, text.splitlines()), start)
    if len(sample := list(islice(((at, line) for at, line in lines if _is_row(line)), 2))) < 2:
        raise source.error("the table has fewer than two rows", "Give it one row for each item")
    bare = re.sub('"[^"]*"', "", sample[0][1])
    separator = next((mark for mark in "\t;," if mark in bare), " ")
    first, second = (split(line, separator) for _, line in sample)
    has_header = _is_header(first, second, source)
    row = second if has_header else first
    # R leaves the column of labels without a name.
    named = has_header and (first[0].lower() in _LABEL_COLUMNS or len(row) == len(first) + 1)
    labelled = named or not all(is_number(cells[0]) for cells in (row, second))
    _skip_to(source, sample[has_header][0])
    remedy = "Give every item the same number of coordinates, or save the array as .npy"
    shape = Shape(tuple(range(len(row))), separator, "", len(row), len(row), remedy=remedy)
    labels: list[str] = []
    parts, size = [], 0
    for cells in read_cells(source, source.blocks(), shape, 1):
        labels += cells.column(0) if labelled else ()
        parts.append(_coordinates(cells, labelled))
        size += 2 * parts[-1].nbytes + _LABEL_BYTES * len(cells)
        require_memory(size, budget, "the table", source.name)
    if len(set(labels)) < len(labels):
        twice = Counter(labels).most_common(1)[0][0]
        cause = f"the first column is read as labels, but {quoted(twice)} occurs twice"
        raise source.error(cause, "Give each item a label of its own, or remove the column")
    points = as_embedding(np.concatenate(parts), source.name).points
    counts_up = len(points) > 2 and (np.diff(points[:, 0]) == 1).all()
    if counts_up and not labelled and (points[:, 1:] % 1).any():
        warn(
            f"{source.name}: the first column counts up, but is read as a coordinate. "
            "If it holds labels, give it the header id."
        )
    return Embedding(points, labels or None)


def _is_row(text: str) -> bool:
    """A label may start with #, so a comment needs a space after it, as NumPy writes it."""
    return bool(text.strip(' \t,;"')) and not text.startswith("# ")


def _is_header(cells: list[str], below: list[str], source: Source) -> bool:
    if not cells[0] or not any(map(is_number, cells)):
        return True
    # word2vec starts with the number of items and their dimension.
    if len(below) > 2 and cells[0].isdigit() and cells[1:] == [str(len(below) - 1)]:
        return True
    # pandas numbers the columns from 0. Among whole numbers, that could as well be a point.
    numbers = [str(place) for place in range(len(cells))]
    if cells[0].lower() in _LABEL_COLUMNS and cells[1:] == numbers[:-1]:
        return True
    if counts_up := len(cells) > 1 and cells == numbers and "." in source.head:
        warn(f"{source.name}: the first row, 0, 1, 2 and so on, is taken as a header.")
    return counts_up


def _skip_to(source: Source, line: int) -> None:
    text, first = next(source.blocks())
    source.unread([Block(b"".join(text.splitlines(keepends=True)[line - first :]), line)])


def _coordinates(cells: Cells, skipped: int) -> NDArray[np.float64]:
    table = cells.tokens[:, skipped:]
    texts = Labels(table.ravel(), cells.heap)
    values, scales, _ = read_numerals(texts)
    if (bad := scales < DOUBLE).any():
        place = int(bad.argmax())
        cause = f"the coordinate {quoted(texts[place])} is not a finite number"
        line = cells.line(place // table.shape[1])
        raise InputError(cause, "Mend that item, or leave it out", cells.file, line)
    doubles = np.where(scales == DOUBLE, values.view(np.float64), values / 10.0**scales)
    return doubles.reshape(table.shape)
