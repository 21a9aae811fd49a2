"""Gathers a run of rows that share their columns and direction into an edge table."""

import numpy as np

from mmgraph.intake.assembly import assembled, ways_of
from mmgraph.intake.doubts import check_guess
from mmgraph.intake.messages import Place
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import or_unit
from mmgraph.io.readers.edgelist import doubts
from mmgraph.io.readers.edgelist.plan import Plan
from mmgraph.io.text.cells import Cells
from mmgraph.io.text.labels import Numbering
from mmgraph.io.text.numerals import WeightColumn
from mmgraph.machine.limits import require_memory
from mmgraph.storage.arrays import Ids, Offsets
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable

WEIGHT_ROLES = ("weight", "reverse")
_BYTES_PER_INTEGER = 8
_SMALL_INTEGERS = 256
_GUESSED_WEIGHT = "The last column is read as the weight; if it is not, say so with --columns"


class Section:
    """Declare names and add rows in the order of the file, then ``finish``.

    The sizes are only estimates: ``expected_bytes`` as text, and ``expected_rows`` where known.
    """

    def __init__(
        self, place: Place, options: ReadOptions, expected_bytes: int, expected_rows: int = 0
    ) -> None:
        self._place = place
        self._file = place.file or ""
        self._options = options
        self._expected_bytes = expected_bytes
        self._expected_rows = expected_rows
        # The array for integer ids is bounded by the size of the input, never by the ids.
        self._vertices = Numbering(min(expected_bytes // _BYTES_PER_INTEGER, options.budget // 32))
        self._modes = Numbering(_SMALL_INTEGERS)
        self._declared: dict[str, list[str]] = {"vertex": [], "mode": []}
        self._modes_declared = False
        self._rows = 0
        self._hashtags = 0
        #: The columns of weights that are needed, by role. ``add`` fills those that its cells have.
        self.weights: dict[str, WeightColumn] = {}

    def start(self, plan: Plan) -> None:
        self._plan = plan
        roles = [role for role in plan.kept if role not in WEIGHT_ROLES]
        self._slots = {role: slot for slot, role in enumerate(roles)}
        self._numbers = np.empty((len(roles), 0), np.int32)
        self._numberings = {"mode": self._modes} if "mode" in roles else {}
        self._numberings |= {
            role: Numbering(_SMALL_INTEGERS)
            for role in ("direction", "attributes")
            if role in roles
        }
        #: For messages: the line on which each value of those columns first appears.
        self._lines: dict[str, list[Offsets]] = {role: [] for role in self._numberings}
        # Weights that are not wanted still check a guess, or tell which ways an edge runs.
        if plan.roles.guessed or "reverse" in plan.kept or not self._options.unweighted:
            remedy = [_GUESSED_WEIGHT] if plan.roles.guessed else []
            self.weights = {
                role: WeightColumn(self._file, plan.shape.separator, *remedy)
                for role in plan.kept[len(roles) :]
            }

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
        slots = range(len(self._slots), rows.shape[1])
        for slot, weights in zip(slots, self.weights.values(), strict=False):
            texts = cells.column(slot).take(slice(start, stop))
            texts = or_unit(texts) if self._plan.optional_weight else texts
            weights.add_texts(texts, lambda row: cells.line(start + row))

    def finish(self, directed: bool | None) -> EdgeTable:
        self._number_declared()
        numbers = dict(zip(self._slots, self._numbers[:, : self._rows], strict=True))
        weights = {role: column.finish() for role, column in self.weights.items()}
        if (mode_ids := numbers.get("mode")) is None:
            mode_ids = np.zeros(self._rows, np.int32)
            named = self._rows and "attributes" not in numbers
            if named and (mode := self._modes.add([self._options.default_mode])[0]):
                mode_ids[:] = mode
        labels, modes = self._vertices.labels(), self._modes.labels()
        table = EdgeTable(
            *(labels, modes, numbers["u"], numbers["v"], mode_ids, weights.get("weight")),
            directed=bool(directed),
            origins=(self._plan.facts | {"rows": self._rows},),
        )
        self._check(table)
        if "attributes" in numbers:
            from mmgraph.io.readers.edgelist.dictionaries import with_dictionaries

            texts, lines = self._numberings["attributes"].labels(), self._first_lines("attributes")
            return with_dictionaries(
                table, texts, numbers["attributes"], lines, self._place, self._options
            )
        ways = None
        if "direction" in numbers and self._options.request().follows_directions:
            texts, lines = self._numberings["direction"].labels(), self._first_lines("direction")
            ways = ways_of(texts, self._place, lines.__getitem__)[numbers["direction"]]
        return assembled(
            table,
            self._place,
            ways=ways,
            reverse=weights.get("reverse"),
            head_modes=numbers.get("head_mode"),
            one_way=bool(self._options.directed),
        )

    def _number_declared(self) -> None:
        for names, numbering in zip(
            self._declared.values(), (self._vertices, self._modes), strict=True
        ):
            if names:
                numbering.add(names)
                names.clear()

    def _room_for(self, count: int, cells: Cells) -> Ids:
        start, self._rows = self._rows, self._rows + count
        needed = graph_bytes(len(self._vertices), self._rows, bool(self.weights))
        needed += sum(n.peak_bytes for n in (self._vertices, *self._numberings.values()))
        what = f"the graph up to here, {self._rows:,} edges,"
        require_memory(needed, self._options.budget, what, self._file, cells.block.line)
        if self._rows > self._numbers.shape[1]:
            # Pages that are never written cost nothing, so the estimate can be generous.
            estimate = self._expected_rows or int(
                1.3 * self._expected_bytes * len(cells) / max(len(cells.block.text), 1)
            )
            affordable = self._options.budget // graph_bytes(0, 1, False)
            capacity = max(min(max(estimate, 2 * start), affordable), self._rows)
            numbers = np.empty((len(self._numbers), capacity), np.int32)
            numbers[:, :start] = self._numbers[:, :start]
            self._numbers = numbers
        return self._numbers[:, start : self._rows]

    def _first_lines(self, role: str) -> list[int]:
        return [line for lines in self._lines[role] for line in lines.tolist()]

    def _check(self, table: EdgeTable) -> None:
        plan = self._plan
        doubts.check_hashtags(table, self._file, self._hashtags)
        if not plan.declared:
            has_header = plan.facts["header"] is not None
            doubts.check_stray_header(table, self._file, has_header, self._vertices)
        if plan.roles.guessed and not (self._modes_declared or self._options.mode_separator):
            lines = self._first_lines("mode") if "mode" in self._lines else []
            place = self._place.at(plan.line)
            check_guess(table, plan.roles.spec, place, lines, self._options.unweighted)
