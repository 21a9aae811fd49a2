"""Sweeps from many sources, reduced to counts of pairs or to closeness as they end."""

import operator
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph.arrays import Ids, Offsets, as_ids
from mmgraph.components import strong_components
from mmgraph.counts import PairCounts
from mmgraph.errors import RequestError
from mmgraph.exact.reach_sizes import reach_sizes
from mmgraph.layout import Edges, build_layout
from mmgraph.search import Searcher
from mmgraph.worker import Worker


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


def count_pairs(search: Searcher, groups: list[Ids]) -> list[Group]:
    """The groups have distinct sources."""
    batches = [search.batches(sources) for sources in groups]
    answers = search.map_batches(Worker.count_pairs, [batch for own in batches for batch in own])
    counts = [reduce(operator.add, (next(answers) for _ in own)) for own in batches]
    mixed = _mixed_reach(search, np.concatenate(groups))
    return [
        Group(len(sources), found, int((mixed[sources] - 1).sum()))
        for sources, found in zip(groups, counts, strict=True)
    ]


def _mixed_reach(search: Searcher, sources: Ids) -> Offsets:
    layout = search.layout
    tails, heads, modes, _ = layout.edges()
    edges = Edges(tails, heads, np.zeros_like(modes), None)
    union = build_layout(layout.n, 1, edges, layout.directed, search.pool.threads)
    return reach_sizes(search.on(union), strong_components(union), sources)


def harmonic(search: Searcher) -> NDArray[np.float64]:
    sums = np.zeros(search.layout.n)
    batches = search.batches(np.arange(search.layout.n, dtype=np.int32))
    for batch, found in zip(batches, search.map_batches(Worker.harmonic, batches), strict=True):
        sums[batch] = found
    return sums


def sampled_harmonic(search: Searcher, targets: Ids) -> tuple[NDArray[np.float64], ...]:
    """Estimates from the distances *to* random vertices, and their standard errors."""
    layout, size = search.layout, len(targets)
    sums, squares = np.zeros((2, layout.n))
    for block in search.on(layout.reversed()).rows(targets):
        counted = (block.distances > 0) & (block.distances < layout.infinity)
        terms = np.divide(1, block.distances, out=np.zeros(counted.shape), where=counted)
        sums += terms.sum(axis=0)
        squares += np.square(terms).sum(axis=0)
    variance = np.maximum(squares - sums**2 / size, 0) / (size - 1)
    return sums * layout.n / size, layout.n * np.sqrt(variance / size * (1 - size / layout.n))
