"""The layered graph of l lists, where S and T are l apart unless the lists hold an OV solution.

S has the tuples from all lists but the last, and T those from all but the first. A *key* is a
sequence of l - 1 coordinates. Counting lists from 0, a vector of list j *fits on the left* if it
is 1 at the first l - 1 - j of them, and *on the right* if it is 1 at the last j.

An inner vertex is a key with left-fitting vectors from the first few lists and right-fitting ones
from the last few, two lists being left out. An edge leaves out only one list, and its two ends
each drop one of the vectors beside that gap. So a path from S to T moves the gap from the last
list to the first, trading the vectors of its start for those of its end under one key.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from mmgraph.errors import LimitError
from mmgraph.instances.blueprint import Arcs, Blueprint, Piece, numbered
from mmgraph.instances.problems import Vectors
from mmgraph.machine.limits import MAX_VERTICES
from mmgraph.storage.arrays import Ids, Offsets, as_ids, group_by, group_starts, ranges

_BYTES_PER_KEY_AND_LIST = 64
_BYTES_PER_FIT = 48

Picks: TypeAlias = dict[int, Offsets]
"""For some lists, the place of the chosen vector among those that fit."""


class Layered(NamedTuple):
    s: range
    inner: range
    t: range
    arcs: list[Arcs]


class _Fits(NamedTuple):
    """Key x is fitted by the vectors ``rows[starts[x]:starts[x] + counts[x]]`` of one list."""

    starts: Offsets
    counts: Offsets
    rows: Ids


class _Tuples:
    """Numbers the ways to choose a key and a fitting vector from each of some lists."""

    def __init__(self, fits: dict[int, _Fits], keys: int) -> None:
        self.fits = fits
        # Doubles cannot overflow, and are exact at any size that fits in memory.
        ways = np.ones(keys)
        for fit in fits.values():
            ways *= fit.counts
        self.size = int(ways.sum())
        self._starts = np.minimum(np.cumsum(ways) - ways, 2**62).astype(np.int64)

    def decode(self, numbers: Offsets) -> tuple[Offsets, Picks]:
        keys = self._starts.searchsorted(numbers, "right") - 1
        rest, picks = numbers - self._starts[keys], {}
        first, *others = self.fits
        for j in reversed(others):
            rest, picks[j] = np.divmod(rest, self.fits[j].counts[keys])
        return keys, {first: rest, **picks}

    def encode(self, keys: Offsets, picks: Picks) -> Offsets:
        numbers = np.zeros_like(keys)
        for j, fit in self.fits.items():
            numbers = numbers * fit.counts[keys] + picks[j]
        return self._starts[keys] + numbers


def layered(plan: Blueprint, lists: Sequence[Vectors], constant_keys: bool = False) -> Layered:
    """Add the vertices to the plan. ``constant_keys`` keeps only keys that repeat a coordinate."""
    ell, sizes = len(lists), [len(vectors) for vectors in lists]
    s, t = plan.vertices("s", *sizes[:-1]), plan.vertices("t", *sizes[1:])
    length = 1 if constant_keys else ell - 1
    keys = lists[0].shape[1] ** length
    left_lengths = {j: min(ell - 1 - j, length) for j in range(ell - 1)}
    right_lengths = {j: min(j, length) for j in range(1, ell)}
    plan.scratch += _BYTES_PER_KEY_AND_LIST * ell * keys + _BYTES_PER_FIT * sum(
        _count_fits(lists[j], fitted)
        for j, fitted in [*left_lengths.items(), *right_lengths.items()]
    )
    plan.require(len(s) + len(t), 0)
    if keys > MAX_VERTICES:
        raise LimitError(f"the graph has {keys:,} keys; the limit is 2^31", "Use shorter vectors")
    left = {j: _fits(lists[j], fitted, length, True) for j, fitted in left_lengths.items()}
    right = {j: _fits(lists[j], fitted, length, False) for j, fitted in right_lengths.items()}

    def tuples(first_out: int, last_out: int) -> _Tuples:
        fits = {j: left[j] for j in range(first_out)}
        return _Tuples(fits | {j: right[j] for j in range(last_out + 1, ell)}, keys)

    layers = [tuples(gap, gap + 1) for gap in range(ell - 1)]
    steps = [tuples(gap, gap) for gap in range(ell)]
    inner_size = sum(layer.size for layer in layers)
    plan.require(len(s) + len(t) + inner_size, sum(step.size for step in steps))
    inner = plan.vertices("i", inner_size)
    firsts = inner.start + np.cumsum([0, *(layer.size for layer in layers)])

    def step(gap: int) -> Arcs:
        def end(layer: int, keys: Offsets, picks: Picks) -> Offsets:
            if 0 <= layer < ell - 1:
                return firsts[layer] + layers[layer].encode(keys, picks)
            numbers = np.zeros_like(keys)
            for j, fit in steps[gap].fits.items():
                numbers = numbers * sizes[j] + fit.rows[fit.starts[keys] + picks[j]]
            return (t if layer < 0 else s).start + numbers

        def make(numbers: Offsets) -> Piece:
            keys, picks = steps[gap].decode(numbers)
            return Piece(end(gap, keys, picks), end(gap - 1, keys, picks))

        return numbered(steps[gap].size, make)

    return Layered(s, inner, t, [step(gap) for gap in reversed(range(ell))])


def _count_fits(vectors: Vectors, fitted: int) -> int:
    with_weight = np.bincount(np.count_nonzero(vectors, axis=1)).tolist()
    return sum(count * weight**fitted for weight, count in enumerate(with_weight))


def _fits(vectors: Vectors, fitted: int, length: int, leading: bool) -> _Fits:
    """The vectors that are 1 at the first, or last, ``fitted`` of a key's coordinates."""
    dim = vectors.shape[1]
    # A fit is a row and the number of a sequence of its 1s. Longer ones grow from shorter ones.
    owners, coordinates = np.nonzero(vectors)
    firsts = group_starts(as_ids(owners), len(vectors))
    rows, codes = owners, coordinates
    for _ in range(fitted - 1):
        more = ranges(firsts[rows], firsts[rows + 1])
        codes = np.repeat(codes * dim, firsts[rows + 1] - firsts[rows]) + coordinates[more]
        rows = owners[more]
    starts = group_starts(as_ids(codes), dim**fitted)
    keys = np.arange(dim**length)
    parts = keys // dim ** (length - fitted) if leading else keys % dim**fitted
    in_order = group_by(as_ids(codes), starts, as_ids(rows))
    return _Fits(starts[parts], np.diff(starts)[parts], in_order)
