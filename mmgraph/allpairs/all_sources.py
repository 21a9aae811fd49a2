"""Diameter and radius by a sweep from every vertex, in O(n (n + m)) time and linear memory."""

import math

import numpy as np

from mmgraph.search.bounds import Bounds
from mmgraph.search.searcher import Searcher
from mmgraph.search.worker import Eccentricities
from mmgraph.storage.arrays import Ids


def diameter(search: Searcher, bounds: Bounds) -> None:
    if bounds.observe(search.sweep(0)).length < math.inf:
        for batch in search.eccentricities(np.arange(1, search.layout.n, dtype=np.int32)):
            raise_diameter(search, bounds, batch)
            if bounds.lower == math.inf:
                break
    bounds.settle()


def raise_diameter(search: Searcher, bounds: Bounds, batch: Eccentricities) -> None:
    """Raise the lower bound to the largest eccentricity of a batch, with a witness."""
    if not bounds.finite and batch.reach.min() < search.layout.n:
        bounds.observe(search.sweep(batch.sources[batch.reach.argmin()]))
    elif batch.largest.max() > bounds.lower:
        bounds.observe(search.sweep(batch.sources[batch.largest.argmax()]))


def radius(search: Searcher, bounds: Bounds) -> None:
    n = search.layout.n
    if not bounds.finite:
        bounds.observe(search.sweep(0))
    lower_radius(search, bounds, np.arange(n, dtype=np.int32), n)
    bounds.settle()


def lower_radius(search: Searcher, bounds: Bounds, sources: Ids, full_reach: int) -> None:
    """Lower the upper bound to the least eccentricity among the sources of greatest reach.

    No vertex reaches more than ``full_reach``, so one that does is a witness at once. Under
    ``finite``, if none does, the sources must include the best centre.
    """
    best = (0, math.inf, 0)
    for batch in search.eccentricities(sources):
        place = np.lexsort((batch.largest, -batch.reach))[0]
        found = (-batch.reach[place], batch.largest[place], batch.sources[place])
        if found[:2] < best[:2]:
            best = found
            if batch.reach[place] == full_reach and batch.largest[place] < bounds.upper:
                bounds.observe(search.sweep(batch.sources[place]))
    if bounds.witness is None:
        bounds.observe(search.sweep(best[2]))
