"""One table of a feed, in which each column is a small code for every row and its distinct cells.

A feed repeats few ids and times over many rows. So each distinct cell is parsed or looked up once,
and the text is never held.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.text import tokens
from mmgraph.errors import InputError, did_you_mean
from mmgraph.intake.messages import Place, listed, quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import absent
from mmgraph.io.readers.edgelist.sample import split
from mmgraph.io.readers.walking import header_line
from mmgraph.io.text.cells import Cells, Shape, read_cells
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.io.text.source import Folder, Source
from mmgraph.machine.limits import require_memory
from mmgraph.storage.arrays import Ids, Mask, members

#: What an empty cell is parsed as.
BLANK = -1

_DIRECT_INTEGERS = 2**12
# For a distinct cell: its token, its place in a hash table that is growing, and its value.
_DISTINCT_BYTES = 80
# Python has no answer to Ctrl-C inside one call, so a long column is searched in parts.
_SEARCHED_ROWS = 2**22
_WIDTH = "Put each cell that holds a comma in double quotes"
_BLANK_CELL = Labels(np.array([tokens.ABSENT_TAG], np.uint64), np.zeros(1, np.uint64))


class Column(NamedTuple):
    """Row i has ``values[codes[i]]``."""

    codes: NDArray[Any]
    values: NDArray[Any]

    def at(self, rows: Any = slice(None)) -> NDArray[Any]:
        return self.values.take(self.codes[rows])


class Table:
    """A column that the file lacks is empty, and so is a table that the feed lacks."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.rows = 0
        self._codes: dict[str, NDArray[Any]] = {}
        self._cells: dict[str, Labels] = {}
        #: Where rows stop being on consecutive lines, and on which line each such row is.
        self._breaks: list[int] = []
        self._lines: list[int] = []

    def codes(self, column: str) -> NDArray[Any]:
        """Numbered as they first appear."""
        return self._codes.get(column, np.broadcast_to(np.uint8(0), self.rows))

    def cells(self, column: str) -> Labels:
        """The distinct cells, by their codes."""
        return self._cells.get(column, _BLANK_CELL)

    def texts(self, column: str) -> Labels:
        return self.cells(column).take(self.codes(column))

    def text(self, column: str, row: int) -> str:
        return self.cells(column)[int(self.codes(column)[row])]

    def filled(self, column: str) -> Mask:
        return ~absent(self.cells(column))[self.codes(column)]

    def place(self, row: int) -> Place:
        run = bisect_right(self._breaks, row) - 1
        return Place(self.name, self._lines[run] + row - self._breaks[run])

    def first_row(self, column: str, faulty: Mask) -> int | None:
        """The first row whose cell is one of the ``faulty`` among the distinct ones."""
        if faulty.any():
            code, codes = faulty.argmax(), self.codes(column)
            for start in range(0, self.rows, _SEARCHED_ROWS):
                if (hits := codes[start : start + _SEARCHED_ROWS] == code).any():
                    return start + int(hits.argmax())
        return None

    def require(self, *columns: str) -> None:
        for column in columns:
            if (row := self.first_row(column, absent(self.cells(column)))) is not None:
                raise self.place(row).error(f"{column} is empty", "Fill it in, or remove the row")

    def parsed(self, column: str, parse: Callable[[str], int | None], form: str) -> Column:
        """``parse`` gives None for a cell that is not of the ``form``."""
        found = [parse(cell) if cell else BLANK for cell in self.cells(column)]
        faulty = np.array([value is None for value in found], np.bool_)
        if (row := self.first_row(column, faulty)) is not None:
            cause = f"the {column} {quoted(self.text(column, row))} is not valid"
            raise self.place(row).error(cause, f"Write {form}")
        return Column(self.codes(column), np.array(found, np.int64))

    def whole(self, column: str, least: int, most: int) -> Column:
        numbers = self.cells(column).numbers()
        if numbers is not None and ((least <= numbers) & (numbers <= most)).all():
            return Column(self.codes(column), numbers)

        def parse(cell: str) -> int | None:
            # A data frame saves a column that has gaps as 1.0 and 2.0.
            match = re.fullmatch(r"([0-9]{1,18})(\.0*)?", cell)
            return int(match[1]) if match and least <= int(match[1]) <= most else None

        return self.parsed(column, parse, f"a whole number from {least} to {most:,}")

    def references(self, column: str, ids: Labels, table: str) -> Column:
        """The place of each cell among the ``ids`` of another table."""
        cells = self.cells(column)
        places = ids.find(cells)
        if (row := self.first_row(column, (places < 0) & ~absent(cells))) is not None:
            cell = self.text(column, row)
            hint = did_you_mean(cell, ids).lstrip()
            raise self.place(row).error(
                f"the {column} {quoted(cell)} is not in {table}",
                f"{hint} Add it to {table}, or remove the rows that name it".lstrip(),
            )
        return Column(self.codes(column), places)

    def key_rows(self, column: str) -> Ids:
        """The row that defines each id of the column. Rows that repeat one must say the same."""
        self.require(column)
        codes = self.codes(column)
        # Codes count up as they first appear.
        firsts = members(np.diff(np.maximum.accumulate(codes), prepend=BLANK) > 0)
        for other, cells in self._codes.items():
            if (differs := cells != cells[firsts[codes]]).any():
                row = int(differs.argmax())
                raise self.place(row).error(
                    f"the {column} {quoted(self.text(column, row))} is also on line "
                    f"{self.place(int(firsts[codes[row]])).line}, with another {other}",
                    "Give each its own id",
                )
        return firsts

    def load(
        self, blocks: Iterable[Cells], columns: Sequence[str], spend: Callable[[int, Place], None]
    ) -> None:
        """``spend`` is told the further bytes that each block takes."""
        numberings = [Numbering(_DIRECT_INTEGERS) for _ in columns]
        parts: list[list[NDArray[Any]]] = [[np.empty(0, np.uint8)] for _ in columns]
        for cells in filter(len, blocks):
            size = _DISTINCT_BYTES * self._note_lines(cells)
            for index, numbering in enumerate(numberings):
                size -= _size(numbering)
                codes = numbering.add(cells.column(index))
                parts[index].append(codes.astype(_narrowest(len(numbering))))
                size += _size(numbering) + parts[index][-1].nbytes
            spend(size, self.place(self.rows - 1))
        for column, numbering in zip(columns, numberings, strict=True):
            self._codes[column] = np.concatenate(parts.pop(0))
            self._cells[column] = numbering.labels()

    def _note_lines(self, cells: Cells) -> int:
        breaks = np.flatnonzero(np.diff(cells.offsets, prepend=np.int32(-2)) != 1)
        self._breaks += (breaks + self.rows).tolist()
        self._lines += cells.lines[breaks].tolist()
        self.rows += len(cells)
        return len(breaks)


class Tables:
    """The tables of one feed, which share its memory."""

    def __init__(self, folder: Folder, options: ReadOptions) -> None:
        self.folder = folder
        self.options = options
        self._spent = 0

    def read(self, name: str, required: Sequence[str], optional: Sequence[str] = ()) -> Table:
        if not self.folder.has(name):
            raise InputError(
                f"the GTFS feed has no {name}",
                "Add that table, or download the feed again",
                self.folder.name,
            )
        table = self.read_if_present(name, required, optional)
        if not table.rows:
            raise InputError("the table has no rows", "Download the feed again", table.name)
        return table

    def read_if_present(
        self, name: str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> Table:
        table = Table(self.folder.name_of(name))
        if self.folder.has(name):
            with self.folder.open(name) as source:
                if source.head.strip():
                    columns, shape = _header(source, required, optional)
                    blocks = read_cells(source, source.blocks(), shape, self.options.threads)
                    with closing(blocks):
                        table.load(blocks, columns, self.spend)
        return table

    def spend(self, size: int, place: Place) -> None:
        """Count memory that stays in use while the feed is read."""
        self._spent += size
        what = "reading the feed up to here"
        require_memory(self._spent, self.options.budget, what, place.file, place.line)


def _header(
    source: Source, required: Sequence[str], optional: Sequence[str]
) -> tuple[list[str], Shape]:
    line, text = header_line(source, "")
    # The reference allows only commas, but a spreadsheet may have saved the table.
    separator = next((mark for mark in ",;\t" if mark in text), ",")
    names = [name.strip().lower() for name in split(text, separator)]
    columns = [name for name in (*required, *optional) if name in names]
    missing = (
        [name for name in required if name not in names] if columns else [*required, *optional]
    )
    if missing:
        remedy = f"Start the table with a row that names its columns; it has {listed(names)}"
        raise source.error(f"the header has no column {missing[0]}", remedy, line)
    if twice := next((name for name in columns if names.count(name) > 1), None):
        raise source.error(f"the header has two columns {twice}", "Remove one", line)
    places = tuple(map(names.index, columns))
    return columns, Shape(
        *(places, separator, "", 1, len(names)),
        header=text.encode(),
        remedy=_WIDTH,
        optional=places,
    )


def _narrowest(count: int) -> type[np.integer[Any]]:
    return np.uint8 if count <= 2**8 else np.uint16 if count <= 2**16 else np.int32


def _size(numbering: Numbering) -> int:
    return _DISTINCT_BYTES * len(numbering) + numbering.text_bytes
