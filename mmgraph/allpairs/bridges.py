"""One mode's distances to and from a sample that shrinks as the paths grow, after Yuster and Zwick.

An entry is a walk's length with its number of arcs in the low bits, so "shortest" means lightest,
and then with fewest arcs. Two facts hold after every round:

1. An entry is exact if the shortest path has at most ``arcs`` arcs. No finite entry has more.
2. Any two vertices that are ``gap`` arcs apart have a shortest path through the sample.

So a path of up to ``2 arcs - gap`` arcs has a sampled vertex that cuts it into two exact entries.
The second fact is checked whenever the sample shrinks, and mended by keeping more vertices. Chance
therefore affects only the time.
"""

import math
from typing import Any

import numpy as np

from mmgraph.allpairs.strips import filled, picked, strips
from mmgraph.products.min_plus import lower
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Lengths, Mask
from mmgraph.storage.layout import INFINITY, integer_type

# With this, a round expects to mend less than one vertex.
_OVERSAMPLING = 2.0


def arc_bits(size: int) -> int:
    """Room for the arcs of two paths, which never fill it as infinity does."""
    return (2 * size).bit_length()


def _retyped(matrix: Lengths, dtype: np.dtype[Any], bits: int = 0) -> Lengths:
    """A copy in a type that holds its finite entries. With ``bits``, each counts as one arc."""
    copy = np.empty(matrix.shape, dtype)
    for strip in strips(matrix):
        copy[strip] = matrix[strip].astype(dtype) << bits | bool(bits)
        np.putmask(copy[strip], matrix[strip] >= INFINITY[matrix.dtype], INFINITY[dtype])
    return copy


def _largest(matrix: Lengths) -> int:
    """The largest finite entry."""
    parts = (matrix[strip] for strip in strips(matrix))
    return max((int((part * (part < INFINITY[part.dtype])).max()) for part in parts), default=0)


class Bridges:
    """``weights`` is a matrix of non-negative integers, with a zero diagonal."""

    def __init__(self, search: Searcher, weights: Lengths) -> None:
        self._search, self._size = search, len(weights)
        self.bits = arc_bits(self._size)
        self.arcs, self.gap = 1, 0
        self.sample = np.arange(self._size)
        self._ranks = search.rng.permutation(self._size)
        dtype = integer_type(2 * (_largest(weights) + 1) << self.bits)
        table = _retyped(weights, dtype, self.bits)
        np.fill_diagonal(table, 0)
        self._store(table, table)

    @property
    def finished(self) -> bool:
        """Whether no shortest path has more than ``arcs`` arcs.

        One that has would meet the sample within ``gap`` arcs, and go on for all the rest.
        """
        if self.arcs >= self._size - 1:
            return True
        table, rest = self.from_sample, self.arcs - self.gap
        return not any((self._arcs_of(table[strip]) == rest).any() for strip in strips(table))

    def advance(self) -> None:
        """Cover paths that are at least half as long again, with a smaller sample."""
        pool, to_sample, from_sample = self._search.pool, self.to_sample, self.from_sample
        # The gap stays below half of the arcs.
        span = self.arcs // 4
        kept = self._thinned(span)
        self.arcs = 2 * self.arcs - self.gap
        self.gap += 0 if kept.all() else span
        self.sample = sample = self.sample[kept]
        if len(sample) == self._size:
            table = self._capped(lower(pool, picked(to_sample), to_sample, to_sample))
            self._store(table, table)
            return
        places = np.flatnonzero(kept)
        inward, outward = picked(to_sample, columns=places), picked(from_sample, places)
        lower(pool, inward, to_sample, picked(from_sample, columns=sample))
        lower(pool, outward, picked(to_sample, sample), from_sample)
        self._store(self._capped(inward), self._capped(outward))

    def _thinned(self, span: int) -> Mask:
        """A part of the sample that meets a shortest path from it to anything ``span`` arcs on."""
        density = _OVERSAMPLING * math.log(self._search.layout.k * self._size) / max(span, 1)
        kept: Mask = self._ranks[self.sample] < density * self._size
        if kept.all() or not span:
            return np.ones_like(kept)
        table, dropped = self.from_sample, np.flatnonzero(~kept)
        through = filled((len(dropped), self._size), INFINITY[table.dtype], table.dtype)
        first_legs = picked(table, dropped, self.sample[kept])
        lower(self._search.pool, through, first_legs, picked(table, np.flatnonzero(kept)))
        for strip in strips(through):
            direct = table[dropped[strip]]
            missed = (self._arcs_of(direct) == span) & (through[strip] > direct)
            kept[dropped[strip]] = missed.any(axis=1)
        return kept

    def _arcs_of(self, table: Lengths) -> Lengths:
        return table & (1 << self.bits) - 1

    def _capped(self, table: Lengths) -> Lengths:
        for strip in strips(table):
            np.putmask(table[strip], self._arcs_of(table[strip]) > self.arcs, INFINITY[table.dtype])
        return table

    def _store(self, to_sample: Lengths, from_sample: Lengths) -> None:
        """Keep the tables in the narrowest type that holds a sum of two entries."""
        tables = [to_sample] if to_sample is from_sample else [to_sample, from_sample]
        most = max(map(_largest, tables))
        if (dtype := integer_type(2 * most)) != to_sample.dtype:
            tables = [_retyped(table, dtype) for table in tables]
        self.to_sample, self.from_sample = tables[0], tables[-1]
        #: The largest length in the tables.
        self.longest = most >> self.bits
