"""The proofs stay right whatever drives them."""

import random
from collections import Counter
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.bounding import capping, diameter, eccentricities, radius, regions
from mmgraph.bounding.effort import Effort
from mmgraph.bounding.goals import WithinFactor
from mmgraph.bounding.landmarks import Landmarks
from mmgraph.bounding.pair_policy import PairPolicy
from mmgraph.graph import internals
from mmgraph.search.bounds import StBounds
from mmgraph.search.searcher import Searcher, Settings
from mmgraph.storage.layout import Layout
from tests.bounding.test_bounding import (
    WEIGHTS,
    chained_case,
    check_everything,
    medium_case,
    needle,
)
from tests.cases import Case, cases


def random_policies(patch, rng):
    """Puts chance in the place of every choice. Returns a count of the moves made."""
    moves = Counter()

    class RandomPolicy(PairPolicy):
        def survey(self):
            for _ in range(rng.randint(1, 3)):
                self.any_move()

        def follow(self, lead, as_target):
            end = rng.randrange(self.search.layout.n), rng.random() < 0.5
            ((sweep, _),) = self.proof.sweep([end])
            for mode in sweep.modes.tolist():
                self.landmarks.adopt_stalk(sweep, mode)

        def is_worth_a_pass(self, pairs):
            return rng.random() < 0.5

        def any_move(self):
            layout = self.search.layout
            self.follow(None, False)
            for slot in rng.choices(range(layout.slots), k=rng.randint(0, 3) * bool(layout.slots)):
                self.landmarks.add(
                    (layout.slot_modes[slot].item(), layout.slot_vertex[slot].item())
                )

        def close_in(self, pairs, optional=False):
            proof, n = self.proof, self.search.layout.n
            while blocks := [block for block in pairs.blocks if proof.refresh(block)]:
                if optional and rng.random() < 0.1:
                    return False
                steps = [proof.find_open_pair, proof.defer_open_pairs, proof.defer_the_rest]
                (step,) = rng.choices(steps, [12, 2, 1])
                step(rng.choice(blocks))
                moves[step.__name__] += 1
                if rng.random() < 0.7:
                    self.any_move()
                elif rng.random() < 0.3:
                    proof.sweep_all(np.array([rng.randrange(n)], np.int32))
            while len(sources := proof.uncapped()):
                slots = rng.choices(range(self.search.layout.slots), k=rng.choice([0, 1, n]))
                proof.tighten(np.array(slots, np.int32))
                moves["capped"] += len(sources) - len(proof.uncapped())
                self.follow(None, False)
                proof.sweep_all(np.array(rng.sample([*sources], min(len(sources), 3)), np.int32))
            proof.sweep_all(sources)
            return True

    def random_rounds(search, bounds, proof, first):
        n = search.layout.n
        for _ in range(rng.choice([0, 3, n])):
            proof.sweep(rng.randrange(n), rng.random() < 0.5)
            moves["rounds"] += 1

    def any_pivots(effort, sizes):
        return np.array(rng.sample(range(len(sizes)), min(len(sizes), rng.randint(0, 4))), np.int32)

    patch.setattr(regions, "_LEAST_PART", 16)
    patch.setattr(Effort, "worth_a_block", any_pivots)
    patch.setattr(Layout, "hub", lambda layout: rng.randrange(layout.n))
    patch.setattr(eccentricities, "PairPolicy", RandomPolicy)
    patch.setattr(diameter, "PairPolicy", RandomPolicy)
    patch.setattr(radius, "run_rounds", random_rounds)
    return moves


@given(cases(), st.booleans(), st.integers())
def test_a_random_policy_is_right_on_small_graphs(case, finite, seed):
    with pytest.MonkeyPatch.context() as patch:
        random_policies(patch, random.Random(seed))
        check_everything(case, finite)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_a_random_policy_is_right_on_deep_trees(weights, directed, monkeypatch):
    rng = random.Random(weights)
    moves = random_policies(monkeypatch, rng)
    for seed in range(2):
        case = medium_case(seed, weights, directed)
        for finite in (False, True):
            check_everything(case, finite)
    assert {"find_open_pair", "defer_open_pairs", "defer_the_rest", "rounds"} <= set(+moves)


@pytest.mark.parametrize("weights", ["unit", "mostly zero", "float"])
def test_a_random_policy_is_right_on_chains_of_components(weights, monkeypatch):
    moves = random_policies(monkeypatch, random.Random(weights))
    for k in (1, 2, 3):
        check_everything(chained_case(0, weights, k), finite=True)
    assert moves["capped"]


def test_a_policy_that_leaves_a_source_uncapped_gets_no_answer(monkeypatch):
    monkeypatch.setattr(capping, "cap", lambda policy, ceilings: None)
    with pytest.raises(AssertionError, match="a pair was open"):
        mmgraph.eccentricities(chained_case(0, "unit", 1).graph, finite=True)


def test_a_policy_that_stops_early_gets_no_answer(monkeypatch):
    monkeypatch.setattr(PairPolicy, "close_in", lambda *_: True)
    with pytest.raises(AssertionError, match="a pair was open"):
        mmgraph.diameter(needle(40).graph)


@given(cases(directed=False, weights=("unit", "small", "large")), st.data())
def test_a_stalk_has_the_distances_of_a_search_from_it(case, data):
    stalk, weights = data.draw(st.integers(0, case.n - 1)), [w for *_, w in case.edges] or [1]
    leaves = [(stalk, case.n + i, 0, data.draw(st.sampled_from(weights))) for i in range(2)]
    case = Case(case.n + 2, case.k, case.edges + leaves)
    with Searcher(internals(case.graph).layout, Settings()) as search:
        landmarks = Landmarks(search, Effort(search))
        for vertex in reversed(range(case.n)):
            landmarks.adopt_stalk(search.sweep(vertex), 0)
    assert (0, stalk) in landmarks.by_place
    for (_, vertex), (column, _) in landmarks.by_place.items():
        truth = case.mode_distances[0][vertex]
        assert [d if d < column.missing else inf for d in column.values.tolist()] == truth
        assert column.depth == max(d for d in truth if d < inf)


def test_a_batch_may_hold_vertices_that_are_no_sources():
    """On a path, 0 is farther from the target than the source 2 is."""
    layout = internals(Case(6, 1, [(v, v + 1, 0, 1) for v in range(5)]).graph).layout
    bounds = StBounds(np.arange(6) == 2, np.arange(6) == 5)
    with Searcher(layout, Settings()) as search:
        proof = PairPolicy(search).pursue(WithinFactor(search, bounds))
        proof.sweep_all(np.array([0, 2], np.int32))
    assert bounds.lower == 3
