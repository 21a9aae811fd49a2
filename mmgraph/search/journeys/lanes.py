"""Journeys from many sources at once, in lanes: by rounds, or over the junctions."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.lanes import matrix, rounds, sweep, totals
from mmgraph._core.lanes.space import LaneSpace
from mmgraph.machine.threads import Pool
from mmgraph.search import costs
from mmgraph.search.journeys.labels import ROUNDING
from mmgraph.search.journeys.worker import JourneyWorker, Totals, length_unit
from mmgraph.search.lanes import hierarchy
from mmgraph.search.lanes.choice import LaneChoice
from mmgraph.search.lanes.hierarchy import Ends, Size
from mmgraph.search.lanes.worker import ENDLESS, LaneWorker, Prepared
from mmgraph.search.worker import Rows, Workers
from mmgraph.storage.arrays import Ids, Length, Lengths, as_ids, split
from mmgraph.storage.journeys import Journeys


@dataclass(eq=False)
class PreparedJourneys(Prepared):
    journeys: Journeys
    #: For rounds, each vertex's rows in the modes. None if the hierarchy is that of the junctions.
    boarding: Ends | None

    @property
    def longest_step(self) -> Length:
        return self.layout.heaviest + self.journeys.cost

    def __call__(self, cancel: NDArray[np.uint8], memory: int) -> "JourneyLanes | JourneyWorker":
        if self.scratch_bytes > memory:
            return JourneyWorker(self.journeys, cancel, memory)
        return JourneyLanes(self, cancel)


class JourneyChoice(LaneChoice):
    """Only rounds can keep to a limit, or tell how many changes a journey has."""

    def __init__(
        self, journeys: Journeys, by_rounds: bool, pool: Pool, memory: int, workers: Workers
    ) -> None:
        super().__init__(journeys.layout, pool, memory, workers)
        self._journeys, self._by_rounds = journeys, by_rounds
        layout, plain = journeys.layout, self._size
        self._size = (
            plain._replace(slots=layout.slots + layout.n)
            if by_rounds
            else Size(
                layout.slots + 2 * layout.n,
                2 * layout.arcs + 3 * layout.slots + layout.n,
                2,
                plain.entry,
            )
        )

    def _could_repay(self, sources: Ids, bit_parallel: bool) -> bool:
        """A single search for journeys has a high fixed cost, which the probe counts."""
        return True

    def _prepare(self) -> Prepared:
        journeys, layout = self._journeys, self.layout
        vertices = np.arange(layout.n, dtype=np.int32)
        if self._by_rounds:
            modes = hierarchy.contract(layout, costs.MOST_ARCS_REMOVED, self._pool)
            ends = Ends.of_rows(as_ids(np.r_[np.full(layout.slots, -1), vertices]), layout.n)
            boarding = modes.ends(layout.slot_vertex, layout.n)
            contracted = modes.with_empty_mode(layout.n, journeys.cost)
            return PreparedJourneys(
                layout, contracted, ends, ends, layout.dtype, journeys, boarding
            )
        (junctions,) = self._pool.map(Journeys.junctions, [journeys])
        contracted = hierarchy.contract(junctions, costs.MOST_ARCS_REMOVED, self._pool)
        ridden, nobody = np.full(journeys.walk_start, -1), np.full(layout.n, -1)
        entries = contracted.ends(as_ids(np.r_[ridden, vertices, nobody]), layout.n)
        exits = contracted.ends(as_ids(np.r_[ridden, nobody, vertices]), layout.n)
        return PreparedJourneys(layout, contracted, entries, exits, layout.dtype, journeys, None)


class JourneyLanes(LaneWorker):
    _prepared: PreparedJourneys

    @property
    def _tallied_modes(self) -> int:
        return 0

    def rows(self, sources: Ids, potentials: Lengths | None, with_modes: bool) -> Rows:
        if not with_modes:
            return super().rows(sources, potentials, with_modes)
        found, space = Rows.unreached(self.layout, sources, True), self._widest()
        assert found.modes is not None
        slack = 1 + ROUNDING if self.layout.tolerance else 1
        for part in split(np.arange(len(sources)), space.count):
            block = slice(part[0], part[-1] + 1)
            for changes in self._rounds(space, *self._prepared.entries.of(sources[block])):
                before = found.distances[block].copy()
                matrix.write(space, found.distances[block], None, 0)
                np.putmask(found.modes[block], found.distances[block] * slack < before, changes)
        found.modes[np.arange(len(sources)), sources] = -1
        return found

    def totals(self, sources: Ids, each_round: bool) -> Totals:
        parts, space = [], self._widest()
        unit = 1 / length_unit(self._prepared.journeys)
        for part in split(sources, space.count):
            starts, rows = self._prepared.entries.of(part), []
            if not each_round:
                self._search(space, *starts, ENDLESS)
            for _ in self._rounds(space, *starts) if each_round else [0]:
                reach, sums = np.zeros(space.count, np.int64), np.zeros(space.count)
                totals.lengths(space, reach, sums, unit)
                rows.append((reach - 1, sums, space.largest.copy()))
            parts.append(
                Totals(*(np.array(own)[:, : len(part)] for own in zip(*rows, strict=True)))
            )
        return Totals.side_by_side(parts)

    def _widest(self) -> LaneSpace:
        """Lanes that need no second try, which a reduction after each round could not undo."""
        space = self._space(self.layout.dtype)
        space.count_targets(None)
        return space

    def _search(self, space: LaneSpace, rows: Ids, lanes: Ids, most_work: int) -> None:
        if self._prepared.boarding is None:
            sweep.sweep(space, rows, lanes, most_work)
            return
        for _ in self._rounds(space, rows, lanes, most_work):
            pass

    def _rounds(
        self, space: LaneSpace, rows: Ids, lanes: Ids, most_work: int = ENDLESS
    ) -> Iterator[int]:
        """As ``Labels.rounds``. A vertex is fresh if any of its lanes fell."""
        journeys, layout = self._prepared.journeys, self.layout
        sweep.sweep(space, rows, lanes, most_work)
        fresh, changes = np.zeros(layout.n, np.uint8), 0
        fresh[rows - layout.slots] = True
        fresh |= self._step(space, journeys.walk_start, layout.slots, fresh, 0)
        while True:
            fresh = self._step(space, 0, journeys.walk_start, fresh, journeys.cost * (changes > 0))
            fresh |= self._step(space, journeys.walk_start, layout.slots, fresh, 0)
            if changes and not fresh.any():
                return
            yield changes
            if changes == journeys.limit:
                return
            changes += 1

    def _step(
        self, space: LaneSpace, first: int, end: int, fresh: NDArray[Any], cost: Length
    ) -> NDArray[np.uint8]:
        fallen, boarding = np.zeros_like(fresh), self._prepared.boarding
        assert boarding is not None
        if first < end:
            toll = np.array([min(cost, self._far(space))], space.labels.dtype)
            rounds.ride(space, boarding, first, end, toll, ROUNDING, fresh, fallen)
        return fallen
