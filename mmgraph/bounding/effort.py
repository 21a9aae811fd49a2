"""A cost model, which decides when pruning has stopped paying.

Costs are rough nanoseconds of one thread. They are counted and never timed, so the same graph
gives the same searches on any machine and with any number of threads.
"""

import numpy as np

from mmgraph._core.batches.wave import BATCH
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Offsets, members

_QUERY = 200_000
_PER_VERTEX = 4
# A slot and an arc, in a BFS, in Dijkstra, and in one level of a bit-parallel batch.
_BFS, _DIJKSTRA, _BATCH_LEVEL = (10, 1), (50, 6), (8, 2)
# Pruning always gets this many queries, since on a small graph its cost does not matter.
_FREE_QUERIES = 60
# A block of pairs costs some queries, and a pass over all vertices for each landmark.
_QUERIES_PER_BLOCK, _LEAST_PIVOT, _MOST_BLOCKS = 30, 8, 64
# How much less a source costs in a batch than alone, inside one component.
_BATCH_GAIN = 8
_PASS = (12, 2)


class Effort:
    def __init__(self, search: Searcher) -> None:
        self._layout = layout = search.layout
        self._degree = layout.arcs / max(layout.slots, 1)
        self._sweeps = self._swept_slots = 0
        self._depth = 1.0
        self.spent = 0.0

    def charge(self, reach: Reach) -> None:
        self.spent += _QUERY + _PER_VERTEX * self._layout.n + reach.size * self._single()

    def charge_sweep(self, sweep: Reach) -> None:
        """Also learn from it what a sweep of any other source would cost."""
        self.charge(sweep)
        self._sweeps += 1
        self._swept_slots += sweep.size
        self._depth = max(self._depth, sweep.depth)

    def of_all_sources(self, sources: int) -> float:
        """What it would cost to sweep this many more sources, in batches."""
        slots = self._swept_slots / self._sweeps if self._sweeps else self._layout.slots
        singly = sources * slots * self._single()
        if self._layout.weighted:
            return singly
        batches = -(-sources // BATCH)
        return min(singly, batches * slots * min(self._depth, BATCH) * self._slot(_BATCH_LEVEL))

    def allowance(self, sources: int, share: float) -> float:
        """What pruning may still spend, given that it can at best spare sweeping these sources."""
        return _FREE_QUERIES * _QUERY + share * self.of_all_sources(sources) - self.spent

    def worth_a_block(self, sizes: Offsets) -> Ids:
        """The components, largest first, that cost more to sweep than to cover as a block."""
        block = _QUERIES_PER_BLOCK * (_QUERY + _PER_VERTEX * self._layout.n)
        large = members(sizes >= _LEAST_PIVOT)
        large = large[np.argsort(-sizes[large], kind="stable")][:_MOST_BLOCKS]
        each = self._single() / (1 if self._layout.weighted else _BATCH_GAIN)
        worth = sizes[large].astype(np.float64) ** 2 * each > block
        worth[:1] = True
        return large[worth]

    def of_pass(self) -> float:
        """The cost of one pass over the ceilings."""
        return _QUERY + self._layout.slots * self._slot(_PASS)

    def of_query(self) -> float:
        """The cost of a typical search on its own."""
        layout = self._layout
        return _QUERY + _PER_VERTEX * layout.n + min(layout.slots, layout.n) * self._single()

    def _single(self) -> float:
        return self._slot(_DIJKSTRA if self._layout.weighted else _BFS)

    def _slot(self, cost: tuple[int, int]) -> float:
        return cost[0] + cost[1] * self._degree
