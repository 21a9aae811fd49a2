"""Sweeps from many sources, reduced to counts of pairs or to closeness as they end."""

import operator
from functools import partial, reduce
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph.allpairs import twins
from mmgraph.connectivity.components import strong_components
from mmgraph.connectivity.reach_sizes import reach_sizes
from mmgraph.errors import RequestError
from mmgraph.machine.limits import require_memory
from mmgraph.search.counts import PairCounts
from mmgraph.search.searcher import Searcher
from mmgraph.search.worker import Worker
from mmgraph.storage.arrays import Ids, Offsets, as_ids, members
from mmgraph.storage.layout import Edges, build_layout

_BYTES_PER_MODE = 48


class Group(NamedTuple):
    """What the sweeps from some sources found."""

    sources: int
    counts: PairCounts
    #: The pairs that would be joined if a path could change mode.
    mixed: int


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


def count_all(search: Searcher) -> Group:
    """Sweep one of each class of twins. A class counts once for each bit of its size."""
    layout, as_source, as_target = twins.folded(search.layout, search.pool.threads)
    factors = [1 << bit for bit in range(int(as_source.max()).bit_length())]
    groups = {
        factor: sources for factor in factors if len(sources := members(as_source & factor > 0))
    }
    counts = _count(search.on(layout), list(groups.values()), as_target)
    n = search.layout.n
    mixed = int((_mixed_reach(search, np.arange(n, dtype=np.int32)) - 1).sum())
    return Group(n, reduce(operator.add, map(operator.mul, counts, groups)), mixed)


def count_groups(search: Searcher, groups: list[Ids]) -> list[Group]:
    """The groups have distinct sources."""
    needed = len(groups) * _BYTES_PER_MODE * search.layout.k
    require_memory(needed, search.memory, f"a sample's errors for {search.layout.k:,} modes")
    counts, mixed = _count(search, groups, None), _mixed_reach(search, np.concatenate(groups))
    return [
        Group(len(sources), found, int((mixed[sources] - 1).sum()))
        for sources, found in zip(groups, counts, strict=True)
    ]


def _count(search: Searcher, groups: list[Ids], multiples: Ids | None) -> list[PairCounts]:
    batches = [search.batches(sources) for sources in groups]
    job = partial(Worker.count_pairs, multiples=multiples)
    answers = search.map_batches(job, [batch for own in batches for batch in own])
    return [reduce(operator.add, islice(answers, len(own))) for own in batches]


def _mixed_reach(search: Searcher, sources: Ids) -> Offsets:
    layout = search.layout
    tails, heads, modes, _ = layout.edges()
    edges = Edges(tails, heads, np.zeros_like(modes), None)
    union = build_layout(layout.n, 1, edges, layout.directed, search.pool.threads)
    return reach_sizes(search.on(union), strong_components(union), sources)


def harmonic(search: Searcher) -> NDArray[np.float64]:
    sums = np.zeros(search.layout.n)
    first = twins.first_twins(search.layout)
    batches = search.batches(as_ids(np.unique(first)))
    for batch, found in zip(batches, search.map_batches(Worker.harmonic, batches), strict=True):
        sums[batch] = found
    return sums[first]


def sampled_harmonic(search: Searcher, targets: Ids) -> tuple[NDArray[np.float64], ...]:
    """Estimates from the distances *to* random vertices, and their standard errors."""
    layout, size = search.layout, len(targets)
    sums, squares = np.zeros((2, layout.n))
    for block in search.on(layout.reversed()).rows(targets):
        counted = (block.distances > 0) & (block.distances < layout.infinity)
        # Relative to the lightest edge, no square overflows.
        terms = np.divide(
            layout.lightest, block.distances, out=np.zeros(counted.shape), where=counted
        )
        sums += terms.sum(axis=0)
        squares += np.square(terms).sum(axis=0)
    variance = np.maximum(squares - sums**2 / size, 0) / (size - 1)
    scale = layout.n / layout.lightest
    return scale * sums / size, scale * np.sqrt(variance / size * (1 - size / layout.n))
