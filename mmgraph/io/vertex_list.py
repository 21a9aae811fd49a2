"""A file of vertex labels: one a line, as ``mmgraph center`` prints them, or a table's column."""

from collections.abc import Container

from mmgraph.errors import InputError, did_you_mean
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.intake import names
from mmgraph.intake.messages import quoted
from mmgraph.io.readers.edgelist.sample import unquoted
from mmgraph.io.side_tables import open_side_file, rows_of, without_row_numbers
from mmgraph.io.text.source import Input, Source
from mmgraph.machine.limits import memory_budget

Cells = list[tuple[int, str]]
"""Each with its line."""


def read_vertices(given: Input, graph: MultimodeGraph, max_memory: int | str | None) -> list[str]:
    """A line that is a label counts as it stands. Otherwise spaces and quotes around it go."""
    budget, known = memory_budget(max_memory), internals(graph).numbers
    encodings = (facts.get("encoding") or "utf" for facts in internals(graph).origins)
    encoding = next((name for name in encodings if not name.startswith("utf")), None)
    with open_side_file(given, encoding, budget) as source:
        whole = source.peek(budget)
        cells = _lines(source, known)
        if any(label not in known for _, label in cells[len(cells) > 1 :]):
            source.unread([whole])
            cells = _column(source, known, budget) or cells
    if len(cells) > 1 and cells[0][1] not in known and _is_header(source, cells[0], graph):
        cells = cells[1:]
    for line, label in cells:
        if label not in known:
            hint = did_you_mean(label, graph.labels)
            remedy = f"{hint} Write one label on each line, as the graph file spells it".lstrip()
            raise source.error(f"the graph has no vertex {quoted(label)}", remedy, line)
    if not cells:
        raise InputError("the file names no vertex", "Write one label on each line", source.name)
    return [label for _, label in cells]


def _lines(source: Source, known: Container[object]) -> Cells:
    cells = []
    for number, line in source.lines():
        text = line.strip()
        found = [label for label in (line, text, unquoted(text)) if label in known]
        if text and (found or (text[0] not in "#%" and text.strip(",;"))):
            cells.append((number, found[0] if found else unquoted(text)))
    return cells


def _column(source: Source, known: Container[object], budget: int) -> Cells:
    """The one column that holds the most labels, of a table that has others too."""
    rows = without_row_numbers(rows_of(source, budget), 1)
    width = min((len(row) for _, row in rows), default=0)
    columns = [[(line, row[place]) for line, row in rows] for place in range(width)]
    hits = [sum(label in known for _, label in column) for column in columns]
    if 2 * max(hits, default=0) < max(len(rows), 1):
        return []
    if hits.count(max(hits)) > 1:
        cause = "several columns hold labels of vertices"
        raise source.error(cause, "Write one label on each line", rows[0][0])
    return columns[hits.index(max(hits))]


def _is_header(source: Source, first: tuple[int, str], graph: MultimodeGraph) -> bool:
    """A first line that is no label, unless it is more like a slip for one."""
    line, text = first
    if names.heads_vertices(text):
        return True
    if any(map(str.isdigit, text)) or did_you_mean(text, graph.labels):
        return False
    cause = f"{quoted(text)} is not a vertex, so it is taken as a header"
    source.place.at(line).warn(cause, "If it is one, start its line with #")
    return True
