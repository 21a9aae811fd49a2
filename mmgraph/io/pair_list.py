"""A file of pairs of vertices: two labels a row, under a header or not."""

import unicodedata
from collections.abc import Collection, Hashable

from mmgraph.errors import InputError, did_you_mean
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.intake import names
from mmgraph.intake.messages import counted, quoted
from mmgraph.intake.values import Row, are_numbers
from mmgraph.io.side_tables import Rows, open_side_file, rows_of, without_row_numbers
from mmgraph.io.text.source import Input, Source
from mmgraph.machine.limits import memory_budget

_REMEDY = "Write a source and a target on each line, with a tab or a comma between them"


def read_pairs(
    given: Input, graph: MultimodeGraph, max_memory: int | str | None
) -> list[tuple[str, str]]:
    budget, known = memory_budget(max_memory), internals(graph).numbers
    encodings = (facts.get("encoding") or "utf" for facts in internals(graph).origins)
    encoding = next((name for name in encodings if not name.startswith("utf")), None)
    with open_side_file(given, encoding, budget) as source:
        rows = rows_of(source, budget)
    if given == "-" and any(facts.get("file") == source.name for facts in internals(graph).origins):
        cause = "the graph and the pairs cannot both come from standard input"
        raise InputError(cause, "Put one of them in a file", source.name)
    if not rows:
        raise InputError("the file names no pair", _REMEDY, source.name)
    rows, ends = _under_header(source, _without_titles(rows, known), known)

    def vertex(label: str, line: int) -> str:
        if label in known:
            return label
        # An accent may be part of its letter in one file, and follow it in the other.
        for spelling in (unicodedata.normalize("NFC", label), unicodedata.normalize("NFD", label)):
            if spelling in known:
                return spelling
        remedy = f"{did_you_mean(label, known)} Spell it as the graph file does".lstrip()
        raise source.error(f"the graph has no vertex {quoted(label)}", remedy, line)

    pairs = []
    for line, row in rows:
        if len(row) <= max(ends) or not all(row[end] for end in ends):
            cause = f"the row has {counted(sum(map(bool, row)), 'label')}, and should have 2"
            raise source.error(cause, _REMEDY, line)
        pairs.append((vertex(row[ends[0]], line), vertex(row[ends[1]], line)))
    return pairs


def _without_titles(rows: Rows, known: Collection[Hashable]) -> Rows:
    """Those are rows of one cell that is no vertex, above a header that names the ends."""
    for place, (_, row) in enumerate(rows):
        if sum(map(bool, row)) > 1 or any(cell in known for cell in row):
            return rows[place:] if names.ends_by_name(row) else rows
    return rows


def _under_header(
    source: Source, rows: Rows, known: Collection[Hashable]
) -> tuple[Rows, tuple[int, int]]:
    """The rows of pairs, and the columns of their ends."""
    line, first = rows[0]
    named = names.ends_by_name(first)
    if len(named) == 1 and not all(first[end] in known for end in named[0]):
        below = rows[1:]
        # R leaves the column of row names out of the header.
        shift = int(bool(below) and all(len(row) == len(first) + 1 for _, row in below))
        return below, (named[0][0] + shift, named[0][1] + shift)
    # A blank above row numbers shows a header, even if its names are those of vertices.
    headed = len(first) == 3 and not first[0]
    if not all(cell in known for cell in first):
        rows = without_row_numbers(rows, 2)
    line, first = rows[0]
    if wide := next((line for line, row in rows if any(row[2:])), None):
        cause = "the row has more than 2 columns, and no header says which are the ends"
        raise source.error(cause, f"{_REMEDY}; or head them source and target", wide)
    if headed:
        return rows[1:], (0, 1)
    if len(rows) > 1 and _could_be_header(first, known):
        cause = f"{quoted(' '.join(first))} names no vertex, so it is taken as a header"
        source.place.at(line).warn(cause, "If it is one, name the columns source and target")
        return rows[1:], (0, 1)
    return rows, (0, 1)


def _could_be_header(row: Row, known: Collection[Hashable]) -> bool:
    """Numbers are a mistyped pair, except the 0 and 1 with which pandas heads unnamed columns."""
    if are_numbers(row) and list(row) != ["0", "1"]:
        return False
    return not any(cell in known or did_you_mean(cell, known) for cell in row)
