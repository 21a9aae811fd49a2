"""Answers a batch by one journey search after another, as ``Worker`` does for the paper's paths."""

import math
import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.batches import sweeps
from mmgraph.search.counts import PairCounts, empty_tally
from mmgraph.search.journeys.labels import Labels
from mmgraph.search.worker import Eccentricities, Rows, Worker
from mmgraph.storage.arrays import Ids, Length, Lengths, Offsets, split
from mmgraph.storage.journeys import Journeys

# A search costs about this many slots however little it reaches, and a part of each slot.
_OVERHEAD_SLOTS, _IDLE_SLOT = 3000, 0.1


class Totals(NamedTuple):
    """Each array has a row for each number of changes, and a column for each source."""

    #: The other vertices that are reached.
    joined: Offsets
    #: The sum of the distances, in the ``length_unit`` so that it cannot overflow.
    sums: NDArray[np.float64]
    largest: Lengths

    @classmethod
    def side_by_side(cls, parts: list["Totals"]) -> "Totals":
        """A part with fewer rows stays as it ended."""
        rows = max(len(part.joined) for part in parts)
        return cls(
            *(
                np.hstack([own[np.minimum(np.arange(rows), len(own) - 1)] for own in column])
                for column in zip(*parts, strict=True)
            )
        )

    def together(self) -> "Totals":
        """With one column for all the sources."""
        return Totals(
            self.joined.sum(axis=1, keepdims=True),
            self.sums.sum(axis=1, keepdims=True),
            self.largest.max(axis=1, keepdims=True),
        )


def length_unit(journeys: Journeys) -> float:
    """About the longest step. It is a power of two, so that dividing by it rounds nothing."""
    step = max(journeys.layout.heaviest + journeys.cost, sys.float_info.min)
    return 2.0 ** math.frexp(step)[1]


class JourneyWorker(Worker):
    def __init__(self, journeys: Journeys, cancel: NDArray[np.uint8], memory: int) -> None:
        super().__init__(journeys.layout, cancel, memory)
        self._journeys = journeys

    def probe(self, sources: Ids) -> tuple[int, Length]:
        slots = 0.0
        depth: Length = 0
        for labels in self._solved(sources):
            rounds = min(labels.most_changes() + 1, 2 + (self._journeys.limit or 0))
            slots += (
                labels.boarded().sum() * rounds + _OVERHEAD_SLOTS + _IDLE_SLOT * self.layout.slots
            )
            depth = max(depth, labels.depth)
        return int(slots), depth

    def eccentricities(self, sources: Ids, ignored: Ids) -> Eccentricities:
        largest, reach = np.zeros(len(sources), self.layout.dtype), np.zeros(len(sources), np.int64)
        for place, labels in enumerate(self._solved(sources)):
            labels.best[ignored] = 0
            largest[place], reach[place] = labels.depth, (labels.best < self.layout.infinity).sum()
        return Eccentricities(sources, largest, reach)

    def harmonic(self, sources: Ids, cell: int = 1, floor: Length = 0) -> NDArray[np.float64]:
        sums = np.zeros(math.ceil(len(sources) / cell))
        for place, labels in enumerate(self._solved(sources, cell)):
            lengths = np.maximum(labels.best[labels.best < self.layout.infinity], floor)
            sums[place] = (1 / lengths[lengths > 0]).sum()
        return sums

    def count_pairs(self, sources: Ids, multiples: Ids | None, groups: int) -> PairCounts:
        assert multiples is None
        tally = empty_tally(self.layout, groups, 0)
        for place, labels in enumerate(self._solved(sources)):
            labels.best[sources[place]] = self.layout.infinity
            sweeps.tally_row(labels.best, self.layout.infinity, place % groups, tally)
        return PairCounts.of(tally)

    def rows(self, sources: Ids, potentials: Lengths | None, with_modes: bool) -> Rows:
        """The rows have the number of changes in place of a mode."""
        found = Rows.unreached(self.layout, sources, with_modes)
        for place, labels in enumerate(self._solved(sources)):
            found.distances[place] = labels.best
            if found.modes is not None:
                found.modes[place] = labels.rides - (labels.rides > 0)
                found.modes[place, sources[place]] = -1
        return found

    def totals(self, sources: Ids, each_round: bool) -> Totals:
        parts, unit = [], length_unit(self._journeys)
        for source in split(sources, 1):
            labels, rows = Labels(self._journeys, source, self.cancel), []
            for _ in labels.rounds() if each_round else [labels.solve()]:
                lengths = labels.best[labels.best < self.layout.infinity]
                rows.append((len(lengths) - 1, (lengths / unit).sum(), lengths.max(initial=0)))
            parts.append(Totals(*(np.array(own)[:, None] for own in zip(*rows, strict=True))))
        return Totals.side_by_side(parts)

    def _solved(self, sources: Ids, cell: int = 1) -> Iterator[Labels]:
        by_rounds = False
        for origin in split(sources, cell):
            if self.cancel[0]:
                return
            labels = Labels(self._journeys, origin, self.cancel)
            by_rounds = not labels.solve(by_rounds)
            yield labels
