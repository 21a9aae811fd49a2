"""Each point's nearest others, as direct differences in doubles would rank them.

In many dimensions the search expands |a - b|^2 into products. That is many times faster, but
cancels badly where neighbours lie far from the centre. So each answer is held against a bound on
that error, and a point that fails is ranked again by differences.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import import_extra
from mmgraph.machine.threads import Pool
from mmgraph.storage.arrays import Ids, as_ids

Doubles: TypeAlias = NDArray[np.float64]

# Coordinates compared in one task, at worst: a fraction of a second, so that Ctrl-C is prompt.
_TASK_WORK = 2**29
# Past this, a k-d tree is slower than comparing all pairs.
_TREE_DIMENSIONS = 15
# Squared distances within this share of each other count as equal, as weights do.
_TIE = 1e-9
_BLOCK_CELLS = 2**18


def nearest(points: Doubles, count: int, threads: int | None) -> Ids:
    """Row i lists the ``count`` points nearest to point i, other than i itself."""
    by_tree = points.shape[1] <= _TREE_DIMENSIONS and count + 1 < len(points) // 2
    search = import_extra("sklearn.neighbors", "knn").NearestNeighbors(
        n_neighbors=count + 1, algorithm="kd_tree" if by_tree else "brute"
    )
    native = import_extra("threadpoolctl", "knn").ThreadpoolController()
    products = None if by_tree else _Products(points)
    searched = products.centred if products else points
    index = search.fit(searched)
    step = max(_TASK_WORK // points.size, 64)

    def query(first: int) -> Ids:
        with native.limit(limits=1, user_api="openmp"):
            found = index.kneighbors(searched[first : first + step], return_distance=False)
        rows = np.arange(first, first + len(found))
        # Among equal points, a point need not be the first in its own list, nor in it at all.
        own = found == rows[:, None]
        own[~own.any(axis=1), -1] = True
        found = as_ids(found[~own].reshape(-1, count))
        if products:
            products.mend(rows, found, pool.cancel)
        return found

    # Fixed tasks, each on one thread, break ties alike for any number of threads.
    with native.limit(limits=1, user_api="blas"), Pool(threads) as pool:
        return np.concatenate(list(pool.map(query, range(0, len(points), step))))


def squared_distances(points: Doubles, rows: NDArray[np.integer], others: Ids) -> Doubles:
    """From each of the rows to each of its others, by differences."""
    squares = np.empty(others.shape)
    step = _BLOCK_CELLS // (others.shape[1] * points.shape[1]) + 1
    for first in range(0, len(rows), step):
        block = slice(first, first + step)
        differences = points[others[block]]
        differences -= points[rows[block], None]
        squares[block] = np.einsum("ijk,ijk->ij", differences, differences)
    return squares


class _Products:
    """The points about their centre, and what the expansion into products can get wrong there."""

    def __init__(self, points: Doubles) -> None:
        self._points = points
        self.centred = points - np.median(points[:: len(points) // 100 + 1], axis=0)
        self._squares = np.einsum("ij,ij->i", self.centred, self.centred)

    def mend(self, rows: NDArray[np.integer], found: Ids, cancel: NDArray[np.uint8]) -> None:
        """Replace the lists in ``found`` from which rounding may have kept a nearer point."""
        reach = squared_distances(self._points, rows, found).max(axis=1)
        # A sum of d products is off by at most d roundings of (|a| + |b|)^2, and a point b within
        # reach of a has |b| <= |a| + |a - b|. Eight more cover the centring and the other steps.
        rounding = (self._points.shape[1] + 8) * np.finfo(np.float64).eps / 2
        error = rounding * (2 * np.sqrt(self._squares[rows]) + np.sqrt(reach)) ** 2
        doubtful = np.flatnonzero((2 * error > _TIE * reach) & (reach > 0))
        step = max(_BLOCK_CELLS // len(self._points), 16)
        for first in range(0, len(doubtful), step):
            places = doubtful[first : first + step]
            products = self.centred[rows[places]] @ self.centred.T
            for place, row, product in zip(places, rows[places], products, strict=True):
                if cancel[0]:
                    return
                rough = self._squares[row] + self._squares - 2 * product
                possible = rough <= reach[place] + error[place]
                possible[found[place]], possible[row] = True, False
                found[place] = self._ranked(row, as_ids(np.flatnonzero(possible)))[: found.shape[1]]

    def _ranked(self, row: int, others: Ids) -> Ids:
        squares = squared_distances(self._points, np.full(len(others), row), others[:, None])
        return others[squares.ravel().argsort(kind="stable")]
