"""Each test runs a step as the paper prints it, sees it fail, and then sees mmgraph succeed."""

from math import inf

import pytest

import mmgraph
from tests import oracle
from tests.approx import families, published
from tests.approx.families import parse
from tests.approx.published import HALF, TWO_FIFTHS
from tests.approx.test_directed import check_connected
from tests.approx.test_undirected import TWO_MODE_METHODS, check_method
from tests.cases import Case, check_result


def check_ours(case, diameter):
    assert oracle.diameter(case.distances) == diameter
    for method in TWO_MODE_METHODS:
        check_method(case, method)


def test_where_the_papers_factor_three_takes_the_largest_of_nothing():
    assert published.factor_three(families.needle(3)) == 1
    with pytest.raises(ValueError, match="empty"):
        published.factor_three(case := parse("0 1 2"))
    check_ours(case, 1)


def test_where_the_papers_y2_is_in_the_wrong_mode():
    case = parse("0 1 2")
    assert published.pair_around(case, 1, 0, 8, HALF, mode_of_y2=0) == (1, 0)
    assert published.pair_around(case, 1, 0, 8, HALF) is None
    check_ours(case, 1)


def test_where_the_papers_three_modes_swap_two_sets():
    case = parse("0 1 2", k=3)
    assert published.red_against_blue(case, 4) == (0, 1)
    assert published.red_against_blue(case, 4, swapped=False) is None
    assert check_method(case, "three-mode-3").lower == 1


@pytest.mark.parametrize(
    ("case", "sample", "diameter"),
    [
        (parse("0 1 1, 0 2 2"), [], inf),
        (parse("0 1 1, 0 2 2, 0 3 1, 3 4 1, 4 2 1, 0 3 2, 0 4 2"), [], 4),
        (families.boundary(5), [1, 2, 3, 4], inf),
    ],
)
def test_where_the_papers_open_balls_miss_the_far_pair(case, sample, diameter):
    assert published.factor_two(case, 4, sample) is None
    assert published.factor_two(case, 4, range(case.n))
    check_ours(case, diameter)


def test_where_the_papers_algorithm_2_drops_the_pair_that_it_found():
    case = parse("0 1 1 5, 1 2 1 9, 0 2 2, 0 3 1 6")
    assert published.factor_two_and_a_half(case, 20, []) is None
    assert published.factor_two_and_a_half(case, 20, [], keep=TWO_FIFTHS)
    check_ours(case, 20)


@pytest.mark.parametrize("appendix", [{}, {"midpoint": TWO_FIFTHS, "slack": 1}])
def test_where_the_papers_midpoint_does_not_exist(appendix):
    case = parse("0 1 1, 0 2 2")
    assert published.factor_two_and_a_half(case, 20, [0], keep=0, **appendix) is None
    check_ours(case, inf)


def test_where_the_papers_appendix_misplaces_the_midpoint():
    path = [(v, v + 1, 0, 1) for v in range(22)]
    case = Case(23, 2, path + [(8, v, 1, 1) for v in range(23) if v not in (2, 8)])
    assert published.factor_two_and_a_half(case, 20, [0], TWO_FIFTHS, slack=1) is None
    assert published.factor_two_and_a_half(case, 20, [0], HALF, slack=1)
    check_ours(case, 20)


def test_where_the_papers_additive_term_promises_nothing():
    case = parse("0 1 1, 0 2 2, 1 2 1 100")
    assert published.factor_two_and_a_half(case, 100, [0], TWO_FIFTHS, slack=100) == (0, 0)
    assert check_method(case, "two-mode-2").lower == 100


def test_where_the_papers_whole_thresholds_cannot_tell_two_graphs_apart():
    for weight in (0.25, 0):
        case = parse(f"0 1 1 {weight}")
        assert published.factor_two(case, 1, [0, 1]) is None
        assert check_method(case, "two-mode-2").lower == weight


def test_where_the_papers_open_balls_lose_the_centre():
    case = parse("0 1 1, 1 2 2")
    assert oracle.radius(case.distances) == 1
    assert published.radius(case, 1) is None
    assert published.radius(case, 1, closed=True) == 1
    check_result(case, mmgraph.radius(case.graph, method="k-mode-3"), factor=3)


def test_where_the_papers_radius_is_not_monotone():
    case = parse("0 3 1 6, 1 2 1 4, 1 3 1 2, 1 4 2 5, 2 4 2 3, 3 4 2")
    found = [published.radius(case, threshold, closed=True) for threshold in (2, 3, 4)]
    assert [centre is not None for centre in found] == [True, False, True]
    check_result(case, mmgraph.radius(case.graph, method="k-mode-3"), factor=3)


@pytest.mark.parametrize("helper", [published.outwards, published.inwards, published.both_ways])
def test_where_the_papers_helper_vertex_is_unreachable(helper):
    assert published.may_answer_finite(parse("0 1 1, 1 0 1", True), helper)
    assert not published.may_answer_finite(case := parse("0 1 1, 1 0 2", True), helper)
    assert check_connected(case)


def test_where_the_papers_recursion_loses_a_path():
    case = parse("0 1 1, 1 2 1, 2 0 2, 0 1 2, 1 0 2", True)
    for helper in (published.outwards, published.inwards, published.both_ways, published.patched):
        _, (ahead, half) = published.halves(case, 0, frozenset([0]), helper)
        assert (ahead, half.distances[1][0]) == ([1, 2], inf)
    assert case.distances[2][1] == 2
    assert check_connected(case)


def test_where_the_papers_recursion_fails_even_with_a_patched_helper():
    assert published.may_answer_finite(parse("0 1 1, 1 0 2", True), published.patched)
    red, blue = (
        "0 1 1, 0 2 1, 1 0 1, 2 3 1, 2 4 1, 3 2 1",
        "0 1 2, 0 2 2, 2 0 2, 3 4 2, 4 2 2, 4 3 2",
    )
    case = parse(f"{red}, {blue}", True)
    assert not published.may_answer_finite(case, published.patched)
    assert check_connected(case)


def test_where_the_papers_recursion_never_ends():
    case = parse("", True, n=1)
    assert [half for _, half in published.halves(case, 0, frozenset([0]), published.outwards)] == [
        case,
        case,
    ]
    assert not published.may_answer_finite(case, published.outwards, base=0)
    assert check_connected(case)


def test_where_the_papers_finite_answer_bounds_nothing():
    for weight in (1, 100):
        case = parse(f"0 1 1, 1 0 2 {weight}", True)
        assert published.may_answer_finite(case, published.patched)
        found = mmgraph.diameter(case.graph, method="directed-n")
        assert (found.lower, found.upper) == (weight, weight)


def test_where_the_papers_apsp_answers_despite_a_negative_cycle():
    case = parse("0 1 1 -1, 1 0 1 0", True)
    assert published.apsp(case, [0, 1]) == [[-1, -1], [0, -1]]
    with pytest.raises(mmgraph.NegativeCycleError):
        mmgraph.apsp(case.graph, method="zwick")


def test_where_the_papers_apsp_has_an_unlucky_sample():
    case = parse("0 1 1, 1 2 1, 2 3 1, 3 4 1, 4 5 1, 5 6 1, 6 7 1, 7 8 1, 0 8 1 99", True, n=10)
    assert [published.apsp(case, sample)[0][8] for sample in ([4], [9])] == [8, 99]
    assert mmgraph.apsp(case.graph, method="zwick").tolist() == published.apsp(case, range(10))


@pytest.mark.parametrize(
    ("problem", "case", "options", "decoded", "truth"),
    [
        ("diameter", parse("0 1 1", True), {}, 4, inf),
        ("diameter", parse("", True, n=1), {}, -1, 0),
        ("radius", parse("", True, n=2), {}, 2, inf),
        ("radius", parse("0 1 1, 1 0 2", True), {"y_both_ways": False}, 6, 1),
    ],
)
def test_where_the_papers_reduction_decodes_a_wrong_value(problem, case, options, decoded, truth):
    measure = getattr(oracle, problem)
    assert measure(published.one_mode(parse("0 1 1, 1 0 2", True), problem == "radius")) == 1
    assert measure(published.one_mode(case, problem == "radius", **options)) == decoded
    assert measure(case.distances) == truth
    assert getattr(mmgraph, problem)(case.graph, method="reduction").value == truth


def test_where_the_papers_reduction_closes_a_negative_cycle():
    case = parse("0 1 1 -5, 1 0 2 1", True)
    matrix = published.one_mode(case)
    assert min(matrix[v][v] for v in range(7)) < -2 * 4
    with pytest.raises(mmgraph.RequestError, match="negative"):
        mmgraph.to_diameter(case.graph)
