"""A construction as a plan: its vertices and edges are counted first, and made only on demand."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, overload

import numpy as np

from mmgraph.errors import LimitError
from mmgraph.instances.problems import Vectors
from mmgraph.io.text.rows import Numbers, spell_rows
from mmgraph.machine.limits import MAX_MODES, MAX_VERTICES, require_memory
from mmgraph.storage.arrays import Mask, Offsets
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import Weights

# Edges are made this many at a time, which keeps scratch arrays in cache and Ctrl-C prompt.
PIECE = 2**16
_LABEL_BYTES = 80


class Piece(NamedTuple):
    """Some edges. Weights and modes are arrays too, or one number for all."""

    tails: Any
    heads: Any
    weights: Any = 1
    #: Counted from the mode that the edges are added to.
    modes: Any = 0


class Arcs(NamedTuple):
    """A known number of edges that are not made yet."""

    size: int
    pieces: Callable[[], Iterable[Piece]]

    def changed(self, change: Callable[[Piece], Piece]) -> "Arcs":
        return Arcs(self.size, lambda: map(change, self.pieces()))

    def reverse(self) -> "Arcs":
        return self.changed(lambda piece: piece._replace(tails=piece.heads, heads=piece.tails))

    def weighing(self, weight: int) -> "Arcs":
        return self.changed(lambda piece: piece._replace(weights=weight))


class Gap(NamedTuple):
    """The least and the most that the measure can be, for each answer."""

    yes: tuple[int | float, int | float]
    no: tuple[int | float, int | float]


def numbered(size: int, make: Callable[[Offsets], Piece]) -> Arcs:
    """Edges that are a function of their own numbers."""
    firsts = range(0, size, PIECE)
    return Arcs(size, lambda: (make(np.arange(at, min(at + PIECE, size))) for at in firsts))


def complete(tails: range, heads: range) -> Arcs:
    """An edge from each of ``tails`` to each of ``heads``."""

    def make(numbers: Offsets) -> Piece:
        rows = numbers // len(heads)
        return Piece(tails.start + rows, heads.start + numbers - rows * len(heads))

    return numbered(len(tails) * len(heads), make)


def complete_except(
    tails: range, heads: range, missing: int, omit: Callable[[Offsets, Offsets], Mask]
) -> Arcs:
    """All but the ``missing`` edges that ``omit`` marks, given their places in the two ranges."""

    def thin(piece: Piece) -> Piece:
        kept = ~omit(piece.tails - tails.start, piece.heads - heads.start)
        return Piece(piece.tails[kept], piece.heads[kept])

    size, pieces = complete(tails, heads).changed(thin)
    return Arcs(size - missing, pieces)


def ones(vectors: Vectors, rows: range, coordinates: range, own_modes: bool = False) -> Arcs:
    """An edge from each vector to each coordinate where it is 1, if asked in a mode of its own."""

    def pieces() -> Iterator[Piece]:
        step = 1 + PIECE // len(coordinates)
        for first in range(0, len(rows), step):
            places = np.flatnonzero(vectors[first : first + step])
            row = places // len(coordinates)
            column = places - row * len(coordinates)
            yield Piece(rows[first] + row, coordinates.start + column, 1, own_modes and column)

    return Arcs(int(np.count_nonzero(vectors)), pieces)


class RoleLabels(Sequence[str]):
    """Labels such as ``x``, ``a17`` and ``s3.5``: a role, and a place in that role's grid."""

    def __init__(self) -> None:
        self._roles: list[tuple[str, tuple[int, ...]]] = []
        self._starts = [0]

    def add(self, role: str, shape: tuple[int, ...]) -> range:
        self._roles.append((role, shape))
        self._starts.append(self._starts[-1] + math.prod(shape))
        return range(*self._starts[-2:])

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[str]:
        return iter(self.plain_lines().decode().splitlines())

    def plain_lines(self) -> bytes:
        lines = []
        for role, shape in self._roles:
            axes = np.indices(shape).reshape(len(shape), math.prod(shape))
            places = spell_rows(list(map(Numbers, axes)), ".") if shape else b"\n"
            lines.append((b"\n" + places).replace(b"\n", b"\n" + role.encode())[1 : -len(role)])
        return b"".join(lines)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        vertex = range(len(self))[index]
        if isinstance(vertex, range):
            return [self[each] for each in vertex]
        group = bisect_right(self._starts, vertex) - 1
        role, shape = self._roles[group]
        return role + ".".join(map(str, np.unravel_index(vertex - self._starts[group], shape)))


class Blueprint:
    """``searchable`` says whether the budget must also cover building a graph from the table."""

    def __init__(self, name: str, weighted: bool, budget: int, searchable: bool) -> None:
        self._name = name
        self._weighted = weighted
        self._budget = budget
        self._searchable = searchable
        self._labels = RoleLabels()
        self._arcs: list[tuple[int, Arcs]] = []
        self._modes = 0
        self.sources = self.targets = range(0)
        #: Bytes that the construction holds while its edges are made.
        self.scratch = 0

    def vertices(self, role: str, *shape: int) -> range:
        """New vertices, one for each place in a grid of this shape; with no shape, one."""
        if (total := len(self._labels) + math.prod(shape)) > MAX_VERTICES:
            self.require(total, 0)
        return self._labels.add(role, shape)

    def mode(self, *arcs: Arcs, count: int = 1) -> None:
        """The next mode, or the next ``count`` for arcs that choose among them."""
        self._arcs += [(self._modes, each) for each in arcs]
        self._modes += count

    def add_reverses(self) -> None:
        self._arcs += [(mode, arcs.reverse()) for mode, arcs in self._arcs]

    def require(self, vertices: int, edges: int, exact: bool = False) -> None:
        """Refuse a graph of this size, or of at least this size, if it passes a limit."""
        sizes = [f"{vertices:,} vertices"] * bool(vertices) + [f"{edges:,} edges"] * bool(edges)
        what = f"the {self._name} graph of {'' if exact else 'at least '}{' and '.join(sizes)}"
        needed = self.scratch + (20 if self._weighted else 12) * edges
        if self._searchable:
            needed += graph_bytes(vertices, edges, self._weighted)
        else:
            needed += _LABEL_BYTES * vertices
        require_memory(needed, self._budget, what)
        if vertices > MAX_VERTICES or self._modes > MAX_MODES:
            limit = "2^31 vertices" if vertices > MAX_VERTICES else "2^20 modes"
            raise LimitError(f"{what} passes the limit of {limit}", "Use a smaller instance")

    def check(self) -> int:
        """Refuse the finished plan if it is too large, or give the number of its edges."""
        edges = sum(arcs.size for _, arcs in self._arcs)
        self.require(len(self._labels), edges, exact=True)
        return edges

    def table(self, directed: bool) -> EdgeTable:
        size = self.check()
        tails, heads, modes = np.empty((3, size), np.int32)
        weights = np.empty(size, np.int64) if self._weighted else None
        rows = slice(0, 0)
        for mode, arcs in self._arcs:
            for piece in arcs.pieces():
                rows = slice(rows.stop, rows.stop + len(piece.tails))
                tails[rows], heads[rows], modes[rows] = piece.tails, piece.heads, mode + piece.modes
                if weights is not None:
                    weights[rows] = piece.weights
        assert rows.stop == size
        ends = (np.arange(r.start, r.stop, dtype=np.int32) for r in (self.sources, self.targets))
        return EdgeTable(
            *(self._labels, range(1, self._modes + 1), tails, heads, modes),
            *(None if weights is None else Weights(weights), directed, next(ends), next(ends)),
        )
