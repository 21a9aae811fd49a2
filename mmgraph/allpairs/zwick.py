"""All distances in one mode by Zwick's sampled products, checked so that they are never wrong.

A shortest path of between L and 3 L / 2 arcs has more than L / 2 vertices that cut it into two
parts of at most L arcs. A random sample of about (n / L) log n vertices hits one of them. So as L
grows, only the distances to and from an ever smaller sample need to be kept.
"""

import math

import numpy as np

from mmgraph.products.min_plus import lower
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Lengths

# With this, the first attempt fails with a chance below 1 / n^2.
_OVERSAMPLING = 8.0


def close(search: Searcher, weights: Lengths) -> Lengths:
    """The distances of a matrix of non-negative integer weights with a zero diagonal."""
    oversampling = _OVERSAMPLING
    while not is_closed(search, found := attempt(search, weights, oversampling), weights):
        oversampling *= 2
    search.meter.advance(len(weights))
    return found


def attempt(search: Searcher, weights: Lengths, oversampling: float) -> Lengths:
    """The lengths of real walks, which are the distances if every sample was lucky."""
    pool, n = search.pool, len(weights)
    # Each sample is a prefix of one shuffle.
    shuffle = search.rng.permutation(n)
    found = weights[shuffle].take(shuffle, axis=1)
    to_sample, from_sample, arcs = found.copy(), found.copy(), 1
    while arcs < n - 1:
        lower(pool, found, to_sample, from_sample)
        arcs = (3 * arcs + 1) // 2
        size = math.ceil(oversampling * n * math.log(search.layout.k * n) / arcs)
        to_sample, from_sample = (
            lower(pool, to_sample[:, :size].copy(), to_sample, from_sample[:, :size]),
            lower(pool, from_sample[:size].copy(), to_sample[:size], from_sample),
        )
    back = np.argsort(shuffle)
    return found[back].take(back, axis=1)


def is_closed(search: Searcher, found: Lengths, weights: Lengths) -> bool:
    """Lengths of walks are the distances exactly if no further arc shortens any."""
    return np.array_equal(lower(search.pool, found.copy(), found, weights), found)
