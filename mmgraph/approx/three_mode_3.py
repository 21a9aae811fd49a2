"""The diameter of three undirected modes within a factor of 3, in at most 24 searches.

Sweep a vertex, and put each vertex into the part of the mode that brings it nearest. Let u_ij be
the vertex of part i that is farthest in mode j from part j, and L the largest eccentricity seen.
If s in part i and t in part j were more than 3 L apart, then each step of s, u_ji, u_ij, t would
be longer than L in modes i and j. So all three would be short in the third mode: a contradiction.
"""

import math

import numpy as np

from mmgraph.search.bounds import Bounds
from mmgraph.search.searcher import Query, Searcher
from mmgraph.storage.arrays import members


def diameter(search: Searcher, bounds: Bounds) -> None:
    start = search.sweep(0)
    if bounds.observe(start).length == math.inf:
        return
    nearest = np.argmin([start.in_mode(mode).distances for mode in range(3)], axis=0)
    parts = {mode: part for mode in range(3) if (part := nearest == mode).any()}
    spreads = search.run(*(Query(members(part), mode) for mode, part in parts.items()))
    remote = {
        spread.farthest_of(part)[0]
        for mode, spread in zip(parts, spreads, strict=True)
        for other, part in parts.items()
        if other != mode
    }
    for vertex in sorted(remote):
        if bounds.observe(search.sweep(vertex)).length == math.inf:
            return
    bounds.prove(3 * bounds.lower)
