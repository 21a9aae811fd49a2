"""The files of an archive, or the sheets of a workbook, as one graph."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from mmgraph.errors import InputError, did_you_mean
from mmgraph.intake.messages import Place, listed, quoted
from mmgraph.intake.roles import lists_vertices
from mmgraph.intake.values import Fields, is_number
from mmgraph.io.formats import is_configuration
from mmgraph.io.options import ReadOptions
from mmgraph.io.pieces import read_files
from mmgraph.io.side_tables import first_rows, rows_of
from mmgraph.io.text.decoding import PARQUET_START, ZIP_STARTS
from mmgraph.io.text.source import Folder, Source, plain_name
from mmgraph.storage.table import EdgeTable

Reader = Callable[[Source, ReadOptions], EdgeTable]
Joiner = Callable[[list[str], Callable[[int, ReadOptions], EdgeTable], ReadOptions], EdgeTable]

_PAPERWORK = (
    r"(?i)(read ?me|licen[cs]e|copying|changelog)([._ -].*)?|gprops\.csv|thumbs\.db|desktop\.ini|"
    r".*\.(md|rst|pdf|html?|docx?|bib|cff|png|jpe?g|svg|py|r|clu|vec|nam|crc)"
)
# Such a name could be a mode's, too.
_NOTES = r"(?i)(notes?|about|metadata)(\.\w+)?|(meta|ent)\..*"
_VERTICES = r"(?i)(.*[._ -])?(nodes?|vertices|vertex)[_ -]?(list|table|attributes)?(\.\w+)?"
_COMPANION = r".*_(nodes|layers|layout)\.txt"
_FEW_ROWS = 4


def read_parts(
    folder: Folder,
    options: ReadOptions,
    read: Reader,
    together: Joiner = read_files,
) -> EdgeTable:
    """Each part that holds edges is read as one of several files is."""
    parts, vertex_lists = _chosen(folder, options.part)
    #: The parts whose rows name no modes, and so may be any two columns.
    plain: dict[str, EdgeTable] = {}

    def read_part(place: int, own: ReadOptions) -> EdgeTable:
        with folder.open(parts[place]) as source:
            try:
                table = read(source, own._replace(part=None))
            except InputError as error:
                if len(parts) == 1:
                    raise
                example = quoted(folder.name_of(parts[place - 1]))
                remedy = f"{error.remedy}. To read only some parts, name each, as in {example}"
                raise type(error)(error.cause, remedy, error.file, error.line) from None
        if own.several and list(table.modes) == [own.default_mode]:
            plain[parts[place]] = table
        return table

    table = together(parts, read_part, options)
    for part, reason in _strays(plain, table):
        other = parts[part == parts[0]]
        Place(folder.name_of(part)).warn(
            f"this part is read as a mode, though {reason}",
            f"If it holds no edges, name the parts that do, as in {quoted(folder.name_of(other))}",
        )
    for part in vertex_lists:
        with folder.open(part) as source:
            table = _with_vertices(table, source, options)
    return table


def _strays(plain: dict[str, EdgeTable], whole: EdgeTable) -> Iterator[tuple[str, str]]:
    """A summary, or a table of the vertices' classes, has the shape of an edge list too."""
    if not plain or len(whole.modes) < 2:
        return
    owners = np.empty(len(whole.labels), np.int32)
    owners[whole.tails], owners[whole.heads] = whole.mode_ids, whole.mode_ids
    is_linked = np.zeros(len(whole.modes), np.bool_)
    for ends in (whole.tails, whole.heads):
        shared = np.flatnonzero(owners[ends] != whole.mode_ids)
        is_linked[whole.mode_ids[shared]] = is_linked[owners[ends[shared]]] = True
    apart = {whole.modes[at] for at in np.flatnonzero(~is_linked).tolist()}
    if not is_linked.any():
        # Then the largest is taken to be the graph.
        apart.remove(whole.modes[int(np.bincount(whole.mode_ids, minlength=1).argmax())])
    for part, table in plain.items():
        if len(table.tails) > 1 and table.modes[0] in apart:
            yield part, "it shares no vertex with the others"
        elif _gives_classes(table, whole):
            yield part, "it gives each vertex one of a few values, as a table of vertices does"


def _gives_classes(table: EdgeTable, whole: EdgeTable) -> bool:
    rows = len(table.tails)
    if rows < _FEW_ROWS or len(table.labels) < len(whole.labels):
        return False
    firsts, seconds = (np.count_nonzero(np.bincount(ends)) for ends in (table.tails, table.heads))
    if firsts < rows or 2 * seconds > rows:
        return False
    # In a tree, the root is a vertex that has no row of its own.
    others = whole.mode_ids != whole.modes.index(table.modes[0])
    linked = np.concatenate([whole.tails[others], whole.heads[others]])
    return bool(np.isin(linked, whole.tails[~others]).all())


def _chosen(folder: Folder, wanted: str | None) -> tuple[list[str], list[str]]:
    """The parts that hold edges, and those that list vertices."""
    members = folder.members()
    if wanted in members:
        return [wanted], []
    if wanted is not None:
        if not (inside := [name for name in members if name.startswith(f"{wanted}/")]):
            remedy = f"{did_you_mean(wanted, members)} Its parts are {listed(members)}".lstrip()
            raise InputError(f"it has no part named {quoted(wanted)}", remedy, folder.name)
        members = inside
    parts = [name for name in members if not re.fullmatch(_PAPERWORK, plain_name(name))] or members
    if any(plain_name(name).endswith(".edges") for name in parts):
        kinds = {name: "names" for name in parts if re.fullmatch(_COMPANION, plain_name(name))}
    else:
        kinds = {}
    kinds |= {
        name: _kind(folder, name) if parts[1:] else "edges" for name in parts if name not in kinds
    }
    found = {kind: [name for name in parts if kinds[name] == kind] for kind in kinds.values()}
    if "configuration" in found:
        return found["configuration"], []
    if "edges" not in found:
        cause = f"none of its parts ({listed(members) or 'it has none'}) holds edges"
        raise InputError(cause, "Check that this is the right file", folder.name)
    if "notes" in found:
        Place(folder.name).warn(
            f"left out {listed(found['notes'])} as notes, with no edges",
            f"To confirm, name each part, as in {quoted(folder.name_of(found['edges'][0]))}",
        )
    return found["edges"], found.get("vertices", [])


def _kind(folder: Folder, part: str) -> str:
    if re.fullmatch(_NOTES, plain_name(part)):
        return "notes"
    with folder.open(part) as source:
        if source.start.startswith((*ZIP_STARTS, PARQUET_START)):
            return "edges"
        if is_configuration(source):
            return "configuration"
        rows = first_rows(source)
    if not source.head.strip():
        return "empty"
    if re.fullmatch(_VERTICES, plain_name(part)):
        return "vertices"
    if rows and rows[0] and lists_vertices(Fields.of_rows(rows[0], rows[1:], whole=False)):
        return "vertices"
    is_table = source.separator is not None
    return "notes" if is_table and rows and max(map(len, rows)) < 2 else "edges"


def _with_vertices(table: EdgeTable, source: Source, options: ReadOptions) -> EdgeTable:
    """A column that has all the vertices of the edges may have some that have no edge, too."""
    rows = [row for _, row in rows_of(source, options.budget)]
    known = set(table.labels)
    commented = source.head.lstrip().startswith(("#", "%"))
    has_header = bool(rows) and not commented and not any(map(is_number, rows[0][:1]))
    for place in range(len(rows[0]) if rows else 0):
        cells = [row[place] for row in rows if place < len(row) and row[place]]
        if known <= set(cells):
            names = dict.fromkeys(cells[has_header:])
            return replace(table, labels=[*table.labels, *(n for n in names if n not in known)])
    source.place.warn(
        "this list of vertices is left out, since none of its columns has all that the edges name",
        "Check that they belong together, or name the part that holds the edges",
    )
    return table
