"""Weights, sizes and arguments at the edges of what the measures accept."""

import random
import signal
from fractions import Fraction
from math import inf, isclose, sqrt

import numpy as np
import pytest

import mmgraph
from mmgraph import MultimodeGraph
from tests import oracle
from tests.cases import Case, check_result, same


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("penalty", [1e10, 1e13, 1e30])
def test_one_huge_weight_hides_no_small_eccentricity(directed, penalty):
    rng = random.Random(penalty)
    for _ in range(4):
        pairs = [(v, (v + 1) % 30) for v in range(30)] + [
            rng.sample(range(30), 2) for _ in range(20)
        ]
        edges = [(u, v, 0, sqrt(rng.random())) for u, v in pairs]
        edges += [(0, 30, 0, 0.5), (30, 0, 0, penalty)] if directed else [(30, 31, 0, penalty)]
        case = Case(32 - directed, 1, edges, directed)
        found = mmgraph.eccentricities(case.graph, finite=not directed)
        assert all(map(same, found, oracle.eccentricities(case.distances, finite=True)))


@pytest.mark.parametrize("unit", [sqrt(2) * 1e-200, sqrt(2) * 1e-21, sqrt(2) * 1e290])
def test_doubles_of_any_size(unit):
    graph = MultimodeGraph.from_edges(range(99), range(1, 100), None, [unit] * 99)
    for problem, steps in (("diameter", 99), ("radius", 50)):
        reduced = getattr(mmgraph, f"to_{problem}")(graph)
        assert isclose(reduced.decode(getattr(mmgraph, problem)(reduced.graph).value), steps * unit)
    assert isclose(mmgraph.stats(graph).mean, 101 / 3 * unit)
    assert 0 < mmgraph.stats(graph, sample=20).errors.mean < 10 * unit
    values, errors = mmgraph.estimate_closeness(graph, 20)
    assert (errors > 0).all()
    assert (errors < 2 * values).all()


def test_the_reduction_warns_where_an_edge_could_vanish():
    graph = MultimodeGraph.from_edges([0, 1], [1, 2], None, [sqrt(2), 1e30])
    with pytest.warns(mmgraph.MMGraphWarning, match="rounding"):
        mmgraph.to_diameter(graph)


def test_the_command_line_prints_large_integers_exactly(run):
    found = run("eccentricity", "--vertex", "a", stdin="a b x 9007199254740993\nb c x 2\n")
    assert found.stdout.split()[-1] == "9007199254740995"


def test_a_long_path_and_its_reverse_take_few_searches():
    n = 50_000
    steps = np.arange(n - 1)
    path = MultimodeGraph.from_edges(steps, steps + 1, directed=True)
    assert mmgraph.finite_vertices(path, progress=lambda now: now.searches and pytest.fail()) == [0]
    ends = np.r_[steps, steps + 1], np.r_[steps + 1, steps]
    found = mmgraph.diameter(
        MultimodeGraph.from_edges(*ends, np.repeat([0, 1], n - 1), directed=True)
    )
    assert (found.value, found.exact) == (n - 1, True)
    assert found.searches < 50


@pytest.mark.parametrize("method", ["bounding", "all-sources"])
def test_a_finite_radius_has_a_witness_even_with_no_time(method):
    star, path = [(0, v, 0, 1) for v in (1, 2, 3)], [(v, v + 1, 1, 1) for v in range(4, 8)]
    case = Case(9, 2, star + path)
    found = mmgraph.radius(case.graph, finite=True, method=method, time_limit=0)
    check_result(case, found, finite=True)
    assert found.value < inf


def test_the_errors_of_a_sample_respect_the_memory_limit():
    spokes = np.arange(30_000)
    graph = MultimodeGraph.from_edges(spokes * 0, spokes + 1, spokes)
    with pytest.raises(mmgraph.LimitError, match="30,000 modes"):
        mmgraph.stats(graph, sample=64, max_memory="20M")
    assert mmgraph.stats(graph, sample=64).errors.connected_pairs == 0


GRAPH = MultimodeGraph.from_edges([0, 1], [1, 2])


@pytest.mark.parametrize(
    "call",
    [
        lambda: mmgraph.diameter(GRAPH, progress="x"),
        lambda: mmgraph.stats(GRAPH, progress=1),
        lambda: mmgraph.radius(GRAPH, method=np.arange(3)),
        lambda: mmgraph.apsp(GRAPH, method=np.arange(3)),
        lambda: mmgraph.apsp(GRAPH, out=np.zeros((3, 2))),
        lambda: mmgraph.apsp_rows(None),
        lambda: mmgraph.to_radius(GRAPH).decode("x"),
        lambda: mmgraph.distance(GRAPH, [0], 3),
        lambda: mmgraph.eccentricities(GRAPH, 0),
        lambda: mmgraph.st_diameter(GRAPH, [0], []),
        lambda: mmgraph.closeness(GRAPH, scheduler=5),
        lambda: mmgraph.connected(GRAPH, threads=1.5),
    ],
)
def test_a_wrong_argument_is_one_of_our_errors(call):
    with pytest.raises(mmgraph.MMGraphError):
        call()


def test_huge_and_fractional_arguments_are_only_numbers():
    assert mmgraph.diameter(GRAPH, approx=10**400, time_limit=10**400).upper >= 2
    assert mmgraph.diameter(GRAPH, approx=Fraction(11, 10)).value == 2


def test_a_large_star_needs_no_matrix():
    leaves = np.arange(1, 200_000)
    star = MultimodeGraph.from_edges(leaves * 0, leaves)
    assert mmgraph.diameter(star, max_memory="40M").value == 2
    assert next(mmgraph.apsp_rows(star, max_memory="40M"))[:3] == (0, 1, 1)
    with pytest.raises(mmgraph.LimitError, match="200,000 by 200,000"):
        mmgraph.apsp(star, max_memory="8G")


def test_a_negative_arc_that_misleads_dijkstra():
    graph = MultimodeGraph.from_edges(list("aacb"), list("bcbd"), None, [2, 3, -2, 1], True)
    assert mmgraph.distance(graph, "a", "d").value == 2
    with pytest.raises(mmgraph.RequestError, match="negative"):
        mmgraph.eccentricities(graph)


def test_ctrl_c_works_again_after_it_stopped_a_run():
    vertices = np.arange(10**6)
    cycle = MultimodeGraph.from_edges(vertices, np.roll(vertices, 1))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for _ in range(2):
            with pytest.raises(KeyboardInterrupt):
                mmgraph.eccentricities(
                    cycle,
                    progress=lambda now: now.searches > 3 and signal.raise_signal(signal.SIGINT),
                )
    finally:
        assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
