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
from mmgraph.search.meter import OutOfTime
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids

# To halve the candidates, rounds may cost this share of sweeping them all in batches.
_ROUNDS_SHARE = 0.35
# The first, the witness's, and the two of a round.
_SWEEPS_HELD = 4


def radius(search: Searcher, bounds: Bounds) -> None:
    search = _made_ready(search)
    first = search.sweep(search.layout.hub())
    proof = RadiusProof(search, bounds, first, keep_ties=False)
    run_rounds(search, bounds, proof, first)
    proof.conclude()


def center(search: Searcher, bounds: Bounds) -> tuple[Ids, bool]:
    """The vertices that may be centres, and whether time ran out before that was certain."""
    search, proof = _made_ready(search), None
    try:
        first = search.sweep(search.layout.hub())
        proof = RadiusProof(search, bounds, first, keep_ties=True)
        run_rounds(search, bounds, proof, first)
        proof.sweep_the_candidates()
    except OutOfTime:
        return proof.centres() if proof else np.arange(search.layout.n, dtype=np.int32), True
    return proof.centres(), False


def run_rounds(search: Searcher, bounds: Bounds, proof: RadiusProof, sweep: Reach) -> None:
    """From a first sweep, until no candidate is left or batches would be cheaper."""
    layout, effort = search.layout, Effort(search)
    # Each vertex's total distance from the centres tried, to choose among equals.
    remoteness = np.zeros(layout.n, np.float32)
    to_halve, at_last_halving = proof.competitors, 0.0
    promised = 0 if layout.directed or search.journeys else sweeps_for_factor_three(layout.k)
    sweeps = 0
    if bounds.witness is None:
        # The first sweep does not compete, and a time limit must find a witness.
        sweep, sweeps = proof.sweep(int(proof.candidates[proof.floors.argmin()])), 1
    while len(proof.candidates):
        effort.charge_sweep(sweep)
        back = proof.sweep(_farthest(search, sweep, proof.finite, remoteness), reverse=True)
        effort.charge_sweep(back)
        sweeps += 2
        left = len(proof.candidates)
        if 2 * left <= to_halve:
            to_halve, at_last_halving = left, effort.spent
        if not left:
            break
        # A batch may sweep its best source again, for a witness.
        bound_by_promise = bounds.upper > 3 * bounds.lower and sweeps < promised < sweeps + 2 * left
        if bound_by_promise and proof.finite:
            # Candidates that reach different vertices void the promise.
            bound_by_promise = back.distances[proof.candidates].max() < layout.infinity
        if not bound_by_promise and not effort.is_free:
            stalled = effort.allowance(left, _ROUNDS_SHARE) + at_last_halving < 0
            spared = effort.of_all_sources(proof.competitors) - effort.of_all_sources(left)
            if stalled or effort.earned(proof.competitors, spared) < 0:
                break
        tied = proof.candidates[proof.floors == proof.floors.min()]
        sweep = proof.sweep(tied[remoteness[tied].argmin()])


def sweeps_for_factor_three(modes: int) -> int:
    """2 (e k! + 1). From 20 modes on, no graph has as many vertices."""
    return 2 * (int(math.e * math.factorial(min(modes, 20))) + 1)


def _made_ready(search: Searcher) -> Searcher:
    search = search.simplified()
    if search.journeys:
        # With their trails, these sweeps outweigh the graph.
        search.reserve(_SWEEPS_HELD * search.sweep_bytes, "bounding journeys")
    return search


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
