"""Parquet: a table of edges, with the header rules of a text table."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from io import BytesIO
from typing import Any

import numpy as np

from mmgraph.errors import InputError, import_extra
from mmgraph.intake.messages import quoted
from mmgraph.intake.request import ONE_MODE, WITH_MODES
from mmgraph.intake.roles import roles_of_columns
from mmgraph.intake.values import Column, Fields
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist.directives import Declarations, directives_in
from mmgraph.io.readers.edgelist.plan import Plan
from mmgraph.io.readers.edgelist.reader import NO_ROWS
from mmgraph.io.readers.edgelist.section import WEIGHT_ROLES, Section
from mmgraph.io.text.cells import Cells, Fault, Shape, read_cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.source import Block, Source
from mmgraph.machine.limits import require_memory
from mmgraph.machine.threads import Pool
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable

import_extra("pyarrow.parquet", "parquet")

import pyarrow as pa  # noqa: E402
import pyarrow.parquet as pq  # noqa: E402

from mmgraph.io.text import arrow  # noqa: E402
from mmgraph.io.text.pages import Chunk, Pages, Unusual  # noqa: E402

Batch = tuple[Cells, dict[str, Any]]
"""The columns of labels as tokens, and those of weights, by role, as numbers or as text."""

_BATCH_ROWS = 2**17
_SAMPLE_ROWS = 200
# Pages are read a whole group at a time, and only where the footer is quick to read beside them.
_MOST_GROUP_ROWS = 2**21
_ROWS_PER_FOOTER_BYTE = 16
_GROUPS_UNDER_WAY = 4
# About what a row takes as text, which sizes the look-up of integer ids.
_ROW_BYTES = 16
_LONG_TEXT = 256
_PLAIN_ROW_BYTES = 8
_SOUND = Fault(None, 0, 0, 0)
_FILL_IT = "Fill it in or remove the row, or choose other columns with --columns"


def read_parquet(source: Source, options: ReadOptions) -> EdgeTable:
    """Messages give the number of a row where they would give that of a line."""
    with _explained(source):
        return _Reader(source, options).read()


class _Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source, self.options = source, options
        self.stream = source.as_file()
        self.footer = footer = pq.read_metadata(self.stream)
        self.size = footer.num_rows
        what = f"a graph of {self.size:,} edges"
        require_memory(graph_bytes(0, self.size, False), options.budget, what, source.name)
        # The sizes of single columns would tell more, but Arrow aborts if those are damaged.
        groups = [footer.row_group(at) for at in range(footer.num_row_groups)]
        largest = max((group.total_byte_size for group in groups), default=0)
        #: Whether some rows are too small for their ends to be spelled out in them.
        self.packed = any(at.total_byte_size < _PLAIN_ROW_BYTES * at.num_rows for at in groups)
        # Arrow holds a group as it is stored, expanded and decoded.
        needed = 3 * largest + graph_bytes(0, self.size, False)
        require_memory(needed, options.budget, "an expanded group of rows", source.name)
        self.schema = footer.schema.to_arrow_schema()
        #: The first row with a text of no letters, which Parquet tells from a missing one.
        self.first_blank: int | None = None

    def read(self) -> EdgeTable:
        source, options = self.source, self.options
        section = Section(source.place, options, _ROW_BYTES * self.size, self.size)
        declared = self.declarations(section)
        fields = self.sample()
        request = options.request(ONE_MODE if options.several else WITH_MODES)
        roles = roles_of_columns(fields, request, source.place)
        facts = {"columns": ",".join(roles.spec), "header": fields.names}
        section.start(plan := Plan(Shape(()), roles, facts, declared=True))
        wanted = [role for role in plan.kept if role in section.weights or role not in WEIGHT_ROLES]
        names = {role: fields.names[roles.places[role]] for role in wanted}
        self.check_types(names)
        repeats = [
            name
            for role, name in names.items()
            if arrow.is_text(self.schema.field(name).type)
            and (self.packed or _repeats(fields.columns[roles.places[role]]))
        ]
        for cells, weights in _ahead(self.batches(names, repeats), self.size, options.threads):
            section.add(cells, 0, len(cells))
            for role, values in weights.items():
                if isinstance(values, Labels):
                    section.weights[role].add_texts(values, cells.line)
                else:
                    section.weights[role].add_numbers(values, cells.line)
        if self.first_blank:
            cause = "a label is the empty text, and is read as a label like any other"
            source.place.at(self.first_blank).warn(cause, "If it is missing, remove its rows")
        table = declared.applied(section.finish(declared.directed))
        return replace(table, modes=table.modes or [options.default_mode])

    def declarations(self, section: Section) -> Declarations:
        """What mmgraph wrote has its directives in the metadata."""
        text = (self.footer.metadata or {}).get(b"mmgraph", b"")
        name, budget = f"the metadata of {self.source.name}", self.options.budget
        notes = Source(BytesIO(text), name, None, "utf-8", budget)
        declared = Declarations(notes, budget)
        for cells in read_cells(notes, notes.blocks(), NO_ROWS, 1):
            for directive in directives_in(cells):
                declared.obey(directive, section.declare)
        return declared

    def sample(self) -> Fields:
        names = self.schema.names
        texts = [field.name for field in self.schema if arrow.is_text(field.type)]
        first = next(self.stored(_SAMPLE_ROWS, None, texts), None)
        columns = [[]] * len(names) if first is None else list(map(arrow.texts_of, first.columns))
        return Fields(names, columns, whole=self.size <= _SAMPLE_ROWS)

    def opened(self, repeats: list[str]) -> Any:
        """The columns with ``repeats`` stay dictionaries, and so do not expand."""
        return pq.ParquetFile(
            self.stream, metadata=self.footer, read_dictionary=repeats, pre_buffer=False
        )

    def stored(
        self, rows: int, columns: list[str] | None, repeats: list[str], first_group: int = 0
    ) -> Iterator[Any]:
        """Arrow's batches of rows."""
        groups, started = range(first_group, self.footer.num_row_groups), False
        try:
            file = self.opened(repeats)
            for batch in file.iter_batches(rows, groups, columns, self.options.threads > 1):
                started = True
                yield batch
        except (pa.ArrowException, OSError):
            # Arrow cannot make a dictionary of text that is stored as differences.
            if started or not repeats:
                raise
            yield from self.stored(rows, columns, [], first_group)

    def check_types(self, names: dict[str, str]) -> None:
        for role, name in names.items():
            if self.schema.names.count(name) > 1:
                raise self.source.error(f"several columns are named {quoted(name)}", "Rename one")
            kind = self.schema.field(name).type
            if role in WEIGHT_ROLES and pa.types.is_temporal(kind):
                cause = f"the weights in {quoted(name)} are times ({kind}), not numbers"
                raise self.source.error(cause, "Save them as seconds, or give --unweighted")
            if pa.types.is_nested(kind):
                cause = f"the column {quoted(name)} holds {kind}, not single values"
                raise self.source.error(cause, "Choose another with --columns")

    def batches(self, names: dict[str, str], repeats: list[str]) -> Iterator[Batch]:
        line, group = 1, 0
        for batch in self.from_pages(names, repeats):
            yield batch
            line, group = line + len(batch[0]), group + 1
        if group < self.footer.num_row_groups:
            for rows in self.stored(_BATCH_ROWS, list(names.values()), repeats, group):
                yield self.decoded({role: rows.column(name) for role, name in names.items()}, line)
                line += len(rows)

    def from_pages(self, names: dict[str, str], repeats: list[str]) -> Iterator[Batch]:
        """A batch for each group of rows, up to the first that Arrow must read."""
        leaves = self.text_leaves(names)
        if not leaves or self.size < _ROWS_PER_FOOTER_BYTE * self.footer.serialized_size:
            return
        others = [name for name in names.values() if name not in leaves]
        pages, file, line = Pages(self.stream, self.footer), self.opened(repeats), 1
        with suppress(Unusual, pa.ArrowException, OSError):
            for group in range(self.footer.num_row_groups):
                stated = self.footer.row_group(group)
                size = stated.num_rows
                held = _GROUPS_UNDER_WAY * (8 * len(names) * size + 2 * stated.total_byte_size)
                if held > self.options.budget // 4:
                    return
                if not 0 < size <= min(_MOST_GROUP_ROWS, self.size):
                    return
                rest = file.read_row_group(group, others, use_threads=False)
                if others and len(rest) != size:
                    return
                found = {name: _joined(rest.column(name)) for name in others}
                found |= {name: pages.chunk(group, leaf) for name, leaf in leaves.items()}
                yield self.decoded({role: found[name] for role, name in names.items()}, line)
                line += size

    def text_leaves(self, names: dict[str, str]) -> dict[str, int]:
        """The place in the file of each column of labels that holds text."""
        paths = [column.path for column in self.footer.schema]
        kinds = {
            name: self.schema.field(name).type
            for role, name in names.items()
            if role not in (*WEIGHT_ROLES, "direction") and paths.count(name) == 1
        }
        return {
            name: paths.index(name)
            for name, kind in kinds.items()
            if arrow.is_text(kind.value_type if pa.types.is_dictionary(kind) else kind)
        }

    def decoded(self, columns: dict[str, Any], line: int) -> Batch:
        for role, column in columns.items():
            if not isinstance(column, Chunk) and column.null_count and role != "direction":
                self.refuse_empty(role, line + column.is_null().to_pylist().index(True))
        weights = {role: columns.pop(role) for role in WEIGHT_ROLES if role in columns}
        found, heap = arrow.tokens_of(list(columns.values()))
        for (role, column), packed in zip(columns.items(), found, strict=True):
            if role != "direction" and not packed.all():
                row = line + int(packed.argmin())
                if not isinstance(column, Chunk) and pa.types.is_floating(column.type):
                    self.refuse_empty(role, row)
                self.first_blank = self.first_blank or row
        offsets, directives = np.arange(found.shape[1], dtype=np.int32), np.empty((0, 3), np.int32)
        block = Block(b"", line)
        cells = Cells(self.source.name, block, found.T, heap, offsets, directives, 0, _SOUND)
        return cells, {role: arrow.weights_of(column) for role, column in weights.items()}

    def refuse_empty(self, role: str, row: int) -> None:
        raise self.source.error(f"the column for {role} is empty in row {row:,}", _FILL_IT, row)


def _ahead(batches: Iterator[Batch], rows: int, threads: int) -> Iterator[Batch]:
    """One thread decodes the batches in order, while the caller numbers their labels."""
    with Pool(1) as pool:
        small = rows <= _BATCH_ROWS or threads == 1
        for batch in pool.map(lambda _: next(batches, None), range(rows), small=small):
            if batch is None:
                return
            yield batch


def _joined(column: Any) -> Any:
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _repeats(texts: Column) -> bool:
    """Whether a column is better read as a dictionary: it has few values, or long ones."""
    few = len(texts) == _SAMPLE_ROWS and len(set(texts)) < _SAMPLE_ROWS // 4
    return few or max(map(len, texts), default=0) > _LONG_TEXT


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
        remedy = "Copy it again, or give --format edgelist if it is text"
        raise source.error(cause, remedy) from None
