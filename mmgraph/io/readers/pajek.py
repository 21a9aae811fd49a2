"""Pajek, whose relations are modes, and Infomap, which adds sections for layers to it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from mmgraph.errors import warn
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import (
    UNIT,
    Collector,
    check_promise,
    distinct,
    numbers_as_labels,
    refuse_columns,
    renumbered,
    require_names,
)
from mmgraph.io.readers.walking import (
    Line,
    counts,
    is_count,
    lines_of,
    sections,
    some_rows,
    unescaped,
    words,
)
from mmgraph.io.text.cells import Cells, Shape, quoted, read_cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.numerals import read_numerals
from mmgraph.io.text.source import Block, Source
from mmgraph.machine.limits import MAX_VERTICES
from mmgraph.storage.arrays import Ids, as_ids
from mmgraph.storage.table import EdgeTable

_COMMENTS = "%#"
_HEADING = r"\*\s*([a-zA-Z]*)\s*(?::\s*([0-9]{1,9})\b)?\s*(.*)"
# A label whose quote is never closed runs to the end of the line.
_VERTEX = r"""([0-9]{1,9})(?:\s+(?:"(.*?)"(?:\s.*)?|"(.*)|(\S+).*))?"""
_RELATION_PREFIX = rb"[ \t]*([0-9]{1,9})[ \t]*:"
# Where the weight is left out, one of these drawing options may stand in its place.
_DRAWING = "a a1 a2 ap b c font fos h1 h2 k1 k2 l la lc lp lphi lr p s w"
_PAIRS = Shape((0, 1, 2), rest=3, remedy="Write it as `u v [weight]`")
_INTRA = Shape((1, 2, 3, 0), least=3, most=4, remedy="Write it as `layer u v [weight]`")
_INTER = Shape((1,), least=3, most=4, remedy="Write it as `layer u layer [weight]`")
_MULTILAYER = Shape(
    (1, 3, 4, 0, 2), least=4, most=5, remedy="Write it as `layer u layer v [weight]`"
)
# A project file goes on with data about the vertices.
_NOT_GRAPHS = ("partition", "vector", "permutation", "cluster", "hierarchy")
#: Relation r has the key r + 1, so that edges outside every relation have one too.
_NO_RELATION = 0


def read_pajek(source: Source, options: ReadOptions) -> EdgeTable:
    return _Reader(source, options, infomap=False).read()


def read_infomap(source: Source, options: ReadOptions) -> EdgeTable:
    return _Reader(source, options, infomap=True).read()


class _Reader:
    def __init__(self, source: Source, options: ReadOptions, infomap: bool) -> None:
        refuse_columns(source, options, "Infomap" if infomap else "Pajek")
        self.source = source
        self.edges = Collector(source, options)
        self.infomap = infomap
        self.vertices: Line | None = None
        #: What ``*Vertices`` declares: all the vertices, and those on the first of two sides.
        self.n = self.first_side = 0
        self.names: dict[int, str] = {}
        self.relations: dict[int, str] = {}
        self.ends_of_crossings: list[Ids] = []

    def read(self) -> EdgeTable:
        kinds, skipping = set(), False
        for heading, blocks in sections(self.source, b"*"):
            parts = re.match(_HEADING, heading.text)
            kind, relation, rest = parts.groups("") if parts else ("", "", "")
            kind = kind.lower()
            skipping = kind != "network" and (skipping or kind in _NOT_GRAPHS)
            if skipping:
                continue
            if kind in ("network", "vertices") and self.vertices:
                cause = "a second network starts here"
                raise self.source.error(cause, "Save each in a file of its own", heading.number)
            kinds.add(kind)
            if not parts or kind == "network":
                self.preface(blocks)
            elif kind == "vertices":
                self.vertex_lines(heading, rest, blocks)
            else:
                self.edge_section(heading, kind, relation, rest, blocks)
        if self.vertices and self.names and kinds <= {"", "network", "vertices"}:
            check_promise(self.source, len(self.names), self.n, "vertices", self.vertices.number)
        return self.table()

    def preface(self, blocks: Iterator[Block]) -> None:
        for number, text in lines_of(blocks):
            if re.match(r"\d+\s+\d+\s*(\s[-+.\d]|$)", text):
                cause = f"the row {quoted(text)} comes before any heading that says what it is"
                remedy = "Put *Edges, *Arcs or *Multilayer above it, or give --format edgelist"
                raise self.source.error(cause, remedy, number)

    def vertex_lines(self, heading: Line, rest: str, blocks: Iterator[Block]) -> None:
        self.vertices = heading
        given = re.split("[%#]", rest)[0].split()
        self.n, self.first_side, *_ = *counts(self.source, heading, given, "[n] [first]"), 0, 0
        self.edges.require(self.n, 0, heading.number)
        vertex = re.compile(_VERTEX)
        for number, text in lines_of(blocks):
            if text[0] in _COMMENTS:
                continue
            if not (found := vertex.fullmatch(text)):
                cause = f'{quoted(text)} is not a vertex line `id "label"`'
                raise self.source.error(cause, "Mend it, or put a heading above it", number)
            if (key := int(found[1])) in self.names or 0 < self.n == len(self.names):
                cause = f"vertex {key} is listed twice, or is one more than the header declares"
                raise self.source.error(cause, "Mend it, or put a heading above it", number)
            self.names[key] = unescaped(found[2] or found[3] or found[4] or "")

    def edge_section(
        self, heading: Line, kind: str, relation: str, rest: str, blocks: Iterator[Block]
    ) -> None:
        key, before = int(relation) + 1 if relation else _NO_RELATION, self.edges.count
        if relation or rest.startswith('"'):
            name = re.match(r'"(.*)"|[^%]*', rest)
            title = (name[1] or name[0].strip(' "')) if name else ""
            key = key or self.relation_named(title)
            self.relations[key] = self.relations.get(key) or unescaped(title)
        if kind in ("arcs", "edges", "links"):
            for block in blocks:
                self.pairs(block, key, kind == "arcs")
        elif kind in ("arcslist", "edgeslist"):
            for block in blocks:
                self.lists(block, key, kind == "arcslist")
        elif kind == "matrix":
            self.matrix(heading, blocks, key)
        elif kind in ("multilayer", "multiplex", "intra", "inter"):
            self.layers(kind, blocks)
        else:
            cause = f"the section {quoted(heading.text)} is not known"
            raise self.source.error(cause, "Remove it, or mend its heading", heading.number)
        if kind in ("arcs", "edges", "links") and not relation and is_count(rest):
            check_promise(self.source, self.edges.count - before, int(rest), kind, heading.number)
        self.infomap |= kind == "links"

    def relation_named(self, title: str) -> int:
        """A relation with a name and no number gets a key above all numbers."""
        known = (key for key, name in self.relations.items() if name == title)
        return next(known, MAX_VERTICES - len(self.relations))

    def id_range(self) -> tuple[int, int]:
        """Pajek numbers its vertices from 1 to n. Infomap takes any numbers."""
        free = self.infomap or not self.n or 0 in self.names
        return (0, MAX_VERTICES) if free else (1, self.n)

    def pairs(self, block: Block, key: int, directed: bool) -> None:
        block, keys = _without_prefixes(block, key)
        drawing = Labels.of(_DRAWING.split()).tokens
        for cells in read_cells(self.source, [block], _PAIRS, 1):
            cells.tokens[np.isin(cells.tokens[:, 2], drawing), 2] = UNIT
            self.edges.add_pairs(cells, *self.id_range(), keys[cells.offsets], directed)
        if (b"mode" in block.text or b"layer" in block.text) and (
            found := re.search(rb"(?m)^\d+ \d+ \S+ (?:.* )?(mode|layer) ", block.text)
        ):
            raise self.source.error(
                f"the edge has the attribute {found[1].decode()}, but Pajek's modes are relations",
                "Save the graph as GraphML or GML, which keep attributes",
                block.after(found.start()).line,
            )

    def lists(self, block: Block, key: int, directed: bool) -> None:
        block, keys = _without_prefixes(block, key)
        cells, _ = words(self.source, block, _COMMENTS.encode())
        ids = cells.integers(0, *self.id_range(), "the vertex")
        first = np.diff(cells.offsets, prepend=-1) > 0
        owners = ids[first][np.cumsum(first) - 1]
        self.edges.add(owners[~first], ids[~first], keys[cells.offsets[~first]], directed)

    def matrix(self, heading: Line, blocks: Iterator[Block], key: int) -> None:
        """With two sides, the rows are the first and the columns the second."""
        rows, columns, seen = self.first_side or self.n, self.n - self.first_side, 0
        for block in blocks:
            cells, _ = words(self.source, block, _COMMENTS.encode())
            values, scales, _ = read_numerals(cells.column(0))
            places = np.flatnonzero(filled := (values != 0) | (scales < 0)) + seen
            seen += len(cells)
            if columns > 0 and seen <= rows * columns:
                entries = some_rows(cells, filled)
                tails, heads = places // columns + 1, places % columns + 1 + self.first_side
                directed = not self.first_side
                self.edges.add(tails, heads, key, directed, entries.column(0), entries.line)
        if seen != rows * columns:
            cause = f"the matrix should hold {rows:,} x {columns:,} numbers, but holds {seen:,}"
            raise self.source.error(cause, "Mend it, or the counts of *Vertices", heading.number)

    def layers(self, kind: str, blocks: Iterator[Block]) -> None:
        self.infomap = True
        shape = {"intra": _INTRA, "inter": _INTER}.get(kind, _MULTILAYER)
        for cells in read_cells(self.source, blocks, shape, self.edges.options.threads):
            if kind == "inter":
                self.cross(cells, 1)
                continue
            layers = [
                cells.integers(column, 0, MAX_VERTICES // 2, "the layer") + 1
                for column in range(3, len(shape.columns))
            ]
            inside = layers[0] == layers[-1]
            self.cross(some_rows(cells, ~inside), 2)
            self.edges.add_pairs(
                some_rows(cells, inside), *self.id_range(), layers[0][inside], False
            )

    def cross(self, cells: Cells, ends: int) -> None:
        self.edges.crossing += len(cells)
        for end in range(ends):
            self.ends_of_crossings.append(cells.integers(end, *self.id_range(), "the vertex"))

    def table(self) -> EdgeTable:
        direction = "undirected unless --directed is given; Infomap does not say"
        table = self.edges.table((), direction=self.infomap and direction)
        ids, (tails, heads, *_) = renumbered(
            self.n, table.tails, table.heads, as_ids(list(self.names)), *self.ends_of_crossings
        )
        if self.vertices and self.n and len(ids) != self.n:
            warn(
                f"{self.source.name}:{self.vertices.number}: the header declares {self.n:,} "
                f"vertices, but the ids are not 1 to that. The {len(ids):,} in use are read."
            )
        labels: Any = numbers_as_labels(ids)
        if any(self.names.values()):
            require_names(len(ids), self.source, self.edges.options)
            names = [self.names.get(key) or str(key) for key in ids.tolist()]
            labels = distinct(names, labels, self.source.name, "vertices")
        keys, (mode_ids, _) = renumbered(0, table.mode_ids, as_ids(list(self.relations)))
        default = self.edges.options.default_mode
        numbers = [key - 1 if key else "no relation" for key in keys.tolist()]
        modes = [
            self.relations.get(key) or (str(key - 1) if key else default) for key in keys.tolist()
        ]
        modes = distinct(modes, numbers, self.source.name, "relations") or [default]
        return replace(
            table, labels=labels, modes=modes, tails=tails, heads=heads, mode_ids=mode_ids
        )


def _without_prefixes(block: Block, key: int) -> tuple[Block, Ids]:
    """The block, and the key of each line's relation, which a prefix ``k:`` may set."""
    keys = np.full(block.text.count(b"\n") + 1, key, np.int32)
    if b":" not in block.text:
        return block, keys
    lines, prefix = block.text.split(b"\n"), re.compile(_RELATION_PREFIX)
    for number, line in enumerate(lines):
        if found := prefix.match(line):
            keys[number], lines[number] = int(found[1]) + 1, line[found.end() :]
    return Block(b"\n".join(lines), block.line), keys
