"""A cost model, which decides when pruning has stopped paying.

Costs are rough nanoseconds of one thread. They are counted and never timed, so the same graph
gives the same searches on any machine and with any number of threads.
"""

from mmgraph._core.batches.wave import BATCH
from mmgraph.search.reach import Reach
from mmgraph.storage.layout import Layout

_QUERY = 200_000
_PER_VERTEX = 4
# A slot and an arc, in a BFS, in Dijkstra, and in one level of a bit-parallel batch.
_BFS, _DIJKSTRA, _BATCH_LEVEL = (10, 1), (50, 6), (8, 2)
# Pruning always gets this many queries, since on a small graph its cost does not matter.
_FREE_QUERIES = 60
# A block of pairs costs some queries, and a pass over all vertices for each landmark.
_QUERIES_PER_BLOCK, _BLOCKS_SHARE, _LEAST_BLOCKS, _MOST_BLOCKS = 30, 0.25, 4, 64


class Effort:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._degree = layout.arcs / max(layout.slots, 1)
        self._sweeps = self._swept_slots = 0
        self._depth = 1.0
        self.spent = 0.0

    def charge(self, reach: Reach) -> None:
        slots = int(reach.counts.sum())
        self.spent += _QUERY + _PER_VERTEX * self._layout.n + slots * self._single()

    def charge_sweep(self, sweep: Reach) -> None:
        """Also learn from it what a sweep of any other source would cost."""
        self.charge(sweep)
        self._sweeps += 1
        self._swept_slots += int(sweep.counts.sum())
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

    def blocks(self) -> int:
        """How many blocks of pairs are worth a cover each."""
        each = _QUERIES_PER_BLOCK * (_QUERY + _PER_VERTEX * self._layout.n)
        affordable = int(_BLOCKS_SHARE * self.of_all_sources(self._layout.n) / each)
        return min(max(affordable, _LEAST_BLOCKS), _MOST_BLOCKS)

    def of_query(self) -> float:
        """The cost of a typical search on its own."""
        layout = self._layout
        return _QUERY + _PER_VERTEX * layout.n + min(layout.slots, layout.n) * self._single()

    def _single(self) -> float:
        return self._slot(_DIJKSTRA if self._layout.weighted else _BFS)

    def _slot(self, cost: tuple[int, int]) -> float:
        return cost[0] + cost[1] * self._degree
