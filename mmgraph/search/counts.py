"""Counts of joined pairs that add up in any order: by distance, and by mode."""

import math
from dataclasses import dataclass

import numpy as np

from mmgraph._core.batches.tally import BIN_COUNT, Tally
from mmgraph.storage.arrays import Offsets
from mmgraph.storage.layout import Layout

_LEAST_EXPONENT = -1000


def empty_tally(layout: Layout) -> Tally:
    """Integers start with a bin each, and doubles with bins far finer than the lightest edge."""
    if layout.dtype.kind == "i":
        return Tally(layout.k, 0)
    finest = math.frexp(layout.lightest / BIN_COUNT)[1] - 1
    return Tally(layout.k, max(finest, _LEAST_EXPONENT))


@dataclass(frozen=True, eq=False)
class PairCounts:
    #: Bin i counts the distances from ``i * 2**exponent`` up to the next bin.
    bins: Offsets
    exponent: int
    #: The sum of the distances, in widths of a bin.
    total: float
    #: For each mode: the pairs where no mode is shorter, and those that no other mode joins.
    best: Offsets
    only: Offsets

    @classmethod
    def of(cls, tally: Tally) -> "PairCounts":
        bins, best, only = tally.arrays()
        used = len(bins) - int((bins[::-1] > 0).argmax()) if bins.any() else 1
        return cls(bins[:used].copy(), tally.exponent, tally.total, best, only)

    def bins_at(self, exponent: int, size: int = 0) -> Offsets:
        """The histogram in bins at least as wide, padded to ``size``."""
        step = 2 ** min(exponent - self.exponent, BIN_COUNT.bit_length())
        bins = self.bins
        if step > 1:
            bins = np.add.reduceat(bins, np.arange(0, len(bins), step))
        return np.concatenate([bins, np.zeros(max(size - len(bins), 0), np.int64)])

    def total_at(self, exponent: int) -> float:
        return math.ldexp(self.total, self.exponent - exponent)

    def __add__(self, other: "PairCounts") -> "PairCounts":
        exponent = max(self.exponent, other.exponent)
        ours = self.bins_at(exponent)
        bins = other.bins_at(exponent, len(ours))
        bins[: len(ours)] += ours
        best, only = self.best + other.best, self.only + other.only
        total = self.total_at(exponent) + other.total_at(exponent)
        return PairCounts(bins, exponent, total, best, only)

    def __mul__(self, times: int) -> "PairCounts":
        bins, best, only = (times * counts for counts in (self.bins, self.best, self.only))
        return PairCounts(bins, self.exponent, times * self.total, best, only)
