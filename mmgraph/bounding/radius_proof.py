"""What is known about the least eccentricity. docs/bounding.md has the proofs.

**Invariant.** A vertex's *floor* is a distance from it, and so at most its eccentricity. A vertex
that competes is a *candidate* until it is swept, or until its floor shows that it is not wanted.
The radius is at least the least floor of all that were not swept, or else the best one swept.

``sweep`` keeps that for any vertex, and ``conclude`` sweeps whatever candidates are left. So a
policy can waste time, and do no more harm.
"""

import math

import numpy as np

from mmgraph.allpairs.all_sources import lower_radius
from mmgraph.connectivity.reach_sizes import greatest_reach
from mmgraph.search.bounds import Bounds, Witness, shrink
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask, members


class RadiusProof:
    """``first`` is a forward sweep of any vertex. ``keep_ties`` keeps every centre."""

    def __init__(self, search: Searcher, bounds: Bounds, first: Reach, keep_ties: bool) -> None:
        self._search, self._bounds, self._keep_ties = search, bounds, keep_ties
        self._layout = layout = search.layout
        #: In order, with their floors beside them.
        self.candidates: Ids = np.arange(layout.n, dtype=np.int32)
        self.floors: Lengths = np.zeros(layout.n, layout.dtype)
        #: Infinite, except for the candidates that were swept.
        self._eccentricities: Lengths = np.full(layout.n, layout.infinity, layout.dtype)
        self._least_dropped: Length = math.inf
        # Once some vertex reaches all others, the finite radius is the ordinary one.
        self.finite = bounds.finite and first.farthest()[1] == math.inf
        self._full_reach = layout.n
        if self.finite:
            competes, self._full_reach = greatest_reach(search)
            self._keep(competes)
        #: How many vertices compete.
        self.competitors = len(self.candidates)
        self._take_in(first)

    def sweep(self, vertex: int, reverse: bool = False) -> Reach:
        """Forwards it measures a candidate; in reverse it raises the floors."""
        sweep = self._search.sweep(vertex, reverse and self._layout.directed)
        self._take_in(sweep)
        return sweep

    def conclude(self) -> None:
        if not self._bounds.done:
            if len(self.candidates):
                self._search.meter.credit("all-sources")
            lower_radius(self._search, self._bounds, self.candidates, self._full_reach)
            self._bounds.prove(self._least_dropped)

    def sweep_the_candidates(self) -> None:
        """The conclusion under ``keep_ties``."""
        for batch in self._search.eccentricities(self.candidates):
            whole = batch.reach == self._full_reach
            self._eccentricities[batch.sources[whole]] = batch.largest[whole]
            self.floors[self.candidates.searchsorted(batch.sources)] = self._layout.infinity

    def centres(self) -> Ids:
        """Under ``keep_ties``, the vertices that may be centres: just those, once all are swept."""
        known, layout = self._eccentricities, self._layout
        best = layout.just_above(known.min().item())
        possible = known <= best
        possible[self.candidates[self.floors <= min(best, layout.longest)]] = True
        return members(possible)

    def _take_in(self, sweep: Reach) -> None:
        layout, bounds = self._layout, self._bounds
        if sweep.reverse or not layout.directed:
            everyone = len(self.candidates) == layout.n
            lengths = sweep.distances if everyone else sweep.distances[self.candidates]
            counts = lengths < layout.infinity if self.finite else True
            np.maximum(self.floors, lengths, out=self.floors, where=counts)
        place = int(self.candidates.searchsorted(np.int32(sweep.source)))
        if not sweep.reverse and sweep.source in self.candidates[place : place + 1]:
            witness = Witness(sweep, *sweep.farthest(self.finite))
            bounds.offer(witness)
            self._eccentricities[sweep.source] = min(witness.length, layout.infinity)
            # Retired outright: with rounding, its floor might never reach its eccentricity.
            self.floors[place] = layout.infinity
        if self._keep_ties:
            stays = self.floors <= min(layout.just_above(bounds.upper), layout.longest)
        else:
            stays = self.floors < min(shrink(bounds.upper, bounds.factor), layout.infinity)
        dropped = self.floors[~stays].min(initial=layout.infinity)
        self._least_dropped = min(self._least_dropped, layout.length(dropped))
        least = layout.length(self.floors.min(initial=layout.infinity))
        bounds.prove(min(self._least_dropped, least))
        self._keep(stays)

    def _keep(self, stays: Mask) -> None:
        if not stays.all():
            places = np.flatnonzero(stays)
            self.candidates, self.floors = self.candidates[places], self.floors[places]
