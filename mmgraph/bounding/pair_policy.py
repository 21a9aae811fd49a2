"""Chooses what a proof about pairs searches next, and when it hands over to batches.

Nothing here can make an answer wrong; see ``pair_proof.py``.
"""

import math
from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING, cast

import numpy as np

from mmgraph.bounding import capping
from mmgraph.bounding.cover import Pair
from mmgraph.bounding.effort import Effort
from mmgraph.bounding.goals import Goal
from mmgraph.bounding.landmarks import Landmarks, midpoint
from mmgraph.bounding.pair_proof import PairProof
from mmgraph.bounding.regions import Block, Regions, find_regions
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher

if TYPE_CHECKING:
    from mmgraph.bounding.ceilings import Ceilings

# A forecast above this share of the cost of all sources is hopeless.
_HOPELESS_SHARE = 0.4
_FIRST_FORECAST = 4
_CHAIN = 3
# On a route this short, beside the sweep's depth, the swept end is as good as the middle.
_NEAR = 0.25
_MAX_FIRST_LANDMARKS = 8
_PARTS_AT_ONCE = 4
# From this share of the cost of all sources on, a sample says how many sources are still open.
_FIRST_PROBE = 0.02
_PROBED_SHARE, _FEWEST_PROBED, _MOST_PROBED = 1 / 256, 32, 256
# Scattered sources share little of the walk, so each costs about this many times the usual.
_SAMPLE_WALK_LOSS = 5

#: A vertex to sweep, and whether as a target.
End = tuple[int, bool]


class PairPolicy:
    """Drives one proof at a time. Its landmarks serve them all."""

    proof: PairProof

    def __init__(self, search: Searcher) -> None:
        self.search = search
        self.effort = Effort(search)
        self.landmarks = Landmarks(search, self.effort)
        self._gave_up = False

    def pursue(self, goal: Goal) -> PairProof:
        self.effort.spent = 0
        self.proof = PairProof(self.search, goal, self.landmarks)
        return self.proof

    def sweep(self, *ends: End) -> list[tuple[Reach, int | None]]:
        found = self.proof.sweep(ends)
        for sweep, _ in found:
            self.effort.charge_sweep(sweep)
        return found

    def follow(self, lead: int | None, as_target: bool) -> None:
        """Sweep back from each new farthest vertex for as long as that raises a threshold."""
        self._follow_all([(lead, as_target)])

    def survey(self) -> None:
        """Chain sweeps from a hub, and put a landmark half way along each mode's longest route."""
        layout = self.search.layout
        simple = layout.k == 1 and not layout.directed
        vertex = layout.hub()
        for link in range(_CHAIN):
            ((sweep, lead),) = self.sweep((vertex, link % 2 == 1))
            if self._ended:
                return
            vertex = sweep.farthest(finite=True)[0]
            if link == 0 and not layout.directed:
                for mode in _largest_modes(sweep):
                    if not self.landmarks.full:
                        self.landmarks.adopt(sweep, mode)
            if link and simple and self.landmarks.all:
                # In one mode two links mostly find the longest route. But if the hub is as central
                # as that route's middle can be, only a longer route is of use.
                gap = self.landmarks.all[0].span - sweep.depth
                if gap <= 0:
                    return
                if gap > 1:
                    break
        else:
            self.follow(lead, as_target=_CHAIN % 2 == 1)
        if not self.landmarks.full:
            routes = (sweep.in_mode(mode).longest_route() for mode in _largest_modes(sweep))
            self.landmarks.add(*(midpoint(layout, route) for route in routes))
        if simple and self.landmarks.bound_on_all_pairs() > sweep.depth and not self.landmarks.full:
            # The siblings of a far leaf are as far, and so the likeliest ends of open pairs.
            self.landmarks.adopt_stalk(sweep, 0)

    def find_regions(self) -> Regions:
        return find_regions(self.search, self.landmarks, self.effort)

    def take_on(self, regions: Regions) -> None:
        self.proof.take_on(regions)
        if regions.ceilings and self.proof.goal.uniform and len(sources := self.proof.uncapped()):
            capping.sweep_the_highest(self, cast("Ceilings", regions.ceilings), sources)

    def close_in(self, regions: Regions, optional: bool = False) -> bool:
        """Leave no pair of the regions open. An ``optional`` pass may give up, and return False."""
        # Its work is lost on the next pass, and is of use only to a time limit.
        optional = optional and self.search.settings.time_limit is None
        wholes = regions.wholes()
        for done, parts in enumerate(wholes):
            # A source is spared only if its blocks in the other modes spare it too.
            rivals = min(len(wholes) - done, max(self.search.layout.k, 1))
            if not self._close_in_on(parts, rivals, optional):
                self._gave_up = True
                return False
        if regions.ceilings:
            self._cap(regions)
        return True

    def _cap(self, regions: Regions) -> None:
        capping.cap(self, cast("Ceilings", regions.ceilings))

    def is_worth_a_pass(self, regions: Regions) -> bool:
        """Whether to prove a looser factor first. Batches are slower in pieces."""
        if self._gave_up or (self.proof.handed_over and self.search.settings.time_limit is None):
            return False
        return not any(
            self.proof.refresh(block) and self._forecast_fails(block, len(block.sources))
            for block in regions.blocks
        )

    @property
    def _ended(self) -> bool:
        return self.proof.goal.threshold == math.inf

    def _follow_all(self, leads: Iterable[tuple[int | None, bool]]) -> None:
        while not self._ended:
            ends = [
                (lead, as_target)
                for lead, as_target in dict.fromkeys(leads)
                if lead is not None and not self.proof.is_closed(lead, as_target)
            ]
            if not ends:
                return
            found = self.sweep(*ends)
            leads = [(lead, not side) for (_, lead), (_, side) in zip(found, ends, strict=True)]

    def _close_in_on(self, parts: list[Block], rivals: int, optional: bool) -> bool:
        """Walk a few parts of a block at a time, so that their sweeps can run side by side."""
        own = (part.sources for part in parts)
        sources = sum(map(len, map(self.proof.unswept, own) if self.proof.handed_over else own))
        effort, next_forecast, next_probe = self.effort, _FIRST_FORECAST, 0.0
        while active := list(islice(filter(self.proof.refresh, parts), _PARTS_AT_ONCE)):
            due = not effort.is_free and effort.spent >= next_probe
            due = self.landmarks.full or (due and effort.allowance(sources, _FIRST_PROBE) < 0)
            if due and optional:
                return False
            if len(self.landmarks.all) >= next_forecast:
                next_forecast = 2 * len(self.landmarks.all)
                if self._forecast_fails(active[0], sources):
                    self._hand_over(parts, walk_allowance=0)
                    break
            if due:
                rest = self._cost_of_handing_over(parts)
                spared = max(effort.of_all_sources(sources) - rest, 0) / rivals
                allowance = effort.earned(sources, spared)
                if self.landmarks.full or allowance <= 0 or rest < effort.spent / 2:
                    # The walk alone is what spares the other sources.
                    self._hand_over(parts, max(allowance, 0) + spared / 2)
                    break
                next_probe = effort.spent + min(effort.spent / 2, allowance)
            pairs = []
            for part in active:
                pair, cost = self.proof.find_open_pair(part)
                self._spend(cost)
                pairs += [pair] if pair else []
            self._sweep_an_end(pairs, parts)
        return True

    def _sweep_an_end(self, pairs: list[Pair], parts: list[Block]) -> None:
        """The middle of an open pair's route then covers many pairs like it."""
        others: dict[End, int] = {}
        for source, target, source_blame, (own_pairs, mean_bound) in pairs:
            # A target is in the other parts too.
            if (own_pairs * math.sqrt(len(parts)), mean_bound) > source_blame:
                others[target, True] = source
            else:
                others[source, False] = target
        found = self.sweep(*others) if others else []
        self._follow_all(
            (lead, not side) for (_, lead), (_, side) in zip(found, others, strict=True)
        )
        if self._ended or all(map(self.proof.is_proved, parts)):
            return
        sweeps = (sweep for sweep, _ in found)
        self._mark_routes(list(zip(sweeps, others.values(), strict=True)))

    def _mark_routes(self, routes: list[tuple[Reach, int]]) -> None:
        """Put a landmark on each sweep's way to a vertex."""
        layout, places = self.search.layout, []
        for sweep, other in routes:
            if route := sweep.route(other):
                if not layout.directed and route.lengths[-1] <= _NEAR * sweep.depth:
                    self.landmarks.adopt(sweep, route.mode)
                else:
                    places.append(midpoint(layout, route))
        self.landmarks.add(*places)

    def _cost_of_handing_over(self, parts: list[Block]) -> float:
        """From a sample: the walk that finds the sources with an open pair, and their sweeps."""
        left = np.concatenate([part.sources for part in parts if not self.proof.is_proved(part)])
        if not len(left := self.proof.unswept(left)):
            return 0
        size = min(max(int(_PROBED_SHARE * len(left)), _FEWEST_PROBED), _MOST_PROBED)
        sample = left[:: len(left) // size + 1].copy()
        count, cost = self.proof.count_open_sources(
            Block(sample, parts[0].targets, parts[0].widest)
        )
        self._spend(cost)
        walk = cost * len(left) / len(sample) / _SAMPLE_WALK_LOSS
        swept = min(count + 1, len(sample)) * len(left) // len(sample)
        return min(walk + self.effort.of_all_sources(swept), self.effort.of_all_sources(len(left)))

    def _hand_over(self, parts: list[Block], walk_allowance: float) -> None:
        """With no more landmarks to come, sweep in batches a source of each open pair."""
        limit = self.effort.spent + walk_allowance
        for part in parts:
            while self.proof.refresh(part) and self.effort.spent < limit:
                self._spend(self.proof.defer_open_pairs(part))
            if self.proof.refresh(part):
                self.proof.defer_the_rest(part)
        self.proof.sweep_all(parts[0].sources[:0])

    def _spend(self, cost: float) -> None:
        self.effort.spent += cost
        self.search.meter.poll()

    def _forecast_fails(self, block: Block, sources: int) -> bool:
        """Even if each landmark did as well as those so far, would they cost too much?"""
        count = len(self.landmarks.all)
        if count < _FIRST_FORECAST or (share := self.proof.open_share(block, 0.5)) < 0.5:
            return False
        # Blocks may share sources, so an earlier one may have left none to sweep.
        pairs = max(sources * len(block.targets), 1)
        needed = count * math.log(pairs) / -math.log(min(share, 0.9999))
        cost = needed * (3 * self.effort.of_query() + pairs / 500)
        return cost > self.effort.allowance(sources, _HOPELESS_SHARE)


def _largest_modes(sweep: Reach) -> list[int]:
    sizes = dict(zip(sweep.modes.tolist(), sweep.counts.tolist(), strict=True))
    modes = sorted(sizes, key=lambda mode: -sizes[mode])[:_MAX_FIRST_LANDMARKS]
    return [mode for mode in modes if 4 * sizes[mode] >= sizes[modes[0]]]
