"""Gathers the edges that a reader finds, and holds them to the limits and to the header."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from mmgraph._core.text import tokens
from mmgraph.errors import LimitError, RequestError, warn
from mmgraph.intake.assembly import without_links
from mmgraph.intake.messages import quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.text.cells import Cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.numerals import WeightColumn
from mmgraph.io.text.source import Source
from mmgraph.machine.limits import MAX_VERTICES, require_memory
from mmgraph.storage.arrays import Ids, Mask, as_ids
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable, mirrored

#: The token of the weight that an edge has when it is given none.
UNIT = np.uint64(1 << 8 | tokens.INTEGER_TAG)
MIXED = "mixed, so each undirected edge is read as two arcs"
_NAME_BYTES = 300
_NO_HEAP = np.zeros(1, np.uint64)


class Collector:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self.options = options
        self.count = 0
        #: Links between layers, which are edges of no mode.
        self.crossing = 0
        #: The edges that ``table`` added again, turned round, after all the others.
        self.mirrored = np.empty(0, np.int64)
        self._parts: list[tuple[Ids, Ids, Ids, Mask]] = []
        self._weights = WeightColumn(source.name)
        self._weighted = False

    def require(self, vertices: int, edges: int, line: int | None = None, more: int = 0) -> None:
        """Refuse a size, declared or reached, before it is allocated; with ``more`` bytes held."""
        name = self.source.name
        if vertices > MAX_VERTICES:
            cause = f"the file declares {vertices:,} vertices; the limit is 2^31"
            raise LimitError(cause, "Check the header", name, line)
        what = f"a graph of {vertices:,} vertices and {edges:,} edges"
        what = what if vertices else f"a graph of {edges:,} edges"
        needed = graph_bytes(vertices, edges, self._weighted) + more
        require_memory(needed, self.options.budget, what, name, line)

    def add(
        self,
        tails: Any,
        heads: Any,
        modes: Any = 0,
        directed: Any = False,
        weights: Labels | None = None,
        line_of: Callable[[int], int | None] = lambda row: None,
    ) -> None:
        """``modes`` and ``directed`` hold a value for each edge, or one for all."""
        size = len(tails)
        if weights is not None and not self.options.unweighted:
            if not self._weighted:
                self._add_units(self.count)
            self._weighted = True
            self._weights.add_texts(or_unit(weights), line_of)
        elif self._weighted:
            self._add_units(size)
        self.count += size
        self.require(0, self.count)
        modes, directed = np.broadcast_to(np.int32(modes), size), np.broadcast_to(directed, size)
        self._parts.append((as_ids(tails), as_ids(heads), modes, directed))

    def add_pairs(self, cells: Cells, low: int, high: int, modes: Any, directed: Any) -> None:
        """From cells that hold u, v and perhaps a weight, with ids from ``low`` to ``high``."""
        tails, heads = (cells.integers(end, low, high, "the vertex") for end in (0, 1))
        weights = cells.column(2) if cells.tokens.shape[1] > 2 else None
        self.add(tails, heads, modes, directed, weights, cells.line)

    def table(
        self,
        labels: Sequence[Hashable],
        modes: Sequence[Hashable] = (),
        first_id: int = 0,
        **facts: Any,
    ) -> EdgeTable:
        """If any edge is directed the graph is, and each undirected edge becomes two arcs."""
        nothing = (*[np.empty(0, np.int32)] * 3, np.empty(0, bool))
        tails, heads, mode_ids, arcs = map(np.concatenate, zip(nothing, *self._parts, strict=True))
        self._parts = []
        tails -= first_id
        heads -= first_id
        weights = self._weights.finish() if self._weighted else None
        if mixed := arcs.any() and not arcs.all():
            facts["direction"] = MIXED
            self.mirrored = np.flatnonzero(~arcs)
        table = EdgeTable(
            *(labels, modes or [self.options.default_mode], tails, heads, mode_ids, weights),
            directed=bool(arcs.any()),
            origins=({name: fact for name, fact in facts.items() if fact},),
        )
        if self.crossing:
            table = without_links(table, self.crossing, self.source.place)
        return mirrored(table, ~arcs) if mixed else table

    def _add_units(self, size: int) -> None:
        units = Labels(np.full(size, UNIT), _NO_HEAP)
        self._weights.add_texts(units, lambda row: None)


def absent(column: Labels) -> Mask:
    """The rows that end before this column."""
    return column.tokens == tokens.ABSENT_TAG


def or_unit(weights: Labels) -> Labels:
    """With 1 for each weight that is absent."""
    return Labels(np.where(absent(weights), UNIT, weights.tokens), weights.heap)


def check_promise(source: Source, found: int, promised: int, what: str, line: int | None) -> None:
    """Fewer than a header promises is an error, and more is worth a warning."""
    cause = f"the header promises {promised:,} {what}, but the file holds {found:,}"
    if found < promised:
        remedy = "If it is truncated, copy it again; if it was edited, mend the header"
        raise source.error(cause, remedy, line)
    if found > promised:
        warn(f"{source.name}:{line}: {cause}. All of them are read.")


def require_names(count: int, file: str | None, budget: int) -> None:
    """Names that are kept as Python strings take far more than a vertex does."""
    require_memory(_NAME_BYTES * count, budget, f"a list of {count:,} names", file)


def refuse_columns(source: Source, options: ReadOptions, format_name: str) -> None:
    """Among several files, ``--columns`` is meant for another."""
    if options.columns and not options.several:
        raise RequestError(
            f"{source.name} is read as {format_name}, which fixes its own columns. "
            "Leave out --columns, or add --format edgelist."
        )


def told_apart(names: list[str], ids: Sequence[Any]) -> list[str]:
    """Names that several ids share become ``name (id)``, so that none of them are merged."""
    while len(uses := Counter(names)) < len(names):
        names = [
            name if uses[name] == 1 else f"{name} ({key})"
            for name, key in zip(names, ids, strict=True)
        ]
    return names


def distinct(names: list[str], ids: Sequence[Any], file: str, kind: str) -> list[str]:
    """Likewise, with a warning, for a format in which names seldom repeat."""
    if len(set(names)) == len(names):
        return names
    uses = Counter(names)
    example = next(name for name in names if uses[name] > 1)
    warn(
        f"{file}: several {kind} share a name, such as {quoted(example)}. They stay apart, "
        "each with its id in brackets after the name."
    )
    return told_apart(names, ids)


def renumbered(declared: int, *columns: Ids) -> tuple[Ids, list[Ids]]:
    """The ids in use in order, and the columns as places among them.

    If they all lie from 1 to ``declared``, the others in that range are isolated vertices.
    """
    used = np.concatenate(columns)
    if used.min(initial=1) >= 1 and used.max(initial=0) <= declared:
        return np.arange(1, declared + 1, dtype=np.int32), [column - 1 for column in columns]
    if used.max() > 4 * len(used):
        ids, places = np.unique(used, return_inverse=True)
        return ids, np.split(as_ids(places), np.cumsum([len(column) for column in columns[:-1]]))
    present = np.zeros(int(used.max()) + 1, bool)
    present[used] = True
    ranks = as_ids(np.cumsum(present) - 1)
    return as_ids(np.flatnonzero(present)), [ranks[column] for column in columns]


def numbers_as_labels(ids: Ids) -> Labels:
    if ids.max(initial=0) >= 10**8:
        return Labels.of(ids.tolist())
    return Labels((ids.astype(np.int64) << 8 | tokens.INTEGER_TAG).view(np.uint64), _NO_HEAP)
