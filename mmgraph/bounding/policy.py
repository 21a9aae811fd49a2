"""The policy of the pair cover: prove each pair short, or sweep one of its ends.

docs/bounding.md explains the method and proves it.
"""

import math
from typing import Protocol

import numpy as np

from mmgraph.bounding.cover import Cover, Pair
from mmgraph.bounding.effort import Effort
from mmgraph.bounding.landmarks import Landmarks, midpoint
from mmgraph.bounding.regions import Block, Regions
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask

# The shares of the cost of all sources that go to landmarks, and then to the walk alone.
_LANDMARK_SHARE, _WALK_SHARE = 0.25, 0.4
_FIRST_FORECAST = 4
_CHAIN = 3
_MAX_FIRST_LANDMARKS = 8


class Goal(Protocol):
    """What is to be proved: that no open pair is farther apart than ``threshold``."""

    #: Whether a sweep of one end settles both orders of a pair.
    symmetric: bool

    @property
    def threshold(self) -> Length:
        """It may rise as sweeps come in. ``math.inf`` ends the proof."""

    def handicap(self) -> Lengths | None:
        """How far each source's own threshold lies below the common one."""

    def learn(self, sweep: Reach) -> int | None:
        """Take in a sweep. If it raised the threshold, name a vertex to sweep back from."""

    def sweep_all(self, sources: Ids) -> None:
        """Settle these sources by brute force."""


class Prover:
    """Its landmarks serve every proof on one graph; its covers and closed vertices, one goal."""

    def __init__(self, search: Searcher, goal: Goal) -> None:
        self.search = search
        self.effort = Effort(search.layout)
        self.landmarks = Landmarks(search, self.effort)
        self.pursue(goal)

    def pursue(self, goal: Goal) -> None:
        n = self.search.layout.n
        self._goal = goal
        self._closed_sources: Mask = np.zeros(n, np.bool_)
        self._closed_targets = self._closed_sources if goal.symmetric else np.zeros(n, np.bool_)
        self._covers: dict[int, Cover] = {}
        self._handicap: Lengths | None = None
        self._sweeps = self._stale_at = 0
        self.effort.spent = 0

    def sweep(self, vertex: int, reverse: bool = False) -> tuple[Reach, int | None]:
        """Sweep and close a vertex: as a source, or in reverse as a target."""
        directed = self.search.layout.directed
        sweep = self.search.sweep(vertex, reverse and directed)
        self.effort.charge_sweep(sweep)
        self._sweeps += 1
        lead = self._goal.learn(sweep)
        for as_target in [reverse] if directed else [False, True]:
            (self._closed_targets if as_target else self._closed_sources)[vertex] = True
            for cover in self._covers.values():
                cover.close(vertex, as_target)
        return sweep, lead

    def follow(self, lead: int | None, reverse: bool) -> None:
        """Sweep back from each new farthest vertex for as long as that raises the threshold."""
        while lead is not None and self._goal.threshold < math.inf:
            if (self._closed_targets if reverse else self._closed_sources)[lead]:
                return
            _, lead = self.sweep(lead, reverse)
            reverse = not reverse

    def survey(self) -> None:
        """Chain sweeps from a hub, and put a landmark half way along each mode's longest route."""
        layout = self.search.layout
        vertex = layout.hub()
        for link in range(_CHAIN):
            sweep, lead = self.sweep(vertex, reverse=link % 2 == 1)
            if self._goal.threshold == math.inf:
                return
            vertex = sweep.farthest(finite=True)[0]
            if link == 0 and not layout.directed:
                for mode in _largest_modes(sweep):
                    if not self.landmarks.full:
                        self.landmarks.adopt(sweep, mode)
        self.follow(lead, reverse=_CHAIN % 2 == 1)
        if not self.landmarks.full:
            routes = (sweep.in_mode(mode).longest_route() for mode in _largest_modes(sweep))
            self.landmarks.add(*(midpoint(layout, route) for route in routes))

    def prove(self, regions: Regions) -> None:
        """Close or cover every pair of the regions, at the goal's threshold."""
        for number, block in enumerate(regions.blocks):
            self._prove_block(number, block)
        while regions.ceiling is not None:
            handicap = self._goal.handicap()
            excess = regions.ceiling if handicap is None else regions.ceiling + handicap
            sources = np.flatnonzero((excess > self._goal.threshold) & ~self._closed_sources)
            if not len(sources):
                return
            # The highest ceilings go first, since they may raise the threshold above the others.
            order = np.argsort(-excess[sources], kind="stable")
            self._sweep_all(sources[order[: max(len(sources) // 4, 8)]].astype(np.int32))

    def is_hopeless(self, regions: Regions) -> bool:
        return any(
            (cover := self._cover(number, block)) and self._forecast_fails(cover, block)
            for number, block in enumerate(regions.blocks)
        )

    def _prove_block(self, number: int, block: Block) -> None:
        next_forecast = _FIRST_FORECAST
        while (cover := self._cover(number, block)) and not cover.finished:
            if len(self.landmarks.all) >= next_forecast:
                next_forecast = 2 * len(self.landmarks.all)
                if self._forecast_fails(cover, block):
                    self._hand_over(number, cover, walk_allowance=0)
                    return
            if self.landmarks.full or self._allowance(block, _LANDMARK_SHARE) < 0:
                self._hand_over(number, cover, self._allowance(block, _WALK_SHARE))
                return
            pair, cost = cover.find_pair()
            self.effort.spent += cost
            self.search.meter.poll()
            if pair:
                self._settle(pair)

    def _settle(self, pair: Pair) -> None:
        """Sweep one end of an open pair. The middle of its route covers many pairs like it."""
        end, other = pair[:2][:: -1 if pair.blame_target else 1]
        sweep, lead = self.sweep(end, reverse=pair.blame_target)
        self.follow(lead, reverse=not pair.blame_target)
        if self._goal.threshold < math.inf and (route := sweep.route(other)):
            self.landmarks.add(midpoint(self.search.layout, route))

    def _hand_over(self, number: int, cover: Cover, walk_allowance: float) -> None:
        """With no more landmarks to come, sweep in batches a source of each open pair."""
        pending = []
        limit = self.effort.spent + walk_allowance
        while not cover.finished and self.effort.spent < limit:
            closed, cost = cover.close_sources()
            self.effort.spent += cost
            self.search.meter.poll()
            pending.append(closed)
        if not cover.finished:
            pending.append(cover.open_sources())
            del self._covers[number]
        self._sweep_all(np.concatenate(pending))

    def _sweep_all(self, sources: Ids) -> None:
        sources = sources[~self._closed_sources[sources]]
        self._closed_sources[sources] = True
        self._goal.sweep_all(sources)

    def _allowance(self, block: Block, share: float) -> float:
        return self.effort.allowance(len(block.sources), share)

    def _forecast_fails(self, cover: Cover, block: Block) -> bool:
        """Even if each landmark did as well as those so far, would they cost too much?"""
        count = len(self.landmarks.all)
        if count < _FIRST_FORECAST or (share := cover.open_share()) < 0.5:
            return False
        pairs = len(block.sources) * len(block.targets)
        needed = count * math.log(pairs) / -math.log(min(share, 0.9999))
        cost = needed * (3 * self.effort.of_query() + pairs / 500)
        return cost > self._allowance(block, _WALK_SHARE)

    def _cover(self, number: int, block: Block) -> Cover | None:
        """The block's cover, brought up to date; None if nothing in it is left to prove."""
        threshold = self._goal.threshold
        if threshold == math.inf:
            return None
        if self._sweeps >= self._stale_at:
            # Handicaps shrink as sweeps come in. Old ones are safe, but leave more pairs open.
            self._handicap = self._goal.handicap()
            self._stale_at = self._sweeps * 3 // 2 + 2
            if self._handicap is not None:
                self._covers.clear()
        cover = self._covers.get(number)
        if cover is None or not cover.aim(threshold):
            sources = targets = block.sources[~self._closed_sources[block.sources]]
            if not self._goal.symmetric:
                targets = block.targets[~self._closed_targets[block.targets]]
            if not len(sources) or not len(targets):
                return None
            cover = self._covers[number] = Cover(sources, targets, threshold, self._handicap)
        cover.catch_up(self.landmarks.all)
        return cover


def _largest_modes(sweep: Reach) -> list[int]:
    order = np.argsort(-sweep.counts, kind="stable")[:_MAX_FIRST_LANDMARKS]
    return sweep.modes[order[4 * sweep.counts[order] >= sweep.counts.max(initial=0)]].tolist()
