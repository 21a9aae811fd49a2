"""DIMACS: ``p sp n m`` and then ``a u v w``; also the undirected ``p edge``, and PACE's kind."""

import json
from dataclasses import replace

from mmgraph.intake.messages import quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import (
    Collector,
    check_promise,
    distinct,
    refuse_columns,
    require_names,
)
from mmgraph.io.readers.walking import Line, counts, header_line
from mmgraph.io.text.cells import Shape, read_cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.source import Source
from mmgraph.storage.table import EdgeTable

#: Opens the comments that keep what DIMACS has no place for. A key and a JSON value follow.
NOTE = "c mmgraph: "

_ARCS = Shape((1, 2, 3, 0), comments="c", least=4, most=4, remedy="Write it as `a u v weight`")
# Lines that start with n give a vertex a weight.
_EDGES = Shape((1, 2, 3, 0), comments="cn", least=3, most=4, remedy="Write it as `e u v`")
_PAIRS = Shape((0, 1), comments="c", least=2, most=2, remedy="Write it as `u v`")
_PROBLEMS = {
    "sp": ("a", _ARCS),
    **dict.fromkeys(("edge", "edges", "col"), ("e", _EDGES)),
    **dict.fromkeys(("tw", "td", "tdp", "ds", "cep", "tww"), ("", _PAIRS)),
}


def read_dimacs(source: Source, options: ReadOptions) -> EdgeTable:
    refuse_columns(source, options, "DIMACS")
    edges = Collector(source, options)
    notes: list[Line] = []

    def notice(number: int, text: str) -> None:
        if text.startswith(NOTE):
            notes.append(Line(number, text))
            if not len(notes) % 2**14:
                require_names(len(notes), source.name, options.budget)

    header = header_line(source, "c", notice)
    words = header.text.split()
    if len(words) < 2 or words[0] != "p" or words[1] not in _PROBLEMS:
        raise source.error(
            f"{quoted(header.text)} is not the header `p sp n m` or `p edge n m` of a DIMACS graph",
            "Mend it, or give --format edgelist if the file is a plain list of edges",
            header.number,
        )
    letter, shape = _PROBLEMS[words[1]]
    n, m = counts(source, header, words[2:], "vertices edges")
    edges.require(n, m, header.number)
    for cells in read_cells(source, source.blocks(), shape, options.threads):
        if letter and (other := cells.tokens[:, 3] != ord(letter)).any():
            row = int(other.argmax())
            cause = f"the line starts with {quoted(cells.column(3)[row])}, not with {letter} or c"
            raise source.error(cause, shape.remedy, cells.line(row))
        edges.add_pairs(cells, 1, n, 0, letter == "a")
    check_promise(source, edges.count, m, "edges", header.number)
    direction = "arcs are read as directed; DIMACS does not say" if letter == "a" else None
    table = edges.table(Labels.counting(1, n), first_id=1, direction=direction)
    return _with_notes(replace(table, directed=letter == "a"), source, notes)


def _with_notes(table: EdgeTable, source: Source, notes: list[Line]) -> EdgeTable:
    names = []
    for number, text in notes:
        key, _, value = text.removeprefix(NOTE).partition(" ")
        try:
            name = json.loads(value) if value.startswith('"') else None
        except ValueError:
            name = None
        if key in ("directed", "undirected") and not value:
            table = replace(table, directed=key == "directed", origins=({},))
        elif key == "mode" and name is not None:
            table = replace(table, modes=[name])
        elif key == "vertex" and name is not None:
            names.append(name)
        else:
            raise source.error(f"the comment {quoted(text)} is damaged", "Remove it", number)
    if not names:
        return table
    if len(names) != len(table.labels):
        cause = f"the comments name {len(names):,} vertices of {len(table.labels):,}"
        raise source.error(cause, f"Name them all, or remove the lines `{NOTE}vertex`")
    return replace(table, labels=distinct(names, table.labels, source.name, "vertices"))
