"""The diameter by covering all pairs with landmarks, in passes at falling factors."""

import math
from typing import TYPE_CHECKING, cast

from mmgraph.bounding.goals import WithinFactor
from mmgraph.bounding.pair_policy import PairPolicy
from mmgraph.bounding.regions import Block, Regions
from mmgraph.search.bounds import Bounds, StBounds, stretch
from mmgraph.search.searcher import Query, Searcher
from mmgraph.storage.arrays import members

if TYPE_CHECKING:
    from mmgraph.search.journeys.searcher import JourneySearcher

# Each pass leaves an upper bound for a time limit, and meets the most promising pairs first.
PASSES = (2.0, 1.5, 1.25, 1.1)


def policy_for(search: Searcher) -> PairPolicy:
    if search.journeys is None:
        return PairPolicy(search)
    from mmgraph.bounding.journey_policy import JourneyPolicy

    return JourneyPolicy(cast("JourneySearcher", search))


def diameter(search: Searcher, bounds: Bounds) -> None:
    policy = policy_for(search.simplified())
    goal = WithinFactor(policy.search, bounds)
    policy.pursue(goal)
    policy.survey()
    policy.proof.bound_by_landmarks()
    if not bounds.done and (bounds.finite or not sweep_an_unjoined_pair(policy)):
        _narrow_in_passes(policy, goal, bounds, policy.find_regions())


def st_diameter(search: Searcher, bounds: StBounds) -> None:
    sources, targets = members(bounds.sources), members(bounds.targets)
    policy = policy_for(search.simplified())
    goal = WithinFactor(policy.search, bounds)
    policy.pursue(goal)
    first = int(sources[0]), False
    if bounds.finite:
        (from_all,) = search.run(Query(sources))
        if not (reached := bounds.targets & (from_all.distances < search.layout.infinity)).any():
            bounds.settle()
            return
        first = from_all.farthest_of(reached)[0], True
    # This sweep gives a witness, whatever else is proved without one.
    ((_, lead),) = policy.sweep(first)
    policy.follow(lead, as_target=not first[1])
    if not bounds.done:
        policy.survey()
        if bounds.finite:
            regions = policy.find_regions().between(bounds.sources, bounds.targets)
        else:
            regions = Regions([Block(sources, targets, policy.landmarks.bound_on_all_pairs())])
        _narrow_in_passes(policy, goal, bounds, regions)


def sweep_an_unjoined_pair(policy: PairPolicy) -> bool:
    """Show the goal a pair that no mode joins, and say whether there is one."""
    if policy.landmarks.bound_on_all_pairs() < math.inf:
        return False
    from mmgraph.connectivity.joined import unjoined_pair  # most graphs never need it

    if pair := unjoined_pair(policy.search):
        policy.sweep((pair[0], False))
    return pair is not None


def _narrow_in_passes(
    policy: PairPolicy, goal: WithinFactor, bounds: Bounds, regions: Regions
) -> None:
    policy.take_on(regions)
    for factor in [*(factor for factor in PASSES if factor > bounds.factor), bounds.factor]:
        goal.factor = bounds.factor
        if bounds.upper <= stretch(bounds.lower, factor):
            continue
        if factor > bounds.factor and policy.is_worth_a_pass(regions):
            goal.factor = factor
        optional = goal.factor > bounds.factor
        closed = policy.proof.bound <= goal.threshold or policy.close_in(regions, optional)
        if closed or not optional:
            policy.proof.conclude()
