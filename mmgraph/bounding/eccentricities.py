"""The periphery and all eccentricities, by the pair cover with other thresholds."""

import math

import numpy as np

from mmgraph.bounding.diameter import find_regions, solve
from mmgraph.connectivity.joined import reaches_all
from mmgraph.search.bounds import DiameterBounds
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, Lengths, members


def of_sources(search: Searcher, sources: Ids, finite: bool) -> Lengths:
    """The eccentricities of distinct sources, by brute force, in an array over all vertices."""
    layout = search.layout
    found = np.zeros(layout.n, layout.dtype)
    for batch in search.eccentricities(sources):
        found[batch.sources] = np.where(
            finite | (batch.reach == layout.n), batch.largest, layout.infinity
        )
    return found


def of_all(search: Searcher, finite: bool) -> Lengths:
    """Every eccentricity: the distance to a few remote vertices, with a proof for the rest."""
    layout = search.layout
    bounds = DiameterBounds(finite, factor=2)
    prover, joined = solve(search, bounds)
    if bounds.upper == math.inf:
        short = ~reaches_all(search)
        found = of_sources(search, members(~short), finite)
        found[short] = layout.infinity
        return found
    goal = _OwnFloor(search, min(bounds.upper, layout.longest))
    if bounds.upper:
        prover.pursue(goal)
        prover.survey()
        prover.prove(find_regions(prover, joined, 0))
    return goal.floors


def periphery(search: Searcher, finite: bool) -> Ids:
    """The vertices whose eccentricity is the diameter."""
    bounds = DiameterBounds(finite)
    prover, joined = solve(search, bounds)
    if bounds.value == math.inf:
        return members(~reaches_all(search))
    if bounds.value == 0:
        return np.arange(search.layout.n, dtype=np.int32)
    goal = _BelowDiameter(search, search.layout.just_below(bounds.value))
    prover.pursue(goal)
    prover.prove(find_regions(prover, joined, goal.threshold))
    return members(goal.floors > goal.threshold)


class _BelowDiameter:
    """The goal that each pair beyond the threshold has raised its source's floor."""

    symmetric = False

    def __init__(self, search: Searcher, threshold: Length) -> None:
        self._search = search
        self.threshold = threshold
        #: The largest finite distance seen from each vertex.
        self.floors = np.zeros(search.layout.n, search.layout.dtype)

    def handicap(self) -> Lengths | None:
        return None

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


class _OwnFloor(_BelowDiameter):
    """The goal that no vertex is farther from a source than the source's floor."""

    def handicap(self) -> Lengths:
        if not (tolerance := self._search.layout.tolerance):
            return self.threshold - self.floors
        # The slack is relative to each floor. A floor that is lost in rounding beside the
        # threshold must cover nothing, so the handicap is rounded up.
        return np.maximum(self.threshold * (1 + 2.0**-50) - self.floors * (1 + tolerance / 10), 0)
