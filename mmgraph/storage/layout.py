"""The numeric form of a graph: the modes laid side by side as one ordinary CSR graph.

A *slot* is a vertex's copy in one mode, and exists only if the vertex has an edge there. Slots
are numbered by mode, then by vertex, and arcs join slots of one mode. So memory is O(n + m)
however many modes there are, and a search in the slot graph can never change mode.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from mmgraph._core.connectivity import components
from mmgraph._core.storage import csr
from mmgraph.errors import LimitError
from mmgraph.machine.limits import MAX_FLOAT_DISTANCE, MAX_VERTICES
from mmgraph.machine.threads import Pool
from mmgraph.storage.arrays import (
    Ids,
    Length,
    Lengths,
    Mask,
    Offsets,
    as_ids,
    group_by,
    group_starts,
)

# Half of each type's range, so that adding two distances never overflows.
INFINITY: dict[np.dtype[Any], Length] = {
    np.dtype(np.int32): 2**30 - 1,
    np.dtype(np.int64): 2**62 - 1,
    np.dtype(np.float64): math.inf,
}
FLOAT_TOLERANCE = 1e-9
_EDGES_WORTH_THREADS = 200_000


class Adjacency(NamedTuple):
    """The arcs of slot s lead to ``heads[starts[s]:starts[s + 1]]``, in no particular order."""

    starts: Offsets
    heads: Ids
    weights: Lengths | None

    def tails(self) -> Ids:
        slots = np.arange(len(self.starts) - 1, dtype=np.int32)
        return np.repeat(slots, np.diff(self.starts))

    def up_to(self, heaviest: Length) -> "Adjacency":
        """Without the arcs that weigh more."""
        assert self.weights is not None
        return self.only(self.weights <= heaviest)

    def only(self, kept: Mask) -> "Adjacency":
        starts = np.concatenate([[0], np.cumsum(kept)])[self.starts]
        return Adjacency(
            starts, self.heads[kept], None if self.weights is None else self.weights[kept]
        )


class Edges(NamedTuple):
    """Edges as columns of vertex and mode numbers. Weights have a type listed in ``INFINITY``."""

    tails: Ids
    heads: Ids
    modes: Ids
    weights: Lengths | None


@dataclass(frozen=True, eq=False)
class Layout:
    """Parallel arcs are merged into the lightest, and only negative loops are kept."""

    n: int
    directed: bool
    #: Mode i owns the slots from ``mode_starts[i]`` up to ``mode_starts[i + 1]``.
    mode_starts: Offsets
    slot_vertex: Ids
    forward: Adjacency
    #: The same object as ``forward`` in an undirected graph.
    backward: Adjacency

    @property
    def k(self) -> int:
        return len(self.mode_starts) - 1

    @property
    def slots(self) -> int:
        return len(self.slot_vertex)

    @property
    def arcs(self) -> int:
        return len(self.forward.heads)

    @property
    def nbytes(self) -> int:
        columns = [column for column in self.forward if column is not None]
        return sum(column.nbytes for column in columns) * (1 + self.directed) + 8 * self.slots

    @property
    def weighted(self) -> bool:
        return self.forward.weights is not None

    @cached_property
    def negative(self) -> bool:
        weights = self.forward.weights
        return weights is not None and bool(weights.min(initial=0) < 0)

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        """The type of distances."""
        if self.forward.weights is not None:
            return self.forward.weights.dtype
        return integer_type(self.n)

    @cached_property
    def infinity(self) -> Length:
        """What stands for "no path" in an array of distances."""
        return INFINITY[self.dtype]

    @property
    def tolerance(self) -> float:
        """The relative difference within which two distances tie."""
        return FLOAT_TOLERANCE if self.dtype.kind == "f" else 0

    @property
    def longest(self) -> Length:
        """A number that no finite distance passes."""
        return MAX_FLOAT_DISTANCE if self.tolerance else self.infinity - 1

    def just_above(self, length: Length) -> Length:
        """The largest length that ties with this one."""
        return length * (1 + self.tolerance)

    def just_below(self, length: Length) -> Length:
        """The largest length that is truly shorter than this one."""
        return length * (1 - self.tolerance) if self.tolerance else length - 1

    def length(self, entry: Any) -> Length:
        """An entry of a distance array as a Python number, with ``math.inf`` for no path."""
        return math.inf if entry >= self.infinity else self.dtype.type(entry).item()

    def largest_finite(self, distances: Lengths) -> Length:
        if (largest := distances.max(initial=0)) < self.infinity:
            return largest.item()
        return np.where(distances < self.infinity, distances, 0).max().item()

    @cached_property
    def vertex_starts(self) -> Offsets:
        """Vertex v has the slots ``vertex_slots[vertex_starts[v]:vertex_starts[v + 1]]``."""
        return group_starts(self.slot_vertex, self.n)

    @cached_property
    def vertex_slots(self) -> Ids:
        slots = np.arange(self.slots, dtype=np.int32)
        return group_by(self.slot_vertex, self.vertex_starts, slots)

    def slots_of(self, vertex: int) -> Ids:
        """The vertex's slots, in order of mode."""
        return self.vertex_slots[self.vertex_starts[vertex] : self.vertex_starts[vertex + 1]]

    def modes_of(self, slots: Any) -> Ids:
        return as_ids(self.mode_starts.searchsorted(slots, "right") - 1)

    @cached_property
    def slot_modes(self) -> Ids:
        return np.repeat(np.arange(self.k, dtype=np.int32), np.diff(self.mode_starts))

    @cached_property
    def lightest(self) -> Length:
        """The least positive weight, or 1 if there is none."""
        weights = self.forward.weights
        return (
            1 if weights is None or not (weights > 0).any() else weights[weights > 0].min().item()
        )

    @cached_property
    def heaviest(self) -> Length:
        weights = self.forward.weights
        return 1 if weights is None else weights.max(initial=0).item()

    def span(self, mode: int) -> slice:
        """The slots of one mode."""
        return slice(int(self.mode_starts[mode]), int(self.mode_starts[mode + 1]))

    def find_slots(self, mode: int, vertices: Ids) -> Ids:
        """Each vertex's slot in the mode, or -1 where it has none."""
        span = self.span(mode)
        members = self.slot_vertex[span]
        if len(members) == self.n:
            return as_ids(vertices + span.start)
        if not len(members):
            return np.full(len(vertices), -1, np.int32)
        places = np.minimum(members.searchsorted(vertices), len(members) - 1)
        return as_ids(np.where(members[places] == vertices, places + span.start, -1))

    def hub(self) -> int:
        """The vertex with most arcs in one mode, which is a good start for a first sweep."""
        return int(self.slot_vertex[np.diff(self.forward.starts).argmax()]) if self.slots else 0

    def degrees(self) -> Offsets:
        """Arcs at each vertex over all modes; in a directed graph, both in and out."""
        at_slots = np.diff(self.forward.starts)
        if self.directed:
            at_slots += np.diff(self.backward.starts)
        return np.bincount(self.slot_vertex, at_slots, self.n).astype(np.int64)

    @cached_property
    def component_labels(self) -> tuple[Ids, int]:
        """Each slot's strong component, in topological order, and their count."""
        starts, heads, _ = self.forward
        if self.directed:
            return components.strong(starts, heads)
        return components.weak(starts, heads, True)

    @property
    def acyclic(self) -> bool:
        return self.component_labels[1] == self.slots

    @cached_property
    def two_way(self) -> bool:
        """Whether each arc has an opposite one of the same weight, in its mode."""
        none = np.empty(0, self.dtype)
        ours, theirs = (
            arcs.weights if self.weighted else none for arcs in (self.forward, self.backward)
        )
        return not self.directed or components.all_arcs_return(self, ours, theirs)

    def undirected(self) -> "Layout":
        """A two-way layout as the undirected one that has the same distances."""
        return replace(self, directed=False, backward=self.forward)

    def reversed(self) -> "Layout":
        return replace(self, forward=self.backward, backward=self.forward)

    def unweighted(self) -> "Layout":
        return self.with_arcs(lambda arcs: arcs._replace(weights=None)) if self.weighted else self

    def with_arcs(self, change: Callable[[Adjacency], Adjacency]) -> "Layout":
        """The same slots, with one change made to the arcs of both directions."""
        forward = change(self.forward)
        backward = change(self.backward) if self.directed else forward
        return replace(self, forward=forward, backward=backward)

    def union(self, threads: int | None = 1) -> "Layout":
        """One mode with the edges of all."""
        edges = self.edges()
        edges = edges._replace(modes=np.zeros_like(edges.modes))
        return build_layout(self.n, 1, edges, self.directed, threads)

    def edges(self) -> Edges:
        """Every edge once, in order of mode."""
        tails, (_, heads, weights) = self.forward.tails(), self.forward
        if not self.directed:
            once = tails <= heads
            tails, heads = tails[once], heads[once]
            weights = None if weights is None else weights[once]
        return Edges(
            self.slot_vertex[tails], self.slot_vertex[heads], self.modes_of(tails), weights
        )


def integer_type(longest: int | float) -> np.dtype[Any]:
    """The narrowest type that holds distances up to ``longest``."""
    narrow = np.dtype(np.int32)
    return narrow if longest < INFINITY[narrow] else np.dtype(np.int64)


def build_layout(n: int, k: int, edges: Edges, directed: bool, threads: int | None = 1) -> Layout:
    """Lay out ``edges``, whose numbers must be in range, in O(n + m) time."""
    small = len(edges.tails) < _EDGES_WORTH_THREADS
    with Pool(threads) as pool:
        edge_starts, (tails, heads, weights) = _sort_by_mode(edges, k, pool, small)
        shares = np.linspace(0, len(tails), (1 if small else pool.threads) + 1)[1:-1]
        middles = (edge_starts[:-1] + edge_starts[1:]) / 2
        parts = list(pairwise(sorted({0, *middles.searchsorted(shares).tolist(), k})))
        loops = None if weights is None or weights.min(initial=0) >= 0 else weights < 0
        builder = csr.Builder(n, edge_starts, tails, heads, loops, pool.cancel)
        members = list(pool.map(builder.members, parts, small=small))
        slot_vertex = np.concatenate([np.empty(0, np.int32), *members])
        if len(slot_vertex) > MAX_VERTICES:
            raise LimitError(
                f"the modes have {len(slot_vertex):,} vertices between them; the limit is 2^31",
                "Keep fewer modes with --modes",
            )
        mode_starts = builder.number_slots(slot_vertex)

        def adjacency(direction: int) -> Adjacency:
            per_edge = 2 if direction == csr.BOTH else 1
            arcs = Adjacency(
                np.zeros(len(slot_vertex) + 1, np.int64),
                np.empty(per_edge * len(tails), np.int32),
                None if weights is None else np.empty(per_edge * len(tails), weights.dtype),
            )
            fill = partial(builder.fill, direction, weights, arcs)
            ends = pool.map(fill, parts, small=small)
            filled = [
                (slice(mode_starts[first], mode_starts[last]), per_edge * edge_starts[first], end)
                for (first, last), end in zip(parts, ends, strict=True)
            ]
            return _close_gaps(arcs, filled)

        forward = adjacency(csr.FORWARD if directed else csr.BOTH)
        backward = adjacency(csr.BACKWARD) if directed else forward
    return Layout(n, directed, mode_starts, slot_vertex, forward, backward)


def _sort_by_mode(edges: Edges, k: int, pool: Pool, small: bool) -> tuple[Offsets, list[Any]]:
    columns = [edges.tails, edges.heads, edges.weights]
    if (edges.modes[:-1] <= edges.modes[1:]).all():
        return edges.modes.searchsorted(np.arange(k + 1, dtype=np.int32)), columns
    starts = group_starts(edges.modes, k)

    def sort(column: Any) -> Any:
        return None if column is None else group_by(edges.modes, starts, column)

    return starts, list(pool.map(sort, columns, small=small))


def _close_gaps(arcs: Adjacency, filled: list[tuple[slice, int, int]]) -> Adjacency:
    """Join the parts, each of which ends early by its loops and parallel arcs."""
    size = 0
    for slots, start, end in filled:
        if start > size:
            arcs.starts[slots] -= start - size
            for column in (arcs.heads, arcs.weights):
                if column is not None:
                    column[size : size + end - start] = column[start:end]
        size += end - start
    arcs.starts[-1] = size
    weights = None if arcs.weights is None else arcs.weights[:size]
    return Adjacency(arcs.starts, arcs.heads[:size], weights)


def graph_bytes(vertices: int, edges: int, weighted: bool) -> int:
    """Roughly the memory that it takes to build a graph and search it."""
    return 48 * vertices + (52 if weighted else 28) * edges
