"""Parquet: a table of edges, with the header rules of a text table."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO
from typing import Any

import numpy as np

from mmgraph._core.text import tokens
from mmgraph.errors import InputError, import_extra
from mmgraph.intake.messages import quoted
from mmgraph.intake.request import ONE_MODE, WITH_MODES
from mmgraph.intake.roles import Roles, roles_of_columns
from mmgraph.intake.values import Fields, text_of
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist.directives import Declarations, directives_in
from mmgraph.io.readers.edgelist.plan import Plan
from mmgraph.io.readers.edgelist.reader import NO_ROWS
from mmgraph.io.readers.edgelist.section import WEIGHT_ROLES, Section
from mmgraph.io.text.cells import Cells, Fault, Shape, read_cells
from mmgraph.io.text.labels import INTEGER_TOKENS, Labels
from mmgraph.io.text.source import Block, Source
from mmgraph.machine.limits import require_memory
from mmgraph.machine.threads import Pool
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable

import_extra("pyarrow.parquet", "parquet")

import pyarrow as pa  # noqa: E402
import pyarrow.parquet as pq  # noqa: E402

_BATCH_ROWS = 2**16
_SAMPLE_ROWS = 200
# About what a row takes as text, which sizes the look-up of integer ids.
_ROW_BYTES = 16
# A text that is stored in full takes more than this, so a smaller column is mostly repeats.
_PLAIN_BYTES = 5
_NO_HEAP = np.zeros(1, np.uint64)
_FILL_IT = "Fill it in or remove the row, or choose other columns with --columns"


def read_parquet(source: Source, options: ReadOptions) -> EdgeTable:
    """Messages give the number of a row where they would give that of a line."""
    with _explained(source):
        return _Reader(source, options).read()


class _Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source, self.options = source, options
        stream = source.as_file()
        footer = pq.read_metadata(stream)
        self.size, self.notes = footer.num_rows, (footer.metadata or {}).get(b"mmgraph", b"")
        what = f"a graph of {self.size:,} edges"
        require_memory(graph_bytes(0, self.size, False), options.budget, what, source.name)
        groups = map(footer.row_group, range(footer.num_row_groups))
        largest, repeats = 0, set()
        for group in groups:
            chunks = list(map(group.column, range(group.num_columns)))
            largest = max(largest, sum(chunk.total_uncompressed_size for chunk in chunks))
            repeats |= {chunk.path_in_schema for chunk in chunks if _is_repetitive(chunk)}
        require_memory(largest, options.budget, "an expanded group of rows", source.name)
        # Repeats stay a dictionary, which is quicker, and cannot expand beyond the size above.
        self.file = pq.ParquetFile(stream, metadata=footer, read_dictionary=sorted(repeats))
        #: The first row with a text of no letters, which Parquet tells from a missing one.
        self.first_blank: int | None = None
        self.names: list[str] = self.file.schema_arrow.names

    def read(self) -> EdgeTable:
        source, options = self.source, self.options
        section = Section(source.place, options, _ROW_BYTES * self.size, self.size)
        declared = self.declarations(section)
        roles = self.roles()
        facts = {"columns": ",".join(roles.spec), "header": self.names}
        plan = Plan(Shape(()), roles, facts, declared=True)
        section.start(plan)
        wanted = [role for role in plan.kept if role in section.weights or role not in WEIGHT_ROLES]
        names = {role: self.names[roles.places[role]] for role in wanted}
        self.check_types(names)
        batches = self.file.iter_batches(
            _BATCH_ROWS, columns=list(names.values()), use_threads=False
        )
        line = 1

        def decoded(_: int) -> tuple[Cells, dict[str, Any]] | None:
            nonlocal line
            if (batch := next(batches, None)) is None:
                return None
            first, line = line, line + len(batch)
            return self.cells({role: batch.column(name) for role, name in names.items()}, first)

        # One thread decodes the batches in order, while this one numbers their labels.
        with Pool(1) as pool:
            small = self.size <= _BATCH_ROWS or options.threads == 1
            for found in pool.map(decoded, range(self.size), small=small):
                if found is None:
                    break
                cells, weights = found
                section.add(cells, 0, len(cells))
                for role, values in weights.items():
                    column = section.weights[role]
                    add: Any = (
                        column.add_texts if isinstance(values, Labels) else column.add_numbers
                    )
                    add(values, cells.line)
        if self.first_blank:
            cause = "a label is the empty text, and is read as a label like any other"
            source.place.at(self.first_blank).warn(cause, "If it is missing, remove its rows")
        table = declared.applied(section.finish(declared.directed))
        return replace(table, modes=table.modes or [options.default_mode])

    def declarations(self, section: Section) -> Declarations:
        """What mmgraph wrote has its directives in the metadata."""
        name, budget = f"the metadata of {self.source.name}", self.options.budget
        notes = Source(BytesIO(self.notes), name, None, "utf-8", budget)
        declared = Declarations(notes, budget)
        for cells in read_cells(notes, notes.blocks(), NO_ROWS, 1):
            for directive in directives_in(cells):
                declared.obey(directive, section.declare)
        return declared

    def roles(self) -> Roles:
        batch = next(self.file.iter_batches(_SAMPLE_ROWS, use_threads=False), None)
        columns = [
            [] if batch is None else _sample(batch.column(at)) for at in range(len(self.names))
        ]
        fields = Fields(self.names, columns, whole=self.size <= _SAMPLE_ROWS)
        request = self.options.request(ONE_MODE if self.options.several else WITH_MODES)
        return roles_of_columns(fields, request, self.source.place)

    def check_types(self, names: dict[str, str]) -> None:
        for role, name in names.items():
            if self.names.count(name) > 1:
                raise self.source.error(f"several columns are named {quoted(name)}", "Rename one")
            kind = self.file.schema_arrow.field(name).type
            if role in WEIGHT_ROLES and pa.types.is_temporal(kind):
                cause = f"the weights in {quoted(name)} are times ({kind}), not numbers"
                raise self.source.error(cause, "Save them as seconds, or give --unweighted")
            if pa.types.is_nested(kind):
                cause = f"the column {quoted(name)} holds {kind}, not single values"
                raise self.source.error(cause, "Choose another with --columns")

    def cells(self, columns: dict[str, Any], line: int) -> tuple[Cells, dict[str, Any]]:
        """The columns of labels as tokens that share a heap, and the weights."""
        size = len(columns["u"])
        weights, parts = {}, []
        for role, column in columns.items():
            if column.null_count and role != "direction":
                self.refuse_empty(role, line + column.is_null().to_pylist().index(True))
            kind = column.type
            if role in WEIGHT_ROLES:
                is_number = pa.types.is_integer(kind) or pa.types.is_floating(kind)
                weights[role] = _numbers(column) if is_number else _labels(column)
                continue
            parts.append(_labels(column))
            if role != "direction" and not parts[-1].tokens.all():
                row = line + int(parts[-1].tokens.argmin())
                if pa.types.is_floating(kind):
                    self.refuse_empty(role, row)
                self.first_blank = self.first_blank or row
        found, words = np.empty((len(parts), size), np.uint64), 0
        for row, part in zip(found, parts, strict=True):
            row[:] = part.tokens
            if words and len(part.heap) > 1:
                row += (row & np.uint64(0xFF) == tokens.LONG_TAG) * np.uint64(words << 8)
            words += len(part.heap)
        heap = np.concatenate([part.heap for part in parts])
        offsets, nothing = np.arange(size, dtype=np.int32), np.empty((0, 3), np.int32)
        sound = Fault(None, 0, 0, 0)
        return Cells(
            self.source.name, Block(b"", line), found.T, heap, offsets, nothing, 0, sound
        ), weights

    def refuse_empty(self, role: str, row: int) -> None:
        raise self.source.error(f"the column for {role} is empty in row {row:,}", _FILL_IT, row)


def _is_repetitive(chunk: Any) -> bool:
    is_text = chunk.physical_type == "BYTE_ARRAY" and chunk.has_dictionary_page
    only_words = chunk.num_values < _BATCH_ROWS
    return is_text and (
        only_words or chunk.total_uncompressed_size < _PLAIN_BYTES * chunk.num_values
    )


def _sample(column: Any) -> list[str]:
    if pa.types.is_nested(column.type):
        return [""] * len(column)
    if pa.types.is_temporal(column.type):
        # Python's own types cannot hold every such value.
        column = column.cast(pa.string())
    return list(map(text_of, column.to_pylist()))


def _numbers(column: Any) -> Any:
    """Straight from the buffer, since ``to_numpy`` would first import pandas."""
    letter = "f" if pa.types.is_floating(column.type) else str(column.type)[0]
    kind = np.dtype(f"{letter}{column.type.bit_width // 8}")
    return np.frombuffer(column.buffers()[1], kind, len(column), column.offset * kind.itemsize)


def _labels(column: Any) -> Labels:
    """The cells as text. A missing one is empty, and a whole number has no point."""
    kind = column.type
    if column.null_count:
        return Labels.of(_sample(column))
    if pa.types.is_dictionary(kind):
        return _labels(column.dictionary).take(_numbers(column.indices))
    if pa.types.is_boolean(kind):
        bits = np.unpackbits(np.frombuffer(column.buffers()[1], np.uint8), bitorder="little")
        return _integers(bits[column.offset :][: len(column)])
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        values = _numbers(column)
        short = values.min(initial=0) >= 0 and values.max(initial=0).item() < INTEGER_TOKENS
        if short and (values.dtype.kind != "f" or (values == np.floor(values)).all()):
            return _integers(values)
        if values.dtype.kind == "f":
            return Labels.of(_sample(column))
    if isinstance(kind, pa.BaseExtensionType):
        return Labels.of(_sample(column))
    if kind not in (pa.string(), pa.large_string()):
        column = column.cast(pa.large_string())
    return _texts(column)


def _integers(values: Any) -> Labels:
    packed = values.astype(np.uint64)
    packed <<= np.uint64(8)
    packed |= np.uint64(tokens.INTEGER_TAG)
    return Labels(packed, _NO_HEAP)


def _texts(column: Any) -> Labels:
    if not len(column):
        return Labels.of([])
    _, starts, letters = column.buffers()
    kind = np.int32 if column.type == pa.string() else np.int64
    offsets: Any = np.frombuffer(starts, kind)[column.offset :][: len(column) + 1]
    text = np.zeros(int(offsets[-1]) + 8, np.uint8)
    text[:-8] = np.frombuffer(letters or b"", np.uint8, int(offsets[-1]))
    if text.max() >= 0x80:
        column.validate(full=True)
    return Labels(*tokens.encode_packed(text, offsets))


@contextmanager
def _explained(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.file is None:
            raise type(error)(error.cause, error.remedy, source.name) from None
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        reason = " ".join(str(error).split()).rstrip(".")[:200]
        cause = f"the file is not Parquet, or is truncated or damaged ({reason})"
        raise source.error(
            cause, "Copy it again, or give --format edgelist if it is text"
        ) from None
