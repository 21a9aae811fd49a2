"""All work over many sources: picks a kernel, cuts batches, and runs them on threads or Dask.

The kernels are single searches, bit-parallel BFS, and lanes. Which one runs, and on what batches,
depends on the graph and the sources alone; but lanes give way if memory is short.
"""

import operator
import threading
from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.batches import clusters
from mmgraph._core.batches.tally import GROUP_COUNT
from mmgraph._core.batches.wave import BATCH
from mmgraph.machine.threads import Pool
from mmgraph.search.counts import PairCounts
from mmgraph.search.lanes.choice import LaneChoice
from mmgraph.search.lanes.worker import MOST_LANES, Prepared
from mmgraph.search.meter import Meter
from mmgraph.search.worker import Eccentricities, Rows, Workers
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask, as_ids, distinct, split

if TYPE_CHECKING:
    from mmgraph.search.cluster import Cluster

# Below this many arcs in all, handing batches to threads costs more than it saves.
_ARCS_WORTH_THREADS = 400_000
# A batch stays this small, so that progress is smooth and threads are balanced.
_ARCS_PER_BATCH, _NANOSECONDS_PER_BATCH, _FEWEST_BATCHES = 4_000_000, 30e6, 32
_ENTRIES_PER_BATCH = 2**19


class Batcher:
    def __init__(
        self,
        choice: LaneChoice,
        workers: Workers,
        pool: Pool,
        cluster: "Cluster | None",
        meter: Meter,
    ) -> None:
        self._layout, self.choice, self._workers = choice.layout, choice, workers
        self._pool, self._cluster, self._meter = pool, cluster, meter
        self._stock: _Stock | None = None

    def eccentricities(self, sources: Ids, targets: Mask | None = None) -> Iterator[Eccentricities]:
        """Sweep each of the distinct sources, in batches of an order that suits the kernels.

        A vertex outside ``targets`` counts as reached, at distance 0.
        """
        ignored = as_ids([] if targets is None else np.flatnonzero(~targets))
        return self.ask(sources, "eccentricities", ignored=ignored)

    def ask(self, sources: Ids, method: str, **request: Any) -> Iterator[Any]:
        """A worker's ``method`` of each batch of the distinct sources."""
        lanes = self.choice.lanes_for(sources, True)
        return self._map(lanes, self.batches(lanes, sources), method, **request)

    def harmonic(self, sources: Ids) -> NDArray[np.float64]:
        """Each distinct source's sum of reciprocal distances, in the layout's units."""
        lanes = self.choice.lanes_for(sources, True)
        batches, sums = self.batches(lanes, sources), np.empty(self._layout.n)
        for batch, found in zip(batches, self._map(lanes, batches, "harmonic"), strict=True):
            sums[batch] = found
        return sums[sources]

    def width(self, sources: Ids) -> int:
        """How many sources share a search, if all these are to be swept. Lanes get prepared."""
        if self.choice.lanes_for(sources, True):
            return MOST_LANES
        return 1 if self._layout.weighted else BATCH

    def harmonic_ceilings(self, sources: Ids, cell: int, floor: Length) -> NDArray[np.float64]:
        """For each run of ``cell`` sources, the sum of 1 / distance from the nearest of them.

        A distance below ``floor``, which is positive, counts as that. The sum is infinite where no
        kernel could search a cell at the price of one source.
        """
        lanes = self.choice.lanes_for(sources, True)
        batches = split(sources, cell * (MOST_LANES if lanes else BATCH))
        found = self._map(lanes, batches, "harmonic", cell=cell, floor=floor)
        return np.concatenate(list(found))

    def excess(self, sources: Ids, limit: Length) -> NDArray[np.float64]:
        """Each source's sum of 1 / distance - 1 / ``limit``, over the positive distances within."""
        found = self._map(None, split(sources, 16 * BATCH), "excess", limit=limit)
        return np.concatenate(list(found))

    def columns(self, sources: Ids) -> NDArray[np.float64]:
        """Each vertex's sums, over the sources, of lightest edge / distance and of its square."""
        lanes = self.choice.lanes_for(sources, False)
        batches = split(sources, self._size(lanes, len(sources), False))
        return reduce(operator.iadd, self._map(lanes, batches, "columns"))

    def count_pairs(self, groups: list[Ids], multiples: Ids | None) -> list[PairCounts]:
        """The pairs from each group of distinct sources.

        ``multiples`` says how many targets each vertex stands for, if not one.
        """
        lanes = self.choice.lanes_for(distinct(np.concatenate(groups)), True)
        batches = [self.batches(lanes, sources) for sources in groups]
        flat = [batch for own in batches for batch in own]
        answers = self._map(lanes, flat, "count_pairs", multiples=multiples, groups=1)
        return [reduce(operator.add, (next(answers) for _ in own)) for own in batches]

    def count_sample(self, sources: Ids) -> PairCounts:
        """The pairs from distinct sources, of which source i is in group i % GROUP_COUNT."""
        lanes = self.choice.lanes_for(sources, True)
        size = self._size(lanes, len(sources), True)
        answers = self._map(
            lanes, split(sources, size), "count_pairs", multiples=None, groups=GROUP_COUNT
        )
        return reduce(operator.add, (found.rolled(i * size) for i, found in enumerate(answers)))

    def rows(
        self, sources: Ids, potentials: Lengths | None = None, with_modes: bool = False
    ) -> Iterator[Rows]:
        """The distances from each source to all vertices, in order, a few rows at a time."""
        layout = self._layout
        row = layout.n * (layout.dtype.itemsize + 4 * with_modes)
        # One row of each batch that is under way, or being written.
        in_flight = (2 * self._pool.threads + 1) * row
        lanes = self.choice.lanes_for(sources, False, MOST_LANES * in_flight)
        most = min(_ENTRIES_PER_BATCH // layout.n, self._workers.memory // (2 * in_flight))
        size = min(self._size(lanes, len(sources), False), max(most, 1))
        if lanes:
            size = max(size // MOST_LANES, 1) * MOST_LANES
        batches = _Runs(sources, size)
        return self._map(lanes, batches, "rows", potentials=potentials, with_modes=with_modes)

    def batches(self, lanes: Prepared | None, sources: Ids) -> list[Ids]:
        """Distinct sources, in batches of near ones where the kernel gains by that."""
        together = MOST_LANES if lanes else 1 if self._layout.weighted else BATCH
        if len(sources) > together > 1:
            sources = clusters.cluster(self._layout, sources, together)
        return split(sources, self._size(lanes, len(sources), True))

    def _size(self, lanes: Prepared | None, sources: int, bit_parallel: bool) -> int:
        if lanes:
            assert self.choice.source_cost is not None
            most = min(_NANOSECONDS_PER_BATCH / self.choice.source_cost, sources / _FEWEST_BATCHES)
            return MOST_LANES * max(int(min(most, BATCH)) // MOST_LANES, 1)
        if bit_parallel and not self._layout.weighted:
            return BATCH
        return min(max(_ARCS_PER_BATCH // (self._layout.arcs + 1), 8), BATCH)

    def _map(
        self, lanes: Prepared | None, batches: Sequence[Ids], method: str, **request: Any
    ) -> Iterator[Any]:
        """Yield a worker's ``method`` of each batch, in order, counting a sweep for each source."""
        layout, job = self._layout, partial(_ask, method, request)
        total = sum(map(len, batches))
        if self._cluster:
            answers = self._cluster.map(lanes or self._workers.maker, job, batches)
        elif lanes:
            answers = self._pool.map(partial(self._stock_of(lanes).run, job), batches)
        else:
            small = total * (layout.arcs + layout.n) < _ARCS_WORTH_THREADS
            answers = self._pool.map(
                lambda batch: job(self._workers.own(), batch), batches, small=small
            )
        starts = layout.vertex_starts
        with self._meter.stage(total):
            for batch, answer in zip(batches, answers, strict=True):
                self._meter.searches += int((starts[batch + 1] - starts[batch]).sum())
                self._meter.advance(len(batch))
                yield answer

    def _stock_of(self, lanes: Prepared) -> "_Stock":
        if self._stock is None:
            make = partial(lanes, self._pool.cancel, lanes.scratch_bytes)
            self._stock = _Stock(make, max(self.choice.room // lanes.scratch_bytes, 1))
        return self._stock


def _ask(method: str, request: dict[str, Any], worker: Any, batch: Ids) -> Any:
    return getattr(worker, method)(batch, **request)


class _Runs(Sequence[Ids]):
    """As ``split``, but on demand: an array for each source would outweigh the graph."""

    def __init__(self, sources: Ids, size: int) -> None:
        self._sources, self._firsts = sources, range(0, len(sources), size)

    def __len__(self) -> int:
        return len(self._firsts)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[place] for place in range(len(self))[index]]
        first = self._firsts[index]
        return self._sources[first : first + self._firsts.step]


class _Stock:
    """Lends at most so many workers. Short of memory, threads wait and do not change kernel."""

    def __init__(self, make: Callable[[], Any], most: int) -> None:
        self._make, self._free = make, threading.Semaphore(most)
        self._idle: list[Any] = []

    def run(self, job: Callable[[Any, Ids], Any], batch: Ids) -> Any:
        with self._free:
            try:
                worker = self._idle.pop()
            except IndexError:
                worker = self._make()
            answer = job(worker, batch)
            self._idle.append(worker)
            return answer
