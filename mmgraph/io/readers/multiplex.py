"""De Domenico's ``.edges`` and muxViz's extended lists, with the files of names beside them."""

import os
import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from mmgraph.errors import warn
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers import edgelist
from mmgraph.io.readers.collect import distinct, require_names
from mmgraph.io.readers.edgelist.sample import split
from mmgraph.io.readers.walking import lines_of
from mmgraph.io.text.cells import quoted
from mmgraph.io.text.labels import Numbering
from mmgraph.io.text.source import Source, open_source
from mmgraph.storage.arrays import Ids
from mmgraph.storage.table import EdgeTable

NODES, LAYERS = "_nodes.txt", "_layers.txt"
_EXTENDED = {4: "u mode v head_mode", 5: "u mode v head_mode weight"}
_SAMPLE_ROWS = 500


def read_edges(source: Source, options: ReadOptions) -> EdgeTable:
    head = source.head
    table = edgelist.read_edges(source, options)
    if table.origins[0]["columns"] == "mode,u,v,weight" and not options.columns:
        rows = [line.split() for line in head.splitlines()[:_SAMPLE_ROWS]]
        pairs = {(row[1], row[3]) for row in rows if len(row) == 4 and row[0][0] not in "#%"}
        if len(pairs) > 1 and all(second == fourth for second, fourth in pairs):
            warn(
                f"{source.name}: rows are read as `layer u v weight`, but their second and fourth "
                "columns are equal. If they are `u layer v layer`, give --format muxviz."
            )
    return _with_names(table, source, options, head)


def read_muxviz(source: Source, options: ReadOptions) -> EdgeTable:
    head = source.head
    return _with_names(edgelist.read_edge_list(source, options, _EXTENDED), source, options, head)


def _with_names(table: EdgeTable, source: Source, options: ReadOptions, head: str) -> EdgeTable:
    facts: dict[str, Any] = {}
    if not re.search(r"(?m)^#\s*mmgraph:\s*(un)?directed", head) and options.directed is None:
        facts["direction"] = "undirected unless --directed is given; the format does not say"
    if path := _companion(source, NODES, "_layout.txt"):
        labels, new = _renamed(table.labels, _names_in(path, options), path, "vertices")
        ends = {end: new[getattr(table, end)] for end in ("tails", "heads", "sources", "targets")}
        table, facts["nodes_file"] = replace(table, labels=labels, **ends), path
    has_modes = "mode" in table.origins[0]["columns"] or not len(table.tails)
    if has_modes and (path := _companion(source, LAYERS)):
        modes, new = _renamed(table.modes, _names_in(path, options), path, "layers")
        table = replace(table, modes=modes, mode_ids=new[table.mode_ids])
        facts["layers_file"] = path
    return replace(table, origins=(table.origins[0] | facts,))


def _companion(source: Source, *endings: str) -> str | None:
    """For ``x_multiplex.edges``: ``x_multiplex_nodes.txt``, or else ``x_nodes.txt``."""
    if source.path is None:
        return None
    stem = os.path.splitext(source.file_name)[0]
    paths = (
        os.path.join(os.path.dirname(source.path), name + ending + packing)
        for name in (stem, re.sub(r"(?i)[_-]multi(plex|layer)$", "", stem))
        for ending in endings
        for packing in ("", ".gz", ".bz2", ".xz")
    )
    return next(filter(os.path.isfile, paths), None)


def _names_in(path: str, options: ReadOptions) -> dict[str, str]:
    """Each id's name, from a header such as ``nodeID nodeLabel nodeLat`` in any order."""
    names: dict[str, str] = {}
    with open_source(path, options.encoding, options.budget) as source:
        columns: list[str] = []
        for number, text in lines_of(source.blocks()):
            if not columns:
                if text[0] in "#%":
                    continue
                separator = next((mark for mark in "\t;," if mark in text), " ")
                columns = [_role(cell) for cell in split(text, separator)]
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
            if not len(names) % 2**14:
                require_names(len(names), source, options)
    return names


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
