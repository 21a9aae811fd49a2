"""The diameter by covering all pairs with landmarks, in passes at falling factors."""

import math

from mmgraph.bounding.goals import WithinFactor
from mmgraph.bounding.pair_policy import PairPolicy
from mmgraph.bounding.regions import Block, JoinedPairs, Regions, all_pairs
from mmgraph.search.bounds import Bounds, StBounds, stretch
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Length, members

# Each pass leaves an upper bound for a time limit, and meets the most promising pairs first.
_PASSES = (2.0, 1.5, 1.25, 1.1)


def diameter(search: Searcher, bounds: Bounds) -> tuple[PairPolicy, JoinedPairs | None]:
    """Narrow the bounds, and return what other proofs on this graph can use again."""
    goal, policy = WithinFactor(search, bounds), PairPolicy(search)
    proof = policy.pursue(goal)
    policy.survey()
    proof.bound_by_landmarks()
    joined = None
    if bounds.upper == math.inf and not bounds.done:
        from mmgraph.connectivity.joined import unjoined_pair  # most graphs never need it

        if not bounds.finite and (pair := unjoined_pair(search)):
            proof.sweep(pair[0])
        else:
            joined = JoinedPairs(search)
            policy.follow(joined.most_remote(), as_target=False)
    if not bounds.done:
        _narrow_in_passes(policy, goal, bounds, find_regions(policy, joined, bounds.lower))
    return policy, joined


def st_diameter(search: Searcher, bounds: StBounds) -> None:
    block = Block(members(bounds.sources), members(bounds.targets))
    goal, policy = WithinFactor(search, bounds), PairPolicy(search)
    policy.pursue(goal)
    policy.follow(int(block.sources[0]), as_target=False)
    if not bounds.done:
        policy.survey()
        regions = Regions([block], None, policy.landmarks.bound_on_all_pairs())
        _narrow_in_passes(policy, goal, bounds, regions)


def _narrow_in_passes(
    policy: PairPolicy, goal: WithinFactor, bounds: Bounds, regions: Regions
) -> None:
    policy.proof.take_on(regions)
    for factor in [*(factor for factor in _PASSES if factor > bounds.factor), bounds.factor]:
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
