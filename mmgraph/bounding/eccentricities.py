"""The periphery and all eccentricities, by the pair cover with other thresholds."""

import math

import numpy as np

from mmgraph.bounding.diameter import PASSES, policy_for, sweep_an_unjoined_pair
from mmgraph.bounding.goals import BelowDiameter, OwnFloor
from mmgraph.bounding.pair_policy import PairPolicy
from mmgraph.bounding.regions import Regions
from mmgraph.search.bounds import EccentricityIntervals
from mmgraph.search.meter import OutOfTime
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, members

# The intervals and the covers of a proof, and the sweeps that it has at a time.
_BYTES_PER_VERTEX, _SWEEPS_HELD = 80, 8


def of_sources(search: Searcher, intervals: EccentricityIntervals, sources: Ids) -> None:
    """Settle distinct sources by brute force."""
    for batch in search.eccentricities(sources):
        intervals.take_batch(batch)


def of_all(search: Searcher, intervals: EccentricityIntervals) -> None:
    """Every eccentricity: the distance to a few remote vertices, with a proof for the rest."""
    search = search.simplified()
    needed = _BYTES_PER_VERTEX * search.layout.n + _SWEEPS_HELD * search.sweep_bytes
    search.reserve(needed, "bounding every eccentricity")
    policy = policy_for(search)

    def settled() -> int:
        unsettled = intervals.unsettled()
        if factor == intervals.factor:
            unsettled &= policy.proof.unproved_sources()
        return len(unsettled) - int(np.count_nonzero(unsettled))

    factor = intervals.factor
    policy.pursue(OwnFloor(search, intervals, factor))
    search.meter.measure_by(settled, search.layout.n)
    policy.survey()
    if not intervals.finite and policy.landmarks.bound_on_all_pairs() == math.inf:
        _settle_the_infinite(search, intervals)
    if not intervals.unsettled().any():
        return
    regions = policy.find_regions()
    # Passes cost some time, and repay it only if the work may stop early.
    passes = PASSES if search.settings.time_limit is not None else ()
    for factor in [*(factor for factor in passes if factor > intervals.factor), intervals.factor]:
        policy.pursue(OwnFloor(search, intervals, factor))
        _prove(policy, regions.between(intervals.unsettled()).in_parts(policy.landmarks))


def periphery(search: Searcher, intervals: EccentricityIntervals) -> None:
    """Narrow the intervals until each eccentricity is known to be the diameter, or below it."""
    search = search.simplified()
    goal, policy = BelowDiameter(search, intervals), policy_for(search)
    policy.pursue(goal)
    policy.survey()
    if goal.best == math.inf or (not intervals.finite and sweep_an_unjoined_pair(policy)):
        _settle_the_infinite(search, intervals)
    else:
        _prove(policy, policy.find_regions())


def _settle_the_infinite(search: Searcher, intervals: EccentricityIntervals) -> None:
    from mmgraph.connectivity.joined import reaches_all  # most graphs never need it

    whole = reaches_all(search)
    intervals.settle(members(~whole), search.layout.infinity)
    intervals.prove(members(whole), search.layout.longest)


def _prove(policy: PairPolicy, regions: Regions) -> None:
    try:
        policy.take_on(regions)
        policy.close_in(regions)
    except OutOfTime:
        policy.proof.conclude_in_part()
        raise
    policy.proof.conclude()
