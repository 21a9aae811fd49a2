"""The diameter of two undirected modes within a factor of 2.5, by balls of radius D / 4."""

from mmgraph.approx.gap import Gap, exactly
from mmgraph.approx.two_mode_balls import approximate
from mmgraph.search.bounds import Bounds
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Length


def diameter(search: Searcher, bounds: Bounds) -> None:
    approximate(search, bounds, lambda length: gap_at(length, search.layout.heaviest))


def dense_diameter(search: Searcher, bounds: Bounds) -> None:
    approximate(search, bounds, lambda length: dense_gap_at(length, search.layout.heaviest))


def gap_at(length: Length, slack: Length) -> Gap:
    """With the heaviest weight as slack, a midpoint always exists and no ST call is needed."""
    near, window = exactly(length), exactly(min(slack, length))
    return Gap(near, (5 * near + window) / 2, (near - window) / 4)


def dense_gap_at(length: Length, heaviest: Length) -> Gap:
    near, step = exactly(length), exactly(heaviest)
    return Gap(near, (5 * near + 3 * step) / 2, (near + step) / 4, dense=True)
