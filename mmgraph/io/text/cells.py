"""Delimited text as rows of tokens, split a block at a time on several threads."""

import sys
import threading
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from mmgraph._core.text import tokenizer, tokens
from mmgraph.errors import InputError
from mmgraph.intake.messages import quoted
from mmgraph.io.text.labels import Labels, Words
from mmgraph.io.text.source import Block, Source, line_too_long
from mmgraph.machine.limits import MAX_LINE_BYTES
from mmgraph.machine.threads import Pool
from mmgraph.storage.arrays import Ids, as_ids

SEPARATOR_NAMES = {
    " ": "white space",
    "\t": "tab",
    ",": "comma",
    ";": "semicolon",
    "|": "vertical bar",
}
_PADDING = b"\n" + bytes(8)
_SHORTEST_DIRECTIVE = len("#mmgraph:")
_SHOWN_BYTES = 480


class Shape(NamedTuple):
    """What rows look like, and which of their columns to keep."""

    columns: tuple[int, ...]
    #: A space stands for any run of spaces and tabs.
    separator: str = " "
    #: The characters that open a comment at the start of a line.
    comments: str = "#%"
    #: The cells that a row may have, not counting empty ones at its end.
    least: int = 2
    most: int | None = None
    #: A column that runs to the end of the line.
    rest: int | None = None
    #: A line to skip wherever it comes again.
    header: bytes = b""
    #: What to do about a row of the wrong width.
    remedy: str = "Mend the row, or remove it"
    #: And about an empty cell.
    remedy_if_empty: str = "Fill it in, or remove the row"
    #: The columns whose cells may be empty. Such a cell is absent, as if its row had ended.
    optional: tuple[int, ...] = ()


class Fault(NamedTuple):
    kind: str | None
    offset: int
    line: int
    #: The width of the row, or which cell is empty.
    cells: int


@dataclass(frozen=True, eq=False)
class Cells:
    """The rows of one block, up to its first fault."""

    file: str
    block: Block
    #: One column for each of the shape's.
    tokens: Words
    heap: Words
    #: Each row's line within the block.
    offsets: Ids
    #: For each ``mmgraph:`` comment, the rows before it, and its offset and line within the block.
    directives: Ids
    #: How many comments start like ``#word``.
    hashtags: int
    fault: Fault

    def __len__(self) -> int:
        return len(self.tokens)

    @property
    def lines(self) -> np.ndarray[tuple[int], np.dtype[np.int64]]:
        return self.offsets.astype(np.int64) + self.block.line

    def line(self, row: int) -> int:
        return self.block.line + int(self.offsets[row])

    def column(self, index: int) -> Labels:
        return Labels(self.tokens[:, index], self.heap)

    def integers(self, index: int, low: int, high: int, what: str) -> Ids:
        """A column of whole numbers from ``low`` to ``high``."""
        column = self.column(index)
        values = (column.tokens >> 8).view(np.int64)
        for row in np.flatnonzero(column.tokens & 0xFF != tokens.INTEGER_TAG).tolist():
            text = column[row]
            digits = text.isascii() and text.isdigit() and len(text) < 19
            values[row] = int(text) if digits else low - 1
        if (bad := (values < low) | (values > high)).any():
            row = int(bad.argmax())
            raise InputError(
                f"{what} {quoted(column[row])} is not a whole number from {low} to {high}",
                "Mend the row, or the count that the file declares",
                self.file,
                self.line(row),
            )
        return as_ids(values)


class RowSplitter:
    def __init__(self, file: str, shape: Shape) -> None:
        self._file = file
        self._shape = shape
        self._own = threading.local()
        slots = np.full(max(max(shape.columns) + 1, shape.least), -1, np.int32)
        slots[list(shape.columns)] = range(len(shape.columns))
        self._kernel = tokenizer.Splitter(
            *(slots, ord(shape.separator), shape.comments.encode(), shape.header, shape.least),
            sys.maxsize if shape.most is None else shape.most,
            -1 if shape.rest is None else shape.rest,
            sum(1 << shape.columns.index(column) for column in shape.optional),
        )

    def __call__(self, block: Block) -> Cells:
        size = len(block.text)
        # Blank lines must not size a wide table. The extra row is for the one that is at fault.
        capacity = min(tokenizer.count_lines(block.text), size // max(self._shape.least, 1) + 1) + 1
        found = np.empty((capacity, len(self._shape.columns)), np.uint64)
        heap = np.empty(size // 3 + 1, np.uint64)
        offsets = np.empty(capacity, np.int32)
        directives = np.empty((size // _SHORTEST_DIRECTIVE, 3), np.int32)
        text = self._padded(block.text)
        rows, words, count, hashtags, fault = self._kernel.split(
            text, found, heap, offsets, directives
        )
        return Cells(
            *(self._file, block, found[:rows], heap[: words + 1], offsets[:rows]),
            *(directives[:count], hashtags, Fault(*fault)),
        )

    def _padded(self, text: bytes) -> memoryview:
        """A copy for the kernel to change. Each thread keeps its room, as fresh pages are slow."""
        size = len(text) + len(_PADDING)
        if len(getattr(self._own, "room", b"")) < size:
            self._own.room = memoryview(np.empty(size + size // 8, np.uint8).data)
        room: memoryview = self._own.room[:size]
        room[: len(text)], room[len(text) :] = text, _PADDING
        return room


def read_cells(
    source: Source, blocks: Iterable[Block], shape: Shape, threads: int
) -> Generator[Cells, None, None]:
    """Yield the rows of consecutive blocks in order, and raise at the first bad one.

    Closing it early puts back the blocks after the last one yielded.
    """
    split = RowSplitter(source.name, shape)
    waiting: deque[Block] = deque()

    def remembered(blocks: Iterator[Block]) -> Iterator[Block]:
        for block in blocks:
            waiting.append(block)
            yield block

    tasks = remembered(iter(blocks))
    first = list(islice(tasks, 2))
    #: The text since a quote that is still open.
    unclosed: list[Block] = []
    with Pool(threads) as pool:
        for cells in pool.map(split, chain(first, tasks), small=len(first) < 2 or threads == 1):
            block = waiting.popleft()
            if unclosed:
                # This block starts inside quotes, which its thread could not know.
                if sum(len(part.text) for part in unclosed) > MAX_LINE_BYTES:
                    raise line_too_long(source.name, unclosed[0].line)
                unclosed.append(block)
                if b'"' not in block.text.replace(b'""', b""):
                    continue
                cells = split(Block(b"".join(part.text for part in unclosed), unclosed[0].line))
            try:
                yield cells
            except GeneratorExit:
                source.unread(waiting)
                raise
            unclosed = []
            if cells.fault.kind == "open quote":
                unclosed, opened = [cells.block.after(cells.fault.offset)], cells
            elif cells.fault.kind:
                raise _explain(cells, shape)
    if unclosed:
        raise _explain(opened, shape)


def _explain(cells: Cells, shape: Shape) -> InputError:
    kind, offset, line, count = cells.fault
    start = cells.block.text[offset : offset + _SHOWN_BYTES].splitlines()[0]
    row = quoted(start.decode(errors="ignore"))
    remedy = 'Put the whole label in double quotes, and write "" for a quote inside it'
    if kind == "open quote":
        cause = f"a quote is never closed in the row {row}"
    elif kind == "after quote":
        cause = f"text follows a closing quote in the row {row}"
    elif kind == "empty":
        cause = f"column {count + 1} is empty or missing in the row {row}"
        remedy = shape.remedy_if_empty
    else:
        bound = "at least" if count < shape.least else "at most"
        expected = shape.least if count < shape.least else shape.most
        cause = (
            f"the row {row} has {count} column{'s' * (count != 1)} when split at "
            f"{SEPARATOR_NAMES[shape.separator]}, and should have "
            f"{expected if shape.least == shape.most else f'{bound} {expected}'}"
        )
        remedy = shape.remedy
    return InputError(cause, remedy, cells.file, cells.block.line + line)
