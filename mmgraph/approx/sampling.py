"""Random vertices, drawn so that a ball that they all miss is small."""

import numpy as np

from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, as_ids


class Sampler:
    """Draws with replacement, with chances in proportion to one plus the degree.

    A missed ball then has few edges. ``uniform`` chances leave it few vertices instead.
    """

    def __init__(self, search: Searcher, uniform: bool = False) -> None:
        layout = search.layout
        self._rng = search.rng
        self._ends = np.arange(1, layout.n + 1) if uniform else np.cumsum(1 + layout.degrees())

    def draw(self, count: int) -> Ids:
        tickets = self._rng.integers(self._ends[-1], size=count)
        return as_ids(self._ends.searchsorted(tickets, "right"))
