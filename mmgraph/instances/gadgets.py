"""Order gadgets: O(n log n) forward arcs that bring each vertex within 2 of all later ones."""

from collections.abc import Callable, Iterator

import numpy as np

from mmgraph.instances.blueprint import Arcs, Piece
from mmgraph.storage.arrays import Offsets, ranges


def chain(vertices: range) -> Arcs:
    """Adds no vertices: the middle one is the pivot, and so on within each half."""
    n = len(vertices)
    height = n.bit_length() - 1

    def pieces() -> Iterator[Piece]:
        return _through_pivots(np.arange(vertices.start, vertices.stop), lambda size: size // 2)

    return Arcs((n + 1) * height - 2 ** (height + 1) + 2, pieces)


def spaced(vertices: range, helpers: range) -> Arcs:
    """The pivots are n - 1 helpers, one between each two vertices, which stay exactly 2 apart."""
    n = len(vertices)
    height = (n - 1).bit_length()

    def pieces() -> Iterator[Piece]:
        line = np.empty(2 * n - 1, np.int64)
        line[::2] = np.arange(vertices.start, vertices.stop)
        line[1::2] = np.arange(helpers.start, helpers.stop)
        return _through_pivots(line, lambda size: (size + 1) // 4 * 2 - 1)

    return Arcs(2 * (n * height - 2**height + 1), pieces)


def _through_pivots(line: Offsets, pivot: Callable[[Offsets], Offsets]) -> Iterator[Piece]:
    """Join each stretch of the line through its pivot and split it there, a level at a time."""
    starts, stops = np.array([0]), np.array([len(line)])
    while (long := stops - starts > 1).any():
        starts, stops = starts[long], stops[long]
        pivots = starts + pivot(stops - starts)
        yield Piece(line[ranges(starts, pivots)], np.repeat(line[pivots], pivots - starts))
        yield Piece(np.repeat(line[pivots], stops - pivots - 1), line[ranges(pivots + 1, stops)])
        starts = np.column_stack([starts, pivots + 1]).ravel()
        stops = np.column_stack([pivots, stops]).ravel()
