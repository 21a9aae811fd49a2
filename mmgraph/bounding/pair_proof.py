"""What is known about the pairs of a graph. docs/bounding.md has the proofs.

**Invariant.** A pair leaves the *open* state in only three ways, and never returns to it:

- *closed*: one of its ends was swept, and the goal has learnt that sweep;
- *covered*: a landmark puts it within the threshold;
- *capped*: it is in no block, and its source's ceiling is within the threshold.

Every method keeps that, whatever its arguments and in any order. A goal is met only through
``conclude``, which refuses while a pair is open. So a policy can waste time, and do no more harm.
"""

import math
from collections.abc import Sequence

import numpy as np

from mmgraph.bounding.cover import Cover, OwnRows, Pair, Rows, winnow
from mmgraph.bounding.goals import Goal
from mmgraph.bounding.landmarks import Landmarks
from mmgraph.bounding.regions import Block, Regions
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Query, Searcher
from mmgraph.storage.arrays import Ids, Length, Mask, as_ids, members


class PairProof:
    """The landmarks may serve other proofs on the same graph too."""

    def __init__(self, search: Searcher, goal: Goal, landmarks: Landmarks) -> None:
        self._search, self._landmarks = search, landmarks
        self.goal = goal
        self._closed_sources, self._closed_targets = np.zeros((2, search.layout.n), np.bool_)
        self._regions: Regions | None = None
        self._covers: dict[Block, Cover] = {}
        #: The rows that the parts of a block share, by the identity of its targets.
        self._shared_targets: dict[int, Rows] = {}
        #: The threshold at which a block has no open pair left, once the debts are paid.
        self._proved: dict[Block, Length] = {}
        #: Sources that a cover already treats as closed, and that are still to be swept.
        self._debts: list[Ids] = []
        #: No pair is farther apart than this.
        self.bound: Length = math.inf
        #: Whether batches have run.
        self.handed_over = False

    def is_closed(self, vertex: int, as_target: bool) -> bool:
        return bool((self._closed_targets if as_target else self._closed_sources)[vertex])

    def unswept(self, sources: Ids) -> Ids:
        return sources[~self._closed_sources.take(sources)]

    def sweep(self, ends: Sequence[tuple[int, bool]]) -> list[tuple[Reach, int | None]]:
        """Close each ``(vertex, as_target)``, side by side.

        Returns each sweep, with the far end if it raised a threshold.
        """
        directed = self._search.layout.directed
        sweeps = self._search.run(*(Query(v, None, back and directed) for v, back in ends))
        return [(sweep, self._take_in(sweep)) for sweep in sweeps]

    def sweep_all(self, sources: Ids) -> None:
        """Close these sources in batches, and pay the debts."""
        sources = np.concatenate([*self._debts, sources])
        # Two blocks may owe the same source.
        sources = sources[np.sort(np.unique(sources, return_index=True)[1])]
        sources = self.unswept(sources)
        if len(sources) and self.goal.threshold < math.inf:
            self._search.meter.credit("all-sources")
            self.handed_over = True
            for batch in self._search.eccentricities(sources, self.goal.targets):
                self.goal.learn_batch(batch)
                self._closed_sources[batch.sources] = True
                self._closed_targets[batch.sources] |= self.goal.symmetric
                if self._regions and self._regions.ceilings:
                    self._regions.ceilings.learn_batch(batch)
                if self.goal.threshold == math.inf:
                    break
        self._debts.clear()

    def bound_by_landmarks(self) -> None:
        """Tell the goal what the best single landmark proves."""
        self._declare(self._landmarks.bound_on_all_pairs())

    def take_on(self, regions: Regions) -> None:
        """Name the pairs that the goal is about."""
        self._regions = regions
        self._declare_widest(regions)

    def tighten(self, new_roots: Ids) -> None:
        """Lower the ceilings by all that was swept, and by searches around these slots."""
        assert self._regions is not None
        if self._regions.ceilings:
            self._regions.ceilings.tighten(new_roots)
            self._declare_widest(self._regions)

    def is_proved(self, block: Block) -> bool:
        return (
            self._proved.get(block, block.widest if self.goal.uniform else math.inf)
            <= self.goal.threshold
        )

    def refresh(self, block: Block) -> bool:
        """Bring the block's cover up to date, and say whether it may still have an open pair."""
        if self.is_proved(block):
            return False
        cover = self._covers.get(block)
        if cover is None or (self.goal.uniform and not cover.aim(self.goal.threshold)):
            if (cover := self._new_cover(block)) is None:
                self._note_proof(block, self.goal.threshold)
                return False
            self._covers[block] = cover
        return True

    def open_share(self, block: Block, least: float = 0) -> float:
        """An estimate. Like the next three methods, it needs a block that ``refresh`` left open."""
        pairs = len(block.sources) * len(block.targets)
        return self._covers[block].open_pairs(least * pairs) / pairs

    def find_open_pair(self, block: Block) -> tuple[Pair | None, float]:
        """Walk on for a while: an open pair if the walk met one, and what the walk cost."""
        cover = self._covers[block]
        pair, cost = cover.find_pair()
        if cover.finished:
            self._note_proof(block, cover.threshold)
        elif pair and self._is_outdated(cover.sources, pair.source):
            # Old thresholds are safe, but this pair may be open only because of them.
            del self._covers[block]
            return None, cost
        return pair, cost

    def defer_open_pairs(self, block: Block) -> float:
        """Walk on for a while, owing a sweep to a source of each open pair. Returns the cost."""
        cover = self._covers[block]
        sources, cost = cover.close_sources()
        self._debts.append(sources)
        if cover.finished:
            self._note_proof(block, cover.threshold)
        return cost

    def defer_the_rest(self, block: Block) -> None:
        """Owe a sweep to each source that may still be in an open pair."""
        cover = self._covers[block]
        self._debts.append(cover.open_sources())
        self._note_proof(block, cover.threshold)

    def count_open_sources(self, sample: Block) -> tuple[int, float]:
        """How many sources of a small block have an open pair, and the cost. It proves nothing."""
        count, cost = 0, 0.0
        cover = self._new_cover(sample)
        while cover and not cover.finished:
            sources, spent = cover.close_sources()
            count, cost = count + len(sources), cost + spent
            self._search.meter.poll()
        return count, cost

    def uncapped(self) -> Ids:
        """The open sources whose ceiling is above their threshold."""
        assert self._regions is not None
        if (ceilings := self._regions.ceilings) is None:
            return as_ids([])
        sources = members(ceilings.of_vertex > (self.goal.threshold if self.goal.uniform else 0))
        sources = self.unswept(sources)
        if self._regions.sources is not None:
            sources = sources[self._regions.sources[sources]]
        if not self.goal.uniform:
            sources = sources[ceilings.of_vertex[sources] > self.goal.own_thresholds(sources)]
        return sources

    def unproved_sources(self) -> Mask:
        """The sources that may be in an open pair. It changes nothing, so progress can ask."""
        if self._regions is None:
            return ~self._closed_sources
        found = np.zeros_like(self._closed_sources)
        unproved = (block.sources for block in self._regions.blocks if not self.is_proved(block))
        for sources in (self.uncapped(), *self._debts, *unproved):
            found[sources] = True
        return found & ~self._closed_sources

    def conclude_in_part(self) -> None:
        """Tell the goal what holds so far of each source, for work that stops early."""
        if (regions := self._regions) is None or self.goal.threshold == math.inf:
            return
        layout = self._search.layout
        bounds = (
            regions.ceilings.of_vertex.copy()
            if regions.ceilings
            else np.zeros(layout.n, layout.dtype)
        )
        for parts in regions.wholes():
            sources = np.concatenate([part.sources for part in parts])
            across = self._landmarks.bounds_from(sources, parts[0].targets)
            bounds[sources] = np.maximum(bounds[sources], across)
        if regions.sources is not None:
            bounds[~regions.sources] = layout.infinity
        self.goal.accept_source_bounds(bounds)
        for block in regions.blocks:
            if self.goal.uniform and self.refresh(block):
                self.defer_the_rest(block)
        self.goal.accept_proof(members(~self.unproved_sources()))

    def conclude(self) -> None:
        within_bound = self.goal.uniform and self.bound <= self.goal.threshold
        if not within_bound and self._has_open_pair():
            raise AssertionError("the policy stopped while a pair was open")
        self.goal.accept_proof()

    def _take_in(self, sweep: Reach) -> int | None:
        lead, vertex = self.goal.learn(sweep), sweep.source
        if self._regions and self._regions.ceilings:
            self._regions.ceilings.learn(sweep)
        closed: set[Rows] = set()
        if not sweep.reverse:
            self._closed_sources[vertex] = True
            closed.update(cover.sources for cover in self._covers.values())
        if sweep.reverse or not sweep.layout.directed:
            self._closed_targets[vertex] = True
            closed.update(cover.targets for cover in self._covers.values())
            closed.update(self._shared_targets.values())
        for rows in closed:
            rows.close(vertex)
        return lead

    def _new_cover(self, block: Block) -> Cover | None:
        """None if the block plainly has no open pair."""
        sources = self.unswept(block.sources)
        if not self.goal.uniform:
            return self._cover_of_part(block, sources)
        threshold, marks = self.goal.threshold, self._landmarks.all
        symmetric = self.goal.symmetric and self._landmarks.symmetric
        unordered = symmetric and block.sources is block.targets
        others = None if unordered else self._open_targets(block)
        sources, targets = winnow(sources, others, threshold, marks)
        if not len(sources) or not len(targets):
            return None
        ours = Rows(sources, threshold, inward=True)
        theirs = ours if others is None else Rows(targets, threshold, inward=False)
        return Cover(ours, theirs, threshold, marks)

    def _cover_of_part(self, block: Block, sources: Ids) -> Cover | None:
        layout = self._search.layout
        common = layout.just_above(min(block.widest, layout.longest))
        if id(block.targets) not in self._shared_targets:
            if not len(targets := self._open_targets(block)):
                return None
            self._shared_targets[id(block.targets)] = Rows(targets, common, inward=False)
        if not len(sources):
            return None
        ours = OwnRows(layout, sources, common, self.goal.own_thresholds(sources))
        return Cover(ours, self._shared_targets[id(block.targets)], common, self._landmarks.all)

    def _is_outdated(self, rows: Rows, source: int) -> bool:
        if not isinstance(rows, OwnRows):
            return False
        return rows.threshold_of(source) < self.goal.own_thresholds(as_ids([source])).item()

    def _open_targets(self, block: Block) -> Ids:
        return block.targets[~self._closed_targets.take(block.targets)]

    def _note_proof(self, block: Block, threshold: Length) -> None:
        self._proved[block] = threshold
        self._covers.pop(block, None)

    def _has_open_pair(self) -> bool:
        if self._regions is None or self._debts or len(self.uncapped()):
            return True
        return any(map(self.refresh, self._regions.blocks))

    def _declare_widest(self, regions: Regions) -> None:
        widest = [block.widest for block in regions.blocks]
        if regions.ceilings:
            widest.append(self._search.layout.length(regions.ceilings.of_vertex.max()))
        self._declare(max(widest))

    def _declare(self, bound: Length) -> None:
        self.bound = min(self.bound, bound)
        self.goal.accept_bound(bound)
