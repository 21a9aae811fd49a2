"""Small tables that go with a graph, such as a list of vertices, split as edge lists are."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from mmgraph.intake.values import Row, are_row_numbers
from mmgraph.io.readers.edgelist.sample import RECORD, Sample, choose_separator, split, usual_width
from mmgraph.io.text.source import Input, Source, open_source
from mmgraph.machine.limits import require_memory

Rows = list[tuple[int, Row]]
"""Each with its line."""

# What a byte of the file takes once its cells are Python strings, at most.
_GROWTH = 30


@contextmanager
def open_side_file(given: Input, encoding: str | None, budget: int) -> Iterator[Source]:
    """``encoding`` is the graph's. What mmgraph itself prints is UTF-8, so that is tried first."""
    with open_source(given, None, budget) as source:
        file = source.as_file()
        data = file.read(budget // _GROWTH + 1)
        require_memory(_GROWTH * len(data), budget, "this list", source.name)
        try:
            data.decode()
        except UnicodeDecodeError:
            own = encoding
        else:
            own = None
        file.seek(0)
        yield Source(file, source.name, None, own, budget)


def first_rows(source: Source) -> list[Row]:
    """Consumes nothing."""
    sample = Sample(source.peek())
    return sample.rows(_separator(source, sample))


def rows_of(source: Source, budget: int) -> Rows:
    """All but comments and empty rows."""
    whole = source.peek(budget // _GROWTH + 1)
    require_memory(_GROWTH * len(whole.text), budget, "this list", source.name)
    sample = Sample(whole)
    if separator := sample.declared_separator():
        whole = sample.after(0)
    separator = separator or _separator(source, sample)
    text = whole.text.decode().replace("\r\n", "\n").replace("\r", "\n")
    rows, line, done = [], whole.line, 0
    for record in re.finditer(RECORD, text):
        line, done = line + text.count("\n", done, record.start()), record.start()
        if not record[0].lstrip().startswith(("#", "%")) and (row := split(record[0], separator)):
            rows.append((line, row))
    return rows


def without_row_numbers(rows: Rows, width: int) -> Rows:
    """R and pandas put them in front of the ``width`` columns that are expected."""
    below = [row for _, row in rows[1:]]
    if usual_width(below) <= width:
        return rows
    header, firsts = rows[0][1], [row[0] for row in below]
    unnamed = len(header) < usual_width(below)
    if unnamed or not header[0] or are_row_numbers([header[0], *firsts]):
        return [(line, row if unnamed and row is header else row[1:]) for line, row in rows]
    return rows


def _separator(source: Source, sample: Sample) -> str:
    if source.separator or not sample.records:
        return source.separator or " "
    return choose_separator(sample, None, False, source.suffix)[0]
