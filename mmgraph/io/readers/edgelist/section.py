"""Gathers a run of rows that share their columns and direction into an edge table."""

from dataclasses import replace

import numpy as np

from mmgraph.errors import warn
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist import doubts
from mmgraph.io.readers.edgelist.plan import Plan
from mmgraph.io.text.cells import Cells, quoted
from mmgraph.io.text.labels import Numbering
from mmgraph.io.text.numerals import WeightColumn
from mmgraph.io.text.source import BLOCK_BYTES, Source
from mmgraph.io.transforms import mirrored, with_edges
from mmgraph.machine.limits import require_memory
from mmgraph.storage.arrays import Ids, Mask, Offsets
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import Weights

# Of unknown length, a stream that fills a block is taken to be this long.
_STREAM_BYTES = 2**26
_BYTES_PER_INTEGER = 8
_SMALL_INTEGERS = 256
_DIRECTED = {"directed": True, "true": True, "yes": True, "1": True}
_DIRECTED |= {"undirected": False, "false": False, "no": False, "0": False}
_GUESSED_WEIGHT = "The last column is read as the weight; if it is not, say so with --columns"


class Section:
    """Declare names and add rows in the order of the file, then ``finish``."""

    def __init__(self, source: Source, options: ReadOptions) -> None:
        self._source = source
        self._options = options
        small = len(source.peek().text) < BLOCK_BYTES // 2
        whole = source.size and not source.facts()["compression"]
        self._expected_bytes = source.size if whole else 0 if small else _STREAM_BYTES
        # The array for integer ids is bounded by the size of the input, never by the ids.
        integers = min(self._expected_bytes // _BYTES_PER_INTEGER, options.budget // 32)
        self._vertices = Numbering(integers)
        self._modes = Numbering(_SMALL_INTEGERS)
        self._declared: dict[str, list[str]] = {"vertex": [], "mode": []}
        self._modes_declared = False
        self._rows = 0
        self._hashtags = 0

    def start(self, plan: Plan) -> None:
        self._plan = plan
        roles = [role for role in plan.roles if role != "weight"]
        self._slots = {role: slot for slot, role in enumerate(roles)}
        self._numbers = np.empty((len(roles), 0), np.int32)
        self._numberings = {"mode": self._modes} if "mode" in roles else {}
        self._numberings |= {r: Numbering() for r in ("direction", "attributes") if r in roles}
        #: For messages: the line on which each value of those columns first appears.
        self._lines: dict[str, list[Offsets]] = {role: [] for role in self._numberings}
        self._weights = None
        # A column that was only guessed to hold weights is checked even if they are not wanted.
        if "weight" in plan.roles and (plan.guessed or not self._options.unweighted):
            remedy = [_GUESSED_WEIGHT] if plan.guessed else []
            self._weights = WeightColumn(self._source.name, plan.shape.separator, *remedy)

    def declare(self, kind: str, name: str) -> None:
        self._declared[kind].append(name)
        self._modes_declared |= kind == "mode"

    def note_comments(self, cells: Cells) -> None:
        self._hashtags += cells.hashtags
        doubts.check_error_cells(cells)

    def add(self, cells: Cells, start: int, stop: int) -> None:
        if start == stop:
            return
        self._number_declared()
        rows = cells.tokens[start:stop]
        numbers = self._room_for(len(rows), cells).T
        self._vertices.add_rows(rows[:, :2], cells.heap, numbers[:, :2])
        for role, numbering in self._numberings.items():
            slot, known = self._slots[role], len(numbering)
            span = slice(slot, slot + 1 + (role == "mode" and "head_mode" in self._slots))
            numbering.add_rows(rows[:, span], cells.heap, numbers[:, span])
            if len(numbering) > known and span.stop == slot + 1:
                highest = np.maximum.accumulate(numbers[:, slot])
                firsts = highest.searchsorted(np.arange(known, len(numbering), dtype=np.int32))
                self._lines[role].append(cells.lines[start + firsts])
        if self._weights:
            texts = cells.column(len(self._slots)).take(slice(start, stop))
            self._weights.add_texts(texts, lambda row: cells.line(start + row))

    def finish(self, directed: bool | None) -> EdgeTable:
        self._number_declared()
        numbers = dict(zip(self._slots, self._numbers[:, : self._rows], strict=True))
        mode_ids = numbers.get("mode")
        weights = self._weights.finish() if self._weights else None
        if "attributes" in numbers:
            mode_ids, weights = self._read_attributes(numbers["attributes"])
        if mode_ids is None:
            mode_ids = np.zeros(self._rows, np.int32)
            if self._rows and (mode := self._modes.add([self._options.default_mode])[0]):
                mode_ids[:] = mode
        labels, modes = self._vertices.labels(), self._modes.labels()
        table = EdgeTable(
            *(labels, modes, numbers["u"], numbers["v"], mode_ids, weights, bool(directed)),
            origins=(self._plan.facts | {"rows": self._rows},),
        )
        self._check(table)
        if "direction" in numbers and self._options.directed is None and self._rows:
            one_way = self._directions()[numbers["direction"]]
            table = replace(table, directed=False)
        else:
            one_way = None
        if "head_mode" in numbers:
            inside = numbers["mode"] == numbers["head_mode"]
            table = self._without_links(table, inside)
            one_way = None if one_way is None else one_way[inside]
        return table if one_way is None or not one_way.any() else mirrored(table, ~one_way)

    def _number_declared(self) -> None:
        for names, numbering in zip(
            self._declared.values(), (self._vertices, self._modes), strict=True
        ):
            if names:
                numbering.add(names)
                names.clear()

    def _room_for(self, count: int, cells: Cells) -> Ids:
        start, self._rows = self._rows, self._rows + count
        needed = graph_bytes(len(self._vertices), self._rows, self._weights is not None)
        needed += sum(n.text_bytes for n in (self._vertices, *self._numberings.values()))
        what = f"the graph up to here, {self._rows:,} edges,"
        require_memory(needed, self._options.budget, what, self._source.name, cells.block.line)
        if self._rows > self._numbers.shape[1]:
            # Pages that are never written cost nothing, so the estimate can be generous.
            estimate = int(1.3 * self._expected_bytes * len(cells) / len(cells.block.text))
            affordable = self._options.budget // graph_bytes(0, 1, False)
            capacity = max(min(max(estimate, 2 * start), affordable), self._rows)
            numbers = np.empty((len(self._numbers), capacity), np.int32)
            numbers[:, :start] = self._numbers[:, :start]
            self._numbers = numbers
        return self._numbers[:, start : self._rows]

    def _first_lines(self, role: str) -> list[int]:
        return [line for lines in self._lines[role] for line in lines.tolist()]

    def _read_attributes(self, numbers: Ids) -> tuple[Ids | None, Weights | None]:
        from mmgraph.io.readers.edgelist.attributes import Attributes

        texts, lines = self._numberings["attributes"].labels(), self._first_lines("attributes")
        attributes = Attributes(texts, lines, self._source.name, self._options)
        modes, weights = attributes.modes(self._modes), attributes.weights()
        return None if modes is None else modes[numbers], weights and weights.take(numbers)

    def _check(self, table: EdgeTable) -> None:
        plan, file = self._plan, self._source.name
        doubts.check_hashtags(table, file, self._hashtags)
        if not plan.declared:
            doubts.check_stray_header(table, file, plan.facts["header"] is not None, self._vertices)
        third_is_mode = plan.facts["columns"].lstrip("_,").startswith("u,v,mode")
        meant = self._modes_declared or self._options.mode_separator
        if plan.guessed and third_is_mode and self._rows and not meant:
            doubts.check_modes(table, file, self._first_lines("mode"), len(plan.roles))

    def _directions(self) -> Mask:
        values = list(self._numberings["direction"].labels())
        for value, line in zip(values, self._first_lines("direction"), strict=True):
            if value.lower() not in _DIRECTED:
                cause = f"{quoted(value)} does not say whether the edge is directed"
                raise self._source.error(cause, "Give --directed or --undirected", line)
        return np.array([_DIRECTED[value.lower()] for value in values])

    def _without_links(self, table: EdgeTable, inside: Mask) -> EdgeTable:
        if not (links := len(inside) - int(np.count_nonzero(inside))):
            return table
        warn(
            f"{self._source.name}: left out {links:,} link{'s' * (links != 1)} between layers, "
            "since a path never changes mode. Their vertices are kept."
        )
        origin = table.origins[0] | {"links_between_layers": links}
        return replace(with_edges(table, inside), origins=(origin,))
