"""An embedding from text: a table of numbers, or word vectors."""

import re
from collections.abc import Iterable
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.text.numerals import DOUBLE
from mmgraph.errors import InputError, warn
from mmgraph.intake.messages import quoted
from mmgraph.intake.values import Row
from mmgraph.io.embeddings import word_vectors
from mmgraph.io.embeddings.arrays import LABEL_BYTES, SAMPLE_ROWS, Embedding, as_embedding
from mmgraph.io.embeddings.ids import (
    LABEL_NAMES,
    IdColumn,
    Roles,
    check_distinct,
    choose_roles,
    is_fraction,
    is_numeric,
    warn_of_unnamed_ids,
)
from mmgraph.io.readers.edgelist.sample import RECORD, split
from mmgraph.io.text.cells import Cells, Shape, read_cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.numerals import read_typed_numerals
from mmgraph.io.text.source import Block, Source
from mmgraph.machine.limits import require_memory

_SAMPLE_BYTES = 2**20
_SUMMARY = r"(?i)(grand |sub)?(totals?|sum|mean|average|all|summe|gesamt|totaal|totale):?"


def read_table(source: Source, budget: int, id_column: IdColumn = None) -> Embedding:
    """Rows of numbers, perhaps under a title and a header, and perhaps with a column of labels."""
    words = word_vectors.recognise(source, source.peek(_SAMPLE_BYTES))
    if words and str(id_column) in ("None", "1"):
        roles = Roles(0, list(range(1, words.dimension + 1)))
        found = _read_rows(source, words.as_table(source), " ", words.dimension + 1, roles, budget)
        if words.promised not in (None, len(found.points)):
            warn(
                f"{source.name}: the first line promises {words.promised:,} items, and "
                f"{len(found.points):,} follow. Check that the file is whole."
            )
        return found if words.promised is not None else _without_total(found, source, False)
    separator, offsets, rows = _first_rows(source)
    has_header = _is_header(rows[0], rows[1], source)
    names, rows = rows[0] if has_header else [], rows[has_header:]
    width = len(rows[0])
    # R leaves the column of labels without a name.
    names = ["", *names] if has_header and width == len(names) + 1 else names
    body = rows[:-1] if len(rows) > 2 and re.fullmatch(_SUMMARY, rows[-1][0]) else rows
    sample = [[row[place] if place < len(row) else "" for row in body] for place in range(width)]
    roles = choose_roles(names, sample, id_column, source.name)
    source.unread([next(source.blocks()).after(offsets[has_header])])
    found = _read_rows(source, source.blocks(), separator, width, roles, budget)
    if roles.ids is None and id_column is None:
        warn_of_unnamed_ids(found.points, names, source.name)
    return _without_total(found, source, True)


def _read_rows(
    source: Source, blocks: Iterable[Block], separator: str, width: int, roles: Roles, budget: int
) -> Embedding:
    if not roles.coordinates:
        raise source.error("no column holds numbers", "Give each item a row of coordinates")
    labelled = roles.ids is not None
    columns = (*([] if roles.ids is None else [roles.ids]), *roles.coordinates)
    remedy = "Give every item the same number of coordinates, or save the array as .npy"
    shape = Shape(columns, separator, "", width, width, remedy=remedy)
    labels: list[str] = []
    parts, size = [], 0
    for cells in read_cells(source, blocks, shape, 1):
        labels += cells.column(0) if labelled else ()
        parts.append(_coordinates(cells, labelled))
        size += 2 * parts[-1].nbytes + LABEL_BYTES * len(cells)
        require_memory(size, budget, "the table", source.name)
    if roles.ids is not None:
        check_distinct(labels, roles.ids, source.name)
    return Embedding(as_embedding(np.concatenate(parts), source.name).points, labels or None)


def _without_total(found: Embedding, source: Source, is_table: bool) -> Embedding:
    """A last row is a spreadsheet's summary if both its label and its numbers say so."""
    points, labels = found
    if not labels or len(labels) < 3 or not re.fullmatch(_SUMMARY, name := str(labels[-1])):
        return found
    total, count = points[:-1].sum(axis=0), len(points) - 1
    # A sheet rounds what it shows.
    slack = 0.01 * np.abs(points[:-1]).max(axis=0) * count**0.5
    if any((np.abs(points[-1] - total / n) <= slack / n**0.5).all() for n in (1, count)):
        warn(f"{source.name}: the last row, {quoted(name)}, sums up the others, so it is left out.")
        return Embedding(points[:-1], labels[:-1])
    if is_table and "total" in name.lower():
        warn(f"{source.name}: the last row, {quoted(name)}, is read as an item. If not, remove it.")
    return found


def _first_rows(source: Source) -> tuple[str, list[int], list[Row]]:
    """The separator, and the first rows from the header on, with their offsets."""
    block = source.peek(_SAMPLE_BYTES)
    records = (
        (found.start(), found[0].decode()) for found in re.finditer(RECORD.encode(), block.text)
    )
    sample = list(islice(((at, line) for at, line in records if _is_row(line)), SAMPLE_ROWS))
    bare = [re.sub('"[^"]*"', "", line) for _, line in sample[-2:]]
    marks = (mark for mark in "\t;,|" if any(mark in line for line in bare))
    separator = next(marks, " ")
    rows = [split(line, separator) for _, line in sample]
    if len(rows) < 2 or not all(rows):
        raise source.error("the table has fewer than two rows", "Give it one row for each item")
    # Of the rows that hold no number, the last is the header.
    first = next((at for at, row in enumerate(rows) if any(map(is_numeric, row))), 0)
    first = max(first - 1, 0)
    return separator, [at for at, _ in sample[first:]], rows[first:]


def _is_row(text: str) -> bool:
    """A label may start with #, so a comment needs a space after it, as NumPy writes it."""
    return bool(text.strip(' \t,;"')) and not text.startswith("# ")


def _is_header(cells: list[str], below: list[str], source: Source) -> bool:
    if not any(map(is_numeric, cells)):
        return True
    if not cells[0]:
        return not (is_fraction(below[0]) and any(map(is_fraction, cells)))
    # word2vec starts with the number of items and their dimension.
    if len(below) > 2 and cells[0].isdigit() and cells[1:] == [str(len(below) - 1)]:
        return True
    # pandas numbers the columns from 0. Among whole numbers, that could as well be a point.
    numbers = [str(place) for place in range(len(cells))]
    if cells[0].lower() in LABEL_NAMES and cells[1:] == numbers[:-1]:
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
