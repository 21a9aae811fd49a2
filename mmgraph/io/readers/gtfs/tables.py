"""One table of a feed, in which each column is a small code for every row and its distinct cells.

A feed repeats few ids and times over many rows. So each distinct cell is parsed or looked up once.
"""

import re
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from itertools import count, takewhile
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.text import tokens
from mmgraph.errors import InputError, did_you_mean
from mmgraph.intake.messages import Place, listed, quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import absent
from mmgraph.io.readers.edgelist.sample import split
from mmgraph.io.readers.gtfs.encoding import Encoder
from mmgraph.io.readers.walking import Line
from mmgraph.io.text.cells import Cells, Shape, read_cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.source import BLOCK_BYTES, Folder, Source
from mmgraph.machine.limits import require_memory
from mmgraph.machine.threads import Pool
from mmgraph.storage.arrays import Ids, Mask, members

#: What an empty cell is parsed as.
BLANK = -1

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

    def __init__(self, encoder: Encoder) -> None:
        self.name, self.rows = encoder.lines.file, encoder.lines.rows
        self.place = encoder.lines.place
        self._codes, self._cells = encoder.codes(), encoder.cells()

    def has(self, column: str) -> bool:
        return column in self._codes

    def seconds(self, column: str) -> Ids:
        return self._codes.get(column, np.broadcast_to(np.int32(BLANK), self.rows))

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
        if not self.folder.has(name):
            return Table(Encoder(self.folder.name_of(name), []))
        with self.folder.open(name) as source:
            if (header := _first_line(source)) is None:
                return Table(Encoder(source.name, []))
            columns, shape = _columns(source, header, required, optional)
            encoder = Encoder(source.name, columns)
            with closing(_rows(source, shape, self.options.threads)) as blocks:
                for cells in filter(len, blocks):
                    self.spend(encoder.add(cells), Place(source.name, cells.line(-1)))
        return Table(encoder)

    def spend(self, size: int, place: Place) -> None:
        """Count memory that stays in use while the feed is read."""
        self._spent += size
        what = "reading the feed up to here"
        require_memory(self._spent, self.options.budget, what, place.file, place.line)


def _rows(source: Source, shape: Shape, threads: int) -> Generator[Cells, None, None]:
    """Unpacking takes as long as all the rest, so a table in an archive has a thread for it."""
    blocks = source.blocks()
    if source.size or threads == 1 or len(source.peek().text) < BLOCK_BYTES // 2:
        yield from read_cells(source, blocks, shape, threads)
        return
    with Pool(1) as pool:
        ahead = pool.map(lambda _: next(blocks, None), count())
        yield from read_cells(source, filter(None, takewhile(bool, ahead)), shape, threads - 1)


def _first_line(source: Source) -> Line | None:
    """Consumes it, and the empty rows above it."""
    for block in source.blocks():
        found = re.match(rb"(?:[ \t,;]*+(?:[\r\n]|\Z))*+([^\r\n]*)", block.text)
        if found and found[1]:
            rest = block.after(found.end())
            source.unread([rest])
            return Line(rest.line, found[1].decode().strip(" "))
    return None


def _columns(
    source: Source, header: Line, required: Sequence[str], optional: Sequence[str]
) -> tuple[list[str], Shape]:
    line, text = header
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
