"""De Domenico's ``.edges``, and muxViz's extended lists and configurations, with their names."""

import math
import os
import re
from array import array
from collections.abc import Hashable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

import numpy as np

from mmgraph.errors import warn
from mmgraph.intake.messages import quoted
from mmgraph.intake.request import ONE_MODE, Layouts
from mmgraph.io.merging import read_as_modes
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import distinct, require_names
from mmgraph.io.readers.edgelist import read_edge_list
from mmgraph.io.readers.edgelist.sample import split
from mmgraph.io.readers.walking import lines_of
from mmgraph.io.side_tables import rows_of
from mmgraph.io.text.labels import Numbering
from mmgraph.io.text.source import PACKINGS, Source
from mmgraph.storage.arrays import Ids
from mmgraph.storage.table import EdgeTable

NODES, LAYERS = "_nodes.txt", "_layers.txt"
_AXES = (("long", "lat"), ("lon", "lat"), ("x", "y"))
_EXTENDED = {4: "u mode v head_mode", 5: "u mode v head_mode weight"}
_MULTIPLEX = ONE_MODE | {4: "mode u v weight", 5: _EXTENDED[5]}


def read_edges(source: Source, options: ReadOptions) -> EdgeTable:
    head = source.head
    return _with_names(read_edge_list(source, options, _MULTIPLEX), source, options, head)


def read_muxviz(source: Source, options: ReadOptions) -> EdgeTable:
    head = source.head
    return _with_names(read_edge_list(source, options, _EXTENDED), source, options, head)


def read_configuration(source: Source, options: ReadOptions) -> EdgeTable:
    """Rows ``edges;label;layout`` for each layer, or one row ``extended list;layers;layout``."""
    if options.columns and not options.several:
        return read_edge_list(source, options)
    rows = rows_of(source, options.budget)
    for line, cells in rows:
        if not 2 <= len(cells) <= 3 or not all(cells):
            cause = "the row of the muxViz configuration is not `edges;label;layout`"
            raise source.error(cause, "Mend it, or give --format edgelist", line)
    if not rows:
        raise source.error("the muxViz configuration lists no file", "Check that it is whole")

    def listed_file(row: int, column: int) -> AbstractContextManager[Source]:
        line, cells = rows[row]
        return _listed_file(source, cells[column], line)

    def read_layer(row: int, own: ReadOptions, layouts: Layouts = ONE_MODE) -> EdgeTable:
        with listed_file(row, 0) as opened:
            table = read_edge_list(opened, own, layouts)
        if len(rows[row][1]) > 2:
            with listed_file(row, 2) as layout:
                table = _with_nodes(table, layout, options)
        facts = opened.facts() | {"configuration": source.name} | _direction(options)
        return replace(table, origins=(facts | table.origins[0],))

    labels = [cells[1] for _, cells in rows]
    if len(rows) > 1 or not re.search(r"(?i)\.(txt|csv|tsv|dat)$", labels[0]):
        modes = distinct(labels, range(1, len(rows) + 1), source.name, "layers")
        return read_as_modes(modes, read_layer, options._replace(default_mode=modes[0]))
    table = read_layer(0, options, _EXTENDED)
    with listed_file(0, 1) as layers:
        return _with_layers(table, layers, options)


def _listed_file(source: Source, path: str, line: int) -> AbstractContextManager[Source]:
    """Paths start at muxViz's own folder, so ever shorter ones are tried. None leads outside."""
    parts = [part for part in re.split(r"[/\\]", path) if part not in ("", ".", "..")]
    for member in ("/".join(parts[start:]) for start in range(len(parts))):
        if source.folder and source.folder.has(member):
            return source.folder.open(member)
    cause = f"the muxViz configuration lists {quoted(path)}, which is not in its folder"
    raise source.error(cause, "Put that file beside it, and name the configuration by path", line)


def _with_names(table: EdgeTable, source: Source, options: ReadOptions, head: str) -> EdgeTable:
    if not re.search(r"(?m)^#\s*mmgraph:\s*(un)?directed", head):
        table = replace(table, origins=(table.origins[0] | _direction(options),))
    if companion := _companion(source, NODES, "_layout.txt"):
        with companion as nodes:
            table = _with_nodes(table, nodes, options)
    has_modes = "mode" in table.origins[0]["columns"] or not len(table.tails)
    if has_modes and (companion := _companion(source, LAYERS)):
        with companion as layers:
            table = _with_layers(table, layers, options)
    return table


def _direction(options: ReadOptions) -> dict[str, str]:
    unsaid = {"direction": "undirected unless --directed is given; the format does not say"}
    return unsaid if options.directed is None else {}


def _with_nodes(table: EdgeTable, nodes: Source, options: ReadOptions) -> EdgeTable:
    places = array("d")
    labels, new = _renamed(table.labels, _names_in(nodes, options, places), nodes.name, "vertices")
    # The listed vertices come first, in their order, unless edges that use names merged some.
    if 0 < len(places) <= 2 * len(labels):
        coordinates = np.full((len(labels), 2), np.nan)
        coordinates.flat[: len(places)] = places
        table = replace(table, coordinates=coordinates)
    ends = {end: new[getattr(table, end)] for end in ("tails", "heads", "sources", "targets")}
    origins = (table.origins[0] | {"nodes_file": nodes.name},)
    return replace(table, labels=labels, origins=origins, **ends)


def _with_layers(table: EdgeTable, layers: Source, options: ReadOptions) -> EdgeTable:
    modes, new = _renamed(table.modes, _names_in(layers, options), layers.name, "layers")
    origins = (table.origins[0] | {"layers_file": layers.name},)
    return replace(table, modes=modes, mode_ids=new[table.mode_ids], origins=origins)


def _companion(source: Source, *endings: str) -> AbstractContextManager[Source] | None:
    """For ``x_multiplex.edges``: ``x_multiplex_nodes.txt``, or else ``x_nodes.txt``."""
    if source.folder is None:
        return None
    stem = os.path.splitext(source.file_name)[0]
    members = (
        name + ending + packing
        for name in (stem, re.sub(r"(?i)[_-]multi(plex|layer)$", "", stem))
        for ending in endings
        for packing in ("", *PACKINGS)
    )
    member = next(filter(source.folder.has, members), None)
    return None if member is None else source.folder.open(member)


def _names_in(
    source: Source, options: ReadOptions, places: "array[float] | None" = None
) -> dict[str, str]:
    """Each id's name, from a header such as ``nodeID nodeLabel nodeLat`` in any order.

    ``places`` gets two coordinates for each, if there are columns for them.
    """
    names: dict[str, str] = {}
    columns: list[str] = []
    for number, text in lines_of(source.blocks()):
        if not columns:
            if text[0] in "#%":
                continue
            separator = next((mark for mark in "\t;," if mark in text), " ")
            columns = [_role(cell) for cell in split(text, separator)]
            axes = _axes(columns)
            if "id" in columns or "label" in columns:
                continue
            if not (headless := re.match(r"\d+([ \t;,]|$)", text)):
                cause = f"the header {quoted(text)} has no column of ids or labels"
                raise source.error(cause, "Name them nodeID and nodeLabel", number)
            columns, separator = ["id", "label"], headless[1] or " "
        row = _row(text, separator, columns)
        key = row.get("id", "") if "id" in columns else str(len(names) + 1)
        if not key or key in names:
            cause = f"the id {quoted(key)} is listed twice" if key else "the row has no id"
            raise source.error(cause, "Give each row an id of its own", number)
        names[key] = row.get("label", key)
        if places is not None and axes:
            places.extend(_position(row, axes))
        if not len(names) % 2**14:
            require_names(len(names), source.name, options.budget)
    return names


def _axes(columns: list[str]) -> tuple[str, str] | None:
    return next((axes for axes in _AXES if axes[0] in columns and axes[1] in columns), None)


def _position(row: dict[str, str], axes: tuple[str, str]) -> tuple[float, float]:
    try:
        x, y = (float(row[axis]) for axis in axes)
    except (KeyError, ValueError):
        return math.nan, math.nan
    return (x, y) if math.isfinite(x + y) else (math.nan, math.nan)


def _role(name: str) -> str:
    word = re.sub(r"^(node|layer)_?", "", name.lower())
    return "label" if word == "name" else word


def _row(text: str, separator: str, columns: list[str]) -> dict[str, str]:
    """A row with too many cells has a label with spaces and no quotes."""
    plain = separator == " " and '"' not in text and text.isprintable()
    cells = text.split() if plain else split(text, separator)
    if (extra := len(cells) - len(columns)) > 0 and "label" in columns:
        label = slice(columns.index("label"), columns.index("label") + extra + 1)
        cells[label] = [separator.join(cells[label])]
    return dict(zip(columns, cells, strict=False))


def _renamed(
    used: Sequence[Hashable], names: dict[str, str], path: str, kind: str
) -> tuple[list[str], Ids]:
    """All the names, in the order of their file, and the new number of each id in ``used``."""
    numbering = Numbering()
    numbering.add(list(names))
    new = numbering.add(used)
    if len(numbering) > len(names) and set(used) <= set(names.values()):
        # The edges are written with the names themselves.
        return _renamed(used, {name: name for name in names.values()}, path, kind)
    ids = numbering.labels()
    if unlisted := ids[len(names) :]:
        warn(
            f"{path}: the edges use ids that are not listed here, such as {quoted(unlisted[0])}, "
            f"and {len(unlisted):,} in all. They keep their ids; check that the files belong "
            "together, and count from the same number."
        )
    return distinct([*names.values(), *unlisted], ids, path, kind), new
