import random
from collections import Counter
from fractions import Fraction
from math import inf, sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.bounding import effort, pair_policy, pair_proof, regions
from mmgraph.bounding.cover import Cover
from mmgraph.connectivity import reach_sizes
from tests import oracle
from tests.cases import Case, at_most, cases, check_result, same

WEIGHTS = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randint(0, 9),
    "wide": lambda rng: rng.randint(1, 3000),
    "large": lambda rng: rng.randint(1, 2**50),
    "float": lambda rng: sqrt(rng.randint(0, 30)),
}


def medium_case(seed, weights, directed):
    """Up to 130 vertices, so trees have several levels. A mode is whole, or comes in pieces."""
    rng = random.Random(f"{seed}{weights}{directed}")
    n, k, edges = rng.randint(40, 130), rng.randint(1, 3), []
    for mode in range(k):
        order, window = rng.sample(range(n), n), rng.choice([2, 6, n])
        kept = 1 if (seed + mode) % 3 else rng.choice([0.6, 0.93])
        pairs = [(i, rng.randrange(max(i - window, 0), i)) for i in range(1, n)]
        pairs += [(v, u) for u, v in pairs] * directed
        pairs += [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.choice([0, 5, n]))]
        edges += [
            (order[u], order[v], mode, WEIGHTS[weights](rng))
            for u, v in pairs
            if rng.random() < kept
        ]
    return Case(n, k, edges, directed)


def chained_case(seed, weights, k):
    """Directed cycles and single vertices in a long chain, with some arcs that skip ahead.

    The modes share most arcs, so that one often shortens what is long in another. The
    weights may also be "mostly zero".
    """
    rng = random.Random(f"{seed}{weights}{k}")
    weight = WEIGHTS.get(weights, lambda rng: int(rng.random() < 0.3))
    groups, pairs, n = [], [], 0
    while n < 70:
        size = rng.choice([1, 1, 1, 2, 3, 5, 12])
        group, n = range(n, n + size), n + size
        pairs += zip(group, [*group[1:], group[0]], strict=True)
        pairs += [(rng.choice(group), rng.choice(group)) for _ in range(size // 2)]
        earlier = groups[-1:] * (rng.random() < 0.9) + groups[-4:-3] * (rng.random() < 0.4)
        pairs += [(rng.choice(other), rng.choice(group)) for other in earlier]
        groups.append(group)
    names = rng.sample(range(n), n)
    edges = [
        (names[u], names[v], mode, weight(rng))
        for mode in range(k)
        for u, v in pairs
        if k == 1 or rng.random() < 0.9
    ]
    return Case(n, k, edges, directed=True)


def check_everything(case, finite, **options):
    graph, matrix = case.graph, case.distances
    for measure in (mmgraph.diameter, mmgraph.radius):
        for factor in (1, 1.2, 3):
            result = measure(graph, method="bounding", approx=factor, finite=finite, **options)
            check_result(case, result, finite, factor)
    truth = oracle.eccentricities(matrix, finite)
    found = mmgraph.eccentricities(graph, finite=finite, **options)
    assert all(map(same, found, truth))
    check_intervals(
        truth, mmgraph.eccentricity_bounds(graph, approx=1.5, finite=finite, **options), 1.5
    )
    radius, diameter = oracle.radius(matrix, finite), oracle.diameter(matrix, finite)
    assert mmgraph.center(graph, finite=finite, **options) == [
        v for v in oracle.competitors(matrix, finite) if same(truth[v], radius)
    ]
    assert mmgraph.periphery(graph, finite=finite, **options) == [
        v for v in range(case.n) if same(truth[v], diameter)
    ]
    rng = random.Random(len(case.edges))
    sources, targets = (rng.sample(range(case.n), rng.randint(1, case.n)) for _ in "ST")
    lengths = [matrix[u][v] for u in sources for v in targets if not finite or matrix[u][v] < inf]
    for factor in (1, 1.5):
        request = {"method": "bounding", "approx": factor, "finite": finite, **options}
        result = mmgraph.st_diameter(graph, sources, targets, **request)
        assert at_most(max(lengths, default=0), result.upper)
        assert at_most(result.upper, Fraction(factor) * result.lower)
        if lengths:
            u, v = result.witness
            assert (u in sources, v in targets, same(result.value, matrix[u][v])) == (True,) * 3
            assert not finite or result.value < inf
        else:
            assert (result.value, result.witness) == (0, None)


def check_intervals(truth, found, factor=None):
    assert all(map(at_most, found.lower, truth))
    assert all(map(at_most, truth, found.upper))
    if factor is not None:
        assert not found.timed_out
        assert (found.upper <= factor * found.lower * (1 + 1e-15)).all()


@pytest.fixture
def calls(monkeypatch):
    """Counts how often each deep branch runs."""
    counts = Counter()

    def watch(owner, name):
        original = getattr(owner, name)

        def counted(*arguments, **keywords):
            counts[name] += 1
            return original(*arguments, **keywords)

        monkeypatch.setattr(owner, name, counted)

    watch(pair_policy.PairPolicy, "_sweep_an_end")
    watch(Cover, "close_sources")
    watch(pair_proof.PairProof, "defer_the_rest")
    watch(pair_proof.PairProof, "count_open_sources")
    return counts


@pytest.fixture
def never_hand_over(monkeypatch):
    monkeypatch.setattr(effort, "_FREE_QUERIES", 10**9)


@given(cases(), st.booleans())
def test_small_graphs_agree_with_the_oracle(case, finite):
    check_everything(case, finite)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_each_strategy_agrees_with_the_oracle(weights, directed, calls, monkeypatch):
    medium = [medium_case(seed, weights, directed) for seed in range(4)]

    def check_all(**options):
        calls.clear()
        for case in medium:
            for finite in (False, True):
                check_everything(case, finite, **options)

    monkeypatch.setattr(regions, "_LEAST_PART", 16)
    monkeypatch.setattr(effort, "_FREE_QUERIES", 10**9)
    check_all()
    assert calls["_sweep_an_end"]
    assert not calls["defer_the_rest"]
    check_all(max_memory=1)  # the landmark cap
    assert calls["close_sources"]
    assert not calls["_sweep_an_end"]
    monkeypatch.setattr(effort, "_FREE_QUERIES", -(10**9))
    monkeypatch.setattr(effort, "_MOST_BLOCKS", 1)
    monkeypatch.setattr(reach_sizes, "_PIVOTS", 2)
    check_all()
    assert calls["defer_the_rest"]
    assert calls["count_open_sources"]


def needle(q, heavy=1):
    """Two cliques, wholly joined in a second mode except for one pair: only that pair is far."""
    a, b = range(q), range(q, 2 * q)
    edges = [(u, v, 0, heavy) for side in (a, b) for u in side for v in side if u < v]
    edges += [(u, v, 1, heavy) for u in a for v in b if (u, v) != (q // 2, q + q // 3)]
    return Case(2 * q, 2, edges)


def broom(q):
    """Every vertex but the last s and the last t has eccentricity at most 4; they are 10 apart."""
    x, y, s, t = (range(1 + part * q, 1 + (part + 1) * q) for part in range(4))
    core = [0, *x, *y]
    edges = [(u, v, mode, 2) for mode in (0, 1) for u in core for v in core if u < v]
    edges += [(x[i], s[i], 0, 2) for i in range(q)] + [(y[i], t[i], 1, 2) for i in range(q)]
    edges += [(u, v, 0, 4) for side in (s, t) for u in side for v in side if u < v]
    edges += [(u, v, 1, 4) for u in s for v in t][:-1]
    edges.append((s[0], t[0], 0, 4))
    return Case(4 * q + 1, 2, edges)


@pytest.mark.parametrize(
    ("case", "truth"), [(needle(40), 3), (needle(25, Fraction(1, 3)), 1), (broom(15), 10)]
)
def test_finds_the_one_far_pair_that_hides_from_every_sweep(
    case, truth, simd_path, never_hand_over, calls
):
    result = mmgraph.diameter(case.graph)
    check_result(case, result, factor=1)
    assert same(result.value, truth)
    assert calls["_sweep_an_end"]
    assert len(mmgraph.periphery(case.graph)) == 2


@pytest.mark.parametrize("kind", ["social", "road", "knn", "regular"])
@pytest.mark.parametrize("directed", [False, True])
def test_generated_graphs_agree_with_all_sources(kind, directed):
    graph = mmgraph.generate(kind, n=2000, k=2, seed=5, directed=directed)
    for measure in (mmgraph.diameter, mmgraph.radius):
        pruned = measure(graph, finite=True, threads=1)
        assert pruned == measure(graph, finite=True, threads=3)
        assert pruned.value == measure(graph, finite=True, method="all-sources").value
        assert pruned.exact
        if kind != "regular":
            assert (pruned.ran, pruned.searches < 100) == (("bounding",), True)
        elif measure is mmgraph.diameter:
            assert (pruned.ran[-1], pruned.searches < 4100) == ("all-sources", True)
    plain = mmgraph.eccentricities(graph, graph.labels, finite=True)
    assert mmgraph.eccentricities(graph, finite=True).tolist() == plain.tolist()


def test_a_directed_path_takes_few_rounds_in_either_order():
    for step in (1, -1):
        order = list(range(5000))[::step]
        graph = mmgraph.MultimodeGraph.from_edges(
            order[:-1], order[1:], directed=True, vertices=range(5000)
        )
        strict, finite = mmgraph.radius(graph), mmgraph.radius(graph, finite=True)
        assert strict.value == finite.value == 4999
        assert max(strict.searches, finite.searches) < 60
        assert mmgraph.diameter(graph).value == inf
        assert mmgraph.diameter(graph, finite=True).searches < 20
