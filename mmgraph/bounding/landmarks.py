"""Landmarks: a vertex z and a mode i, which prove d(u, v) <= d_i(u, z) + d_i(z, v)."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph.bounding.effort import Effort
from mmgraph.search.reach import Reach, Route
from mmgraph.search.searcher import Query, Searcher
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask, members
from mmgraph.storage.layout import Layout

# More would make each test of the pair cover slower than the searches that it saves.
_MAX_LANDMARKS = 1024
# A landmark is stored once, and again in the rows and nodes of a tree, whose width doubles.
_COPIES = 5
# Work that is out of time reads only this many, which include one at each pivot.
_MOST_FOR_BOUNDS = 96
# A vertex with this many times the mean degree is a hub.
_HUB_FACTOR = 4
_NARROW = (np.uint8, 2**8 - 1), (np.uint16, 2**16 - 1)


class Column(NamedTuple):
    """Distances in the narrowest type that holds them; ``missing`` marks no path."""

    values: NDArray[Any]
    missing: int | float
    #: The largest distance, and the number of vertices that have one.
    depth: Length = 0
    reached: int = 0

    @classmethod
    def of(cls, reach: Reach) -> "Column":
        extent = reach.depth, reach.size
        for narrow, missing in _NARROW:
            if reach.layout.dtype.kind == "i" and extent[0] < missing:
                return cls(reach.narrow_distances(narrow, missing), missing, *extent)
        return cls(reach.distances, reach.layout.infinity, *extent)

    @classmethod
    def of_distances(cls, layout: Layout, distances: Lengths) -> "Column":
        reached = int(np.count_nonzero(distances < layout.infinity))
        extent = layout.largest_finite(distances), reached
        for narrow, missing in _NARROW:
            if layout.dtype.kind == "i" and extent[0] < missing:
                return cls(np.minimum(distances, missing).astype(narrow), missing, *extent)
        return cls(distances.copy(), layout.infinity, *extent)

    def vertices(self) -> Ids:
        return members(self.values < self.missing)

    def farthest(self, vertices: Ids) -> Length:
        """The largest distance among the vertices; ``math.inf`` if one has none."""
        largest = self.values.take(vertices).max(initial=0).item()
        return largest if largest < self.missing else math.inf

    def beyond(self, vertices: Ids, length: Length) -> Ids:
        """Those of the vertices whose distance is missing or above the length."""
        if length < 0:
            return vertices
        return vertices[self.values.take(vertices) > min(length, self.depth)]


class Landmark(NamedTuple):
    inward: Column
    outward: Column

    @property
    def span(self) -> Length:
        """A bound on every distance through the landmark."""
        return self.inward.depth + self.outward.depth


class Landmarks:
    """The landmarks so far, as many as memory allows."""

    #: Whether each one's two columns are the same, if the graph is undirected.
    symmetric = True

    def __init__(self, search: Searcher, effort: Effort) -> None:
        self._search, self._effort = search, effort
        #: By ``(mode, vertex)``.
        self.by_place: dict[tuple[int, int], Landmark] = {}
        #: The bytes that landmarks may take, with their trees.
        self.room = search.take_half()
        self._bytes = 0
        self.all: list[Landmark] = []

    @property
    def full(self) -> bool:
        count = len(self.all)
        wanted = _COPIES * self._bytes * (count + 1) // max(count, 1)
        return count >= _MAX_LANDMARKS or wanted > self.room

    def bound_on_all_pairs(self) -> Length:
        """What the best single landmark proves; infinite unless one joins every pair."""
        n = self._search.layout.n
        spans = (mark.span for mark in self.all if mark.inward.reached == mark.outward.reached == n)
        return min(spans, default=math.inf)

    def first_reaches(self) -> list[tuple[int, Mask]]:
        """Each mode that has a landmark, and which of its slots the first one reaches."""
        layout, found = self._search.layout, {}
        for (mode, _), (_, column) in self.by_place.items():
            if mode not in found and column.reached:
                vertices = layout.slot_vertex[layout.span(mode)]
                values = column.values if len(vertices) == layout.n else column.values[vertices]
                found[mode] = values < column.missing
        return list(found.items())

    def bounds_from(self, sources: Ids, targets: Ids) -> Lengths:
        """For each source, what the best of the first landmarks proves against all targets."""
        layout = self._search.layout
        bounds = np.full(len(sources), layout.infinity, layout.dtype)
        for inward, outward in self.all[:_MOST_FOR_BOUNDS]:
            if (farthest := outward.farthest(targets)) < math.inf:
                own = inward.values[sources]
                through = own.astype(layout.dtype) + farthest
                np.minimum(bounds, through, out=bounds, where=own < inward.missing)
        return bounds

    def add(self, *places: tuple[int, int]) -> None:
        """Search from each new ``(mode, vertex)``, side by side."""
        new = [place for place in dict.fromkeys(places) if place not in self.by_place]
        directions = [False, True] if self._search.layout.directed else [False]
        found = self._search.run(*(Query(z, mode, back) for mode, z in new for back in directions))
        for reach in found:
            self._effort.charge(reach)
        for number, place in enumerate(new):
            own = found[number * len(directions) : (number + 1) * len(directions)]
            self._keep(place, [Column.of(reach) for reach in own])

    def adopt(self, sweep: Reach, mode: int) -> None:
        """Make a landmark of a sweep's source, with no new search if the graph is undirected."""
        if sweep.layout.directed:
            self.add((mode, sweep.source))
        elif (mode, sweep.source) not in self.by_place:
            self._keep((mode, sweep.source), [Column.of(sweep.in_mode(mode))])

    def adopt_stalk(self, sweep: Reach, mode: int) -> None:
        """If an undirected sweep's source is a leaf with siblings, make a landmark of their stalk.

        Every path from the leaf starts with its one edge, so whole distances need no new search.
        """
        layout, own = sweep.layout, sweep.in_mode(mode)
        if layout.directed or layout.tolerance or own.size < 2:
            return
        (starts, heads, _), (slots, lengths) = layout.forward, own.visited()
        (leaf, stalk), step = slots[:2].tolist(), lengths.item(1)
        around = heads[starts[stalk] : starts[stalk + 1]]
        leaves = around[starts[around + 1] - starts[around] == 1]
        place = mode, layout.slot_vertex.item(stalk)
        if leaf in leaves and len(leaves) > 1 and place not in self.by_place:
            values, missing, depth, reached = Column.of(own)
            values = np.where(values < missing, values - step, values)
            values[sweep.source] = step
            self._keep(place, [Column(values, missing, max(depth - step, step), reached)])

    def at(self, mode: int, vertex: int) -> Landmark:
        self.add((mode, vertex))
        return self.by_place[mode, vertex]

    def _keep(self, place: tuple[int, int], columns: list[Column]) -> None:
        self._bytes += sum(column.values.nbytes for column in columns)
        self.by_place[place] = Landmark(inward=columns[-1], outward=columns[0])
        self.all.append(self.by_place[place])


def midpoint(layout: Layout, route: Route) -> tuple[int, int]:
    """The best landmark on a route: a hub in its middle, or else the vertex nearest half way."""
    total = route.lengths.item(-1)
    off_centre = np.abs(route.lengths - total / 2)
    slots, span = layout.find_slots(route.mode, route.vertices), layout.span(route.mode)
    starts = layout.forward.starts
    degrees = (starts[slots + 1] - starts[slots]) * (off_centre <= total / 4)
    mean_degree = (starts[span.stop] - starts[span.start]) / (span.stop - span.start)
    has_hub = degrees[best := degrees.argmax()] > _HUB_FACTOR * mean_degree
    return route.mode, route.vertices.item(best if has_hub else off_centre.argmin())
