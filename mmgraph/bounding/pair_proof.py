"""What is known about the pairs of a graph. docs/bounding.md has the proofs.

**Invariant.** A pair leaves the *open* state in only three ways, and never returns to it:

- *closed*: one of its ends was swept, and the goal has learnt that sweep;
- *covered*: a landmark puts it within the threshold;
- *capped*: it is in no block, and its source's ceiling is within the threshold.

Every method keeps that, whatever its arguments and in any order. A goal is met only through
``conclude``, which refuses while a pair is open. So a policy can waste time, and do no more harm.
"""

import math

import numpy as np

from mmgraph.bounding.cover import Cover, Pair
from mmgraph.bounding.goals import Goal
from mmgraph.bounding.landmarks import Landmarks
from mmgraph.bounding.regions import Block, Regions
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, Lengths, members


class PairProof:
    """The landmarks may serve other proofs on the same graph too."""

    def __init__(self, search: Searcher, goal: Goal, landmarks: Landmarks) -> None:
        self._search, self._landmarks = search, landmarks
        self.goal = goal
        self._closed_sources, self._closed_targets = np.zeros((2, search.layout.n), np.bool_)
        self._regions: Regions | None = None
        self._covers: dict[Block, Cover] = {}
        #: The threshold at which a block has no open pair left, once the debts are paid.
        self._proved: dict[Block, Length] = {}
        #: Sources that a cover already treats as closed, and that are still to be swept.
        self._debts: list[Ids] = []
        self._handicap: Lengths | None = None
        self._sweeps = self._stale_at = 0
        #: No pair is farther apart than this.
        self.bound: Length = math.inf

    def is_closed(self, vertex: int, as_target: bool) -> bool:
        return bool((self._closed_targets if as_target else self._closed_sources)[vertex])

    def sweep(self, vertex: int, as_target: bool = False) -> tuple[Reach, int | None]:
        """Close a vertex. Returns the sweep, and the far end if it raised the threshold."""
        directed = self._search.layout.directed
        sweep = self._search.sweep(vertex, reverse=as_target and directed)
        self._sweeps += 1
        lead = self.goal.learn(sweep)
        for side in [as_target] if directed else [False, True]:
            (self._closed_targets if side else self._closed_sources)[vertex] = True
            for cover in self._covers.values():
                cover.close(vertex, side)
        return sweep, lead

    def sweep_all(self, sources: Ids) -> None:
        """Close these sources in batches, and pay the debts."""
        sources = np.concatenate([*self._debts, sources])
        # Two blocks may owe the same source.
        sources = sources[np.sort(np.unique(sources, return_index=True)[1])]
        sources = sources[~self._closed_sources[sources]]
        if len(sources):
            self._search.meter.credit("all-sources")
            self.goal.sweep_all(sources)
        self._debts.clear()
        self._closed_sources[sources] = True
        if self.goal.symmetric:
            self._closed_targets[sources] = True

    def bound_by_landmarks(self) -> None:
        """Tell the goal what the best single landmark proves."""
        self._declare(self._landmarks.bound_on_all_pairs())

    def take_on(self, regions: Regions) -> None:
        """Name the pairs that the goal is about."""
        self._regions = regions
        self._declare(regions.widest)

    def is_proved(self, block: Block) -> bool:
        return self._proved.get(block, math.inf) <= self.goal.threshold

    def refresh(self, block: Block) -> bool:
        """Bring the block's cover up to date, and say whether it may still have an open pair."""
        if self.is_proved(block):
            return False
        threshold = self.goal.threshold
        if self._sweeps >= self._stale_at:
            # Old handicaps are safe, but leave more pairs open.
            self._handicap = self.goal.handicap()
            self._stale_at = self._sweeps * 3 // 2 + 2
            if self._handicap is not None:
                self._covers.clear()
        if block not in self._covers or not self._covers[block].aim(threshold):
            sources = block.sources[~self._closed_sources[block.sources]]
            targets = block.targets[~self._closed_targets[block.targets]]
            if not len(sources) or not len(targets):
                self._proved[block] = 0
                return False
            others = None if self.goal.symmetric else targets
            self._covers[block] = Cover(sources, others, threshold, self._handicap)
        self._covers[block].catch_up(self._landmarks.all)
        return True

    def open_share(self, block: Block) -> float:
        """An estimate. Like the next three methods, it needs a block that ``refresh`` left open."""
        return self._covers[block].open_share()

    def find_open_pair(self, block: Block) -> tuple[Pair | None, float]:
        """Walk on for a while: an open pair if the walk met one, and what the walk cost."""
        found = self._covers[block].find_pair()
        self._note_end_of_walk(block)
        return found

    def defer_open_pairs(self, block: Block) -> float:
        """Walk on for a while, owing a sweep to a source of each open pair. Returns the cost."""
        sources, cost = self._covers[block].close_sources()
        self._debts.append(sources)
        self._note_end_of_walk(block)
        return cost

    def defer_the_rest(self, block: Block) -> None:
        """Owe a sweep to each source that may still be in an open pair."""
        cover = self._covers.pop(block)
        self._debts.append(cover.open_sources())
        self._proved[block] = cover.threshold

    def uncapped(self) -> tuple[Ids, Lengths]:
        """The open sources whose ceiling, with its handicap, is too high; and those sums."""
        assert self._regions is not None
        if (ceiling := self._regions.ceiling) is None:
            return np.empty(0, np.int32), np.empty(0)
        if (handicap := self.goal.handicap()) is not None:
            ceiling = ceiling + handicap
        sources = members((ceiling > self.goal.threshold) & ~self._closed_sources)
        return sources, ceiling[sources]

    def conclude_in_part(self) -> None:
        """Tell the goal what holds so far of each source, for work that stops early."""
        if (regions := self._regions) is None or self.goal.threshold == math.inf:
            return
        layout = self._search.layout
        bounds = np.zeros(layout.n, layout.dtype)
        if regions.ceiling is not None:
            bounds[:] = regions.ceiling
        is_open = np.zeros(layout.n, np.bool_)
        is_open[np.concatenate([self.uncapped()[0], *self._debts])] = True
        for block in regions.blocks:
            across = self._landmarks.bounds_from(block.sources, block.targets)
            bounds[block.sources] = np.maximum(bounds[block.sources], across)
            if self.refresh(block):
                is_open[self._covers[block].open_sources()] = True
        self.goal.accept_source_bounds(bounds)
        self.goal.accept_proof(members(~is_open))

    def conclude(self) -> None:
        within_bound = self.bound <= self.goal.threshold and self.goal.handicap() is None
        if not within_bound and self._has_open_pair():
            raise AssertionError("the policy stopped while a pair was open")
        self.goal.accept_proof()

    def _has_open_pair(self) -> bool:
        if self._regions is None or self._debts or len(self.uncapped()[0]):
            return True
        return any(map(self.refresh, self._regions.blocks))

    def _declare(self, bound: Length) -> None:
        self.bound = min(self.bound, bound)
        self.goal.accept_bound(bound)

    def _note_end_of_walk(self, block: Block) -> None:
        if self._covers[block].finished:
            self._proved[block] = self._covers[block].threshold
