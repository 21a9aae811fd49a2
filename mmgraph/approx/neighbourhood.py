"""The small-neighbourhood step: decide a gap from the rims of two balls around one vertex.

Let z have an eccentricity of at most ``near``. Of a pair beyond ``far``, one end is close to z in
red alone and the other in blue alone. Each is within ``spare`` of the vertex where its path from z
first gets as deep as ``rim``. So search from those rim vertices, and look with a Boolean product
for an x and a y, an a close to x but far from y, and a b close to y but far from x. Then a and b
are more than ``near`` apart in both modes.
"""

from collections.abc import Iterator

import numpy as np

from mmgraph.approx.gap import Gap, rounded_up, within
from mmgraph.connectivity.orders import BLUE, RED
from mmgraph.products.boolean import Packed, pack, packed_product
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Query, Searcher
from mmgraph.storage.arrays import Ids, Mask, members, split

# A block of searches is kept as one bit a vertex each, in a few copies of at most this size.
_BLOCK_BYTES = 2**27
_COPIES = 6
_LARGEST_BLOCK = 2**14


class Neighbourhood:
    """``centre`` is a sweep of z."""

    def __init__(self, search: Searcher, gap: Gap, centre: Reach) -> None:
        self._search, self._gap = search, gap
        trees = centre.in_mode(RED), centre.in_mode(BLUE)
        #: For each mode, the possible ends that are close to z in it.
        self._ends = [
            members(within(own, gap.near) & ~within(other, gap.far - gap.near))
            for own, other in (trees, trees[::-1])
        ]
        possible = all(map(len, self._ends))
        self._rims = [
            np.unique(tree.anchors(rounded_up(max(gap.rim, 0)))[ends]) if possible else ends[:0]
            for tree, ends in zip(trees, self._ends, strict=True)
        ]
        room = min(search.memory // _COPIES, _BLOCK_BYTES)
        self._block = min(max(8 * room // search.layout.n, 1), _LARGEST_BLOCK)

    @property
    def cost(self) -> int:
        """The searches that ``far_end`` may take."""
        reds, blues = map(len, self._rims)
        return reds + blues * -(-reds // self._block)

    def far_end(self) -> int | None:
        """One end of a pair beyond ``near``. None proves that no pair is beyond ``far``."""
        pool = self._search.pool
        for xs in split(self._rims[RED], self._block):
            close_to_x, far_from_x = self._columns(xs)
            for ys in split(self._rims[BLUE], self._block):
                close_to_y, far_from_y = self._rows(ys)
                hits = packed_product(pool, far_from_y, close_to_x)
                hits &= packed_product(pool, close_to_y, far_from_x)
                if hits.any():
                    row = hits.any(axis=1).argmax()
                    column = np.unpackbits(hits[row], bitorder="little").argmax()
                    ((close, _),) = self._marks(RED, xs[column : column + 1])
                    ((_, far),) = self._marks(BLUE, ys[row : row + 1])
                    return int(self._ends[RED][(close & far).argmax()])
        return None

    def _marks(self, mode: int, rim: Ids) -> Iterator[tuple[Mask, Mask]]:
        """For each rim vertex: which ends of its own mode are close, and which others are far."""
        gap = self._gap
        for reach in self._search.stream(Query(int(vertex), mode) for vertex in rim):
            close, not_far = within(reach, gap.spare), within(reach, gap.spare + gap.near)
            yield close[self._ends[mode]], ~not_far[self._ends[1 - mode]]

    def _rows(self, ys: Ids) -> list[Packed]:
        """The marks of blue rim vertices, with a row for each."""
        packed = [(pack(close), pack(far)) for close, far in self._marks(BLUE, ys)]
        return [np.array(rows) for rows in zip(*packed, strict=True)]

    def _columns(self, xs: Ids) -> list[Packed]:
        """The marks of red rim vertices, with a column for each."""
        planes = [np.zeros((-(-len(xs) // 8), len(ends)), np.uint8) for ends in self._ends]
        for place, marks in enumerate(self._marks(RED, xs)):
            for plane, mark in zip(planes, marks, strict=True):
                plane[place // 8] |= mark.view(np.uint8) << place % 8
        return [plane.T for plane in planes]
