"""All distances in one mode by the Floyd-Warshall method, a block of middle vertices at a time."""

import numpy as np

from mmgraph.products.min_plus import lower
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Lengths

_BLOCK = 128


def close(search: Searcher, matrix: Lengths) -> Lengths:
    """Turn non-negative weights, with a zero diagonal, into distances in place."""
    pool = search.pool
    for first in range(0, len(matrix), _BLOCK):
        block = slice(first, first + _BLOCK)
        inner = matrix[block, block].copy()
        for _ in range((len(inner) - 1).bit_length()):
            inner, before = lower(pool, inner.copy(), inner, inner), inner
            if np.array_equal(inner, before):
                break
        onward = lower(pool, matrix[block].copy(), inner, matrix[block])
        lower(pool, matrix, matrix[:, block].copy(), onward)
        search.meter.advance(len(inner))
    return matrix
