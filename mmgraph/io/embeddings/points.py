"""Embeddings, one row of coordinates for each item: from arrays, ``.npy`` files and tables."""

import os
import re
from collections import Counter
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.text.numerals import DOUBLE
from mmgraph.errors import InputError, warn
from mmgraph.io.readers.edgelist.sample import RECORD, Row, column, is_number, split
from mmgraph.io.text.cells import Cells, Shape, quoted, read_cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.numerals import read_typed_numerals
from mmgraph.io.text.source import Source, open_source
from mmgraph.machine.limits import require_memory

# Squares of coordinates within these bounds neither overflow nor vanish.
_LARGEST = 1e150
_LABEL_COLUMNS = ("", "id", "index", "item", "label", "name", "word")
_SAMPLE_BYTES = 2**20
_SAMPLE_ROWS = 10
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


def read_embedding(path: str | os.PathLike[str], encoding: str | None, budget: int) -> Embedding:
    name = os.fspath(path)
    if not name.lower().endswith(".npy"):
        with open_source(path, encoding, budget) as source:
            return read_table(source, budget)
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


def read_table(source: Source, budget: int) -> Embedding:
    """Rows of numbers, perhaps under a title and a header, and perhaps with a column of labels."""
    separator, offsets, rows = _first_rows(source)
    has_header = _is_header(rows[0], rows[1], source)
    names, row = rows[0] if has_header else [], rows[has_header]
    # R leaves the column of labels without a name.
    names = ["", *names] if has_header and len(row) == len(names) + 1 else names
    words = [
        place
        for place in range(len(row))
        if (place < len(names) and names[place].lower() in _LABEL_COLUMNS)
        or not any(map(_is_numeric, column(rows[has_header:], place)))
        or (place == 0 and not all(_is_numeric(cells[0]) for cells in rows[has_header:]))
    ]
    if len(words) > 1:
        warn(f"{source.name}: column {words[1] + 1} holds no coordinates, so it is ignored.")
    labelled = bool(words)
    source.unread([next(source.blocks()).after(offsets[has_header])])
    remedy = "Give every item the same number of coordinates, or save the array as .npy"
    columns = (*words[:1], *sorted(set(range(len(row))) - set(words)))
    shape = Shape(columns, separator, "", len(row), len(row), remedy=remedy)
    labels: list[str] = []
    parts, size = [], 0
    for cells in read_cells(source, source.blocks(), shape, 1):
        labels += cells.column(0) if labelled else ()
        parts.append(_coordinates(cells, labelled))
        size += 2 * parts[-1].nbytes + _LABEL_BYTES * len(cells)
        require_memory(size, budget, "the table", source.name)
    if len(set(labels)) < len(labels):
        twice = Counter(labels).most_common(1)[0][0]
        cause = f"column {words[0] + 1} is read as labels, but {quoted(twice)} occurs twice"
        raise source.error(cause, "Give each item a label of its own, or remove the column")
    points = as_embedding(np.concatenate(parts), source.name).points
    counts_up = len(points) > 2 and (np.diff(points[:, 0]) == 1).all()
    if counts_up and not labelled and (points[:, 1:] % 1).any():
        warn(
            f"{source.name}: the first column counts up, but is read as a coordinate. "
            "If it holds labels, give it the header id."
        )
    return Embedding(points, labels or None)


def _first_rows(source: Source) -> tuple[str, list[int], list[Row]]:
    """The separator, and two or three rows from the header on, with their offsets."""
    block = source.peek(_SAMPLE_BYTES)
    records = (
        (found.start(), found[0].decode()) for found in re.finditer(RECORD.encode(), block.text)
    )
    sample = list(islice(((at, line) for at, line in records if _is_row(line)), _SAMPLE_ROWS))
    bare = [re.sub('"[^"]*"', "", line) for _, line in sample[-2:]]
    separator = next((mark for mark in "\t;," if any(mark in line for line in bare)), " ")
    rows = [split(line, separator) for _, line in sample]
    if len(rows) < 2 or not all(rows):
        raise source.error("the table has fewer than two rows", "Give it one row for each item")
    # Of the rows that hold no number, the last is the header.
    first = next((at for at, row in enumerate(rows) if any(map(_is_numeric, row))), 0)
    first = max(first - 1, 0)
    return separator, [at for at, _ in sample[first : first + 3]], rows[first : first + 3]


def _is_row(text: str) -> bool:
    """A label may start with #, so a comment needs a space after it, as NumPy writes it."""
    return bool(text.strip(' \t,;"')) and not text.startswith("# ")


def _is_numeric(cell: str) -> bool:
    """Whether the cell is meant as a number, however it is spelled."""
    return is_number(cell) or (any(map(str.isdigit, cell)) and not any(map(str.isalpha, cell)))


def _is_header(cells: list[str], below: list[str], source: Source) -> bool:
    if not cells[0] or not any(map(_is_numeric, cells)):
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


def _coordinates(cells: Cells, skipped: int) -> NDArray[np.float64]:
    table = cells.tokens[:, skipped:]
    texts = Labels(table.ravel(), cells.heap)
    values, scales, _ = read_typed_numerals(texts)
    if (bad := scales < DOUBLE).any():
        place = int(bad.argmax())
        cause = f"the coordinate {quoted(texts[place])} is not a finite number"
        line = cells.line(place // table.shape[1])
        raise InputError(cause, "Mend that item, or leave it out", cells.file, line)
    doubles = np.where(scales == DOUBLE, values.view(np.float64), values / 10.0**scales)
    return doubles.reshape(table.shape)
