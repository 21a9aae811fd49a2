"""What a proof about pairs sets out to show, and what it does with each sweep.

These classes are part of the proof: a mistake here can make an answer wrong.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from mmgraph.allpairs.all_sources import raise_diameter
from mmgraph.search.bounds import Bounds, EccentricityIntervals, stretch, stretch_all
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, Lengths


class Goal(ABC):
    """That each pair is within its source's threshold, unless a sweep has measured it."""

    #: Whether a sweep from a vertex also measures the pairs that end there.
    symmetric = False

    @property
    @abstractmethod
    def threshold(self) -> Length:
        """It may rise as sweeps come in. ``math.inf`` leaves nothing to prove."""

    def handicap(self) -> Lengths | None:
        """How far each source's own threshold lies below the common one. It only shrinks."""
        return None

    @abstractmethod
    def learn(self, sweep: Reach) -> int | None:
        """Take in a sweep. If it raised the threshold, name the vertex that did so."""

    @abstractmethod
    def sweep_all(self, sources: Ids) -> None:
        """Measure the pairs of these sources by brute force."""

    def accept_bound(self, bound: Length) -> None:  # noqa: B027
        """No pair is farther apart than this."""

    def accept_source_bounds(self, bounds: Lengths) -> None:  # noqa: B027
        """No pair of the regions is farther apart than its source's entry."""

    @abstractmethod
    def accept_proof(self, sources: Ids | None = None) -> None:
        """The goal is met: for all pairs, or for those of these sources."""


class WithinFactor(Goal):
    """No pair is farther apart than ``factor`` times the best distance seen."""

    def __init__(self, search: Searcher, bounds: Bounds) -> None:
        self._search, self._bounds = search, bounds
        self.symmetric = not search.layout.directed and bounds.targets is None
        self.factor = bounds.factor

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

    def sweep_all(self, sources: Ids) -> None:
        raise_diameter(self._search, self._bounds, sources)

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

    def sweep_all(self, sources: Ids) -> None:
        for batch in self._search.eccentricities(sources):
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

    def sweep_all(self, sources: Ids) -> None:
        super().sweep_all(sources)
        self.best = max(self.best, self._search.layout.length(self.intervals.lower.max()))

    def accept_proof(self, sources: Ids | None = None) -> None:
        chosen = slice(None) if sources is None else sources
        self.intervals.prove(chosen, min(self.threshold, self._search.layout.infinity))


class OwnFloor(AboutEachSource):
    """No vertex is farther from a source than ``factor`` times the source's floor."""

    def __init__(self, search: Searcher, intervals: EccentricityIntervals, factor: float) -> None:
        super().__init__(search, intervals)
        self._factor, self._widest = factor, search.layout.longest

    @property
    def threshold(self) -> Length:
        return self._widest

    def accept_bound(self, bound: Length) -> None:
        self._widest = min(self._widest, bound)

    def handicap(self) -> Lengths:
        own = stretch_all(self.intervals.lower, self._factor, self.threshold)
        if not (tolerance := self._search.layout.tolerance):
            return self.threshold - own
        # The slack is relative to each floor. A floor that is lost in rounding beside the
        # threshold must cover nothing, so the handicap is rounded up.
        return np.maximum(self.threshold * (1 + 2.0**-50) - own * (1 + tolerance / 10), 0)

    def accept_proof(self, sources: Ids | None = None) -> None:
        chosen = slice(None) if sources is None else sources
        own = stretch_all(self.intervals.lower[chosen], self._factor, self.threshold)
        self.intervals.prove(chosen, own)
