"""Counts of joined pairs that add up in any order: by distance, and by mode."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.batches.tally import BIN_COUNT, Tally
from mmgraph.storage.arrays import Offsets
from mmgraph.storage.layout import Layout

_LEAST_EXPONENT = -1000


def empty_tally(layout: Layout, groups: int, modes: int) -> Tally:
    """Integers start with a bin each, and doubles with bins far finer than the lightest edge."""
    if layout.dtype.kind == "i":
        return Tally(groups, modes, 0, True)
    finest = math.frexp(layout.lightest / BIN_COUNT)[1] - 1
    return Tally(groups, modes, max(finest, _LEAST_EXPONENT), False)


@dataclass(frozen=True, eq=False)
class PairCounts:
    """Each array has a row for each group of sources."""

    exponent: int
    #: Bin i counts the distances from ``i * 2**exponent`` up to the next bin.
    bins: Offsets
    #: The sum of the distances, in widths of a bin.
    totals: NDArray[np.float64]
    #: The sum of 1 / distance, over those that are not 0.
    reciprocals: NDArray[np.float64]
    #: For each mode: the pairs where no mode is shorter, and those that no other mode joins.
    best: Offsets
    only: Offsets

    @classmethod
    def of(cls, tally: Tally) -> "PairCounts":
        return cls(tally.exponent, *tally.arrays())

    def rolled(self, groups: int) -> "PairCounts":
        """With each row moved on by so many groups."""
        return self._each(lambda rows: np.roll(rows, groups, axis=0))

    def first(self, groups: int) -> "PairCounts":
        return self._each(lambda rows: rows[:groups])

    def __mul__(self, times: int) -> "PairCounts":
        return self._each(lambda rows: rows * times)

    def __add__(self, other: "PairCounts") -> "PairCounts":
        exponent = max(self.exponent, other.exponent)
        narrow, wide = sorted((c._at(exponent) for c in (self, other)), key=lambda c: c.bins.size)
        bins = wide.bins.copy()
        bins[:, : narrow.bins.shape[1]] += narrow.bins
        return PairCounts(exponent, bins, *map(np.add, narrow._arrays[1:], wide._arrays[1:]))

    @property
    def _arrays(self) -> tuple[NDArray[Any], ...]:
        return self.bins, self.totals, self.reciprocals, self.best, self.only

    def _each(self, change: Callable[[NDArray[Any]], NDArray[Any]]) -> "PairCounts":
        return PairCounts(self.exponent, *map(change, self._arrays))

    def _at(self, exponent: int) -> "PairCounts":
        """In bins that are at least as wide."""
        if exponent == self.exponent:
            return self
        step = 2 ** min(exponent - self.exponent, BIN_COUNT.bit_length())
        bins = np.add.reduceat(self.bins, np.arange(0, self.bins.shape[1], step), axis=1)
        totals = np.ldexp(self.totals, self.exponent - exponent)
        return replace(self, exponent=exponent, bins=bins, totals=totals)
