"""What holds when the work stops early: at a factor, or at any moment."""

import math
import random
from fractions import Fraction
from itertools import count

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.bounding import effort, regions
from mmgraph.search.bounds import stretch, stretch_all
from mmgraph.search.meter import Meter, OutOfTime
from tests import oracle
from tests.bounding.test_bounding import check_intervals, medium_case
from tests.cases import Case, check_result, same


def stopped_at_every_stage(monkeypatch, measure):
    """The answers when time runs out at ever later checks of the clock, and then in full."""
    allowed = 0
    while True:
        polls = count()

        def poll(meter, polls=polls, allowed=allowed):
            if meter.searches and next(polls) >= allowed:
                raise OutOfTime

        monkeypatch.setattr(Meter, "poll", poll)
        yield (found := measure())
        if not found.timed_out:
            return
        allowed += 1 + allowed // 2


@pytest.mark.parametrize("finite", [False, True])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("weights", "seed"), [("unit", 0), ("small", 1), ("float", 3)])
def test_any_stop_leaves_true_bounds_and_candidates(weights, seed, directed, finite, monkeypatch):
    case = medium_case(seed, weights, directed)
    truth = oracle.eccentricities(case.distances, finite)
    radius = oracle.radius(case.distances, finite)
    centres = {v for v in oracle.competitors(case.distances, finite) if same(truth[v], radius)}
    periphery = {v for v in range(case.n) if same(truth[v], max(truth))}

    def stops(measure):
        return stopped_at_every_stage(
            monkeypatch, lambda: measure(case.graph, finite=finite, time_limit=1000)
        )

    monkeypatch.setattr(regions, "_LEAST_PART", 16)
    for free_queries in (0, 10**9):
        monkeypatch.setattr(effort, "_FREE_QUERIES", free_queries)
        *early, last = stops(mmgraph.eccentricity_bounds)
        assert early
        for found in early:
            check_intervals(truth, found)
        check_intervals(truth, last, factor=1)
        for measure, wanted in [
            (mmgraph.center_candidates, centres),
            (mmgraph.periphery_candidates, periphery),
        ]:
            *early, last = stops(measure)
            assert early or math.inf in truth
            assert all(wanted <= set(found.vertices) for found in early)
            assert set(last.vertices) == wanted


def test_a_late_stop_has_narrowed_things_down(monkeypatch):
    graph = mmgraph.generate("knn", n=3000, k=2)

    def last_stop(measure):
        stops = stopped_at_every_stage(monkeypatch, lambda: measure(graph, time_limit=1000))
        return list(stops)[-2]

    found = last_stop(mmgraph.eccentricity_bounds)
    assert (found.upper <= 2 * found.lower).all()
    assert len(last_stop(mmgraph.center_candidates).vertices) < 1000
    assert len(last_stop(mmgraph.periphery_candidates).vertices) < 2900


@pytest.mark.parametrize("directed", [False, True])
def test_a_factor_of_three_takes_few_searches_where_nothing_prunes(directed):
    graph = mmgraph.generate("regular", n=5000, directed=directed)
    halves = graph.labels[:2500], graph.labels[2500:]
    assert mmgraph.st_diameter(graph, *halves, approx=3).searches < 200
    assert mmgraph.st_diameter(graph, *halves).searches > 2000
    found = mmgraph.eccentricity_bounds(graph, approx=3)
    check_intervals(mmgraph.eccentricities(graph).tolist(), found, factor=3)
    assert found.searches < 1000


@pytest.mark.parametrize("finite", [False, True])
@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_radius_is_within_three_in_the_promised_sweeps(k, finite, monkeypatch):
    """The cost model would hand over at once, and the hub lies outside the largest component."""
    monkeypatch.setattr(effort, "_FREE_QUERIES", -(10**9))
    searches = []
    for seed in range(12):
        rng, n = random.Random(seed), 50
        edges = [(n, n + leaf, 0, 1) for leaf in range(1, 7)] * finite
        for mode in range(k):
            order = rng.sample(range(n), n)
            edges += [(order[i - 1], order[i], mode, 4 ** rng.randint(0, 6)) for i in range(1, n)]
        case = Case(n + 7 * finite, k, edges)
        result = mmgraph.radius(case.graph, approx=3, finite=finite)
        check_result(case, result, finite, 3)
        searches.append(result.searches)
    assert max(searches) <= k * 2 * (math.e * math.factorial(k) + 1)
    assert k == 1 or max(searches) > 2 * k  # one round was not enough


@given(
    st.lists(st.integers(0, 40) | st.integers(0, 2**62 - 1), min_size=1),
    st.sampled_from([1.0, 1 + 2**-52, 1.1, 1.2, 1.5, 3.0, 1e6, 2.0**64]),
)
def test_stretching_an_array_never_passes_the_factor(lengths, factor):
    limit = 2**62 - 2
    for length, found in zip(
        lengths, stretch_all(np.array(lengths), factor, limit).tolist(), strict=True
    ):
        exact = min(stretch(length, factor), limit)
        assert max(min(length, limit), exact * Fraction(1 - 1e-14) - 1) <= found <= exact


def test_a_finite_radius_has_a_witness_once_the_reach_is_counted(monkeypatch):
    """The hub lies outside the largest component, so its sweep is no witness."""
    edges = [(v, v + 1, 0, 1) for v in range(30)] + [(31, v, 0, 1) for v in range(32, 40)]
    case = Case(40, 1, edges)

    def poll(meter):
        if meter.searches > 1:
            raise OutOfTime

    monkeypatch.setattr(Meter, "poll", poll)
    result = mmgraph.radius(case.graph, finite=True, time_limit=0)
    assert (result.timed_out, result.value < math.inf) == (True, True)
    check_result(case, result, finite=True)
