import random
from fractions import Fraction
from math import e, factorial, inf, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.approx import (
    k_mode_3,
    neighbourhood,
    st_diameter,
    two_mode_2,
    two_mode_2_5,
    two_mode_balls,
)
from mmgraph.approx.sampling import Sampler
from mmgraph.graph import internals
from mmgraph.search.bounds import DiameterBounds, RadiusBounds
from mmgraph.search.searcher import Searcher, Settings
from tests import oracle
from tests.approx import families
from tests.approx.families import parse
from tests.cases import Case, at_most, cases, check_result

TWO_MODES = cases(modes=(2, 2), directed=False)
DENSE = ("two-mode-2.5-dense", "two-mode-2-dense")
TWO_MODE_METHODS = ("two-mode-3", "two-mode-2.5", "two-mode-2", *DENSE)

# The factor, and the multiple of the largest weight that is added.
ADDITIVE = {"two-mode-2.5": (2.5, 0.5), DENSE[0]: (2.5, 1.5), DENSE[1]: (2, 1)}


def check_method(case, method, seed=0):
    found = mmgraph.diameter(case.graph, method=method, seed=seed)
    if method in ADDITIVE:
        factor, share = ADDITIVE[method]
        heaviest = max((edge[3] for edge in case.edges), default=0)
        check_result(case, found)
        assert at_most(found.upper, factor * found.lower + share * heaviest)
    else:
        check_result(case, found, factor=int(method[-1]))
    return found


@pytest.mark.parametrize("method", TWO_MODE_METHODS)
@given(case=TWO_MODES, seed=st.integers(0, 9))
def test_two_modes(method, case, seed):
    found = check_method(case, method, seed)
    assert method != "two-mode-3" or found.searches <= 6


@given(case=cases(modes=(3, 3), directed=False))
def test_three_modes(case):
    assert check_method(case, "three-mode-3").searches <= 24


@given(case=cases(modes=(1, 5), directed=False))
def test_radius_of_any_modes(case):
    check_result(case, mmgraph.radius(case.graph, method="k-mode-3"), factor=3)
    loop = mmgraph.radius(case.graph, approx=3)
    check_result(case, loop, factor=3)
    assert loop.searches <= 2 * case.k * (int(e * factorial(case.k)) + 1)


@pytest.mark.parametrize("measure", [mmgraph.diameter, mmgraph.radius])
@given(case=cases(), factor=st.sampled_from([1.5, 2, 2.5, 2.7, 3, 20]), finite=st.booleans())
def test_approx_keeps_its_promise_on_any_graph(measure, case, factor, finite):
    check_result(case, measure(case.graph, approx=factor, finite=finite), finite, factor)


HARD = {
    "needle": families.needle(6),
    "hubs": families.hubs(6),
    "broom 2": families.broom(12, 2, 2),
    "broom 2.5": families.broom(12, 1, 3),
    "midpoint": families.midpoint(3),
    "boundary": families.boundary(5),
    "crossed paths 2": families.crossed_paths(2, 12, 4),
    "crossed paths 4": families.crossed_paths(4, 8, 2),
    "hidden pair": families.hidden_pair(4),
}


@pytest.mark.parametrize("name", HARD)
def test_hard_families_under_any_names_and_weights(name):
    rng = random.Random(name)
    weights = [
        None,
        lambda w: 100 * w + rng.randint(0, 9),
        lambda w: Fraction(w * sqrt(2)),
        lambda w: w * 2**40,
    ]
    for seed in range(12):
        case = families.shuffled(HARD[name], rng, weights[seed % 4])
        for method in TWO_MODE_METHODS:
            check_method(case, method, seed)


class Scripted(Sampler):
    def __init__(self, vertices):
        self.left = list(vertices)

    def draw(self, count):
        self.left.append(self.left.pop(0))
        return self.left[-1:]


def run_test(case, gap, sample, max_memory=None):
    """The lower bound after one test that draws these vertices, in turn."""
    bounds = DiameterBounds()
    with Searcher(internals(case.graph).layout, Settings(max_memory=max_memory)) as search:
        two_mode_balls.test(search, bounds, gap, Scripted(sample))
    return bounds.lower


@pytest.fixture
def always_sample(monkeypatch):
    monkeypatch.setattr(two_mode_balls, "_FREE_SEARCHES", 0)


@given(
    case=cases(modes=(2, 2), directed=False, weights=("unit", "small")),
    length=st.integers(1, 12),
    slack=st.sampled_from([None, 0, 1, 9]),
    dense=st.booleans(),
    data=st.data(),
)
def test_each_step_finds_a_pair_or_is_right_to_certify(case, length, slack, dense, data):
    if not case.graph.weighted:
        length = length // 3 + 1
    gap = two_mode_2.gap_at(length)
    if slack is not None:
        gap = two_mode_2_5.gap_at(length, slack)
    if dense:
        method = two_mode_2 if slack is None else two_mode_2_5
        gap = method.dense_gap_at(length, internals(case.graph).layout.heaviest)
    vertex, bounds = data.draw(st.integers(0, case.n - 1)), DiameterBounds()
    eccentricities = oracle.eccentricities(case.distances)
    with Searcher(internals(case.graph).layout, Settings()) as search:
        covered = two_mode_balls.clear(search, bounds, gap, vertex)
        if bounds.lower <= length:
            assert all(eccentricities[v] <= gap.far for v in covered.nonzero()[0])
        if eccentricities[vertex] <= length:
            end = neighbourhood.Neighbourhood(search, gap, search.sweep(vertex)).far_end()
            assert max(eccentricities) <= gap.far if end is None else eccentricities[end] > length


@pytest.mark.parametrize("block_bytes", [2**20, 12])
@pytest.mark.parametrize(
    ("weights", "gap", "diameter"),
    [((2, 2), two_mode_2.gap_at(4), 10), ((1, 3), two_mode_2_5.gap_at(4, 0), 11)],
)
def test_the_product_finds_the_pair_of_the_broom(
    spy, monkeypatch, block_bytes, weights, gap, diameter
):
    monkeypatch.setattr(neighbourhood, "_BLOCK_BYTES", block_bytes)
    products = spy(neighbourhood, "packed_product")
    assert run_test(families.broom(10, *weights), gap, [1, 2]) == diameter
    assert len(products) == (2 if block_bytes > 12 else 2 * 5 * 5)


@pytest.mark.parametrize(("method", "depth"), [(DENSE[1], 2), (DENSE[0], 4)])
def test_the_dense_methods_reach_every_branch(spy, always_sample, method, depth):
    steps = {
        "products": spy(neighbourhood, "packed_product"),
        "samples": spy(two_mode_balls, "clear"),
        "midpoints": spy(two_mode_balls, "_sweep_midpoint"),
        "st": spy(st_diameter, "draw_sample"),
        "neighbours": spy(st_diameter, "with_neighbours"),
    }
    for seed in range(5):
        found = check_method(families.crossed_paths(depth, 20, 20), method, seed)
        assert (found.lower, found.ran) == (depth, (method,))
        assert found.upper < 3 * depth
    reached = {name for name, returned in steps.items() if any(map(np.any, returned))}
    assert reached - {"products"} == {"samples", "st" if depth == 2 else "midpoints"}
    assert steps["products"]


@pytest.mark.parametrize(("method", "depth"), [(DENSE[1], 2), (DENSE[0], 4)])
def test_only_the_product_shows_the_dense_methods_the_far_pair(monkeypatch, spy, method, depth):
    case, ends = families.hidden_pair(depth), spy(neighbourhood.Neighbourhood, "far_end")
    assert check_method(case, "two-mode-3").lower == depth
    assert check_method(case, method).lower > depth
    assert ends[0] is not None
    monkeypatch.setattr(neighbourhood.Neighbourhood, "far_end", lambda self: None)
    assert mmgraph.diameter(case.graph, method=method).upper < oracle.diameter(case.distances)


@pytest.mark.parametrize("method", [two_mode_2, two_mode_2_5])
def test_a_dense_rim_lies_inside_its_ball(method):
    rng, rims = random.Random(0), 0
    for _ in range(30):
        plain = families.crossed_paths(rng.randint(5, 9), 4, 0)
        case = Case(plain.n, 2, [(*edge[:3], rng.randint(7, 9)) for edge in plain.edges])
        with Searcher(internals(case.graph).layout, Settings()) as search:
            centre = search.sweep(0)
            gap = method.dense_gap_at(centre.farthest()[1], search.layout.heaviest)
            step = neighbourhood.Neighbourhood(search, gap, centre)
        for matrix, rim in zip(case.mode_distances, step._rims, strict=True):
            assert all(matrix[0][v] < gap.ball for v in rim)
            rims += any(rim)
    assert rims > 10


def test_a_dense_sample_ignores_degrees():
    star = Case(9, 1, [(0, v, 0, 1) for v in range(1, 9)])
    with Searcher(internals(star.graph).layout, Settings()) as search:
        shares = [np.mean(Sampler(search, uniform).draw(9000) == 0) for uniform in (False, True)]
    assert shares == pytest.approx([9 / 25, 1 / 9], rel=0.1)


def test_the_public_method_reaches_the_product(spy):
    ends = spy(neighbourhood.Neighbourhood, "far_end")
    assert check_method(families.broom(6, 2, 2), "two-mode-2").lower == 10
    assert ends[0] is not None


def test_the_st_call_finds_the_pair_of_the_hubs(spy):
    calls = spy(st_diameter, "with_neighbours")
    bounds, case = DiameterBounds(), families.hubs(10)
    with Searcher(internals(case.graph).layout, Settings()) as search:
        search.rng = FirstVertexOnly()
        two_mode_balls.clear(search, bounds, two_mode_2.gap_at(10), 0)
    assert (bounds.lower, len(calls)) == (30, 1)


class FirstVertexOnly:
    def integers(self, high, size):
        return [0] * size


def test_the_midpoint_sweep_finds_the_far_pair(spy):
    swept, calls = spy(two_mode_balls, "_sweep_midpoint"), spy(st_diameter, "within_two")
    bounds, case = DiameterBounds(), families.midpoint(3)
    with Searcher(internals(case.graph).layout, Settings()) as search:
        two_mode_balls.clear(search, bounds, two_mode_2_5.gap_at(9, 1), 0)
    assert (swept, calls) == ([True], [])
    assert bounds.lower > 9


def test_sampling_runs_when_the_rims_are_large(spy):
    covers = spy(two_mode_balls, "clear")
    assert check_method(families.broom(15, 2, 2), "two-mode-2").lower == 10
    assert covers


def test_the_exact_method_takes_over_past_the_budget(monkeypatch, always_sample):
    monkeypatch.setattr(two_mode_balls, "_LEAST_BUDGET", 0)
    monkeypatch.setattr(neighbourhood.Neighbourhood, "cost", inf)
    monkeypatch.setattr(Sampler, "draw", lambda self, count: [0])
    found = check_method(families.broom(4, 2, 2), "two-mode-2")
    assert (found.lower, found.upper, found.ran[:2]) == (10, 10, ("two-mode-2", "bounding"))


def test_a_disconnected_mode_needs_the_st_call(spy):
    calls = spy(st_diameter, "within_two")
    assert (check_method(families.needle(10), "two-mode-2").lower, len(calls)) == (3, 1)


def test_the_third_mode_step_finds_what_the_first_sweep_misses():
    case = families.green(10)
    assert oracle.eccentricities(case.distances)[0] == 1
    assert check_method(case, "three-mode-3").lower == 10


@pytest.mark.parametrize("k", range(2, 8))
def test_the_recursion_goes_as_deep_as_there_are_modes(spy, k):
    case, bounds = families.ladder(k), RadiusBounds()
    with Searcher(internals(case.graph).layout, Settings()) as search:
        tried = spy(bounds, "observe")
        assert k_mode_3.attempt(search, bounds, 1) is None
    assert len(tried) >= k + 1
    assert (bounds.upper, bounds.witness.sweep.source) == (1, case.n - 1)


@pytest.mark.parametrize(
    ("case", "method", "interval"),
    [
        (families.needle(5), "two-mode-3", (1, 3)),
        (families.green(5, tight=True), "three-mode-3", (1, 3)),
        (parse("0 1 1, 0 2 1, 0 1 2, 0 2 2"), "two-mode-2", (1, 2)),
    ],
)
def test_the_factors_are_tight(case, method, interval):
    found = check_method(case, method)
    assert (found.lower, found.upper) == interval
    assert oracle.diameter(case.distances) == found.upper
