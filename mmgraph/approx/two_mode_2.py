"""The diameter of two undirected modes within a factor of 2, by balls of radius D / 2."""

from mmgraph.approx.gap import Gap, exactly
from mmgraph.approx.two_mode_balls import approximate
from mmgraph.search.bounds import Bounds
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Length


def diameter(search: Searcher, bounds: Bounds) -> None:
    approximate(search, bounds, gap_at)


def dense_diameter(search: Searcher, bounds: Bounds) -> None:
    approximate(search, bounds, lambda length: dense_gap_at(length, search.layout.heaviest))


def gap_at(length: Length) -> Gap:
    near = exactly(length)
    return Gap(near, 2 * near, near / 2)


def dense_gap_at(length: Length, heaviest: Length) -> Gap:
    near, step = exactly(length), exactly(heaviest)
    return Gap(near, 2 * near + step, (near + step) / 2, dense=True)
