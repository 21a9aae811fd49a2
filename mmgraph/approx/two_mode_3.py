"""The diameter of two undirected modes within a factor of 3, in six searches.

Sweep a vertex z, and call each vertex red or blue after the mode that brings it nearer to z. Two
vertices of one colour meet through z. A red one reaches a blue one in red by way of z and the red
vertex nearest to its goal, and likewise in blue. If both ways are long, so is the eccentricity of
the red vertex that is farthest from all blue ones.
"""

import math

import numpy as np

from mmgraph.connectivity.orders import BLUE, RED
from mmgraph.search.bounds import Bounds
from mmgraph.search.searcher import Query, Searcher
from mmgraph.storage.arrays import members


def diameter(search: Searcher, bounds: Bounds) -> None:
    start = search.sweep(0)
    if bounds.observe(start).length == math.inf:
        return
    in_red, in_blue = start.in_mode(RED), start.in_mode(BLUE)
    red = in_red.distances < in_blue.distances
    blue = np.logical_not(red)
    _, blue_depth = in_blue.farthest_of(blue)
    if not red.any():
        bounds.prove(2 * blue_depth)
        return
    _, red_depth = in_red.farthest_of(red)
    from_red, from_blue = search.run(Query(members(red), RED), Query(members(blue), BLUE))
    _, red_gap = from_red.farthest_of(blue)
    remote, blue_gap = from_blue.farthest_of(red)
    across = min(2 * red_depth + red_gap, 2 * blue_depth + blue_gap)
    bounds.prove(max(2 * red_depth, 2 * blue_depth, across))
    bounds.observe(search.sweep(remote))
