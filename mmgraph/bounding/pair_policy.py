"""Chooses what a proof about pairs searches next, and when it hands over to batches.

Nothing here can make an answer wrong; see ``pair_proof.py``.
"""

import math

import numpy as np

from mmgraph.bounding.cover import Pair
from mmgraph.bounding.effort import Effort
from mmgraph.bounding.goals import Goal
from mmgraph.bounding.landmarks import Landmarks, midpoint
from mmgraph.bounding.pair_proof import PairProof
from mmgraph.bounding.regions import Block, Regions
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher

# The shares of the cost of all sources that go to landmarks, and then to the walk alone.
_LANDMARK_SHARE, _WALK_SHARE = 0.25, 0.4
_FIRST_FORECAST = 4
_CHAIN = 3
_MAX_FIRST_LANDMARKS = 8


class PairPolicy:
    """Drives one proof at a time. Its landmarks serve them all."""

    proof: PairProof

    def __init__(self, search: Searcher) -> None:
        self.search = search
        self.effort = Effort(search.layout)
        self.landmarks = Landmarks(search, self.effort)

    def pursue(self, goal: Goal) -> PairProof:
        self.effort.spent = 0
        self.proof = PairProof(self.search, goal, self.landmarks)
        return self.proof

    def sweep(self, vertex: int, as_target: bool = False) -> tuple[Reach, int | None]:
        sweep, lead = self.proof.sweep(vertex, as_target)
        self.effort.charge_sweep(sweep)
        return sweep, lead

    def follow(self, lead: int | None, as_target: bool) -> None:
        """Sweep back from each new farthest vertex for as long as that raises the threshold."""
        while lead is not None and not self._ended and not self.proof.is_closed(lead, as_target):
            _, lead = self.sweep(lead, as_target)
            as_target = not as_target

    def survey(self) -> None:
        """Chain sweeps from a hub, and put a landmark half way along each mode's longest route."""
        layout = self.search.layout
        vertex = layout.hub()
        for link in range(_CHAIN):
            sweep, lead = self.sweep(vertex, as_target=link % 2 == 1)
            if self._ended:
                return
            vertex = sweep.farthest(finite=True)[0]
            if link == 0 and not layout.directed:
                for mode in _largest_modes(sweep):
                    if not self.landmarks.full:
                        self.landmarks.adopt(sweep, mode)
        self.follow(lead, as_target=_CHAIN % 2 == 1)
        if not self.landmarks.full:
            routes = (sweep.in_mode(mode).longest_route() for mode in _largest_modes(sweep))
            self.landmarks.add(*(midpoint(layout, route) for route in routes))

    def close_in(self, regions: Regions) -> None:
        """Leave no pair of the regions open."""
        for block in regions.blocks:
            self._close_in_on(block)
        while True:
            sources, ceilings = self.proof.uncapped()
            if not len(sources):
                return
            # The highest ceilings go first, since they may raise the threshold above the others.
            order = np.argsort(-ceilings, kind="stable")
            self.proof.sweep_all(sources[order[: max(len(sources) // 4, 8)]])

    def is_hopeless(self, regions: Regions) -> bool:
        return any(
            self.proof.refresh(block) and self._forecast_fails(block) for block in regions.blocks
        )

    @property
    def _ended(self) -> bool:
        return self.proof.goal.threshold == math.inf

    def _close_in_on(self, block: Block) -> None:
        next_forecast = _FIRST_FORECAST
        while self.proof.refresh(block):
            if len(self.landmarks.all) >= next_forecast:
                next_forecast = 2 * len(self.landmarks.all)
                if self._forecast_fails(block):
                    return self._hand_over(block, walk_allowance=0)
            if self.landmarks.full or self._allowance(block, _LANDMARK_SHARE) < 0:
                return self._hand_over(block, self._allowance(block, _WALK_SHARE))
            pair, cost = self.proof.find_open_pair(block)
            self._spend(cost)
            if pair:
                self._sweep_an_end(pair)
        return None

    def _sweep_an_end(self, pair: Pair) -> None:
        """The middle of an open pair's route then covers many pairs like it."""
        end, other = (pair.target, pair.source) if pair.blame_target else (pair.source, pair.target)
        sweep, lead = self.sweep(end, as_target=pair.blame_target)
        self.follow(lead, as_target=not pair.blame_target)
        if not self._ended and (route := sweep.route(other)):
            self.landmarks.add(midpoint(self.search.layout, route))

    def _hand_over(self, block: Block, walk_allowance: float) -> None:
        """With no more landmarks to come, sweep in batches a source of each open pair."""
        limit = self.effort.spent + walk_allowance
        while not self.proof.is_proved(block) and self.effort.spent < limit:
            self._spend(self.proof.defer_open_pairs(block))
        if not self.proof.is_proved(block):
            self.proof.defer_the_rest(block)
        self.proof.sweep_all(block.sources[:0])

    def _spend(self, cost: float) -> None:
        self.effort.spent += cost
        self.search.meter.poll()

    def _allowance(self, block: Block, share: float) -> float:
        return self.effort.allowance(len(block.sources), share)

    def _forecast_fails(self, block: Block) -> bool:
        """Even if each landmark did as well as those so far, would they cost too much?"""
        count = len(self.landmarks.all)
        if count < _FIRST_FORECAST or (share := self.proof.open_share(block)) < 0.5:
            return False
        pairs = len(block.sources) * len(block.targets)
        needed = count * math.log(pairs) / -math.log(min(share, 0.9999))
        cost = needed * (3 * self.effort.of_query() + pairs / 500)
        return cost > self._allowance(block, _WALK_SHARE)


def _largest_modes(sweep: Reach) -> list[int]:
    order = np.argsort(-sweep.counts, kind="stable")[:_MAX_FIRST_LANDMARKS]
    return sweep.modes[order[4 * sweep.counts[order] >= sweep.counts.max(initial=0)]].tolist()
