"""A cost model, which decides when pruning has stopped paying.

Costs are rough nanoseconds of one thread. They are counted and never timed, so the same graph
gives the same searches on any machine and with any number of threads.
"""

import numpy as np

from mmgraph.search import costs
from mmgraph.search.costs import Sample
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, Offsets, members

# What a search costs outside its kernel: at all, and for each vertex. And a level of a BFS.
_QUERY, _PER_VERTEX, _PER_LEVEL = 200_000, 4, 20
# Pruning always gets this many queries, since on a small graph its cost does not matter.
_FREE_QUERIES = 40
# It may also spend one share of sweeping all sources outright, and another of what it spares.
_OUTRIGHT_SHARE, _SPARED_SHARE = 0.05, 0.5
# A block of pairs costs some queries, and a pass over all vertices for each landmark.
_QUERIES_PER_BLOCK, _LEAST_PIVOT, _MOST_BLOCKS = 30, 8, 64
# How much less a source costs in a batch than alone, inside one component.
_BATCH_GAIN = 8
# A slot and an arc, in a pass over the ceilings.
_PASS = (40, 6)


class Effort:
    def __init__(self, search: Searcher) -> None:
        self._search, self._layout = search, search.layout
        self._sweeps = self._swept_slots = 0
        self._depth: Length = 0
        self.spent = 0.0

    def charge(self, reach: Reach) -> None:
        levels = 0 if self._layout.weighted else reach.depth
        self.spent += self._of_search(reach.size) + _PER_LEVEL * levels

    def charge_sweeps(self, count: int) -> None:
        """For searches that cost as much as the sweeps so far."""
        self.spent += count * self._of_search(self._swept_slots // max(self._sweeps, 1))

    def charge_sweep(self, sweep: Reach) -> None:
        """Also learn from it what a sweep of any other source would cost."""
        self.charge(sweep)
        self._sweeps += 1
        self._swept_slots += sweep.size
        # A batch ends once every vertex is reached, however deep some mode is.
        self._depth += (
            min(sweep.depth, sweep.farthest()[1]) if len(sweep.modes) > 1 else sweep.depth
        )

    def of_all_sources(self, sources: int) -> float:
        """What it would cost to sweep this many more sources, in batches."""
        if not self._sweeps:
            return self._search.batch_cost(sources, Sample(self._layout.slots, 1))
        # The first level of a batch is nearly free, and so is the last.
        depth = max(self._depth / self._sweeps - 2, 0.25)
        return self._search.batch_cost(sources, Sample(self._swept_slots / self._sweeps, depth))

    def allowance(self, sources: int, share: float) -> float:
        """What pruning may still spend, given that it can at best spare sweeping these sources."""
        return _FREE_QUERIES * _QUERY + share * self.of_all_sources(sources) - self.spent

    def earned(self, sources: int, spared: float) -> float:
        """What pruning may still spend, now that it has cut the cost of the sources by so much."""
        return self.allowance(sources, _OUTRIGHT_SHARE) + _SPARED_SHARE * spared

    @property
    def is_free(self) -> bool:
        """Whether so little is spent that no one need price the batches."""
        return self.spent <= _FREE_QUERIES * _QUERY

    def worth_a_block(self, sizes: Offsets) -> Ids:
        """The components, largest first, that cost more to sweep than to cover as a block."""
        large = members(sizes >= _LEAST_PIVOT)
        large = large[np.argsort(-sizes[large], kind="stable")][:_MOST_BLOCKS]
        worth = sizes[large].astype(np.float64) ** 2 > self.least_block()
        worth[:1] = True
        return large[worth]

    def least_block(self) -> float:
        """The pairs that cost as much to sweep as a block costs to cover."""
        each = costs.singly(self._layout, 1) / (1 if self._layout.weighted else _BATCH_GAIN)
        return _QUERIES_PER_BLOCK * self._of_search(0) / each

    def of_pass(self) -> float:
        """The cost of one pass over the ceilings."""
        return _QUERY + _PASS[0] * self._layout.slots + _PASS[1] * self._layout.arcs

    def of_query(self) -> float:
        """The cost of a typical search on its own."""
        return self._of_search(min(self._layout.slots, self._layout.n))

    def _of_search(self, slots: int) -> float:
        return _QUERY + _PER_VERTEX * self._layout.n + costs.singly(self._layout, slots)
