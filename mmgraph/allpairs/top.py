"""The vertices of highest closeness, without a sweep from each.

Bergamini et al. (2016) bound a vertex's closeness by the triangle inequality, which fails across
modes. This bound needs none. A *cell* is a set of vertices that are searched as one source, and no
vertex is nearer to a target than its cell is. So for any floor f > 0 and any v in the cell,

    closeness(v) <= sum of 1 / max(d(cell, t), f)  +  sum of (1 / d(v, t) - 1 / f) within f of v.

The first sum costs one lane for the whole cell, and the second a very short search. Cells get
smaller as the vertices that could still be among the best get fewer.
"""

import math

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.batches import clusters
from mmgraph.allpairs import harmonic
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, as_ids, members

_CELLS = (64, 16, 4)
# Pruning needs this many batches' worth of vertices to repay its own sweeps.
_FEWEST_BATCHES = 16
# The floor is the distance of this neighbour of a good vertex.
_NEAR_FLOOR = 8
_CLIMBS = 3
# Sums that differ by less may differ by rounding alone.
_ROUNDING = 1e-11


def closest(search: Searcher, count: int) -> tuple[Ids, NDArray[np.float64]]:
    """The best vertices in order, and their sums of reciprocal distances."""
    layout = search.layout
    ranking = _Ranking(search, count)
    width = search.many.width(ranking.open())
    if width > 1 and layout.n >= _FEWEST_BATCHES * max(width, count):
        ranking.prune(width)
    ranking.sweep(ranking.open())
    swept = members(ranking.sums >= 0)
    order = swept[np.argsort(-ranking.sums[swept], kind="stable")]
    sums = ranking.sums[order]
    ranks = np.cumsum(np.diff(sums, prepend=sums[0]) < -_ROUNDING * sums)
    order = order[np.lexsort((order, ranks))][:count]
    return order, ranking.sums[order]


class _Ranking:
    """Only ``sweep`` and ``_cap`` write, and each writes what it has proved."""

    def __init__(self, search: Searcher, count: int) -> None:
        self._search, self._count = search, count
        #: Exact where swept, and -1 elsewhere.
        self.sums = np.full(search.layout.n, -1.0)
        self._ceilings = np.full(search.layout.n, np.inf)
        self._excess = np.full(search.layout.n, np.nan)
        self._floor: Length = 0

    def open(self) -> Ids:
        """The vertices that are not swept, and may be among the best."""
        return members((self.sums < 0) & self._may_win(slice(None)))

    def sweep(self, vertices: Ids) -> None:
        if len(vertices):
            self.sums[vertices] = harmonic.of(self._search, vertices)

    def prune(self, width: int) -> None:
        layout = self._search.layout
        size = max(width, 2 * self._count)
        hubs = np.argpartition(-layout.degrees(), size)[: size * 3 // 4]
        self.sweep(as_ids(np.union1d(hubs, np.linspace(0, layout.n - 1, size // 4).astype(int))))
        self._climb(width)
        order = clusters.cluster(layout, self.open(), _CELLS[0] ** 2)
        for cell in _CELLS:
            order = clusters.cluster(layout, order[self._may_win(order)], cell)
            if len(order) > 2 * width:
                self._try_cells(order, cell, width)

    def _may_win(self, vertices: Ids | slice) -> NDArray[np.bool_]:
        found = self.sums[self.sums >= 0]
        least = np.sort(found)[-self._count] if len(found) >= self._count else 0
        return self._ceilings[vertices] >= least * (1 - 100 * _ROUNDING)

    def _climb(self, width: int) -> None:
        """Sweep around the best vertex, since high values early on prune most. Set the floor."""
        layout, floors, best = self._search.layout, [], -1
        for _ in range(_CLIMBS):
            if best == (best := int(self.sums.argmax())):
                break
            distances = self._search.sweep(best).distances
            near = np.argpartition(distances, min(4 * width, layout.n - 1))[: 4 * width]
            near = near[np.argsort(distances[near], kind="stable")]
            floors.append(layout.length(distances[near[_NEAR_FLOOR]]))
            self.sweep(as_ids(near[self.sums[near] < 0][:width]))
        self._floor = max([layout.lightest, *filter(math.isfinite, floors)])
        if journeys := self._search.journeys:
            # No positive distance is below this floor, so it needs no short searches.
            self._floor = min(layout.lightest, journeys.cost or layout.lightest)

    def _try_cells(self, order: Ids, cell: int, width: int) -> None:
        """Cap a sample of the cells, and the rest only if that closed more than it cost."""
        cells = -(-len(order) // cell)
        sampled = np.arange(len(order)) // cell % -(-cells // width) == 0
        self._cap(order[sampled], cell)
        if (~self._may_win(order[sampled])).mean() * cell > 1.5 and not sampled.all():
            self._cap(order[~sampled], cell)

    def _cap(self, vertices: Ids, cell: int) -> None:
        many, floor = self._search.many, self._floor
        ceilings = np.repeat(many.harmonic_ceilings(vertices, cell, floor), cell)[: len(vertices)]
        if floor > self._search.layout.lightest:
            if len(unknown := vertices[np.isnan(self._excess[vertices])]):
                self._excess[unknown] = many.excess(unknown, floor)
            ceilings += self._excess[vertices]
        self._ceilings[vertices] = np.minimum(self._ceilings[vertices], ceilings)
