"""Decides whether lanes repay their preparation, and prepares them once."""

from functools import cached_property
from typing import Any

import numpy as np

from mmgraph._core.batches import clusters
from mmgraph._core.lanes.space import BYTES_PER_ROW
from mmgraph.machine.threads import Pool
from mmgraph.search import costs
from mmgraph.search.costs import Sample
from mmgraph.search.lanes import hierarchy
from mmgraph.search.lanes.worker import MOST_LANES, NARROWEST, LaneWorker, Prepared
from mmgraph.search.worker import Workers
from mmgraph.storage.arrays import Ids, Length, as_ids, ranges
from mmgraph.storage.layout import Layout

_FEWEST_SOURCES = 16
# A probe ends once it has cost about this many whole sweeps; sources that reach little are cheap.
_PROBED_SWEEPS, _MOST_PROBED = 2, 64
_TRIALS = 4
_ARCS_WORTH_THREADS = 100_000
# Preparation is paid at once, and the gain is a guess.
_MARGIN = 1.3


class LaneChoice:
    """``memory`` is for all threads."""

    def __init__(self, layout: Layout, pool: Pool, memory: int, workers: Workers) -> None:
        self.layout, self._pool, self._memory, self._workers = layout, pool, memory, workers
        self._size = hierarchy.Size.of(layout)
        self._sample: Sample | None = None
        self._longest: Length = 0
        self._prepared: Prepared | None = None
        #: The cost of one source in lanes, once they have been tried.
        self.source_cost: float | None = None
        # What lanes might have saved on the work that went without them.
        self._forgone = 0.0

    def estimate(self, sources: int, sample: Sample) -> float:
        """What sweeping so many sources would cost, with any preparation."""
        plain = self._plain(sample, sources, True)
        if self.source_cost is not None:
            return min(plain, max(sources, MOST_LANES) * self.source_cost)
        lanes = _MARGIN * self._preparing + sources * costs.usual_in_lanes(self.layout, sample)
        return min(plain, lanes) if self._fits(0) else plain

    def lanes_for(self, sources: Ids, bit_parallel: bool, answers: int = 0) -> Prepared | None:
        """None if the plain kernels are better, or lanes do not fit beside ``answers`` bytes."""
        if len(sources) < _FEWEST_SOURCES or not self._fits(answers):
            return None
        if self._sample is None and not self._could_repay(sources, bit_parallel):
            return None
        self._sample = sample = self._sample or self._probe(sources)
        plain = self._plain(sample, len(sources), bit_parallel)
        paid_for = max(len(sources), MOST_LANES)
        if self.source_cost is None:
            saving = plain - 2 * paid_for * sample.slots * costs.LEAST_LANE_SLOT
            self._forgone += max(saving, 0)
            if self._forgone < _MARGIN * self._preparing:
                return None
            self._prepared = self._prepare()
            self._prepared.dtype = self._narrowest(self._prepared)
            self.source_cost = self._try(self._prepared, sources, self._plain(sample, 1, False))
        return self._prepared if paid_for * self.source_cost < plain else None

    @property
    def room(self) -> int:
        """The bytes that are left for the threads' lanes."""
        return self._memory - self._size.kept_bytes

    def _could_repay(self, sources: Ids, bit_parallel: bool) -> bool:
        """Whether to probe: not if even the most that sweeps can reach is too little."""
        layout = self.layout

        def most(slots: float) -> float:
            return self._plain(Sample(slots, layout.n), len(sources), bit_parallel)

        if most(layout.slots) < _MARGIN * costs.least_preparing(layout):
            return False
        return most(self._most_reached(sources)) >= _MARGIN * self._preparing

    def _most_reached(self, sources: Ids) -> float:
        """The mean slots of the modes that a source is in."""
        layout, starts = self.layout, self.layout.vertex_starts
        slots = layout.vertex_slots[ranges(starts[sources], starts[sources + 1])]
        return np.diff(layout.mode_starts)[layout.slot_modes[slots]].sum() / len(sources)

    def _plain(self, sample: Sample, sources: int, bit_parallel: bool) -> float:
        if bit_parallel:
            return costs.without_lanes(self.layout, sample, sources)
        return sources * costs.singly(self.layout, sample.slots)

    @cached_property
    def _preparing(self) -> float:
        return costs.preparing(self.layout)

    def _fits(self, answers: int) -> bool:
        searching = self._size.slots * (BYTES_PER_ROW + 4) + answers <= self.room
        return self.layout.slots > 0 and searching and self._size.peak_bytes <= self._memory

    def _probe(self, sources: Ids) -> Sample:
        """Sweep a few of the sources. These searches are overhead, and are not counted."""
        drawn = np.random.default_rng(0).choice(sources, min(len(sources), _MOST_PROBED), False)
        slots = swept = 0
        depth: Length = 0
        small = self.layout.arcs < _ARCS_WORTH_THREADS

        def probe(own: Ids) -> tuple[int, Length]:
            return self._workers.own().probe(own)

        while swept < len(drawn) and slots < (_PROBED_SWEEPS - 0.5) * self.layout.slots:
            size = max(swept, 2)
            halves = np.array_split(drawn[swept : swept + size], 2)
            for reached, largest in self._pool.map(probe, halves, small=small):
                slots, depth = slots + reached, max(depth, largest)
            swept += size
        self._longest = depth
        return Sample(slots / min(swept, len(drawn)), depth)

    def _prepare(self) -> Prepared:
        layout = self.layout
        contracted = hierarchy.contract(layout, costs.MOST_ARCS_REMOVED, self._pool)
        ends = contracted.ends(layout.slot_vertex, layout.n)
        return Prepared(layout, contracted, ends, ends, layout.dtype)

    def _narrowest(self, prepared: Prepared) -> np.dtype[Any]:
        """Another source may be twice as far from everything as those probed, but few are."""
        widest, needed = self.layout.dtype, 1.5 * self._longest + prepared.longest_step
        dtype = NARROWEST if widest.kind == "i" else widest
        while dtype != widest and needed >= prepared.hierarchy.far(dtype):
            dtype = prepared.wider(dtype)
        return dtype

    def _try(self, prepared: Prepared, sources: Ids, plain: float) -> float:
        """The cost of a source, from a few batches. Each stops once it has cost ``plain``."""
        count = BYTES_PER_ROW // prepared.dtype.itemsize
        near = clusters.cluster(self.layout, sources, MOST_LANES)
        trials = min(len(near) // (16 * count) + 1, _TRIALS)
        middles = np.linspace(0, len(near), 2 * trials + 1)[1::2].astype(int)
        worker = prepared(self._pool.cancel, prepared.scratch_bytes)
        assert isinstance(worker, LaneWorker)

        def cost(first: int) -> float:
            most_work = int(count * plain / costs.LANE_WORK)
            space = worker.attempt(
                as_ids(near[first : first + count]), prepared.dtype, 1, most_work
            )
            return costs.in_lanes(space.work, space.live)

        # On a thread, for Ctrl-C; but on one only, since there is one worker.
        (total,) = self._pool.map(lambda firsts: sum(map(cost, firsts)), [middles // count * count])
        return total / trials / count
