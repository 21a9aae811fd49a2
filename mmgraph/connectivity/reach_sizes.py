"""How many vertices each vertex reaches, counted in bits on the strong components."""

import threading
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.batches.wave import BATCH
from mmgraph._core.connectivity import condensed, reach_counts
from mmgraph.connectivity import journey_reach
from mmgraph.connectivity.components import Components, strong_components
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Mask, Offsets, members, split

_PIVOTS = 64
_SLOTS_WORTH_THREADS = 20_000


class Condensation:
    """The acyclic graph of the strong components, with what the count needs to know of each.

    Up to 64 large or busy components are *pivots*, each with a bit. All that a pivot reaches is
    counted wholesale for the sources that reach it, and so is never walked.
    """

    def __init__(self, components: Components) -> None:
        self._layout = layout = components.layout
        self.starts, self.heads = condensed.arcs_between(layout, components)
        #: Each vertex's components, in the order of ``layout.vertex_slots``.
        self.own_components = components.of_slot[layout.vertex_slots]
        self.member_starts = components.starts
        self.member_vertices = layout.slot_vertex[components.members]
        self.entries = np.bincount(self.heads, minlength=components.count)
        merits = components.sizes * (self.entries + 1.0) * (np.diff(self.starts) + 1)
        pivots = np.argpartition(-merits, min(_PIVOTS, components.count) - 1)[:_PIVOTS]
        pivots = pivots[np.argsort(-merits[pivots], kind="stable")]
        #: The pivots that reach each component, and each vertex. The best has the highest bit.
        self.component_above = np.zeros(components.count, np.uint64)
        self.component_above[pivots] = np.uint64(2**63) >> np.arange(len(pivots), dtype=np.uint64)
        below = self.component_above.copy()
        condensed.spread_bits(self.starts, self.heads, self.component_above, below)
        self.vertex_above = self._by_vertex(np.bitwise_or, self.component_above)
        #: The pivots that each vertex reaches.
        self.vertex_below = self._by_vertex(np.bitwise_or, below)
        self._under = {0: 0}

    def most_reach(self) -> Offsets:
        """An upper bound for each vertex, which counts a vertex once for each way to it."""
        most = condensed.count_ways(self.starts, self.heads, self.member_starts, self._layout.n)
        return self._by_vertex(np.add, most - 1) + 1

    def outdone(self) -> Mask:
        """A vertex in one mode alone reaches less than a vertex that reaches it from outside."""
        alone = np.diff(self._layout.vertex_starts) == 1
        return alone & (self._by_vertex(np.add, self.entries) > 0)

    def in_batches(self, sources: Ids) -> list[Ids]:
        """Sources with the same pivots go together, and then those that are close in one mode."""
        places = np.minimum(self._layout.vertex_starts[sources], len(self.own_components) - 1)
        order = np.lexsort((self.own_components[places], self.vertex_below[sources]))
        return split(sources[order], BATCH)

    def under(self, pivots: int) -> int:
        """How many vertices the pivots reach."""
        if pivots not in self._under:
            classes, sizes = self._classes
            self._under[pivots] = int(sizes[classes & np.uint64(pivots) > 0].sum())
        return self._under[pivots]

    @cached_property
    def _classes(self) -> tuple[NDArray[np.uint64], Offsets]:
        return np.unique(self.vertex_above[self.vertex_above > 0], return_counts=True)

    def _by_vertex(self, combine: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        starts = self._layout.vertex_starts
        present = starts[:-1] < starts[1:]
        combined = np.zeros(self._layout.n, values.dtype)
        combined[present] = combine.reduceat(values[self.own_components], starts[:-1][present])
        return combined


def greatest_reach(search: Searcher) -> tuple[Mask, int]:
    """The vertices that reach the most vertices, and how many that is."""
    search = journey_reach.simplest(search)
    layout = search.layout
    sizes = np.ones(layout.n, np.int64)
    if search.journeys:
        sizes = journey_reach.by_sweeps(search)
    elif layout.slots:
        dag = Condensation(strong_components(layout))
        most = np.where(dag.outdone(), 0, dag.most_reach())
        # What a pivot reaches is a size to beat, which spares most sources their count.
        to_beat = dag.under(int(dag.vertex_below.max()))
        _count(search, dag, members(most >= max(to_beat, 1)), sizes)
    return sizes == sizes.max(), int(sizes.max())


def reach_sizes(search: Searcher, components: Components, sources: Ids) -> Offsets:
    """For each source, how many vertices it reaches, itself included; 0 for other vertices."""
    sizes = np.zeros(search.layout.n, np.int64)
    sizes[sources] = 1
    if search.layout.slots:
        _count(search, Condensation(components), sources, sizes)
    return sizes


def _count(search: Searcher, dag: Condensation, sources: Ids, sizes: Offsets) -> None:
    layout, scratch = search.layout, threading.local()
    fitting = search.memory // reach_counts.bytes_needed(layout, dag)
    if not fitting:
        for found in search.on(layout.unweighted()).eccentricities(sources):
            sizes[found.sources] = found.reach
        return

    def count(batch: Ids) -> int:
        if not hasattr(scratch, "counter"):
            scratch.counter = reach_counts.ReachCounter(layout, dag, search.pool.cancel)
        shared = int(np.bitwise_and.reduce(dag.vertex_below[batch]))
        sizes[batch] = np.maximum(dag.under(shared) + scratch.counter.count(batch, shared), 1)
        return len(batch)

    alone = layout.slots < _SLOTS_WORTH_THREADS or fitting < search.pool.threads
    with search.meter.stage(len(sources)):
        for counted in search.pool.map(count, dag.in_batches(sources), small=alone):
            search.meter.advance(counted)
