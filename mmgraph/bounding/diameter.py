"""The diameter by covering all pairs with landmarks, in passes at falling factors."""

import math

from mmgraph.bounding.goals import WithinFactor
from mmgraph.bounding.pair_policy import PairPolicy
from mmgraph.bounding.regions import Block, JoinedPairs, Regions, all_pairs
from mmgraph.search.bounds import Bounds, StBounds, stretch
from mmgraph.search.searcher import Query, Searcher
from mmgraph.storage.arrays import Length, members

# Each pass leaves an upper bound for a time limit, and meets the most promising pairs first.
PASSES = (2.0, 1.5, 1.25, 1.1)


def diameter(search: Searcher, bounds: Bounds) -> None:
    goal, policy = WithinFactor(search, bounds), PairPolicy(search)
    policy.pursue(goal)
    policy.survey()
    policy.proof.bound_by_landmarks()
    if not bounds.done and (bounds.finite or not sweep_an_unjoined_pair(policy)):
        joined = split_into_components(policy)
        _narrow_in_passes(policy, goal, bounds, find_regions(policy, joined, bounds.lower))


def st_diameter(search: Searcher, bounds: StBounds) -> None:
    sources, targets = members(bounds.sources), members(bounds.targets)
    goal, policy = WithinFactor(search, bounds), PairPolicy(search)
    policy.pursue(goal)
    if bounds.finite:
        (from_all,) = search.run(Query(sources))
        if not (reached := bounds.targets & (from_all.distances < search.layout.infinity)).any():
            return bounds.settle()
        # That sweep gives a witness, whatever else is proved without one.
        _, lead = policy.sweep(from_all.farthest_of(reached)[0], as_target=True)
        policy.follow(lead, as_target=False)
    else:
        policy.follow(int(sources[0]), as_target=False)
    if bounds.done:
        return None
    policy.survey()
    if bounds.finite:
        joined = find_regions(policy, split_into_components(policy), bounds.lower)
        regions = joined.between(bounds.sources, bounds.targets)
    else:
        regions = Regions([Block(sources, targets)], None, policy.landmarks.bound_on_all_pairs())
    return _narrow_in_passes(policy, goal, bounds, regions)


def sweep_an_unjoined_pair(policy: PairPolicy) -> bool:
    """Show the goal a pair that no mode joins, and say whether there is one."""
    if policy.landmarks.bound_on_all_pairs() < math.inf:
        return False
    from mmgraph.connectivity.joined import unjoined_pair  # most graphs never need it

    if pair := unjoined_pair(policy.search):
        policy.proof.sweep(pair[0])
    return pair is not None


def split_into_components(policy: PairPolicy) -> JoinedPairs | None:
    """None if a landmark joins every pair."""
    if policy.landmarks.bound_on_all_pairs() < math.inf:
        return None
    joined = JoinedPairs(policy.search)
    policy.follow(joined.most_remote(), as_target=False)
    return joined


def _narrow_in_passes(
    policy: PairPolicy, goal: WithinFactor, bounds: Bounds, regions: Regions
) -> None:
    policy.proof.take_on(regions)
    for factor in [*(factor for factor in PASSES if factor > bounds.factor), bounds.factor]:
        goal.factor = bounds.factor
        if bounds.upper <= stretch(bounds.lower, factor):
            continue
        if factor > bounds.factor and not policy.is_hopeless(regions):
            goal.factor = factor
        if policy.proof.bound > goal.threshold:
            policy.close_in(regions)
        policy.proof.conclude()


def find_regions(policy: PairPolicy, joined: JoinedPairs | None, harmless: Length) -> Regions:
    if joined:
        return joined.regions(policy.landmarks, harmless, policy.effort.blocks())
    return all_pairs(policy.search.layout, policy.landmarks)
