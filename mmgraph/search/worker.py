"""One thread's kernels and their scratch space, each made on first use."""

import math
import threading
import time
from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.batches import census, multibfs, sweeps
from mmgraph._core.batches.tally import Tally
from mmgraph._core.batches.wave import BATCH, WaveSpace, bytes_needed
from mmgraph._core.search import bfs, dijkstra
from mmgraph._core.search.traversal import Traversal
from mmgraph.machine.threads import Pool
from mmgraph.search.counts import PairCounts, empty_tally
from mmgraph.storage.arrays import Ids, Length, Lengths, Offsets, as_ids, split
from mmgraph.storage.layout import Layout

Answer = TypeVar("Answer")

_TRIAL_SOURCES = 4
# On a large graph, a bit-parallel batch costs more than this many single sweeps.
_FEW_SOURCES = 16
# Covers the page faults of the first bit-parallel batch, and the noise in short timings.
_HEAD_START_SECONDS = 0.05


class Eccentricities(NamedTuple):
    sources: Ids
    #: Each source's largest finite distance.
    largest: Lengths
    #: How many vertices each source reaches, itself included.
    reach: Offsets


class Rows(NamedTuple):
    """The distances from some sources to every vertex."""

    sources: Ids
    distances: Lengths
    #: The first mode that gives each distance; -1 for none, and from a vertex to itself.
    modes: Ids | None

    @classmethod
    def unreached(cls, layout: Layout, sources: Ids, with_modes: bool) -> "Rows":
        shape = len(sources), layout.n
        modes = np.full(shape, -1, np.int32) if with_modes else None
        return cls(sources, np.full(shape, layout.infinity, layout.dtype), modes)


class Worker:
    """``memory`` is this thread's share of the budget."""

    def __init__(self, layout: Layout, cancel: NDArray[np.uint8], memory: int) -> None:
        self.layout = layout
        self.cancel = cancel
        self.memory = memory
        self._traversals: dict[bool, Traversal] = {}
        self._single_seconds: float | None = None
        # The seconds that bit-parallel batches have saved over single searches.
        self._wave_lead = 0.0

    def traversal(self, reverse: bool = False) -> Traversal:
        """BFS or Dijkstra, as the weights require."""
        layout = self.layout
        reverse = reverse and layout.directed
        if reverse not in self._traversals:
            along, against = layout.forward, layout.backward
            if reverse:
                along, against = against, along
            self._traversals[reverse] = (
                dijkstra.Dijkstra(layout, along, self.cancel)
                if layout.weighted
                else bfs.Bfs(layout, along, against, self.cancel)
            )
        return self._traversals[reverse]

    @cached_property
    def wave(self) -> WaveSpace | None:
        """Room for a bit-parallel BFS; None if the graph is weighted or memory is short."""
        layout = self.layout
        if layout.weighted or bytes_needed(layout) > self.memory:
            return None
        return WaveSpace(layout, layout.forward, layout.backward, self.cancel)

    def search_batch(
        self,
        sources: Ids,
        singly: Callable[[Ids], Answer],
        together: Callable[[WaveSpace, Ids], Answer],
    ) -> Answer:
        """Run whichever of two equivalent kernels is faster on this graph.

        Sources on long paths and roads share little, and single searches can win there. So a few
        are timed, and the bit-parallel kernel is dropped once it has fallen behind them.
        """
        few = len(sources) <= min(_FEW_SOURCES, self.layout.n // BATCH)
        if few or self._wave_lead < 0 or self.wave is None:
            return singly(sources)
        if self._single_seconds is None and len(sources) == BATCH:
            singly(sources[:1])  # pays for the scratch space
            started = time.thread_time()
            singly(as_ids(sources[:: BATCH // _TRIAL_SOURCES]))
            self._single_seconds = (time.thread_time() - started) / _TRIAL_SOURCES
            self._wave_lead = _HEAD_START_SECONDS
        started = time.thread_time()
        answer = together(self.wave, sources)
        if self._single_seconds is not None:
            self._wave_lead += self._single_seconds * len(sources) - (time.thread_time() - started)
        return answer

    def eccentricities(self, sources: Ids, ignored: Ids) -> Eccentricities:
        """The ``ignored`` vertices count as reached, at distance 0."""
        return self.search_batch(
            sources,
            partial(self._eccentricities_singly, ignored=ignored),
            partial(self._eccentricities_together, ignored=ignored),
        )

    def _eccentricities_singly(self, sources: Ids, ignored: Ids) -> Eccentricities:
        layout = self.layout
        largest, reach = np.zeros(len(sources), layout.dtype), np.zeros(len(sources), np.int64)
        self._unreached[ignored] = 0
        sweeps.eccentricities(self._sweeps, sources, self._unreached, largest, reach)
        self._unreached[ignored] = layout.infinity
        return Eccentricities(sources, largest, reach + len(ignored))

    def _eccentricities_together(
        self, space: WaveSpace, sources: Ids, ignored: Ids
    ) -> Eccentricities:
        largest, reach = np.zeros((2, len(sources)), np.int64)
        multibfs.eccentricities(space, sources, ignored, largest, reach)
        return Eccentricities(sources, largest.astype(self.layout.dtype), reach)

    def probe(self, sources: Ids) -> tuple[int, Length]:
        """The slots that single sweeps from the sources reach in all, and the largest distance."""
        before = self._sweeps.reached
        largest = self._eccentricities_singly(sources, sources[:0]).largest
        return self._sweeps.reached - before, largest.max(initial=0).item()

    def harmonic(self, sources: Ids, cell: int = 1, floor: Length = 0) -> NDArray[np.float64]:
        """Each source's sum of reciprocal distances; with a ``floor``, each cell's ceiling."""

        def singly(sources: Ids) -> NDArray[np.float64]:
            sums = np.zeros(len(sources))
            sweeps.harmonic(self._sweeps, sources, self._unreached, sums)
            return sums

        def together(space: WaveSpace, sources: Ids) -> NDArray[np.float64]:
            lanes = np.arange(len(sources), dtype=np.int32) // cell
            sums = np.zeros(lanes[-1] + 1)
            census.harmonic(space, sources, lanes, int(floor), sums)
            return sums

        if not floor:
            return self.search_batch(sources, singly, together)
        if self.wave is None:
            return np.full(math.ceil(len(sources) / cell), math.inf)
        return together(self.wave, sources) + cell / floor

    def excess(self, sources: Ids, limit: Length) -> NDArray[np.float64]:
        sums = np.zeros(len(sources))
        sweeps.excess(self._sweeps, sources, self._unreached, limit, sums)
        return sums

    def columns(self, sources: Ids) -> NDArray[np.float64]:
        layout, found = self.layout, np.zeros((2, self.layout.n))
        for source in split(sources, 1):
            distances = self.rows(source, None, False).distances
            sweeps.add_columns(distances, layout.infinity, layout.lightest, *found)
        return found

    def count_pairs(self, sources: Ids, multiples: Ids | None, groups: int) -> PairCounts:
        """``multiples`` says how many targets each vertex stands for, if not one."""
        times = np.ones(self.layout.n, np.int32) if multiples is None else multiples

        def singly(sources: Ids) -> Tally:
            tally = empty_tally(self.layout, groups, self.layout.k)
            sweeps.tally(self._sweeps, sources, self._unreached, times, tally)
            return tally

        def together(space: WaveSpace, sources: Ids) -> Tally:
            tally = empty_tally(self.layout, groups, self.layout.k)
            census.tally(space, sources, self.layout.slot_modes, times, tally)
            return tally

        found = (
            self.search_batch(sources, singly, together) if self.layout.slots else singly(sources)
        )
        return PairCounts.of(found)

    def rows(self, sources: Ids, potentials: Lengths | None, with_modes: bool) -> Rows:
        """``potentials`` are those by which the layout was reweighted, to be undone."""
        found = Rows.unreached(self.layout, sources, with_modes)
        sweeps.rows(self._sweeps, sources, found.distances, found.modes, potentials)
        return found

    @cached_property
    def _sweeps(self) -> sweeps.SweepSpace:
        return sweeps.SweepSpace(self.traversal(), self.layout)

    @cached_property
    def _unreached(self) -> Lengths:
        return np.full(self.layout.n, self.layout.infinity, self.layout.dtype)


class Workers:
    """A worker for each thread that asks. ``maker`` can be sent to a cluster, to do the same."""

    def __init__(
        self, maker: Callable[[NDArray[np.uint8], int], Worker], pool: Pool, memory: int
    ) -> None:
        self.maker, self._cancel, self._share = maker, pool.cancel, memory // pool.threads
        self.memory = memory
        self._threads = threading.local()

    def own(self) -> Worker:
        if not hasattr(self._threads, "worker"):
            self._threads.worker = self.maker(self._cancel, self._share)
        return self._threads.worker
