"""Each mode contracted once, in the form that a search in lanes reads.

A *row* is a slot in the hierarchy's own order: by mode, the core first, and then the other slots,
each after all that it has an arc with.
"""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from mmgraph._core.lanes import contraction, ordering
from mmgraph.machine.threads import Pool
from mmgraph.storage.arrays import (
    Ids,
    Length,
    Mask,
    Offsets,
    as_ids,
    group_by,
    group_starts,
    members,
    ranges,
)
from mmgraph.storage.layout import INFINITY, Adjacency, Layout

# The arena holds the arcs, some room beside each list, and what the shortcuts need.
_SPARE_PER_LIST, _ARENA_PER_ARC, _ARENA_PER_LIST, _LEAST_ARENA = 2, 3, 8, 50_000
_SLOTS_PER_TASK = 4096
_PASSES = 3


class Typed(NamedTuple):
    """The arcs with weights of the lanes' type, in which ``far`` stands for no path."""

    dtype: np.dtype[Any]
    far: Length
    up: Adjacency
    down: Adjacency
    above: Adjacency


class Ends(NamedTuple):
    """The rows that stand for vertex v are ``rows[starts[v]:starts[v + 1]]``, in order of mode."""

    starts: Offsets
    rows: Ids
    #: The vertex of each row, or -1.
    vertices: Ids

    @classmethod
    def of_rows(cls, vertices: Ids, n: int) -> "Ends":
        rows = members(vertices >= 0)
        starts = group_starts(vertices[rows], n)
        return cls(starts, group_by(vertices[rows], starts, rows), vertices)

    def of(self, vertices: Ids) -> tuple[Ids, Ids]:
        """The rows of these vertices, and for each the place of its vertex among them."""
        first, end = self.starts[vertices], self.starts[vertices + 1]
        places = np.repeat(np.arange(len(vertices), dtype=np.int32), end - first)
        return self.rows[ranges(first, end)], places


@dataclass(eq=False)
class Hierarchy:
    mode_starts: Offsets
    core_ends: Offsets
    row_modes: Ids
    row_slots: Ids
    #: A few orders of the rows, in which the passes over a core go.
    orders: Ids
    up: Adjacency
    down: Adjacency
    above: Adjacency
    #: The most that a search adds to a label, other than along an arc.
    toll: Length = 0

    def with_empty_mode(self, rows: int, toll: Length) -> "Hierarchy":
        """One more mode of so many rows and no arcs, from which the others are entered."""

        def longer(arcs: Adjacency) -> Adjacency:
            return arcs._replace(starts=np.pad(arcs.starts, (0, rows), "edge"))

        end, up = self.mode_starts[-1], longer(self.up)
        return replace(
            self,
            mode_starts=np.append(self.mode_starts, end + rows),
            core_ends=np.append(self.core_ends, end),
            row_modes=np.pad(self.row_modes, (0, rows), constant_values=len(self.core_ends)),
            up=up,
            down=longer(self.down),
            above=up if self.above is self.up else longer(self.above),
            toll=toll,
        )

    def ends(self, slot_vertex: Ids, n: int) -> Ends:
        return Ends.of_rows(slot_vertex[self.row_slots], n)

    def far(self, dtype: np.dtype[Any]) -> Length:
        """What stands for no path, in lanes of this type. Any weight can still be added to it."""
        return INFINITY[dtype] if dtype in INFINITY else 2**16 - 1 - self._heaviest(dtype)

    def _heaviest(self, dtype: np.dtype[Any]) -> Length:
        """A heavier arc may weigh this, since it leads beyond ``far`` either way."""
        if dtype in INFINITY:
            return INFINITY[dtype]
        weights = [arcs.weights for arcs in (self.up, self.down) if arcs.weights is not None]
        return min(max(self.toll, *(int(own.max(initial=0)) for own in weights)), 2**15)

    def typed(self, dtype: np.dtype[Any]) -> Typed:
        far, heaviest = self.far(dtype), self._heaviest(dtype)

        def narrowed(arcs: Adjacency) -> Adjacency:
            if arcs.weights is None or arcs.weights.dtype == dtype:
                return arcs
            return arcs._replace(weights=np.minimum(arcs.weights, heaviest).astype(dtype))

        up = narrowed(self.up)
        above = up if self.above is self.up else narrowed(self.above)
        return Typed(dtype, far, up, narrowed(self.down), above)


class _Part(NamedTuple):
    core_sizes: Offsets
    row_slots: Ids
    orders: Ids
    arcs: list[Adjacency]


class Size(NamedTuple):
    """Of a layout that is to be contracted."""

    slots: int
    arcs: int
    #: 2 if it is directed.
    sides: int
    #: The bytes of an arc.
    entry: int

    @classmethod
    def of(cls, layout: Layout) -> "Size":
        return cls(layout.slots, layout.arcs, 1 + layout.directed, 4 + layout.dtype.itemsize)

    @property
    def peak_bytes(self) -> int:
        """The most that ``contract`` holds at a time."""
        return self.sides * ((3 * self.entry + 36) * self.arcs + (8 * self.entry + 60) * self.slots)

    @property
    def kept_bytes(self) -> int:
        """Roughly a hierarchy, with its ends and with weights of two types."""
        return (1 + self.sides) * (2 + self.entry) * self.arcs + 64 * self.slots


def contract(layout: Layout, most_arcs: int, pool: Pool) -> Hierarchy:
    """Slots with more than ``most_arcs`` arcs each way stay in the core, unless they are free."""
    fences = np.unique(layout.mode_starts // _SLOTS_PER_TASK, return_index=True)[1]
    groups = list(pairwise(sorted({*fences.tolist(), layout.k})))
    parts = list(pool.map(partial(_contract_modes, layout, most_arcs, pool), groups))
    up, down, *above = (_joined(own) for own in zip(*(part.arcs for part in parts), strict=True))
    return Hierarchy(
        mode_starts=layout.mode_starts,
        core_ends=layout.mode_starts[:-1] + np.concatenate([part.core_sizes for part in parts]),
        row_modes=layout.slot_modes,
        row_slots=np.concatenate([part.row_slots for part in parts]),
        orders=np.concatenate([part.orders for part in parts], axis=1),
        up=up,
        down=down,
        above=above[0] if above else up,
    )


def _contract_modes(layout: Layout, most_arcs: int, pool: Pool, modes: tuple[int, int]) -> _Part:
    first, end = (int(layout.mode_starts[mode]) for mode in modes)
    size = end - first
    kept, removed = _kept_arcs(layout, first, end, most_arcs, pool)
    _stop_if_cancelled(pool)
    in_core = np.ones(size, np.bool_)
    in_core[removed] = False
    core = members(in_core)
    core = core[np.argsort(-np.diff(kept[0].starts)[core], kind="stable")]
    passes = _passes(kept[0], core, pool)
    _stop_if_cancelled(pool)
    order = _order(kept, passes[0], removed, in_core)
    slot_modes = layout.slot_modes[first:end]
    keys = as_ids(2 * (slot_modes[order] - modes[0]) + ~in_core[order])
    starts = group_starts(keys, 2 * (modes[1] - modes[0]))
    order = group_by(keys, starts, order)
    rows = np.empty(size, np.int32)
    rows[order] = np.arange(size, dtype=np.int32)
    _stop_if_cancelled(pool)
    up, *above = (_reordered(arcs, order, rows) for arcs in kept)
    _stop_if_cancelled(pool)
    down = _transposed(above[0] if above else up, ~in_core[order])
    arcs = [own._replace(heads=own.heads + first) for own in (up, down, *above)]
    orders = np.tile(np.arange(first, end, dtype=np.int32), (len(passes), 1))
    for own, slots in zip(orders, passes, strict=True):
        own[in_core[order]] = first + rows[slots[np.argsort(slot_modes[slots], kind="stable")]]
    return _Part(np.diff(starts)[::2], order + first, orders, arcs)


def _stop_if_cancelled(pool: Pool) -> None:
    """Nobody waits for the answer then, so nobody sees the error."""
    if pool.cancel[0]:
        raise InterruptedError


def _passes(arcs: Adjacency, core: Ids, pool: Pool) -> list[Ids]:
    """The core in order of distance from a few slots, each remote from those before."""
    _, nearest = ordering.nearest_first(*arcs, core, pool.cancel)
    passes: list[Ids] = []
    for _ in range(_PASSES):
        roots = core[np.argsort(-nearest[core], kind="stable")]
        order, lengths = ordering.nearest_first(*arcs, roots, pool.cancel)
        nearest = np.minimum(nearest, lengths) if passes else lengths
        passes.append(order)
    return passes


def _kept_arcs(
    layout: Layout, first: int, end: int, most_arcs: int, pool: Pool
) -> tuple[list[Adjacency], Ids]:
    """Out of and into each slot, numbered from ``first``; and the slots that were removed."""
    sides = [layout.forward, layout.backward] if layout.directed else [layout.forward]
    size, arcs = end - first, int(sides[0].starts[end] - sides[0].starts[first])
    lists = np.zeros((len(sides), size), contraction.VERTEX)
    room = len(sides) * (_ARENA_PER_ARC * arcs + _ARENA_PER_LIST * size) + _LEAST_ARENA
    heads, weights = np.empty(room, np.int32), np.empty(room, layout.dtype)
    used = 0
    for own, side in zip(lists, sides, strict=True):
        starts = side.starts[first : end + 1]
        own["size"] = own["degree"] = np.diff(starts)
        own["room"] = own["size"] + _SPARE_PER_LIST
        own["first"] = used + starts[:-1] - starts[0] + _SPARE_PER_LIST * np.arange(size)
        places, span = _places(own), slice(starts[0], starts[-1])
        heads[places] = side.heads[span] - first
        weights[places] = 1 if side.weights is None else side.weights[span]
        used += arcs + _SPARE_PER_LIST * size
    removed = heads[:0]
    if size:
        scratch = np.full(size + 1, layout.infinity, layout.dtype)
        removed = contraction.contract(lists, heads, weights, used, scratch, most_arcs, pool.cancel)
    _stop_if_cancelled(pool)
    return [
        Adjacency(_starts(own["size"]), heads[places := _places(own)], weights[places])
        for own in lists
    ], removed


def _places(lists: Any) -> Offsets:
    return ranges(lists["first"], lists["first"] + lists["size"])


def _starts(sizes: Any) -> Offsets:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])


def _order(kept: list[Adjacency], core: Ids, removed: Ids, in_core: Mask) -> Ids:
    """The slots, each removed one after all that it kept an arc with."""
    children = np.concatenate([arcs.tails() for arcs in kept])
    parents = np.concatenate([arcs.heads for arcs in kept])
    outside = ~in_core[children]
    children, parents = children[outside], parents[outside]
    starts = group_starts(parents, len(in_core))
    counts = as_ids(np.diff(group_starts(children, len(in_core))))
    roots = np.concatenate([core, removed[counts[removed] == 0][::-1]])
    return ordering.after_parents(starts, group_by(parents, starts, children), roots, counts)


def _reordered(arcs: Adjacency, order: Ids, rows: Ids) -> Adjacency:
    assert arcs.weights is not None
    places = ranges(arcs.starts[order], arcs.starts[order + 1])
    return Adjacency(
        _starts(np.diff(arcs.starts)[order]), rows[arcs.heads[places]], arcs.weights[places]
    )


def _transposed(arcs: Adjacency, chosen: Mask) -> Adjacency:
    assert arcs.weights is not None
    tails = arcs.tails()
    kept = chosen[tails]
    heads = arcs.heads[kept]
    starts = group_starts(heads, len(chosen))
    return Adjacency(
        starts, group_by(heads, starts, tails[kept]), group_by(heads, starts, arcs.weights[kept])
    )


def _joined(parts: tuple[Adjacency, ...]) -> Adjacency:
    return Adjacency(
        _starts(np.concatenate([np.diff(part.starts) for part in parts])),
        np.concatenate([part.heads for part in parts]),
        np.concatenate([part.weights for part in parts]),
    )
