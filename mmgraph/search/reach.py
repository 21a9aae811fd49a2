"""The answer to a search: what was reached in each mode, and the views that algorithms need."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mmgraph._core.search import route, traversal
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask, Offsets, as_ids, ranges
from mmgraph.storage.layout import Adjacency, Layout


class Route(NamedTuple):
    """A shortest path from a search's origin outwards, with the distance of each vertex."""

    mode: int
    vertices: Ids
    lengths: Lengths

    def backwards(self) -> "Route":
        return Route(self.mode, self.vertices[::-1], self.lengths[-1] - self.lengths[::-1])


@dataclass(eq=False)
class Reach:
    """One search in each of ``modes``, all from the same origin.

    Search i reached ``counts[i]`` slots, listed in order of distance from ``offsets[i]`` on.
    """

    layout: Layout
    origin: Ids
    #: Whether the distances are *to* the origin.
    reverse: bool
    modes: Ids
    offsets: Offsets
    counts: Offsets
    slots: Ids
    lengths: Lengths

    @property
    def source(self) -> int:
        """The origin of a search from one vertex."""
        return int(self.origin[0])

    @cached_property
    def distances(self) -> Lengths:
        """Each vertex's least distance over these modes, or ``layout.infinity``."""
        layout = self.layout
        distances = np.full(layout.n, layout.infinity, layout.dtype)
        distances[self.origin] = 0
        found = self.offsets, self.counts, self.slots, self.lengths
        traversal.fold(*found, layout.slot_vertex, layout.mode_starts, distances)
        return distances

    def narrow_distances(self, dtype: type[np.unsignedinteger], missing: int) -> Lengths:
        """The ``distances`` of a search in one mode, all of which are below ``missing``."""
        distances = np.full(self.layout.n, missing, dtype)
        distances[self.origin] = 0
        for mode in self.modes.tolist():
            span = self.layout.span(mode)
            traversal.scatter(*self.visited(), self.layout.slot_vertex[span], span.start, distances)
        return distances

    @property
    def depths(self) -> Lengths:
        """The largest distance that each search reached."""
        return self.lengths[self.offsets + self.counts - 1]

    @cached_property
    def depth(self) -> Length:
        return max((self.lengths.item(part.stop - 1) for part in self._parts), default=0)

    @cached_property
    def size(self) -> int:
        """How many slots were reached."""
        return sum(self.counts.tolist())

    def distance(self, vertex: int) -> Length:
        return self.layout.length(self.distances[vertex])

    def farthest(self, finite: bool = False) -> tuple[int, Length]:
        """The lowest farthest vertex and its distance; with ``finite``, among those reached."""
        if len(self.modes) == 1 and (finite or self.size == self.layout.n):
            return self._deepest
        if finite and self.size < self.layout.n // 16:
            vertices, lengths = self.ball()
            return int(vertices[lengths.argmax()]), self.layout.length(lengths.max())
        distances = self.distances
        vertex = int(distances.argmax())
        if finite and self.distance(vertex) == math.inf:
            return self.farthest_of(distances < self.layout.infinity)
        return vertex, self.distance(vertex)

    def farthest_of(self, among: Mask) -> tuple[int, Length]:
        """The lowest farthest vertex of a set that is not empty, and its distance."""
        vertex = int(np.where(among, self.distances, -1).argmax())
        return vertex, self.distance(vertex)

    def ball(self) -> tuple[Ids, Lengths]:
        """The vertices reached, in order, and their distances. Costs what was reached, not n."""
        slots, lengths = self.visited()
        vertices = np.concatenate([self.origin, self.layout.slot_vertex[slots]])
        lengths = np.concatenate([np.zeros(len(self.origin), lengths.dtype), lengths])
        order = np.lexsort((lengths, vertices))
        nearest = order[np.diff(vertices[order], prepend=-1) > 0]
        return vertices[nearest], lengths[nearest]

    def visited(self) -> tuple[Ids, Lengths]:
        """The slots reached and their distances: by mode, then nearest first."""
        if len(self.modes) == 1:
            return self.slots[self._parts[0]], self.lengths[self._parts[0]]
        places = ranges(self.offsets, self.offsets + self.counts)
        return self.slots[places], self.lengths[places]

    def in_mode(self, mode: int) -> "Reach":
        """The part of this answer that one mode gave."""
        if len(self.modes) == 1 and self.modes[0] == mode:
            return self
        chosen = slice(*self.modes.searchsorted([mode, mode + 1]))
        return replace(
            self, modes=self.modes[chosen], offsets=self.offsets[chosen], counts=self.counts[chosen]
        )

    def longest_route(self) -> Route:
        """A shortest path to the last slot that the first search reached."""
        return self._trace(0, int(self.counts[0]) - 1)

    def route(self, vertex: int) -> Route | None:
        """A shortest path to the vertex, in the first mode that has one; None if none was found."""
        own = self.layout.slots_of(vertex)
        slots = dict(zip(self.layout.modes_of(own).tolist(), own.tolist(), strict=True))
        found = [
            (self.lengths.item(part.start + place), search, place)
            for search, (mode, part) in enumerate(
                zip(self.modes.tolist(), self._parts, strict=True)
            )
            if mode in slots
            for place in (self.slots[part] == slots[mode]).nonzero()[0].tolist()
        ]
        return self._trace(*min(found)[1:]) if found else None

    def anchors(self, depth: Length = 0) -> Ids:
        """For a search in one mode: the first vertex this deep on a shortest path to each vertex.

        A shallower vertex gets its path's start, so by default each gets its nearest origin.
        An unreached vertex gets -1.
        """
        layout = self.layout
        anchors = np.full(layout.n, -1, np.int32)
        anchors[self.origin] = self.origin
        if len(self.modes):
            slots, lengths = self.visited()
            least = np.array([min(depth, layout.infinity)], layout.dtype)
            span = layout.span(self.modes.item())
            places = route.anchors(self._opposite, span, slots, lengths, least)
            vertices = layout.slot_vertex[slots]
            anchors[vertices] = vertices[places]
        return anchors

    @property
    def _opposite(self) -> Adjacency:
        return self.layout.forward if self.reverse else self.layout.backward

    @cached_property
    def _parts(self) -> list[slice]:
        """Where each search's answers are."""
        places = zip(self.offsets.tolist(), self.counts.tolist(), strict=True)
        return [slice(offset, offset + count) for offset, count in places]

    @cached_property
    def _deepest(self) -> tuple[int, Length]:
        """The lowest of the vertices that a search in one mode reached last."""
        slots, lengths = self.visited()
        last = slots[lengths.searchsorted(lengths[-1]) :]
        return self.layout.slot_vertex.item(last[last.argmin()]), self.depth

    def _trace(self, search: int, place: int) -> Route:
        layout, mode = self.layout, int(self.modes[search])
        slots, lengths = self.slots[self._parts[search]], self.lengths[self._parts[search]]
        path = route.trace(self._opposite, layout.span(mode), slots, lengths, place)[::-1]
        return Route(mode, as_ids(layout.slot_vertex[slots[path]]), lengths[path])


def lengths_along(layout: Layout, slots: Ids) -> Lengths:
    starts, heads, weights = layout.forward
    lengths = np.arange(len(slots), dtype=layout.dtype)
    if weights is not None:
        first, last = starts[slots[:-1]], starts[slots[:-1] + 1]
        arcs = ranges(first, last)
        np.cumsum(weights[arcs[heads[arcs] == np.repeat(slots[1:], last - first)]], out=lengths[1:])
    return lengths
