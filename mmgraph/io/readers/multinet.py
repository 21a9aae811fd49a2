"""multinet's ``.mpx``: comma-separated rows under ``#SECTION`` lines. Layers are modes."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

import numpy as np

from mmgraph.errors import RequestError
from mmgraph.intake.messages import quoted
from mmgraph.intake.request import Columns
from mmgraph.intake.roles import roles_of_attributes
from mmgraph.intake.values import Fields
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import UNIT, Collector, absent
from mmgraph.io.readers.walking import Line, lines_of, sections, some_rows
from mmgraph.io.text.cells import Cells, Shape, read_cells
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.io.text.source import Block, Source
from mmgraph.storage.table import EdgeTable

_SECTIONS = (
    *("TYPE", "VERSION", "LAYERS", "ACTORS", "VERTICES", "EDGES"),
    *("ACTOR ATTRIBUTES", "VERTEX ATTRIBUTES", "EDGE ATTRIBUTES"),
)
_FORMER_NAMES = {"": "EDGES", "NODES": "VERTICES", "NODE ATTRIBUTES": "VERTEX ATTRIBUTES"}
_DIRECTIONS = ("DIRECTED", "UNDIRECTED")
_SAMPLED_ROWS = 2048


def read_multinet(source: Source, options: ReadOptions) -> EdgeTable:
    if options.columns and options.columns.names.keys() != {"weight"} and not options.several:
        raise RequestError(
            f"{source.name} is read as multinet, where --columns can only name the attribute "
            "that holds the weight. Write it like weight=length, or add --format edgelist."
        )
    return _Reader(source, options).read()


class _Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self.edges = Collector(source, options)
        self.actors, self.layers = Numbering(), Numbering()
        # Declarations may follow the edges, so all sections are gathered first.
        self.sections: dict[str, list[Block]] = defaultdict(list)
        for heading, blocks in sections(source, b"#"):
            self.sections[self.section_name(heading)] += map(_without_comments, blocks)
        self.separator = self.find_separator()

    def find_separator(self) -> str:
        """multinet writes with any ``sep``. Every row of edges or of layers holds it."""
        blocks = [*self.sections["EDGES"][:2], *self.sections["LAYERS"][:2]]
        texts = [re.sub('"[^"]*"', "", text) for _, text in islice(lines_of(blocks), _SAMPLED_ROWS)]
        return max(",;\t|", key=lambda mark: sum(mark in text.strip(",;") for text in texts))

    def section_name(self, heading: Line) -> str:
        name = " ".join(re.sub("[,;]", " ", heading.text[1:]).upper().split())
        if name.startswith(("TYPE ", "VERSION ")):
            name, _, value = name.partition(" ")
            self.sections[name].append(Block(value.encode(), heading.number))
        name = _FORMER_NAMES.get(name, name)
        if name not in _SECTIONS or heading.text == "#":
            cause = f"{quoted(heading.text)} is not a section of a multinet file"
            raise self.source.error(cause, "Start a comment with --, not #", heading.number)
        return name

    def rows(self, section: str) -> Iterator[tuple[int, list[str]]]:
        for number, text in lines_of(self.sections[section]):
            try:
                cells = next(csv.reader([text], delimiter=self.separator, skipinitialspace=True))
            except csv.Error as error:
                raise self.source.error(str(error), "Shorten the row", number) from None
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                yield number, [cell.strip() for cell in cells]

    def read(self) -> EdgeTable:
        multilayer = self.is_multilayer()
        directed = self.directed_layers()
        self.actors.add([cells[0] for _, cells in self.rows("ACTORS")])
        members = [cells for _, cells in self.rows("VERTICES")]
        self.actors.add([cells[0] for cells in members])
        self.layers.add([cells[1] for cells in members if len(cells) > 1])
        own, shared = self.edge_attributes()
        declared = {name for names in (*own.values(), shared) for name in names}
        weight = (
            self.weight_attribute(own, shared, multilayer)
            if declared or self.edges.options.columns
            else None
        )
        ends = (0, 2, 1, 3) if multilayer else (0, 1, 2)
        width = len(ends) + len(shared) + max(map(len, own.values()), default=0)
        shape = Shape(
            *((*ends, *range(len(ends), width)), self.separator, "", len(ends), width),
            remedy="Declare its attributes under #EDGE ATTRIBUTES, or mend #TYPE or the row",
        )
        threads = self.edges.options.threads
        for cells in read_cells(self.source, self.sections["EDGES"], shape, threads):
            actors = _numbered(self.actors, cells, 0, 2)
            layers = _numbered(self.layers, cells, 2, len(ends))
            inside = layers[:, 0] == layers[:, -1]
            self.edges.crossing += int(np.count_nonzero(~inside))
            cells, modes = some_rows(cells, inside), layers[inside, 0]
            names = list(self.layers.labels())
            weights = None
            if weight is not None:
                lists = [[*own.get(name, ()), *shared] for name in names]
                places = [len(ends) + row.index(weight) if weight in row else 0 for row in lists]
                weights = self.weights(cells, np.array(places, int)[modes])
            arcs = np.array([name in directed for name in names], bool)[modes]
            self.edges.add(actors[inside, 0], actors[inside, 1], modes, arcs, weights, cells.line)
        return self.edges.table(
            self.actors.labels(),
            list(self.layers.labels()),
            weight_attribute=weight,
            unused_attributes=sorted(declared - {weight}),
        )

    def is_multilayer(self) -> bool:
        for number, (kind, *_) in self.rows("TYPE"):
            if kind.lower() not in ("multiplex", "multilayer"):
                cause = f"the type {quoted(kind)} is not known"
                raise self.source.error(cause, "Write multiplex or multilayer", number)
            return kind.lower() == "multilayer"
        return False

    def directed_layers(self) -> set[str]:
        """Rows are ``layer, DIRECTED``, or ``layer, layer, DIRECTED``; flags may follow."""
        directed = set()
        for number, cells in self.rows("LAYERS"):
            flags = [cell.upper() for cell in cells]
            size = next((at for at in (1, 2) if set(flags[at : at + 1]) & set(_DIRECTIONS)), 0)
            if not size and len(cells) > 1:
                cause = "the layer is neither DIRECTED nor UNDIRECTED"
                raise self.source.error(cause, "Write it as `name, UNDIRECTED`", number)
            self.layers.add(cells[: size or 1])
            if size and cells[0] == cells[size - 1] and flags[size] == "DIRECTED":
                directed.add(cells[0])
        return directed

    def edge_attributes(self) -> tuple[dict[str, list[str]], list[str]]:
        """Those of single layers, whose values come first in a row, and those of all layers."""
        own: dict[str, list[str]] = {}
        shared = []
        for number, cells in self.rows("EDGE ATTRIBUTES"):
            if len(cells) == 2:
                shared.append(cells[0])
            elif len(cells) == 3:
                own.setdefault(cells[0], []).append(cells[1])
            elif len(cells) == 4:
                # For a pair of layers. Those of links between layers only widen the rows.
                pair = cells[0] if cells[0] == cells[1] else f"{cells[0]}\n{cells[1]}"
                own.setdefault(pair, []).append(cells[2])
            else:
                cause = "the attribute is not declared as `name, type` or `layer, name, type`"
                raise self.source.error(cause, "Mend the row", number)
        return own, shared

    def weight_attribute(
        self, own: dict[str, list[str]], shared: list[str], multilayer: bool
    ) -> str | None:
        rows = [cells for _, cells in islice(self.rows("EDGES"), _SAMPLED_ROWS) if len(cells) > 2]
        layer, head = (1, 2) if multilayer else (2, 1)
        edges = [
            dict(zip([*own.get(row[layer], ()), *shared], row[3 + multilayer :], strict=False))
            for row in rows
        ]
        ends = [row[0] for row in rows], [row[head] for row in rows]
        declared = [name for names in (*own.values(), shared) for name in names]
        fields = Fields.of_edges(*ends, edges, declared, whole=len(rows) < _SAMPLED_ROWS)
        request = self.edges.options.request()
        asked = {role: name for role, name in request.columns.names.items() if role == "weight"}
        request = request._replace(columns=Columns({}, asked), has_mode=True)
        found = roles_of_attributes(fields, request, self.source.place, only=("weight",))
        return found.get("weight")

    def weights(self, cells: Cells, places: np.ndarray[tuple[int], np.dtype[np.int_]]) -> Labels:
        """Row i has its weight in column ``places[i]``, or has none if that is 0."""
        found = cells.tokens[np.arange(len(cells)), places]
        weights = Labels(np.where(places > 0, found, UNIT), cells.heap)
        if (lacking := absent(weights)).any():
            cause = "the row lacks the weight that #EDGE ATTRIBUTES declares"
            remedy = "Add it, or ignore the weights with --unweighted"
            raise self.source.error(cause, remedy, cells.line(int(lacking.argmax())))
        return weights


def _numbered(numbering: Numbering, cells: Cells, start: int, stop: int) -> np.ndarray:
    numbers = np.empty((len(cells), stop - start), np.int32)
    numbering.add_rows(np.ascontiguousarray(cells.tokens[:, start:stop]), cells.heap, numbers)
    return numbers


def _without_comments(block: Block) -> Block:
    if b"--" not in block.text:
        return block
    return Block(re.sub(rb"(?m)^[ \t]*+--.*", b"", block.text), block.line)
