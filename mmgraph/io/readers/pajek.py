"""Pajek, whose relations are modes, and Infomap, which adds sections for layers to it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from mmgraph.errors import warn
from mmgraph.intake.messages import quoted
from mmgraph.intake.request import ONE_MODE
from mmgraph.io.merging import merge_tables
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.attributes import EdgeAttributes, with_attributes
from mmgraph.io.readers.collect import (
    UNIT,
    Collector,
    absent,
    check_promise,
    distinct,
    numbers_as_labels,
    refuse_columns,
    renumbered,
    require_names,
)
from mmgraph.io.readers.edgelist import read_edge_list
from mmgraph.io.readers.pajek_words import DRAWING, TrailingWords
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
from mmgraph.io.text.cells import Cells, Shape, read_cells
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
_PAIRS = Shape((0, 1, 2, 3), rest=3, remedy="Write it as `u v [weight]`")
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
    return _read_networks(source, options, infomap=False)


def read_infomap(source: Source, options: ReadOptions) -> EdgeTable:
    if not re.search(r"(?m)^[ \t]*+\*", source.head):
        return read_edge_list(source, options, ONE_MODE)
    return _read_networks(source, options, infomap=True)


def _read_networks(source: Source, options: ReadOptions, infomap: bool) -> EdgeTable:
    """Each network of a project is a mode, or has modes of its own."""
    if infomap or (options.columns and options.columns.positions):
        refuse_columns(source, options, "Infomap" if infomap else "Pajek")
    networks, skipping = [_Network(source, options, infomap)], False
    for heading, blocks in sections(source, b"*"):
        parts = re.match(_HEADING, heading.text)
        kind, relation, rest = parts.groups("") if parts else ("", "", "")
        kind = kind.lower()
        skipping = kind != "network" and (skipping or kind in _NOT_GRAPHS)
        if kind == "network" and networks[-1].vertices:
            networks[-1].check_whole()
            held = sum(network.edges.count for network in networks)
            networks[-1].edges.require(sum(network.n for network in networks), held, heading.number)
            networks.append(_Network(source, options, infomap))
        if not skipping:
            networks[-1].section(heading, kind, relation, rest, blocks)
    networks[-1].check_whole()
    if len(networks) == 1:
        return networks[0].table(options.default_mode)
    numbers = range(1, len(networks) + 1)
    titles = [network.title or str(at) for at, network in zip(numbers, networks, strict=True)]
    tables = []
    for network, title in zip(
        networks, distinct(titles, numbers, source.name, "networks"), strict=True
    ):
        table = network.table(title)
        modes = [mode if mode == title else f"{title}: {mode}" for mode in table.modes]
        tables.append(replace(table, modes=modes))
    table = merge_tables(tables, options)
    if any(len(part.labels) != len(table.labels) for part in tables):
        source.place.warn(
            f"its {len(tables)} networks are read as modes, though their vertices differ",
            "Those with the same label are one. Keep some networks with --modes",
        )
    return replace(table, origins=(table.origins[0] | {"networks": len(tables)},))


class _Network:
    def __init__(self, source: Source, options: ReadOptions, infomap: bool) -> None:
        self.source = source
        self.edges = Collector(source, options)
        self.infomap = infomap
        self.vertices: Line | None = None
        #: What ``*Vertices`` declares: all the vertices, and those on the first of two sides.
        self.n = self.first_side = 0
        self.names: dict[int, str] = {}
        self.relations: dict[int, str] = {}
        self.ends_of_crossings: list[Ids] = []
        self.title = ""
        self.kinds: set[str] = set()
        self.attributes = TrailingWords()

    def section(
        self, heading: Line, kind: str, relation: str, rest: str, blocks: Iterator[Block]
    ) -> None:
        if kind == "vertices" and self.vertices:
            cause = "a second network starts here"
            raise self.source.error(cause, "Put `*Network NAME` above each", heading.number)
        self.kinds.add(kind)
        if kind == "network":
            self.title = re.sub(r"(?i)\.net\b.*", "", unescaped(rest.strip(' "')))
        if not heading.text or kind == "network":
            self.preface(blocks)
        elif kind == "vertices":
            self.vertex_lines(heading, rest, blocks)
        else:
            self.edge_section(heading, kind, relation, rest, blocks)

    def check_whole(self) -> None:
        if self.vertices and self.names and self.kinds <= {"", "network", "vertices"}:
            check_promise(self.source, len(self.names), self.n, "vertices", self.vertices.number)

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
        blocks = map(_without_remarks, blocks)
        if kind in ("arcs", "edges", "links", "bipartite"):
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
        self.infomap |= kind in ("links", "bipartite")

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
        drawing = Labels.of(DRAWING).tokens
        for cells in read_cells(self.source, [block], _PAIRS, 1):
            drawn = np.isin(cells.tokens[:, 2], drawing)
            if (more := drawn | ~absent(cells.column(3))).any():
                self.attributes.add(
                    some_rows(cells, more), np.flatnonzero(more) + self.edges.count, drawn[more]
                )
                require_names(
                    len(self.attributes.items), self.source.name, self.edges.options.budget
                )
            cells.tokens[drawn, 2] = UNIT
            self.edges.add_pairs(cells, *self.id_range(), keys[cells.offsets], directed)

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

    def table(self, default: str) -> EdgeTable:
        direction = "undirected unless --directed is given; Infomap does not say"
        table = self.edges.table((), direction=self.infomap and direction)
        if self.infomap and table.weights and not table.weights.values.all():
            self.source.place.warn(
                "a link of weight 0 is read as an edge of length 0, though Infomap drops it",
                "Remove such links if they are no edges",
            )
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
            require_names(len(ids), self.source.name, self.edges.options.budget)
            names = [self.names.get(key) or str(key) for key in ids.tolist()]
            labels = distinct(names, labels, self.source.name, "vertices")
        keys, (mode_ids, _) = renumbered(0, table.mode_ids, as_ids(list(self.relations)))
        relations = [key - 1 if key else "no relation" for key in keys.tolist()]
        modes = [
            self.relations.get(key) or (str(key - 1) if key else default) for key in keys.tolist()
        ]
        modes = distinct(modes, relations, self.source.name, "relations") or [default]
        table = replace(
            table, labels=labels, modes=modes, tails=tails, heads=heads, mode_ids=mode_ids
        )
        options = self.edges.options
        if len(self.attributes.items) == 1 and not (options.columns and not options.several):
            return table
        numbers = self.attributes.numbers(self.edges.count)
        numbers = np.concatenate([numbers, numbers[self.edges.mirrored]])
        attributes = EdgeAttributes(self.attributes.items, self.attributes.lines, numbers)
        options = options._replace(several=options.several or len(modes) > 1)
        has_lengths = table.weights and (table.weights.values != 10**table.weights.scale).any()
        if has_lengths and "weight" not in options.request().columns.names:
            options = options._replace(unweighted=True)
        return with_attributes(table, attributes, self.source.place, options)


def _without_remarks(block: Block) -> Block:
    """Infomap skips what follows a # after a link. Pajek has one only in quotes, or in a colour."""
    if b"#" not in block.text:
        return block
    return Block(re.sub(rb"(?m)^([-+.eE\d \t]*+)#.*", rb"\1", block.text), block.line)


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
