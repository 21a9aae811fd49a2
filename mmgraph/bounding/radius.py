"""The radius, by raising a lower bound on every eccentricity until no candidate is left.

A vertex's *floor* is its largest distance to a swept vertex. Each round sweeps the candidate of
least floor, for an upper bound, and then a vertex farthest from it, which raises the floors. On an
undirected graph a factor of 3 takes at most e k! + 1 rounds (docs/bounding.md).
"""

import math

import numpy as np

from mmgraph.allpairs.all_sources import lower_radius
from mmgraph.bounding.effort import Effort
from mmgraph.connectivity.reach_sizes import greatest_reach
from mmgraph.search.bounds import Bounds, shrink
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask, members

# To halve the candidates, rounds may cost this share of sweeping them all in batches.
_ROUNDS_SHARE = 0.35


def radius(search: Searcher, bounds: Bounds) -> None:
    race = _Race(search, bounds, keep_ties=False)
    race.run()
    if not bounds.done:
        lower_radius(search, bounds, race.candidates, race.full_reach)
        bounds.prove(race.least_dropped)


def center(search: Searcher, bounds: Bounds) -> Ids:
    """The vertices whose eccentricity is the radius."""
    layout, race = search.layout, _Race(search, bounds, keep_ties=True)
    race.run()
    known = race.eccentricities
    for batch in search.eccentricities(race.candidates):
        whole = batch.reach == race.full_reach
        known[batch.sources[whole]] = batch.largest[whole]
    return members(known <= layout.just_above(known.min().item()))


class _Race:
    def __init__(self, search: Searcher, bounds: Bounds, keep_ties: bool) -> None:
        self._search, self._bounds, self._keep_ties = search, bounds, keep_ties
        self._layout = layout = search.layout
        self._effort = Effort(layout)
        #: The unswept vertices that may still be wanted, in order; their floors are beside them.
        self.candidates: Ids = np.arange(layout.n, dtype=np.int32)
        self._floors: Lengths = np.zeros(layout.n, layout.dtype)
        #: Infinite, except for the candidates that were swept.
        self.eccentricities: Lengths = np.full(layout.n, layout.infinity, layout.dtype)
        self.least_dropped: Length = math.inf
        self.full_reach = layout.n
        # Each vertex's total distance from the centres tried, to choose among equals.
        self._remoteness = np.zeros(layout.n, np.float32)

    def run(self) -> None:
        """Run rounds until no candidate is left, or batches would be cheaper."""
        sweep = self._sweep(self._layout.hub())
        # Once some vertex reaches all others, the finite radius is the ordinary one.
        self._bounds.finite &= sweep.farthest()[1] == math.inf
        if self._bounds.finite:
            competes, self.full_reach = greatest_reach(self._search)
            self._keep(competes)
        to_halve = len(self.candidates)
        while self._take_in(sweep):
            if not self._take_in(self._sweep(self._farthest(sweep), reverse=True)):
                return
            if 2 * len(self.candidates) <= to_halve:
                to_halve, self._effort.spent = len(self.candidates), 0
            if self._effort.allowance(len(self.candidates), _ROUNDS_SHARE) < 0:
                return
            tied = self.candidates[self._floors == self._floors.min()]
            sweep = self._sweep(tied[self._remoteness[tied].argmin()])

    def _sweep(self, vertex: int, reverse: bool = False) -> Reach:
        sweep = self._search.sweep(vertex, reverse and self._layout.directed)
        self._effort.charge_sweep(sweep)
        return sweep

    def _farthest(self, sweep: Reach) -> int:
        """Of the vertices farthest from a centre, the one most remote from all centres so far."""
        vertex, length = sweep.farthest(self._bounds.finite)
        tied = np.flatnonzero(sweep.distances == sweep.distances[vertex])
        if length == math.inf:
            # On a directed path a fixed rule could rule out one candidate a round.
            return int(self._search.rng.choice(tied))
        if not self._layout.weighted:
            self._remoteness += np.minimum(sweep.distances, length + 1)
        return int(tied[self._remoteness[tied].argmax()])

    def _take_in(self, sweep: Reach) -> bool:
        """Use a sweep, drop the candidates that it settles, and say whether any is left."""
        layout, bounds = self._layout, self._bounds
        if sweep.reverse or not layout.directed:
            everyone = len(self.candidates) == layout.n
            lengths = sweep.distances if everyone else sweep.distances[self.candidates]
            counts = lengths < layout.infinity if bounds.finite else True
            np.maximum(self._floors, lengths, out=self._floors, where=counts)
        place = int(self.candidates.searchsorted(np.int32(sweep.source)))
        if not sweep.reverse and sweep.source in self.candidates[place : place + 1]:
            length = bounds.observe(sweep).length
            self.eccentricities[sweep.source] = min(length, layout.infinity)
            # Retired outright: with rounding, its floor might never reach its eccentricity.
            self._floors[place] = layout.infinity
        if self._keep_ties:
            stays = self._floors <= min(layout.just_above(bounds.upper), layout.longest)
        else:
            stays = self._floors < min(shrink(bounds.upper, bounds.factor), layout.infinity)
        dropped = self._floors[~stays].min(initial=layout.infinity)
        self.least_dropped = min(self.least_dropped, layout.length(dropped))
        bounds.prove(min(self.least_dropped, layout.length(self._floors.min())))
        self._keep(stays)
        return len(self.candidates) > 0

    def _keep(self, stays: Mask) -> None:
        if not stays.all():
            places = np.flatnonzero(stays)
            self.candidates, self._floors = self.candidates[places], self._floors[places]
