"""The periphery and all eccentricities, by the pair cover with other thresholds."""

import math

import numpy as np

from mmgraph.bounding.diameter import diameter, find_regions
from mmgraph.bounding.goals import BelowLength, OwnFloor
from mmgraph.bounding.pair_policy import PairPolicy
from mmgraph.bounding.regions import Regions
from mmgraph.connectivity.joined import reaches_all
from mmgraph.search.bounds import DiameterBounds
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Lengths, members


def of_sources(search: Searcher, sources: Ids, finite: bool) -> Lengths:
    """The eccentricities of distinct sources, by brute force, in an array over all vertices."""
    layout = search.layout
    found = np.zeros(layout.n, layout.dtype)
    for batch in search.eccentricities(sources):
        found[batch.sources] = np.where(
            finite | (batch.reach == layout.n), batch.largest, layout.infinity
        )
    return found


def of_all(search: Searcher, finite: bool) -> Lengths:
    """Every eccentricity: the distance to a few remote vertices, with a proof for the rest."""
    layout = search.layout
    bounds = DiameterBounds(finite, factor=2)
    policy, joined = diameter(search, bounds)
    if bounds.upper == math.inf:
        short = ~reaches_all(search)
        found = of_sources(search, members(~short), finite)
        found[short] = layout.infinity
        return found
    goal = OwnFloor(search, min(bounds.upper, layout.longest))
    if bounds.upper:
        policy.pursue(goal)
        policy.survey()
        _prove(policy, find_regions(policy, joined, 0))
    return goal.floors


def periphery(search: Searcher, finite: bool) -> Ids:
    """The vertices whose eccentricity is the diameter."""
    bounds = DiameterBounds(finite)
    policy, joined = diameter(search, bounds)
    if bounds.value == math.inf:
        return members(~reaches_all(search))
    if bounds.value == 0:
        return np.arange(search.layout.n, dtype=np.int32)
    goal = BelowLength(search, search.layout.just_below(bounds.value))
    policy.pursue(goal)
    _prove(policy, find_regions(policy, joined, goal.threshold))
    return members(goal.floors > goal.threshold)


def _prove(policy: PairPolicy, regions: Regions) -> None:
    policy.proof.take_on(regions)
    policy.close_in(regions)
    policy.proof.conclude()
