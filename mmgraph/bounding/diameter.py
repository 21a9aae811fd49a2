"""The diameter by covering all pairs with landmarks, in passes at falling factors."""

import math

from mmgraph.allpairs.all_sources import raise_diameter
from mmgraph.bounding.policy import Prover
from mmgraph.bounding.regions import Block, JoinedPairs, Regions, all_pairs
from mmgraph.connectivity.joined import unjoined_pair
from mmgraph.search.bounds import Bounds, StBounds, stretch
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, members

# Each pass leaves an upper bound for a time limit, and meets the most promising pairs first.
_PASSES = (2.0, 1.5, 1.25, 1.1)


class _WithinFactor:
    """The goal that no pair is farther apart than ``factor`` times the best distance seen."""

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

    def handicap(self) -> None:
        return None

    def learn(self, sweep: Reach) -> int | None:
        before = self._bounds.lower
        farthest = self._bounds.observe(sweep)
        return farthest.vertex if farthest.length > before else None

    def sweep_all(self, sources: Ids) -> None:
        raise_diameter(self._search, self._bounds, sources)


def diameter(search: Searcher, bounds: Bounds) -> None:
    solve(search, bounds)


def solve(search: Searcher, bounds: Bounds) -> tuple[Prover, JoinedPairs | None]:
    """Narrow the bounds, and return what other proofs on this graph can use again."""
    goal = _WithinFactor(search, bounds)
    prover = Prover(search, goal)
    prover.survey()
    bounds.prove(prover.landmarks.bound_on_all_pairs() if search.layout.slots else bounds.lower)
    joined = None
    if bounds.upper == math.inf and not bounds.done:
        if not bounds.finite and (pair := unjoined_pair(search)):
            prover.sweep(pair[0])
        else:
            joined = JoinedPairs(search)
            prover.follow(joined.most_remote(), reverse=False)
    if not bounds.done:
        _cover(prover, goal, bounds, find_regions(prover, joined, bounds.lower))
    return prover, joined


def st_diameter(search: Searcher, bounds: StBounds) -> None:
    block = Block(members(bounds.sources), members(bounds.targets))
    goal = _WithinFactor(search, bounds)
    prover = Prover(search, goal)
    prover.follow(int(block.sources[0]), reverse=False)
    if not bounds.done:
        prover.survey()
        _cover(prover, goal, bounds, Regions([block], None, prover.landmarks.bound_on_all_pairs()))


def _cover(prover: Prover, goal: _WithinFactor, bounds: Bounds, regions: Regions) -> None:
    bounds.prove(regions.widest)
    for factor in [*(factor for factor in _PASSES if factor > bounds.factor), bounds.factor]:
        goal.factor = bounds.factor
        if bounds.done:
            break
        if bounds.upper <= stretch(bounds.lower, factor):
            continue
        if factor > bounds.factor and not prover.is_hopeless(regions):
            goal.factor = factor
        if bounds.upper > goal.threshold:
            prover.prove(regions)
        bounds.prove(stretch(bounds.lower, goal.factor))


def find_regions(prover: Prover, joined: JoinedPairs | None, harmless: Length) -> Regions:
    if joined:
        return joined.regions(prover.landmarks, harmless, prover.effort.blocks())
    return all_pairs(prover.search.layout, prover.landmarks)
