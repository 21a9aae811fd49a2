"""The distances of all modes at once, by one rectangular min-plus product in each round.

In the round for L, each mode has its distances over at most L arcs to and from a sample of about
(n / L) log n vertices, and L then grows by half or more. The product's inner index runs over
(mode, sample), so both halves of a sum lie in one mode. Its entries are within L times the largest
weight, which often lets it run on 16 bits. Its result mixes modes, and never enters a product.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from mmgraph.allpairs.bridges import Bridges, arc_bits
from mmgraph.allpairs.strips import filled, strips
from mmgraph.products.min_plus import lower
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Lengths
from mmgraph.storage.layout import INFINITY, Layout, integer_type

# A product whose operands would pass both this and n^2 entries is cut along its inner index.
_OPERAND_ENTRIES = 2**25
_SHORT = np.dtype(np.int16)
_SHORT_INFINITY = 2**14 - 1


class _Mode(NamedTuple):
    number: int
    vertices: Ids
    potentials: Lengths | None
    bridges: Bridges


class _Code(NamedTuple):
    """A product's sum is ``(distance + 2 lift) * scale + mode``, so ties go to the first mode."""

    #: No distance is below minus this, so no entry is negative.
    lift: int
    #: The number of modes, or 1 to leave them out.
    scale: int

    def limit(self, longest: int) -> int:
        """A bound on the sums, if no half is longer than this before its potentials come off."""
        return (2 * longest + 4 * self.lift + 1) * self.scale


def fits(layout: Layout, potentials: Lengths | None) -> bool:
    """Whether 62 bits hold a length together with its number of arcs, or with its mode."""
    return _largest_entry(layout, _lift(potentials)) < INFINITY[np.dtype(np.int64)]


def bytes_needed(layout: Layout) -> int:
    sizes, n = np.diff(layout.mode_starts).astype(np.float64), layout.n
    tables = 2 * (sizes**2).sum() + 4 * sizes.max(initial=0) ** 2
    operands = 2 * min(n * layout.slots, max(_OPERAND_ENTRIES, n * n))
    entry = max(integer_type(_largest_entry(layout, 0)).itemsize, layout.dtype.itemsize)
    return int(tables + operands + 3 * n * n) * entry


def distances(
    search: Searcher,
    matrices: Iterable[tuple[int, Lengths]],
    potentials: Lengths | None,
    with_modes: bool,
) -> tuple[Lengths, Ids | None]:
    """The matrix of distances, and of their first modes, from each mode's reweighted matrix."""
    layout = search.layout
    code = _Code(_lift(potentials), layout.k if with_modes else 1)
    dtype = integer_type(code.limit(layout.n * int(layout.heaviest)))
    best = filled((layout.n, layout.n), INFINITY[dtype], dtype)
    with search.meter.stage(layout.slots):
        modes = []
        for number, weights in matrices:
            span = layout.span(number)
            own = None if potentials is None else potentials[span]
            modes.append(_Mode(number, layout.slot_vertex[span], own, Bridges(search, weights)))
            search.meter.poll()
        while modes:
            for group in _groups(modes, layout.n):
                _lower_jointly(search, best, group, code)
            modes = [mode for mode in modes if _goes_on(search, mode)]
    return _decoded(layout, best, code, with_modes)


def _goes_on(search: Searcher, mode: _Mode) -> bool:
    """The last product covered every path that the advanced tables cover."""
    if not mode.bridges.finished:
        mode.bridges.advance()
    if finished := mode.bridges.finished:
        search.meter.advance(len(mode.vertices))
    return not finished


def _groups(modes: list[_Mode], n: int) -> Iterator[list[_Mode]]:
    first, inner = 0, 0
    for place, mode in enumerate(modes):
        inner += len(mode.bridges.sample)
        if inner > max(_OPERAND_ENTRIES // n, n):
            yield modes[first:place]
            first, inner = place, len(mode.bridges.sample)
    yield modes[first:]


def _lower_jointly(search: Searcher, best: Lengths, modes: list[_Mode], code: _Code) -> None:
    limit = code.limit(max(mode.bridges.longest for mode in modes))
    dtype: np.dtype[Any] = _SHORT if limit < _SHORT_INFINITY else integer_type(limit)
    infinity = _SHORT_INFINITY if dtype == _SHORT else INFINITY[dtype]
    n, inner = len(best), sum(len(mode.bridges.sample) for mode in modes)
    left, right = filled((n, inner), infinity, dtype), filled((inner, n), infinity, dtype)

    def entries(mode: _Mode, table: Lengths, tails: Any, heads: Any, tag: int) -> Lengths:
        """The table's rows are the mode's ``tails``, and its columns the ``heads``."""
        lengths = table >> mode.bridges.bits
        if mode.potentials is not None:
            lengths = lengths + (mode.potentials[heads] + code.lift - mode.potentials[tails, None])
        coded = lengths.astype(dtype)
        if code.scale > 1:
            coded = coded * code.scale + tag
        return np.where(table < INFINITY[table.dtype], coded, infinity)

    own = slice(0, 0)
    for mode in modes:
        inward, outward = mode.bridges.to_sample, mode.bridges.from_sample
        sample, everywhere = mode.bridges.sample, len(mode.vertices) == n
        own = slice(own.stop, own.stop + len(sample))
        for strip in strips(inward):
            rows = strip if everywhere else mode.vertices[strip]
            left[rows, own] = entries(mode, inward[strip], strip, sample, mode.number)
        columns = slice(None) if everywhere else mode.vertices
        for strip in strips(outward):
            right[own][strip, columns] = entries(
                mode, outward[strip], sample[strip], slice(None), 0
            )
        search.meter.poll()
    sums = lower(search.pool, filled((n, n), infinity, dtype), left, right)
    for strip in strips(best):
        np.minimum(best[strip], sums[strip], out=best[strip], where=sums[strip] < infinity)


def _decoded(
    layout: Layout, best: Lengths, code: _Code, with_modes: bool
) -> tuple[Lengths, Ids | None]:
    np.fill_diagonal(best, INFINITY[best.dtype])
    found = best if best.dtype == layout.dtype else np.empty(best.shape, layout.dtype)
    modes = np.empty(best.shape, np.int32) if with_modes else None
    for strip in strips(best):
        reached, lengths = best[strip] < INFINITY[best.dtype], best[strip] // code.scale
        if modes is not None:
            modes[strip] = np.where(reached, best[strip] - lengths * code.scale, -1)
        found[strip] = lengths - 2 * code.lift
        np.putmask(found[strip], ~reached, layout.infinity)
    np.fill_diagonal(found, 0)
    return found, modes


def _lift(potentials: Lengths | None) -> int:
    return 0 if potentials is None else -int(potentials.min())


def _largest_entry(layout: Layout, lift: int) -> int:
    scale = max(layout.k, 1 << arc_bits(layout.n))
    return _Code(lift, scale).limit(layout.n * int(layout.heaviest) + 1)
