"""What a proof about pairs sets out to show, and what it does with each sweep.

These classes are part of the proof: a mistake here can make an answer wrong.
"""

import math
from abc import ABC, abstractmethod

from mmgraph.allpairs.all_sources import raise_diameter
from mmgraph.search.bounds import Bounds, EccentricityIntervals, stretch, stretch_all
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.search.worker import Eccentricities
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask


class Goal(ABC):
    """That each pair is within its source's threshold, unless a sweep has measured it."""

    #: Whether a sweep from a vertex also measures the pairs that end there.
    symmetric = False
    #: Whether all sources have one threshold. If not, ``threshold`` is above them all.
    uniform = True
    #: The vertices that a pair may end at; None for all.
    targets: Mask | None = None

    @property
    @abstractmethod
    def threshold(self) -> Length:
        """It may rise as sweeps come in. ``math.inf`` leaves nothing to prove."""

    def own_thresholds(self, sources: Ids) -> Lengths:
        """The thresholds of these sources, if they are not ``uniform``. They only rise."""
        raise NotImplementedError

    @abstractmethod
    def learn(self, sweep: Reach) -> int | None:
        """Take in a sweep. If it raised a threshold, name the vertex that did so."""

    @abstractmethod
    def learn_batch(self, batch: Eccentricities) -> None:
        """Take in the eccentricities of some sources, over the ``targets``."""

    def accept_bound(self, bound: Length) -> None:  # noqa: B027
        """No pair is farther apart than this."""

    def accept_source_bounds(self, bounds: Lengths) -> None:  # noqa: B027
        """No joined pair is farther apart than its source's entry."""

    @abstractmethod
    def accept_proof(self, sources: Ids | None = None) -> None:
        """The goal is met: for all pairs, or for those of these sources."""


class WithinFactor(Goal):
    """No pair is farther apart than ``factor`` times the best distance seen."""

    def __init__(self, search: Searcher, bounds: Bounds) -> None:
        self._search, self._bounds = search, bounds
        self.symmetric = not search.layout.directed and bounds.targets is None
        self.factor, self.targets = bounds.factor, bounds.targets

    @property
    def threshold(self) -> Length:
        layout, lower = self._search.layout, self._bounds.lower
        if lower == math.inf:
            return lower
        return layout.just_above(min(stretch(lower, self.factor), layout.longest))

    def learn(self, sweep: Reach) -> int | None:
        before = self._bounds.lower
        farthest = self._bounds.observe(sweep)
        return farthest.vertex if farthest.length > before else None

    def learn_batch(self, batch: Eccentricities) -> None:
        if self._bounds.sources is not None:
            # Any other vertex could hide the largest eccentricity of a true source.
            own = self._bounds.sources[batch.sources]
            batch = Eccentricities(batch.sources[own], batch.largest[own], batch.reach[own])
        if len(batch.sources):
            raise_diameter(self._search, self._bounds, batch)

    def accept_bound(self, bound: Length) -> None:
        self._bounds.prove(bound)

    def accept_proof(self, sources: Ids | None = None) -> None:
        if sources is None:
            self._bounds.prove(stretch(self._bounds.lower, self.factor))


class AboutEachSource(Goal):
    """Narrows every eccentricity's interval. Its lower end is the source's *floor*."""

    def __init__(self, search: Searcher, intervals: EccentricityIntervals) -> None:
        self._search, self.intervals = search, intervals

    def learn(self, sweep: Reach) -> int | None:
        layout, intervals = sweep.layout, self.intervals
        if sweep.reverse or not layout.directed:
            intervals.raise_to(sweep.distances)
        if not sweep.reverse:
            length = sweep.farthest(intervals.finite)[1]
            intervals.settle(sweep.origin, min(length, layout.infinity))
        return None

    def learn_batch(self, batch: Eccentricities) -> None:
        self.intervals.take_batch(batch)

    def accept_source_bounds(self, bounds: Lengths) -> None:
        self.intervals.prove(slice(None), bounds)


class BelowDiameter(AboutEachSource):
    """Each pair that ties with the best distance seen has raised its source's floor."""

    #: The best distance seen.
    best: Length = 0

    @property
    def threshold(self) -> Length:
        return max(self._search.layout.just_below(self.best), 0)

    def learn(self, sweep: Reach) -> int | None:
        super().learn(sweep)
        vertex, length = sweep.farthest(self.intervals.finite)
        before, self.best = self.best, max(self.best, length)
        return vertex if length > before else None

    def learn_batch(self, batch: Eccentricities) -> None:
        super().learn_batch(batch)
        largest = self.intervals.lower[batch.sources].max()
        self.best = max(self.best, self._search.layout.length(largest))

    def accept_proof(self, sources: Ids | None = None) -> None:
        chosen = slice(None) if sources is None else sources
        self.intervals.prove(chosen, min(self.threshold, self._search.layout.infinity))


class OwnFloor(AboutEachSource):
    """No vertex is farther from a source than ``factor`` times the source's floor."""

    uniform = False

    def __init__(self, search: Searcher, intervals: EccentricityIntervals, factor: float) -> None:
        super().__init__(search, intervals)
        self._factor = factor

    @property
    def threshold(self) -> Length:
        return self._search.layout.longest

    def own_thresholds(self, sources: Ids) -> Lengths:
        own, tolerance = self._allowed(sources), self._search.layout.tolerance
        return own * (1 + tolerance / 10) if tolerance else own

    def learn(self, sweep: Reach) -> int | None:
        before = self.intervals.lower[sweep.source]
        super().learn(sweep)
        rose = before < self.intervals.lower[sweep.source] <= self.threshold
        return sweep.farthest(finite=True)[0] if rose else None

    def accept_proof(self, sources: Ids | None = None) -> None:
        chosen = slice(None) if sources is None else sources
        self.intervals.prove(chosen, self._allowed(chosen))

    def _allowed(self, sources: Ids | slice) -> Lengths:
        return stretch_all(self.intervals.lower[sources], self._factor, self.threshold)
