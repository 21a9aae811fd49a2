"""Sweeps from many sources, reduced to counts of pairs as they end."""

import operator
from functools import reduce
from typing import NamedTuple

import numpy as np

from mmgraph._core.batches.tally import GROUP_COUNT
from mmgraph.allpairs import twins
from mmgraph.connectivity.components import strong_components
from mmgraph.connectivity.reach_sizes import reach_sizes
from mmgraph.errors import RequestError
from mmgraph.machine.limits import require_memory
from mmgraph.search.counts import PairCounts
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Offsets, as_ids, members
from mmgraph.storage.layout import graph_bytes

_BYTES_PER_MODE, _BYTES_PER_VERTEX = 48, 110


class Census(NamedTuple):
    """What the sweeps found, with an entry or a row for each group of sources."""

    sources: Offsets
    counts: PairCounts
    #: The pairs that would be joined if a path could change mode.
    mixed: Offsets


def draw_sources(search: Searcher, sample: int | None) -> Ids | None:
    """Distinct random vertices; None if that would be all of them."""
    if sample is not None and (not isinstance(sample, int | np.integer) or sample < 2):
        raise RequestError(
            f"--sample must be a whole number from 2 up, not {sample!r}. "
            "Leave it out for the exact answer."
        )
    if sample is None or sample >= search.layout.n:
        return None
    return as_ids(search.rng.choice(search.layout.n, sample, replace=False))


def count_all(search: Searcher) -> Census:
    _reserve_for_the_union(search)
    n = search.layout.n
    everyone = np.arange(n, dtype=np.int32)
    counts = search.many.count_pairs([everyone], None)[0] if search.journeys else _by_twins(search)
    return Census(np.array([n]), counts, (_mixed_reach(search, everyone) - 1).sum(keepdims=True))


def _by_twins(search: Searcher) -> PairCounts:
    """Sweep one of each class of twins. A class counts once for each bit of its size."""
    layout, as_source, as_target = twins.folded(search.layout, search.pool.threads)
    factors = [1 << bit for bit in range(int(as_source.max()).bit_length())]
    groups = {
        factor: sources for factor in factors if len(sources := members(as_source & factor > 0))
    }
    counts = search.on(layout).many.count_pairs(list(groups.values()), as_target)
    return reduce(operator.add, map(operator.mul, counts, groups))


def count_sample(search: Searcher, sources: Ids) -> Census:
    """The distinct sources are in random order, and are dealt to the groups in turn."""
    groups = min(GROUP_COUNT, len(sources))
    needed = GROUP_COUNT * _BYTES_PER_MODE * search.layout.k
    require_memory(needed, search.memory, f"a sample's errors for {search.layout.k:,} modes")
    _reserve_for_the_union(search)
    counts, reach = search.many.count_sample(sources), _mixed_reach(search, sources)[sources]
    mixed = np.array([(reach[group::GROUP_COUNT] - 1).sum() for group in range(groups)])
    return Census(np.bincount(np.arange(len(sources)) % GROUP_COUNT), counts.first(groups), mixed)


def _reserve_for_the_union(search: Searcher) -> None:
    """Folding twins and counting mixed pairs each build a graph beside this one."""
    layout = search.layout
    edges = layout.arcs if layout.directed else layout.arcs // 2
    search.reserve(graph_bytes(0, edges, False) + _BYTES_PER_VERTEX * layout.n, "counting pairs")


def _mixed_reach(search: Searcher, sources: Ids) -> Offsets:
    union = search.layout.unweighted().union(search.pool.threads)
    return reach_sizes(search.on(union), strong_components(union), sources)
