from dataclasses import replace
from fractions import Fraction
from itertools import permutations, product
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mmgraph
from mmgraph.bounding import effort, journey_landmarks
from mmgraph.graph import internals
from mmgraph.measures import legs
from mmgraph.measures.distance import distance_of
from mmgraph.search.journeys.labels import Labels
from mmgraph.search.journeys.trail import Trail, step_bytes
from tests import oracle
from tests.cases import at_most
from tests.journeys.cases import JourneyCase, check_journey, journey_cases
from tests.measures.checks import check_closeness, check_stats

kernels = pytest.mark.parametrize("in_lanes", [False, True], ids=["singly", "lanes"])


def close(found, truth):
    return found == pytest.approx(float(truth), rel=1e-9, abs=0)


def check_rows(case):
    rows = list(mmgraph.apsp_rows(case.graph))
    assert [row[:2] for row in rows] == list(permutations(range(case.n), 2))
    for u, v, value, changes in rows:
        assert close(value, case.distances[u][v])
        fewest = case.fewest_changes[u][v]
        assert changes == fewest or (not case.exact and changes < fewest)
    assert np.allclose(mmgraph.apsp(case.graph), np.array(case.distances, float), rtol=1e-9, atol=0)


def check_extremes(case, finite, **options):
    for problem in ("diameter", "radius"):
        found = getattr(mmgraph, problem)(case.graph, finite=finite, **options)
        truth = getattr(oracle, problem)(case.distances, finite)
        assert at_most(found.lower, float(truth))
        assert at_most(float(truth), found.upper)
        assert at_most(found.upper, float(options.get("approx", 1) * found.lower))
        assert close(found.value, case.distances[found.witness[0]][found.witness[1]])
        check_journey(case, found, *found.witness)


def check_sets(case, finite):
    graph, matrix = case.graph, case.distances
    truth = oracle.eccentricities(matrix, finite)
    assert all(map(close, mmgraph.eccentricities(graph, finite=finite), truth))
    if case.exact:
        assert mmgraph.center(graph, finite=finite) == oracle.center(matrix, finite)
        assert mmgraph.periphery(graph, finite=finite) == oracle.periphery(matrix, finite)


@given(case=journey_cases(), data=st.data())
def test_each_journey_is_real_and_shortest(case, data):
    u = data.draw(st.integers(0, case.n - 1))
    for v in range(case.n):
        found = mmgraph.distance(case.graph, u, v)
        assert close(found.value, case.distances[u][v])
        assert len(found.lengths) == len(found.route)
        check_journey(case, found, u, v)
    pairs = data.draw(st.lists(st.tuples(*[st.integers(0, case.n - 1)] * 2), max_size=6))
    for (u, v), (value, changes) in zip(
        pairs, mmgraph.pair_distances(case.graph, pairs), strict=True
    ):
        assert close(value, case.distances[u][v])
        assert changes == case.fewest_changes[u][v] or not case.exact


@kernels
@given(case=journey_cases())
def test_all_pairs_and_their_statistics(request, in_lanes, case):
    if in_lanes:
        request.getfixturevalue("lanes")
    check_rows(case)
    check_stats(case)
    check_closeness(case)


@settings(max_examples=settings().max_examples // 4)
@given(case=journey_cases())
def test_lanes_on_every_instruction_set(lanes, simd_path, case):
    check_rows(case)
    check_stats(case)


@given(case=journey_cases(), finite=st.booleans(), approx=st.sampled_from([1, 1, 1.5, 3]))
def test_diameter_and_radius(case, finite, approx):
    check_extremes(case, finite, approx=approx)
    check_extremes(case, finite, method="all-sources")


@given(case=journey_cases(), finite=st.booleans())
def test_eccentricities_centre_and_periphery(case, finite):
    check_sets(case, finite)


@given(case=journey_cases(), finite=st.booleans(), data=st.data())
def test_two_sets_and_connectivity(case, finite, data):
    sides = [data.draw(st.sets(st.integers(0, case.n - 1), min_size=1)) for _ in "st"]
    lengths = [case.distances[u][v] for u, v in product(*sides)]
    found = mmgraph.st_diameter(case.graph, *sides, finite=finite)
    assert close(found.value, max((d for d in lengths if not finite or d < inf), default=0))
    if found.witness:
        check_journey(case, found, *found.witness)
    whole = [u for u, row in enumerate(case.distances) if inf not in row]
    assert mmgraph.finite_vertices(case.graph) == whole
    joined = mmgraph.connected(case.graph)
    assert bool(joined) == (len(whole) == case.n)
    assert joined or case.distances[joined.witness[0]][joined.witness[1]] == inf


@kernels
@given(case=journey_cases(max_vertices=9))
def test_the_table_of_changes(request, in_lanes, case):
    if in_lanes:
        request.getfixturevalue("lanes")
    rows, free = mmgraph.changes(case.graph), case.under("any")
    needed = max(count or 0 for row in free[1] for count in row)
    numbered = [row.changes for row in rows if row.changes != "any"]
    assert (rows[-1].changes == "any") == (case.changes != "any")
    assert numbered == list(range(len(numbered)))
    if case.exact:
        assert numbered[-1] == (needed if case.changes == "any" else min(needed, case.changes))
    for row in rows:
        matrix = case.under(row.changes)[0]
        lengths = [d for u, v in permutations(range(case.n), 2) if (d := matrix[u][v]) < inf]
        assert row.connected_pairs == len(lengths) == round(row.share * case.n * (case.n - 1))
        assert close(row.finite_diameter, max(lengths, default=0))
        assert close(row.mean, sum(lengths) / len(lengths)) if lengths else row.mean is None


@given(case=journey_cases(max_vertices=9).filter(lambda case: case.exact), data=st.data())
def test_tradeoffs(case, data):
    u, v = (data.draw(st.integers(0, case.n - 1)) for _ in "uv")
    most = case.n if case.changes == "any" else min(case.changes, case.n)
    lengths = [inf] + [case.under(changes)[0][u][v] for changes in range(most + 1)]
    falls = [changes for changes in range(most + 1) if lengths[changes + 1] < lengths[changes]]
    trips = mmgraph.tradeoffs(case.graph, u, v)
    assert [trip.changes for trip in trips] == falls
    for trip in trips:
        assert close(trip.value, lengths[trip.changes + 1])
        check_journey(case, trip, u, v, trip.changes)


@given(journey_cases(), st.data())
def test_a_short_trail_is_brought_back_by_repeating_the_search(case, data):
    journeys, cancel = internals(case.graph).journeys, np.zeros(1, np.uint8)
    origin = np.array([data.draw(st.integers(0, case.n - 1))], np.int32)

    def routes(trail):
        labels = Labels(journeys, origin, cancel, trail=trail)
        labels.solve(by_rounds=True)
        return [
            [(route.mode, route.vertices.tolist()) for route in labels.stretches(vertex)]
            for vertex in np.flatnonzero(labels.rides >= 0)
        ]

    assert routes(Trail(journeys, 0)) == routes(Trail(journeys, 2**20, long=True))


@pytest.mark.parametrize("walks", [False, True])
@pytest.mark.parametrize("steps", [4, 5, 6, 7, 100])
def test_a_journey_of_many_legs_is_traced_in_any_room(walks, steps):
    n = 40
    edges = [(v, v + 1, v % 3, 1 + v % 5) for v in range(n - 1)]
    case = JourneyCase(n, 3, edges, False, 30, 2, (2,) * walks)
    journeys, cancel = internals(case.graph).journeys, np.zeros(1, np.uint8)
    trail = Trail(journeys, steps * step_bytes(journeys))
    labels = Labels(journeys, np.zeros(1, np.int32), cancel, trail=trail)
    labels.solve(by_rounds=True)
    assert trail.forgotten > 20
    for vertex in range(1, 32):
        trip = legs.of_journey(internals(case.graph), labels.stretches(vertex))
        check_journey(case, distance_of(trip), 0, vertex)
        assert trip.lengths[-1] == case.distances[0][vertex]


def town(seed, directed, weighted, n=70):
    """A ring whose stretches are modes, and some lines across it: journeys change often."""
    rng = np.random.default_rng(seed)
    pairs = [(v, (v + 1) % (n - 6), v // 3 % 4) for v in range(n - 6)]
    pairs += [(*rng.integers(0, n, 2).tolist(), int(rng.integers(5))) for _ in range(seed % 4 * 30)]
    edges = [(u, v, mode, int(rng.integers(0, 20)) if weighted else 1) for u, v, mode in pairs]
    return JourneyCase(
        n, 5, edges, directed, cost=[0, 2, Fraction(1, 2)][seed % 3], walk=(4,) * (seed % 2)
    )


@pytest.mark.parametrize("changes", [1, 2, 5, 15, 60, "any"])
def test_landmarks_and_pivots_prove_larger_graphs(spy, monkeypatch, changes):
    """Pruning is never given up, so that the proof rests on landmarks wherever it can."""
    monkeypatch.setattr(effort, "_FREE_QUERIES", 10**6)
    monkeypatch.setattr(effort, "_LEAST_PIVOT", 2)
    monkeypatch.setattr(effort, "_QUERIES_PER_BLOCK", 0)
    splits, solved = spy(journey_landmarks.JourneyLandmarks, "_add_splits"), spy(Labels, "solve")
    for seed in range(4):
        case = replace(
            town(seed, directed=seed in (1, 2), weighted=seed < 3, n=46), changes=changes
        )
        check_extremes(case, finite=True)
        check_sets(case, finite=True)
    assert len(splits) > 8
    assert (max(map(len, splits)) > 1) == (changes in (1, 2, 5, 15))
    assert (False in solved) == (changes == 5)


@pytest.mark.parametrize("changes", [1, 3, 14, "any"])
@pytest.mark.parametrize("directed", [False, True])
def test_breadth_first_rounds_on_dense_and_deep_graphs(directed, changes):
    rng, n = np.random.default_rng(0), 60
    dense = [(*rng.integers(0, n // 2, 2).tolist(), mode, 1) for mode in (0, 1) for _ in range(130)]
    deep = [(v, v + 1, v % 3, 1) for v in range(n // 2 - 1, n - 1)]
    check_rows(JourneyCase(n, 3, dense + deep, directed, changes, 0.5))


def test_a_sample_has_honest_errors_and_the_top_is_exact():
    graph = mmgraph.generate("road", n=1200, k=3).with_changes(1, 500)
    truth, scores = mmgraph.changes(graph), []
    for seed in range(6):
        for row, own in zip(mmgraph.changes(graph, sample=60, seed=seed), truth, strict=True):
            scores.append((row.mean - own.mean) / row.mean_error)
            assert row.finite_diameter <= own.finite_diameter
    assert 0.4 < np.sqrt(np.mean(np.square(scores))) < 2
    values = mmgraph.closeness(graph)
    assert [value for _, value in mmgraph.top_closeness(graph, 3)] == pytest.approx(
        np.sort(values)[:-4:-1]
    )
    estimates, errors = mmgraph.estimate_closeness(graph, 400)
    assert 0.5 < np.sqrt(np.mean(np.square((estimates - values) / errors))) < 2
