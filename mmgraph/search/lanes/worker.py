"""One thread's search in lanes. It answers a batch as ``Worker`` does."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.lanes import census, matrix, sweep, totals
from mmgraph._core.lanes.space import BYTES_PER_ROW, LaneSpace
from mmgraph.search.counts import PairCounts, empty_tally
from mmgraph.search.lanes.hierarchy import Ends, Hierarchy, Typed
from mmgraph.search.worker import Eccentricities, Rows, Worker
from mmgraph.storage.arrays import Ids, Length, Lengths, as_ids
from mmgraph.storage.layout import Layout

NARROWEST = np.dtype(np.uint16)
MOST_LANES = BYTES_PER_ROW // NARROWEST.itemsize
ENDLESS = 2**63 - 1


@dataclass(eq=False)
class Prepared:
    """What all threads share. Called, it makes the worker of one."""

    layout: Layout
    hierarchy: Hierarchy
    #: Where a search from a vertex starts, and where the distances to it are found.
    entries: Ends
    exits: Ends
    #: The lanes that a batch tries first.
    dtype: np.dtype[Any]
    _typed: dict[np.dtype[Any], Typed] = field(default_factory=dict, init=False)

    @property
    def scratch_bytes(self) -> int:
        return (len(self.exits.vertices) + 1) * (BYTES_PER_ROW + 4) + 8 * self.layout.n

    @property
    def longest_step(self) -> Length:
        """The most by which a shortest path grows from one row to the next."""
        return self.layout.heaviest

    def typed(self, dtype: np.dtype[Any]) -> Typed:
        if dtype not in self._typed:
            self._typed[dtype] = self.hierarchy.typed(dtype)
        return self._typed[dtype]

    def wider(self, dtype: np.dtype[Any]) -> np.dtype[Any]:
        return np.dtype(np.int32) if dtype == NARROWEST else self.layout.dtype

    def __call__(self, cancel: NDArray[np.uint8], memory: int) -> "LaneWorker | Worker":
        if self.scratch_bytes > memory:
            return Worker(self.layout, cancel, memory)
        return LaneWorker(self, cancel)


class LaneWorker:
    def __init__(self, prepared: Prepared, cancel: NDArray[np.uint8]) -> None:
        self.layout = prepared.layout
        self._prepared, self._cancel = prepared, cancel
        self._memory = np.empty((len(prepared.exits.vertices) + 1) * BYTES_PER_ROW, np.uint8)
        self._spaces: dict[np.dtype[Any], LaneSpace] = {}

    def eccentricities(self, sources: Ids, ignored: Ids) -> Eccentricities:
        largest = np.empty(len(sources), self.layout.dtype)
        reach = np.full(len(sources), len(ignored) + 1, np.int64)
        counted = None
        if len(ignored):
            counted = np.ones(self.layout.n, np.int32)
            counted[ignored] = 0
            reach += counted[sources] - 1
        for part, space in self._sweeps(sources):
            self._hide(space, sources[part])
            space.count_targets(counted)
            reached = np.zeros(space.count, np.int64)
            totals.eccentricities(space, reached)
            size = part.stop - part.start
            largest[part] = space.largest[:size]
            reach[part] += reached[:size]
        return Eccentricities(sources, largest, reach)

    def harmonic(self, sources: Ids, cell: int = 1, floor: Length = 0) -> NDArray[np.float64]:
        sums = np.zeros(len(sources) // cell + MOST_LANES)
        for part, space in self._sweeps(sources, cell):
            space.count_targets(None)
            totals.harmonic(space, sums[part.start // cell :], min(floor, self._far(space) - 1))
        return sums[: math.ceil(len(sources) / cell)]

    def columns(self, sources: Ids) -> NDArray[np.float64]:
        found = np.zeros((2, self.layout.n))
        for _, space in self._sweeps(sources):
            space.count_targets(None)
            totals.columns(space, self.layout.lightest, *found)
        return found

    def count_pairs(self, sources: Ids, multiples: Ids | None, groups: int) -> PairCounts:
        tally = empty_tally(self.layout, groups, self._tallied_modes)
        times = np.ones(self.layout.n, np.int32) if multiples is None else multiples
        for part, space in self._sweeps(sources):
            self._hide(space, sources[part])
            space.count_targets(times)
            lane_groups = as_ids(np.arange(part.start, part.start + space.count) % groups)
            census.tally(space, lane_groups, self.layout.tolerance, tally)
        return PairCounts.of(tally)

    def rows(self, sources: Ids, potentials: Lengths | None, with_modes: bool) -> Rows:
        found = Rows.unreached(self.layout, sources, with_modes)
        # Undone potentials can be negative, which the narrow lanes cannot hold.
        dtype = None if potentials is None else self.layout.dtype
        for part, space in self._sweeps(sources, dtype=dtype):
            if potentials is not None:
                of_rows = potentials[self._prepared.hierarchy.row_slots]
                matrix.undo_potentials(space, *self._prepared.entries.of(sources[part]), of_rows)
            self._hide(space, sources[part])
            space.count_targets(None)
            modes = None if found.modes is None else found.modes[part]
            matrix.write(space, found.distances[part], modes, self.layout.tolerance)
        found.distances[np.arange(len(sources)), sources] = 0
        return found

    def attempt(
        self, sources: Ids, dtype: np.dtype[Any], cell: int = 1, most_work: int = ENDLESS
    ) -> LaneSpace:
        """Search in these lanes, which may prove too narrow. ``cell`` sources share a lane."""
        space, (rows, places) = self._space(dtype), self._prepared.entries.of(sources)
        self._search(space, rows, places // cell, most_work)
        return space

    def fits(self, space: LaneSpace) -> bool:
        """Whether no distance was too long for its lane.

        The path to one that was would pass a row that is within one step of the lanes' limit.
        """
        if space.labels.dtype == self.layout.dtype:
            return True
        return int(space.largest.max()) < self._far(space) - self._prepared.longest_step

    @property
    def _tallied_modes(self) -> int:
        return self.layout.k

    def _space(self, dtype: np.dtype[Any]) -> LaneSpace:
        if dtype not in self._spaces:
            prepared = self._prepared
            arrays = prepared.hierarchy, prepared.typed(dtype), prepared.exits
            self._spaces[dtype] = LaneSpace(*arrays, self._memory, self._cancel)
        return self._spaces[dtype]

    def _far(self, space: LaneSpace) -> Length:
        return self._prepared.typed(space.labels.dtype).far

    def _search(self, space: LaneSpace, rows: Ids, lanes: Ids, most_work: int) -> None:
        sweep.sweep(space, rows, lanes, most_work)

    def _sweeps(
        self, sources: Ids, cell: int = 1, dtype: np.dtype[Any] | None = None
    ) -> Iterator[tuple[slice, LaneSpace]]:
        """Search the sources a part at a time, in the narrowest lanes that hold the distances."""
        lanes_type, done = self._prepared.dtype if dtype is None else dtype, 0
        while done < len(sources) and not self._cancel[0]:
            part = slice(
                done, min(done + cell * BYTES_PER_ROW // lanes_type.itemsize, len(sources))
            )
            space = self.attempt(sources[part], lanes_type, cell)
            if self.fits(space):
                yield part, space
                done = part.stop
            else:
                lanes_type = self._prepared.wider(lanes_type)

    def _hide(self, space: LaneSpace, sources: Ids) -> None:
        """A source is no target of its own."""
        space.labels[self._prepared.exits.of(sources)] = self._far(space)
