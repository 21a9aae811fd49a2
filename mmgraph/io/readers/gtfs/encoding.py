"""Turns the rows of a table into small codes, block by block, so that its text is never held."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.text import timetables
from mmgraph.intake.messages import Place, quoted
from mmgraph.io.text.cells import Cells
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.storage.arrays import Ids

#: These columns are kept as seconds. In the others, distinct cells are numbered as they appear.
TIMES = ("arrival_time", "departure_time")

_DIRECT_INTEGERS = 2**12
# For a distinct cell: its token, its place in a hash table that is growing, and its value.
_DISTINCT_BYTES = 80
_BREAK_BYTES = 80


class Lines:
    """The line of each row. Only those that do not follow the row before take any room."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.rows = 0
        self._breaks: list[int] = []
        self._lines: list[int] = []

    def add(self, cells: Cells) -> int:
        """Returns the further bytes in use."""
        offsets = cells.offsets
        breaks = np.append(0, np.flatnonzero(offsets[1:] != offsets[:-1] + 1) + 1)
        self._breaks += (breaks + self.rows).tolist()
        self._lines += [cells.block.line + offset for offset in offsets[breaks].tolist()]
        self.rows += len(cells)
        return _BREAK_BYTES * len(breaks)

    def place(self, row: int) -> Place:
        run = bisect_right(self._breaks, row) - 1
        return Place(self.file, self._lines[run] + row - self._breaks[run])


class Encoder:
    def __init__(self, file: str, columns: Sequence[str]) -> None:
        self.lines = Lines(file)
        self._numberings = {
            column: Numbering(_DIRECT_INTEGERS) for column in columns if column not in TIMES
        }
        self._parts: dict[str, list[NDArray[Any]]] = {
            column: [np.empty(0, np.uint8)] for column in columns
        }

    def add(self, cells: Cells) -> int:
        """Returns the further bytes in use."""
        size = self.lines.add(cells) - self._distinct_bytes()
        for index, (column, parts) in enumerate(self._parts.items()):
            if column in TIMES:
                parts.append(_seconds(cells, index, column))
            else:
                numbering, texts = self._numberings[column], cells.column(index)
                codes = numbering.add(texts) if index else _by_runs(numbering, texts)
                parts.append(codes.astype(_narrowest(len(numbering)), copy=False))
            size += parts[-1].nbytes
        return size + self._distinct_bytes()

    def codes(self) -> dict[str, NDArray[Any]]:
        """It gives up each column's parts as it joins them."""
        return {column: np.concatenate(self._parts.pop(column)) for column in list(self._parts)}

    def cells(self) -> dict[str, Labels]:
        return {column: numbering.labels() for column, numbering in self._numberings.items()}

    def _distinct_bytes(self) -> int:
        return sum(_DISTINCT_BYTES * len(own) + own.text_bytes for own in self._numberings.values())


def _by_runs(numbering: Numbering, texts: Labels) -> Ids:
    """For the column that rows are usually grouped by."""
    starts = np.empty(len(texts) + 1, np.int32)
    count = timetables.find_runs(texts.tokens, texts.heap, starts)
    starts[count] = len(texts)
    return numbering.add(texts.take(starts[:count])).repeat(starts[1 : count + 1] - starts[:count])


def _seconds(cells: Cells, index: int, column: str) -> Ids:
    texts, seconds = cells.column(index), np.empty(len(cells), np.int32)
    timetables.parse_times(texts.tokens, texts.heap, seconds)
    if seconds[row := int(seconds.argmin())] == timetables.NOT_A_TIME:
        raise Place(cells.file, cells.line(row)).error(
            f"the {column} {quoted(texts[row])} is not valid",
            "Write a time as HH:MM:SS, such as 08:30:00 or 25:10:00",
        )
    return seconds


def _narrowest(count: int) -> type[np.integer[Any]]:
    return np.uint8 if count <= 2**8 else np.uint16 if count <= 2**16 else np.int32
