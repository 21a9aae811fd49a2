"""Parquet: a graph as a table of edges, and any other table, a batch of rows at a time."""

import math
import pickle
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import OutputError, RequestError, import_extra
from mmgraph.io.target import open_target
from mmgraph.io.text.rows import Numbers, Texts, spell_rows
from mmgraph.io.writers.common import storable
from mmgraph.io.writers.edgelist import directives
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import Weights

import_extra("pyarrow.parquet", "parquet")

import pyarrow as pa  # noqa: E402
import pyarrow.parquet as pq  # noqa: E402

#: Rows in a row group: enough to compress well, and few enough to write in a moment.
GROUP_ROWS = 2**16
#: A double holds every whole number up to here.
EXACT_IN_DOUBLE = 2**53
# Every decimal of this many digits survives a trip through a double.
_DIGITS_IN_DOUBLE = 15
_RECORDS_AT_ONCE = 2**13


class Names:
    """Labels to make columns of text from, without a Python string for each cell."""

    def __init__(self, names: Iterable[str]) -> None:
        self._all = _strings(Texts(names))

    def at(self, numbers: NDArray[Any]) -> Any:
        """A negative number gives an empty cell."""
        numbers = numbers_column(numbers, numbers < 0)
        # Each row group repeats its dictionary, which pays only if that is short.
        if len(self._all) <= GROUP_ROWS // 4:
            return pa.DictionaryArray.from_arrays(numbers, self._all, safe=False)
        return self._all.take(numbers)


def write_parquet(table: EdgeTable, path: str | None) -> None:
    """Vertices and modes with no edge, and the like, go in the metadata as directives."""
    if path is None and sys.stdout.isatty():
        raise RequestError("Parquet is not text to show on a terminal. Add -o NAME.parquet.")
    labels = Names(storable(table.labels, "vertex", r"\0|\A\Z", "Parquet"))
    modes = Names(storable(table.modes, "mode", r"\0|\A\Z", "Parquet"))
    weights = table.weights
    too_long = weights is not None and weights.largest() >= 10**_DIGITS_IN_DOUBLE

    def batch(rows: slice) -> dict[str, Any]:
        columns = {
            "source": labels.at(table.tails[rows]),
            "target": labels.at(table.heads[rows]),
            "mode": modes.at(table.mode_ids[rows]),
        }
        if weights is not None:
            columns["weight"] = _weights_column(weights.take(rows), too_long)
        if table.directed:
            count = len(columns["mode"])
            columns["directed"] = _array(pa.bool_(), count, None, b"\xff" * (count // 8 + 1))
        return columns

    with open_target(path) as stream:
        write_batches(stream, map(batch, row_groups(len(table.tails))), directives(table))


def row_groups(count: int) -> list[slice]:
    """At least one, which gives a table with no rows its columns."""
    return [slice(first, first + GROUP_ROWS) for first in range(0, max(count, 1), GROUP_ROWS)]


def write_batches(stream: IO[bytes], batches: Iterable[dict[str, Any]], notes: bytes = b"") -> None:
    """Each batch has the same columns, and there is at least one. Small ones share a row group."""
    tables = (pa.Table.from_arrays(list(batch.values()), list(batch)) for batch in batches)
    waiting = [next(tables)]
    rows = len(waiting[0])
    # Without Arrow's own schema, a reader sees plain text where dictionaries were written.
    with pq.ParquetWriter(stream, waiting[0].schema, store_schema=False) as writer:
        if notes:
            writer.add_key_value_metadata({"mmgraph": notes})
        for table in tables:
            if rows + len(table) > GROUP_ROWS:
                writer.write_table(pa.concat_tables(waiting))
                waiting, rows = [], 0
            waiting.append(table)
            rows += len(table)
        writer.write_table(pa.concat_tables(waiting))


def write_records(stream: IO[bytes], header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """A table of Python values, in which None is an empty cell."""
    rows, columns = iter(rows), {name: _Column() for name in header}
    while some := list(islice(rows, _RECORDS_AT_ONCE)):
        for column, cells in zip(columns.values(), zip(*some, strict=True), strict=True):
            column.add(cells)
    parts = zip(*(column.typed() for column in columns.values()), strict=True)
    write_batches(stream, (dict(zip(header, part, strict=True)) for part in parts))


def numbers_column(values: NDArray[Any], missing: NDArray[np.bool_] | None = None) -> Any:
    present = None
    if missing is not None and missing.any():
        present = np.packbits(~missing, bitorder="little")
    kind = pa.from_numpy_dtype(values.dtype)
    return _array(kind, len(values), present, np.ascontiguousarray(values))


class _Column:
    """Integers if all cells are, else doubles if all are numbers, else text.

    The last cell can change the type, so the cells wait, pickled: that takes far less room.
    """

    def __init__(self) -> None:
        self._parts: list[bytes] = []
        self._kinds: set[type] = set()
        self._infinite = self._rounds = False

    def add(self, cells: Sequence[Any]) -> None:
        self._parts.append(pickle.dumps(cells))
        finite = [cell for cell in cells if cell is not None and cell != math.inf]
        self._kinds.update(map(type, finite))
        self._infinite |= math.inf in cells
        if self._all_are(int | np.integer):
            self._rounds |= max(map(abs, finite), default=0) > EXACT_IN_DOUBLE

    def typed(self) -> Iterator[Any]:
        """At least one part."""
        numeric = (self._kinds or self._infinite) and self._all_are(int | float | np.number)
        # Where a double would round the others, an empty cell stands for inf.
        whole = self._all_are(int | np.integer) and (self._rounds or not self._infinite)
        for cells in map(pickle.loads, self._parts) if self._parts else [()]:
            empty = (None, math.inf) if numeric and whole else (None,)
            missing = np.array([cell in empty for cell in cells], np.bool_)
            if numeric:
                numbers = [0 if cell in empty else cell for cell in cells]
                yield numbers_column(np.array(numbers, np.int64 if whole else np.float64), missing)
            else:
                yield _strings(Texts(map(_text, cells)), missing)

    def _all_are(self, kinds: Any) -> bool:
        return all(issubclass(kind, kinds) for kind in self._kinds)


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return str(cell).removesuffix(".0")
    return "" if cell is None else str(cell)


def _weights_column(weights: Weights, too_long: bool) -> Any:
    if not weights.scale:
        return numbers_column(weights.values)
    if not too_long:
        return numbers_column(weights.as_doubles().values)
    spelled = _strings(Texts.from_lines(spell_rows([Numbers(*weights)])))
    return spelled.cast(pa.decimal128(38, weights.scale))


def _strings(texts: Texts, missing: NDArray[np.bool_] | None = None) -> Any:
    if texts.starts[-1] >= 2**31:
        raise OutputError("the labels take over 2 GiB, which one column cannot. Write CSV instead.")
    present = None if missing is None else np.packbits(~missing, bitorder="little")
    return _array(pa.string(), len(texts), present, texts.starts.astype(np.int32), texts.letters)


def _array(kind: Any, count: int, *parts: Any) -> Any:
    """From buffers, since ``pyarrow.array`` would first spend half a second importing pandas."""
    buffers = [None if part is None else pa.py_buffer(part) for part in parts]
    return pa.Array.from_buffers(kind, count, buffers)
