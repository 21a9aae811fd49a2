"""Chooses how to bring every ceiling under its threshold. Nothing here can make an answer wrong.

A few sweeps and new roots often lower thousands of ceilings. Where they do not, batches follow.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from mmgraph.bounding.effort import Effort
from mmgraph.storage.arrays import Ids, as_ids, ranges

if TYPE_CHECKING:
    from mmgraph.bounding.ceilings import Ceilings
    from mmgraph.bounding.pair_policy import PairPolicy

# Rounds may run up a loss of this share of sweeping the uncapped sources.
_ROUNDS_SHARE = 0.05
_MOST_PROBED = 16
# Between two passes over the ceilings, batches do at least this many times the work of one.
_BATCHES_PER_PASS = 8
_LEAST_BATCHES, _MOST_PASSES = 1024, 16


def sweep_the_highest(policy: "PairPolicy", ceilings: "Ceilings", sources: Ids) -> None:
    """The highest ceiling is the likeliest to raise the threshold."""
    policy.follow(int(sources[ceilings.of_vertex[sources].argmax()]), as_target=False)


def cap(policy: "PairPolicy", ceilings: "Ceilings") -> None:
    """Leave no source uncapped."""
    if len(sources := policy.proof.uncapped()):
        prices = _price(policy, sources)
        _cap_in_rounds(policy, ceilings, prices)
        _cap_in_batches(policy, ceilings, prices)


def _price(policy: "PairPolicy", sources: Ids) -> Effort:
    """Sweep a few of the sources, which may reach far less than a hub does."""
    prices = Effort(policy.search)
    sample = sources[:: len(sources) // _MOST_PROBED + 1].tolist()
    half = (len(sample) + 1) // 2
    for first in range(half):
        for sweep, _ in policy.proof.sweep([(source, False) for source in sample[first::half]]):
            prices.charge_sweep(sweep)
        if prices.spent > 2 * prices.of_pass():
            break
    return prices


def _cap_in_rounds(policy: "PairPolicy", ceilings: "Ceilings", prices: Effort) -> None:
    """Sweep the highest source, and root each open component at its rim and its middle in turn."""
    proof, effort = policy.proof, policy.effort
    # The largest distance from each slot to a root so far, which is least in the middle.
    floors = ceilings.to_root.copy()
    at_rim, credit, left = True, math.inf, 0.0
    while len(sources := proof.uncapped()):
        before, left = left, prices.of_all_sources(len(sources))
        most = max(_ROUNDS_SHARE * left, min(2 * prices.of_pass(), left / 3))
        credit = min(credit + before - left, most)
        if credit < prices.of_pass():
            return
        spent = effort.spent
        sweep_the_highest(policy, ceilings, sources)
        merits = ceilings.of_slot if at_rim else -floors
        proof.tighten(ceilings.components.best_members(_open_components(ceilings, sources), merits))
        credit -= prices.of_pass() + effort.spent - spent
        np.maximum(floors, ceilings.to_root, out=floors)
        at_rim = not at_rim


def _cap_in_batches(policy: "PairPolicy", ceilings: "Ceilings", prices: Effort) -> None:
    """The highest go first, to raise the threshold. Then the lowest, which lie downstream."""
    proof = policy.proof
    sources = proof.uncapped()
    size = max(_LEAST_BATCHES, len(sources) // _MOST_PASSES)
    while (
        size < len(sources) and prices.of_all_sources(size) < _BATCHES_PER_PASS * prices.of_pass()
    ):
        size *= 2
    sign = -1
    while len(sources):
        order = np.argsort(sign * ceilings.of_vertex[sources], kind="stable")
        chosen = np.sort(sources[order[:size]])
        proof.sweep_all(chosen)
        if len(left := proof.uncapped()):
            proof.tighten(as_ids([]))
        sources = proof.uncapped()
        if sign > 0 and 8 * (len(left) - len(sources)) < len(chosen):
            size *= 4
        sign = 1


def _open_components(ceilings: "Ceilings", sources: Ids) -> Ids:
    """The components with a root, in which one of the sources has its highest ceiling."""
    components = ceilings.components
    layout, starts = components.layout, components.layout.vertex_starts
    slots = layout.vertex_slots[ranges(starts[sources], starts[sources + 1])]
    slots = slots[ceilings.of_slot[slots] == ceilings.of_vertex[layout.slot_vertex[slots]]]
    is_open = np.zeros(components.count, np.bool_)
    is_open[components.of_slot[slots]] = True
    return as_ids(np.flatnonzero(is_open & ceilings.rooted))
