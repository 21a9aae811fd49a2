import random
from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from math import inf, sqrt

import numpy as np
import pytest
from hypothesis import given

import mmgraph
from mmgraph.approx import dag_1_5
from mmgraph.connectivity import joined, reaching_all, two_orders
from mmgraph.connectivity.orders import mode_orders
from mmgraph.graph import internals
from mmgraph.search.bounds import DiameterBounds
from mmgraph.search.searcher import Searcher, Settings
from tests import oracle
from tests.approx import families
from tests.approx.families import parse, shuffled, without_an_arc
from tests.cases import Case, cases, check_result


def check_connected(case):
    found = mmgraph.connected(case.graph)
    eccentricities = oracle.eccentricities(case.distances)
    assert found.connected == (max(eccentricities) < inf)
    if not found:
        u, v = found.witness
        assert case.distances[u][v] == inf
    finite = [v for v, value in enumerate(eccentricities) if value < inf]
    assert mmgraph.finite_vertices(case.graph) == finite
    return found.connected


def copies(family, count, largest=24, damage=0.6, weighted=True):
    rng = random.Random(family.__name__)
    weights = [None, lambda w: rng.randint(0, 9), lambda w: Fraction(sqrt(rng.randint(1, 30)))]
    for number in range(count):
        case = without_an_arc(family(rng.randint(2, largest), rng), rng, damage)
        yield shuffled(case, rng, weights[number % 3 * weighted])


@given(case=cases())
def test_connected_on_any_graph(case):
    check_connected(case)


def test_connected_on_every_two_mode_digraph_of_three_vertices_up_to_renaming():
    pairs = [(u, v) for u in range(3) for v in range(3) if u != v]
    subsets = [[p for i, p in enumerate(pairs) if bits >> i & 1] for bits in range(64)]
    reds = {
        min(tuple(sorted((name[u], name[v]) for u, v in arcs)) for name in permutations(range(3)))
        for arcs in subsets
    }
    assert len(reds) == 16
    for red, blue in product(reds, subsets):
        edges = [(*pair, mode, 1) for mode, arcs in enumerate([red, blue]) for pair in arcs]
        check_connected(Case(3, 2, edges, True))


def test_connected_on_staircases_and_near_misses(spy):
    missing = spy(two_orders, "_missing_arc")
    answers = Counter(map(check_connected, copies(families.staircase, 300, weighted=False)))
    assert min(answers[True], answers[False]) > 60
    assert sum(map(bool, missing)) > 10


def test_many_modes_that_each_join_only_some_pairs(spy):
    counted = spy(joined, "reach_sizes")
    edges = [(u, v, u, 1) for u in range(7) for v in range(7) if u != v]
    assert check_connected(Case(7, 7, edges, True))
    assert not check_connected(Case(7, 7, edges[:-1], True))
    assert len(counted) >= 3


def test_the_list_counts_no_reach_on_two_dags(spy):
    found, counted = spy(reaching_all, "in_two_dags"), spy(joined, "reach_sizes")
    for case in copies(families.spine, 200):
        check_connected(case)
    assert (len(found), counted) == (200, [])
    assert 60 < sum(mask.any() for mask in found) < 190


@given(case=cases(modes=(1, 1), directed=True))
def test_the_list_counts_no_reach_on_a_mode_and_its_reverse(case):
    both = Case(case.n, 2, case.edges + [(v, u, 1, w) for u, v, _, w in case.edges], True)
    with pytest.MonkeyPatch.context() as patch:
        patch.delattr(joined, "reach_sizes")
        check_connected(both)
    red, _ = mode_orders(internals(both.graph).layout)
    finite = [value < inf for value in oracle.eccentricities(both.distances)]
    assert reaching_all.in_either_direction(red).tolist() == finite


def test_the_exact_diameter_answers_inf_without_a_proof():
    rng, hidden = random.Random(1), 0
    for _ in range(40):
        case = without_an_arc(families.staircase(400, rng), rng, 1)
        if not mmgraph.connected(case.graph):
            found = mmgraph.diameter(case.graph)
            assert found.value == inf
            assert found.searches <= 24
            hidden += found.searches > 6
    assert hidden


def test_a_path_of_ten_million_vertices():
    from mmgraph._core.connectivity import components

    n = 10**7
    starts = np.minimum(np.arange(n + 1), n - 1)
    labels, count = components.strong(starts, np.arange(1, n, dtype=np.int32))
    assert count == n
    assert np.array_equal(labels, np.arange(n))
    cycle = np.roll(np.arange(n, dtype=np.int32), -1)
    assert components.strong(np.arange(n + 1), cycle)[1] == 1


@given(case=cases(modes=(2, 2), directed=True))
def test_directed_n_on_random_graphs(case):
    check_result(case, mmgraph.diameter(case.graph, method="directed-n"), factor=max(case.n - 1, 1))


def test_directed_n_on_staircases():
    for case in copies(families.staircase, 120, damage=0.2):
        check_result(case, mmgraph.diameter(case.graph, method="directed-n"), factor=case.n - 1)


def test_dag_n():
    for case in copies(families.spine, 150, damage=0.2):
        check_result(case, mmgraph.radius(case.graph, method="dag-n"), factor=case.n - 1)


def test_dag_2():
    inexact = 0
    for case in copies(families.two_way_dag, 150, largest=30, damage=0.2):
        found = mmgraph.diameter(case.graph, approx=2)
        check_result(case, found, factor=2)
        assert found.method == "dag-2"
        inexact += not found.exact
    assert inexact > 30


@pytest.mark.parametrize("size", [1, 3, 8, 64])
def test_dag_1_5_with_any_list_size(monkeypatch, spy, size):
    monkeypatch.setattr(dag_1_5, "list_size", lambda search: size)
    tests = spy(dag_1_5, "_test_mode")
    for case in copies(families.two_way_dag, 40, largest=40, damage=0.1, weighted=False):
        found = mmgraph.diameter(case.graph, method="dag-1.5")
        check_result(case, found)
        assert found.upper == inf or found.upper <= (3 * found.lower + 1) // 2
        check_result(case, mmgraph.diameter(case.graph, approx=1.5), factor=1.5)
    assert tests


def test_a_threshold_of_dag_1_5_is_decided_with_no_random_sample(spy):
    rng, starts = random.Random(2), spy(dag_1_5.dag, "disjoint_pair")
    for case in copies(families.two_way_dag, 25, largest=140, damage=0, weighted=False):
        with Searcher(internals(case.graph).layout, Settings()) as search:
            for order, matrix in zip(mode_orders(search.layout), case.mode_distances, strict=True):
                truth = oracle.diameter(matrix, finite=True)
                for threshold in {1, truth // 2 + 1, max(2 * truth // 3 - 1, 1), truth}:
                    bounds, (sample, swept) = DiameterBounds(), np.zeros((2, case.n), np.bool_)
                    size = rng.choice([2, 9, case.n + 1])
                    dag_1_5._test_mode(search, bounds, order, threshold, size, sample, swept)
                    assert bounds.lower > threshold or truth <= (3 * threshold + 1) // 2
    assert max(starts) >= 64


@pytest.mark.parametrize(
    ("text", "diameter"),
    [
        ("0 1 1, 1 0 2", 1),
        ("0 1 1, 1 2 1, 2 0 2, 0 1 2, 1 0 2", 2),
        ("0 1 1, 0 2 1, 1 0 1, 2 3 1, 2 4 1, 3 2 1, 0 1 2, 0 2 2, 2 0 2, 3 4 2, 4 2 2, 4 3 2", 4),
        ("0 0 1", 0),
        ("3 4 1, 4 3 1, 3 2 1, 2 1 1, 1 0 1, 0 1 2, 1 2 2, 2 3 2, 2 4 2", 4),
        ("0 1 1 1, 1 0 2 100", 100),
        ("0 1 1", inf),
    ],
)
def test_connected_and_directed_n_on_corner_cases(text, diameter):
    case = parse(text, directed=True)
    assert oracle.diameter(case.distances) == diameter
    assert check_connected(case) == (diameter < inf)
    check_result(case, mmgraph.diameter(case.graph, method="directed-n"), factor=max(case.n - 1, 1))


def test_the_empty_path_does_not_rule_out_a_centre():
    found = mmgraph.radius(parse("0 1 1", directed=True).graph, method="dag-n")
    assert (found.lower, found.upper, found.witness) == (1, 1, (0, 1))
