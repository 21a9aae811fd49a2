"""The radius and the centre: the policy that drives ``radius_proof.py``.

Each round sweeps the candidate of least floor, for an upper bound, and then a vertex farthest from
it, which raises the floors.
"""

import math

import numpy as np
from numpy.typing import NDArray

from mmgraph.bounding.effort import Effort
from mmgraph.bounding.radius_proof import RadiusProof
from mmgraph.search.bounds import Bounds
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids

# To halve the candidates, rounds may cost this share of sweeping them all in batches.
_ROUNDS_SHARE = 0.35


def radius(search: Searcher, bounds: Bounds) -> None:
    run_rounds(search, bounds, keep_ties=False).conclude()


def center(search: Searcher, bounds: Bounds) -> Ids:
    """The vertices whose eccentricity is the radius."""
    return run_rounds(search, bounds, keep_ties=True).centres()


def run_rounds(search: Searcher, bounds: Bounds, keep_ties: bool) -> RadiusProof:
    """Until no candidate is left, or batches would be cheaper."""
    effort = Effort(search.layout)
    sweep = search.sweep(search.layout.hub())
    proof = RadiusProof(search, bounds, sweep, keep_ties)
    # Each vertex's total distance from the centres tried, to choose among equals.
    remoteness = np.zeros(search.layout.n, np.float32)
    to_halve = proof.competitors
    while len(proof.candidates):
        effort.charge_sweep(sweep)
        farthest = _farthest(search, sweep, proof.finite, remoteness)
        effort.charge_sweep(proof.sweep(farthest, reverse=True))
        left = len(proof.candidates)
        if 2 * left <= to_halve:
            to_halve, effort.spent = left, 0
        if not left or effort.allowance(left, _ROUNDS_SHARE) < 0:
            break
        tied = proof.candidates[proof.floors == proof.floors.min()]
        sweep = proof.sweep(tied[remoteness[tied].argmin()])
    return proof


def _farthest(search: Searcher, sweep: Reach, finite: bool, remoteness: NDArray[np.float32]) -> int:
    """Of the vertices farthest from a centre, the one most remote from all centres so far."""
    vertex, length = sweep.farthest(finite)
    tied = np.flatnonzero(sweep.distances == sweep.distances[vertex])
    if length == math.inf:
        # On a directed path a fixed rule could rule out one candidate a round.
        return int(search.rng.choice(tied))
    if not search.layout.weighted:
        remoteness += np.minimum(sweep.distances, length + 1)
    return int(tied[remoteness[tied].argmax()])
