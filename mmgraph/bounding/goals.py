"""What a proof about pairs sets out to show, and what it does with each sweep.

These classes are part of the proof: a mistake here can make an answer wrong.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from mmgraph.allpairs.all_sources import raise_diameter
from mmgraph.search.bounds import Bounds, stretch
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

    def accept_proof(self) -> None:  # noqa: B027
        """The goal is met."""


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

    def accept_proof(self) -> None:
        self._bounds.prove(stretch(self._bounds.lower, self.factor))


class BelowLength(Goal):
    """Each pair beyond a fixed length has raised its source's floor."""

    def __init__(self, search: Searcher, length: Length) -> None:
        self._search, self._length = search, length
        #: The largest finite distance seen from each vertex.
        self.floors = np.zeros(search.layout.n, search.layout.dtype)

    @property
    def threshold(self) -> Length:
        return self._length

    def learn(self, sweep: Reach) -> None:
        layout = sweep.layout
        if not sweep.reverse:
            self.floors[sweep.source] = sweep.farthest(finite=True)[1]
        if sweep.reverse or not layout.directed:
            reached = sweep.distances < layout.infinity
            np.maximum(self.floors, sweep.distances, out=self.floors, where=reached)

    def sweep_all(self, sources: Ids) -> None:
        for batch in self._search.eccentricities(sources):
            self.floors[batch.sources] = batch.largest


class OwnFloor(BelowLength):
    """No vertex is farther from a source than the source's floor."""

    def handicap(self) -> Lengths:
        if not (tolerance := self._search.layout.tolerance):
            return self.threshold - self.floors
        # The slack is relative to each floor. A floor that is lost in rounding beside the
        # threshold must cover nothing, so the handicap is rounded up.
        return np.maximum(self.threshold * (1 + 2.0**-50) - self.floors * (1 + tolerance / 10), 0)
