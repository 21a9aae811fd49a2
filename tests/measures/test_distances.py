import random
import tracemalloc
from fractions import Fraction
from itertools import pairwise, permutations
from math import inf, isclose, log, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.allpairs import apsp, bridges, floyd_warshall, strips, zwick
from mmgraph.graph import internals
from tests import oracle
from tests.approx.families import parse
from tests.cases import Case, cases, check_result, route_length, same

METHODS = ("search", "minplus", "zwick")


@st.composite
def signed_cases(draw):
    """Potentials make some weights negative, and keep every cycle as it was."""
    case = draw(cases(directed=True))
    unit = Fraction(sqrt(2)) if internals(case.graph).layout.tolerance else 1
    heights = [[draw(st.integers(0, 12)) * unit for _ in range(case.n)] for _ in range(case.k)]
    edges = [(u, v, m, w + heights[m][u] - heights[m][v]) for u, v, m, w in case.edges]
    return Case(case.n, case.k, edges, True)


ANY_CASE = st.one_of(cases(), signed_cases())


def close(found, truth):
    """Signed sums of doubles can cancel, so their error is not relative."""
    return same(found, truth) or (isinstance(truth, Fraction) and abs(found - truth) < 1e-11)


def check_mode(case, u, v, mode):
    if case.distances[u][v] == inf:
        assert mode is None
    elif internals(case.graph).layout.tolerance:
        assert close(float(case.mode_distances[mode][u][v]), Fraction(case.distances[u][v]))
    else:
        assert mode == [own[u][v] for own in case.mode_distances].index(case.distances[u][v])


def check_apsp(case, method, **request):
    matrix = mmgraph.apsp(case.graph, method=method, **request)
    rows = list(mmgraph.apsp_rows(case.graph, method=method, **request))
    assert [row[:2] for row in rows] == list(permutations(range(case.n), 2))
    assert not matrix.diagonal().any()
    for u, v, value, mode in rows:
        assert close(value, case.distances[u][v])
        assert isclose(matrix[u, v], value, abs_tol=1e-11)
        check_mode(case, u, v, mode)


@pytest.mark.parametrize("method", METHODS)
@given(case=ANY_CASE)
def test_apsp(method, case):
    if method == "zwick" and internals(case.graph).layout.tolerance:
        with pytest.raises(mmgraph.RequestError, match="integer or decimal"):
            mmgraph.apsp(case.graph, method=method)
    else:
        check_apsp(case, method)


def long_paths(n, rng, k=2):
    edges = []
    for mode in range(k):
        height = [rng.randint(0, 4) for _ in range(n)]
        pairs = [*pairwise(rng.sample(range(n), n - mode)), rng.sample(range(n), 2)]
        edges += [(u, v, mode, rng.randint(0, 4) + height[u] - height[v]) for u, v in pairs]
    return Case(n, k, edges, True)


def test_floyd_warshall_over_several_blocks(monkeypatch, simd_path):
    monkeypatch.setattr(floyd_warshall, "_BLOCK", 9)
    monkeypatch.setattr(apsp, "_ENTRIES_AT_ONCE", 300)
    monkeypatch.setattr(strips, "_ENTRIES", 300)
    check_apsp(long_paths(40, random.Random(0)), "minplus")


@pytest.fixture
def joint_products(monkeypatch):
    """The left and right operands of each of zwick's joint products."""
    seen, lower = [], zwick.lower

    def watch(pool, result, left, right):
        seen.append((left, right))
        return lower(pool, result, left, right)

    monkeypatch.setattr(zwick, "lower", watch)
    return seen


def test_zwick_makes_one_product_a_round_over_modes_and_shrinking_samples(joint_products):
    n, k, heaviest = 400, 3, 5
    rng = np.random.default_rng(0)
    orders = np.array([rng.permutation(n) for _ in range(k)])
    weights = rng.integers(heaviest + 1, size=k * n)
    ends = orders.ravel(), np.roll(orders, 1, axis=1).ravel()
    graph = mmgraph.MultimodeGraph.from_edges(*ends, np.repeat(range(k), n), weights, True)
    found = mmgraph.apsp(graph, method="zwick")
    assert np.array_equal(found, mmgraph.apsp(graph, method="search"))
    inner = [len(right) for _, right in joint_products]
    assert inner[:7] == [k * n] * 7
    assert inner[-1] < k * n / 2
    assert len(inner) <= log(n, 1.5)
    for rounds, operands in enumerate(joint_products):
        for matrix in operands:
            assert matrix.dtype == np.int16
            assert matrix[matrix < 2**14 - 1].max() <= heaviest * 2**rounds


@pytest.mark.parametrize("oversampling", [0.01, 0.15, 0.5])
def test_zwick_is_right_with_any_sample(monkeypatch, spy, oversampling):
    monkeypatch.setattr(bridges, "_OVERSAMPLING", oversampling)
    monkeypatch.setattr(strips, "_ENTRIES", 300)
    samples, rng = spy(bridges.Bridges, "_thinned"), random.Random(oversampling)
    for seed, unit in enumerate([1, 1, 0, 1000, 10**6, 2**40]):
        case = long_paths(rng.randint(30, 50), rng, k=1 + seed % 3)
        edges = [(*edge[:3], unit * edge[3]) for edge in case.edges]
        check_apsp(Case(case.n, case.k, edges, True), "zwick", seed=seed)
    assert sum(not kept.all() for kept in samples) > 10


def test_zwick_would_be_wrong_if_it_did_not_mend_its_samples(monkeypatch):
    def every_tenth(self, span):
        return self._ranks[self.sample] % (10 if span else 1) == 0

    monkeypatch.setattr(bridges.Bridges, "_thinned", every_tenth)
    case = long_paths(50, random.Random(0))
    found = mmgraph.apsp(case.graph, method="zwick")
    assert (found >= case.distances).all()
    assert (found > case.distances).any()


def test_zwick_cuts_a_product_that_would_be_too_large(monkeypatch, joint_products):
    monkeypatch.setattr(zwick, "_OPERAND_ENTRIES", 0)
    check_apsp(long_paths(20, random.Random(0), k=4), "zwick")
    assert max(len(right) for _, right in joint_products) == 20


@pytest.mark.parametrize("signed", [False, True])
def test_zwick_at_every_size_of_weight(spy, signed):
    plain, rng = spy(floyd_warshall, "close"), random.Random(0)
    for bits in range(1, 58):
        edges = [
            (u, v, mode, rng.randrange(-(2**bits) * signed, 2**bits))
            for mode in range(3)
            for u, v in pairwise(rng.sample(range(6), 6))
        ]
        case = Case(6, 3, edges, True)
        for u, v, value, mode in mmgraph.apsp_rows(case.graph, method="zwick"):
            assert value == case.distances[u][v]
            check_mode(case, u, v, mode)
        assert not plain or bits > 50
    assert plain


def random_paths(n, k, unit):
    rng = np.random.default_rng(0)
    orders = np.array([rng.permutation(n) for _ in range(k)])
    ends, modes = (orders[:, :-1].ravel(), orders[:, 1:].ravel()), np.repeat(range(k), n - 1)
    return *ends, modes, unit * rng.integers(1, 9, len(modes))


@pytest.mark.parametrize(
    ("method", "columns"),
    [
        ("zwick", lambda: random_paths(300, 4, 1)),
        ("zwick", lambda: random_paths(300, 1, 10**9)),
        ("zwick", lambda: random_paths(300, 2, -1)),
        ("minplus", lambda: np.indices((700, 700, 2)).reshape(3, -1)),
    ],
)
def test_a_budget_below_what_a_matrix_takes_is_refused(monkeypatch, method, columns):
    monkeypatch.setattr(strips, "_ENTRIES", 2**12)
    monkeypatch.setattr(apsp, "_ENTRIES_AT_ONCE", 2**12)
    graph = mmgraph.MultimodeGraph.from_edges(*columns(), directed=True)
    out = mmgraph.apsp(graph, method="minplus")
    tracemalloc.start()
    mmgraph.apsp(graph, method=method, out=out, threads=1)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    with pytest.raises(mmgraph.LimitError, match="matrix"):
        mmgraph.apsp(graph, method=method, out=out, max_memory=peak)


def test_auto_goes_by_density(spy):
    closed, rng = spy(floyd_warshall, "close"), np.random.default_rng(0)
    mmgraph.apsp(mmgraph.generate("regular", n=2500, k=1))
    assert not closed
    mmgraph.apsp(mmgraph.MultimodeGraph.from_scipy(rng.integers(1, 99, (200, 200))))
    assert closed


@given(case=ANY_CASE)
def test_one_pair_and_one_source(case):
    for u in range(min(case.n, 4)):
        row = mmgraph.distances(case.graph, u)
        assert list(row) == [v for v in range(case.n) if v != u]
        assert mmgraph.distance(case.graph, u, u).route == (u,)
        for v, (value, mode) in row.items():
            found = mmgraph.distance(case.graph, u, v)
            for answer in ((value, mode), (found.value, found.mode)):
                assert close(answer[0], case.distances[u][v])
                check_mode(case, u, v, answer[1])
            if value < inf:
                assert (found.route[0], found.route[-1]) == (u, v)
                assert len(set(found.route)) == len(found.route)
                for stops, length in enumerate(found.lengths, 1):
                    assert close(length, route_length(case, found.route[:stops], found.mode))


@pytest.mark.parametrize("kind", ["social", "road", "regular"])
def test_searching_from_both_ends_agrees_with_one_end_on_large_graphs(kind):
    graph = mmgraph.generate(kind, n=15_000, k=2)
    row = mmgraph.distances(graph, graph.labels[77])
    for target in random.Random(0).sample(list(row), 40):
        found = mmgraph.distance(graph, graph.labels[77], target)
        assert (found.value, found.mode) == row[target]


@given(case=cases(weights=("small", "decimal")), lowered=st.integers(0, 2))
def test_a_negative_cycle_is_named_exactly_when_there_is_one(case, lowered):
    case = Case(case.n, case.k, [(*e[:3], e[3] - lowered) for e in case.edges], case.directed)
    if not any(own[v][v] < 0 for own in case.mode_distances for v in range(case.n)):
        return check_apsp(case, "search")
    for method in METHODS:
        with pytest.raises(mmgraph.NegativeCycleError, match="negative cycle") as refusal:
            mmgraph.apsp(case.graph, method=method)
        cycle = refusal.value.cycle
        assert route_length(case, (*cycle, cycle[0]), refusal.value.mode) < 0
    return None


def test_a_long_negative_path_against_the_numbering():
    n = 300_000
    tails, weights = np.arange(1, n), np.full(n - 1, -1)
    graph = mmgraph.MultimodeGraph.from_edges(
        tails, tails - 1, None, weights, directed=True, vertices=range(n)
    )
    assert mmgraph.distance(graph, n - 1, 0).value == 1 - n


def test_a_negative_cycle_may_mix_modes():
    graph = parse("0 1 1 -1, 1 0 2 0", True).graph
    for method in METHODS:
        assert mmgraph.apsp(graph, method=method).tolist() == [[0, -1], [0, 0]]


def test_a_matrix_that_cannot_fit_is_refused():
    graph = mmgraph.generate("regular", n=3000, k=1)
    with pytest.raises(mmgraph.LimitError, match="3,000 by 3,000"):
        mmgraph.apsp(graph, max_memory="50M")
    with pytest.raises(mmgraph.LimitError):
        next(mmgraph.apsp_rows(graph, method="minplus", max_memory="50M"))
    assert next(mmgraph.apsp_rows(graph, max_memory="50M"))[2] < inf


@pytest.mark.parametrize("problem", ["diameter", "radius"])
@given(case=cases(max_vertices=8))
def test_the_reduction_to_one_mode(problem, case):
    measure = getattr(mmgraph, problem)
    check_result(case, measure(case.graph, method="reduction"), factor=1)
    reduced = getattr(mmgraph, f"to_{problem}")(case.graph)
    graph = reduced.graph
    assert graph.n_vertices == (case.k + 1) * case.n + 1 + (problem == "radius")
    number = {label: place for place, label in enumerate(graph.labels)}
    edges = [(number[u], number[v], 0, Fraction(str(w))) for u, v, _, w in graph.edges()]
    value = getattr(oracle, problem)(oracle.distances(graph.n_vertices, edges, case.directed))
    decoded = reduced.decode(int(value) if value == int(value) else float(value))
    assert close(decoded, getattr(oracle, problem)(case.distances))


@pytest.mark.parametrize(
    ("case", "diameter", "radius"),
    [
        (parse("0 1 1", True), inf, 1),
        (parse("", True, n=1), 0, 0),
        (parse("", True, n=2), inf, inf),
        (parse("0 1 1, 1 0 2", True), 1, 1),
    ],
)
def test_the_reduction_at_zero_and_infinity(case, diameter, radius):
    for problem, truth in (("diameter", diameter), ("radius", radius)):
        measure, reduced = getattr(mmgraph, problem), getattr(mmgraph, f"to_{problem}")(case.graph)
        assert reduced.decode(measure(reduced.graph).value) == truth
        assert measure(case.graph, method="reduction").value == truth


def test_the_reduction_refuses_negative_weights_and_survives_lost_digits():
    with pytest.raises(mmgraph.RequestError, match="negative"):
        mmgraph.to_diameter(parse("0 1 1 -5, 1 0 2 1", True).graph)
    weights = [sqrt(2), sqrt(3), sqrt(5), 1e30]
    case = Case(
        4, 1, [(*e, 0, w) for e, w in zip([(0, 1), (0, 2), (0, 3), (1, 2)], weights, strict=True)]
    )
    found = mmgraph.diameter(case.graph, method="reduction")
    check_result(case, found, factor=1)
    assert found.ran[:2] == ("reduction", "bounding")


def test_apsp_fills_an_array_of_the_caller():
    out = np.full((2, 2), 7.0)
    assert mmgraph.apsp(parse("0 1 1 3", True).graph, out=out) is out
    assert out.tolist() == [[0, 3], [inf, 0]]
