"""Random vertices, drawn so that a ball that they all miss has few edges."""

import numpy as np

from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, as_ids


class Sampler:
    """Draws with replacement, with chances in proportion to one plus the degree."""

    def __init__(self, search: Searcher) -> None:
        self._rng = search.rng
        self._ends = np.cumsum(1 + search.layout.degrees())

    def draw(self, count: int) -> Ids:
        tickets = self._rng.integers(self._ends[-1], size=count)
        return as_ids(self._ends.searchsorted(tickets, "right"))
