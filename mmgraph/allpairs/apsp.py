"""The distances between all pairs, as blocks of rows: by searches, or from matrices."""

from collections.abc import Iterator

import numpy as np

from mmgraph.allpairs import floyd_warshall, zwick
from mmgraph.allpairs.strips import filled, strips
from mmgraph.errors import RequestError
from mmgraph.machine.limits import require_memory
from mmgraph.search import costs
from mmgraph.search.searcher import Searcher
from mmgraph.search.worker import Rows
from mmgraph.storage.arrays import Ids, Lengths, split
from mmgraph.storage.layout import Layout

METHODS = ("auto", "search", "minplus", "zwick")

# How many matrices of one mode Floyd-Warshall holds at a time, with those of the merge.
_COPIES = 3
_ENTRIES_AT_ONCE = 2**19
# Rough nanoseconds: a byte of a sum in a product; and a slot and an arc, in BFS and in Dijkstra.
_PRODUCT, _BFS, _DIJKSTRA = 0.016, (12, 0.05), (60, 1.5)
# Making and merging a mode's matrix: an entry, and at all.
_ENTRY, _MATRIX_OVERHEAD = 20, 400_000
# Less than for statistics, since every distance is written.
_LANE_GAIN = 8


def choose(search: Searcher, method: str, with_modes: bool, reserved: int = 0) -> str:
    """Check a request before any work. ``reserved`` bytes are taken by the caller."""
    layout = search.layout
    if str(method) not in METHODS:
        raise RequestError(f"there is no apsp method {method!r}. Use one of: {', '.join(METHODS)}.")
    if search.journeys:
        if method not in ("auto", "search"):
            raise RequestError(
                f"{method} keeps each path in one mode, and this graph allows changes or walks. "
                "Use the method search."
            )
        method = "search"
    if method == "zwick" and layout.dtype.kind == "f":
        raise RequestError(
            "zwick needs integer or decimal weights, and these are floats. Use search or minplus."
        )
    if method == "auto":
        fits = reserved + _bytes(layout, "minplus", with_modes) <= search.memory
        local = search.settings.scheduler is None
        method = "minplus" if fits and local and _is_dense(layout) else "search"
    needed = reserved + (0 if method == "search" else _bytes(layout, method, with_modes))
    require_memory(needed, search.memory, f"a matrix of {layout.n:,} by {layout.n:,} distances")
    return method


def rows(
    search: Searcher, potentials: Lengths | None, method: str, with_modes: bool
) -> Iterator[Rows]:
    """Every row, in order. The searcher has no negative weights."""
    n = search.layout.n
    sources = np.arange(n, dtype=np.int32)
    if method == "search":
        yield from search.rows(sources, potentials, with_modes)
        return
    jointly = method == "zwick" and zwick.fits(search.layout, potentials)
    solve = zwick.distances if jointly else _mode_by_mode
    distances, modes = solve(search, _matrices(search.layout), potentials, with_modes)
    for part in split(sources, max(_ENTRIES_AT_ONCE // n, 1)):
        block = slice(part[0], part[-1] + 1)
        yield Rows(part, distances[block], None if modes is None else modes[block])


def _mode_by_mode(
    search: Searcher,
    matrices: Iterator[tuple[int, Lengths]],
    potentials: Lengths | None,
    with_modes: bool,
) -> tuple[Lengths, Ids | None]:
    layout, n = search.layout, search.layout.n
    best = filled((n, n), layout.infinity, layout.dtype)
    np.fill_diagonal(best, 0)
    modes = filled((n, n), -1, np.dtype(np.int32)) if with_modes else None
    with search.meter.stage(layout.slots):
        for mode, weights in matrices:
            span = layout.span(mode)
            own, vertices = floyd_warshall.close(search, weights), layout.slot_vertex[span]
            for block in strips(own):
                found = own[block]
                if potentials is not None:
                    gains = potentials[span] - potentials[span][block, None]
                    found = np.where(found < layout.infinity, found + gains, found)
                places = block if len(own) == n else np.ix_(vertices[block], vertices)
                if modes is not None:
                    tied = found + layout.tolerance * np.abs(found) if layout.tolerance else found
                    modes[places] = np.where(tied < best[places], mode, modes[places])
                best[places] = np.minimum(best[places], found)
                search.meter.poll()
    return best, modes


def _matrices(layout: Layout) -> Iterator[tuple[int, Lengths]]:
    """Each mode that has an arc, with the weights between its own vertices."""
    for mode in np.flatnonzero(np.diff(layout.mode_starts)).tolist():
        yield mode, _weights(layout, layout.span(mode))


def _weights(layout: Layout, span: slice) -> Lengths:
    starts, heads, weights = layout.forward
    size = span.stop - span.start
    matrix = filled((size, size), layout.infinity, layout.dtype)
    for strip in strips(matrix):
        ends = starts[span.start : span.stop + 1][strip.start : strip.stop + 1]
        arcs = slice(ends[0], ends[-1])
        places = np.repeat(np.arange(len(ends) - 1) * size - span.start, np.diff(ends))
        matrix[strip].reshape(-1)[places + heads[arcs]] = 1 if weights is None else weights[arcs]
    np.fill_diagonal(matrix, 0)
    return matrix


def _bytes(layout: Layout, method: str, with_modes: bool) -> int:
    if method == "zwick":
        return zwick.bytes_needed(layout) + 4 * layout.n**2 * with_modes
    largest, entry = int(np.diff(layout.mode_starts).max(initial=0)), layout.dtype.itemsize
    return layout.n**2 * (entry + 4 * with_modes) + largest**2 * entry * _COPIES


def _is_dense(layout: Layout) -> bool:
    sizes = np.diff(layout.mode_starts).astype(np.float64)
    arcs = np.diff(layout.forward.starts[layout.mode_starts])
    per_slot, per_arc = _DIJKSTRA if layout.weighted else _BFS
    products = sizes**3 * _PRODUCT * layout.dtype.itemsize + _ENTRY * sizes**2 + _MATRIX_OVERHEAD
    singly = (sizes * (per_slot * sizes + per_arc * arcs)).sum()
    return bool(products.sum() < min(singly, costs.preparing(layout) + singly / _LANE_GAIN))
