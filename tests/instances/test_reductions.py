from graphlib import TopologicalSorter
from itertools import cycle, product
from math import inf, prod

import numpy as np
import pytest

import mmgraph
from mmgraph.graph import internals
from mmgraph.instances import blueprint, from_triangles, gadgets
from tests import oracle
from tests.instances import published
from tests.instances.sources import solutions, triangle_sides, triangles, vector_lists

ROWS = {row.name: row for row in mmgraph.reductions()}


def chain_arcs(n):
    return sum(j.bit_length() - 1 for j in range(1, n + 1))


def spaced_arcs(n):
    return 0 if n == 1 else spaced_arcs(n // 2) + spaced_arcs(n - n // 2) + 2 * n - 2


def two_list_facts(name, first, second):
    """The modes, vertices, edges, and values for yes and no."""
    a, b, d, o = len(first), len(second), len(first[0]), np.sum(first) + np.sum(second)
    n, chains = a + b + d, chain_arcs(a) + chain_arcs(b) + chain_arcs(d)
    reached = (np.array(second) @ np.array(first).T).any(axis=1).all()
    return {
        "ov2diam": (2, n + 2, o + 2 * n, 4, 2),
        "ov2diam-dag": (3, n + 1, o + 2 * (a + b) * (d + 1) + 2 * chains, inf, 2),
        "ov2diam-logk": (d + 2, n, o + (a + b) * d, inf, 2),
        "hs2radius": (2, n + 4, o + a + n + 2, 2, 4),
        "hs2radius-directed": (2, n + 1, o + a * (d + 2), 2, inf),
        "hs2radius-dag2": (
            2,
            n + 2 * a - 2,
            o + a * d + 4 * spaced_arcs(a),
            2,
            4 if reached else inf,
        ),
        "hs2radius-dag3": (3, n, o + a * d + 2 * chain_arcs(a), 2, inf),
        "hs2radius-logk": (d + 2, n + 1, o + a * (d + 1), 2, inf),
    }[name]


def layered_size(lists, keys):
    """Inner vertices and edges, by trying each key on each vector."""
    ell, inner, edges = len(lists), 0, 0
    for key in keys:
        left, right = (
            [sum(all(v[c] for c in part(j)) for v in vectors) for j, vectors in enumerate(lists)]
            for part in (lambda j, x=key: x[: ell - 1 - j], lambda j, x=key: x[ell - 1 - j :])
        )
        inner += sum(prod(left[:gap] + right[gap + 2 :]) for gap in range(ell - 1))
        edges += sum(prod(left[:gap] + right[gap + 1 :]) for gap in range(ell))
    return inner, edges


def size(graph):
    return graph.n_modes, graph.n_vertices, graph.n_edges


def brute_force(hard):
    graph = hard.graph
    number = {label: place for place, label in enumerate(graph.labels)}
    edges = [(number[u], number[v], mode, weight) for u, v, mode, weight in graph.edges()]
    matrix = oracle.distances(len(number), edges, graph.directed)
    role = {r: [v for label, v in number.items() if label[0] == r] for r in "adst"}
    if hard.measure == "st-diameter":
        assert (internals(graph).sources.tolist(), internals(graph).targets.tolist()) == (
            role["s"],
            role["t"],
        )
        return max(matrix[s][t] for s in role["s"] for t in role["t"])
    if hard.measure == "paired-distance":
        return min(matrix[a][d] for a, d in zip(role["a"], role["d"], strict=True))
    return getattr(oracle, hard.measure)(matrix)


def reduced(name, parts, **options):
    """The result, whose answer and interval are checked, and the true value of its measure."""
    hard, found = mmgraph.reduce(name, parts, **options), solutions(ROWS[name].problem, parts)
    assert (hard.instance.answer, hard.instance.witness) == (bool(found), min(found, default=None))
    value = brute_force(hard)
    assert hard.lower <= value <= hard.upper
    return hard, value


@pytest.mark.parametrize("name", [r.name for r in ROWS.values() if r.source in ("OV", "HS")])
def test_two_list_constructions(name):
    answers = set()
    for lists in vector_lists(100):
        hard, value = reduced(name, lists)
        *sizes, yes, no = two_list_facts(name, *lists)
        assert size(hard.graph) == tuple(sizes)
        assert hard.lower == hard.upper == (yes if hard.instance.answer else no)
        assert str(value) in (ROWS[name].yes if hard.instance.answer else ROWS[name].no).split()
        assert hard.graph.directed == ROWS[name].directed
        if ROWS[name].graph == "DAG":
            order = TopologicalSorter()
            for u, v, mode, _ in hard.graph.edges():
                order.add((v, mode), (u, mode))
            order.prepare()
        answers.add(hard.instance.answer)
    assert answers == {True, False}


def test_directed_doubles_each_edge():
    for lists in vector_lists(30):
        hard, _ = reduced("ov2diam", lists, directed=True)
        assert hard.graph.directed
        assert hard.graph.n_edges == 2 * two_list_facts("ov2diam", *lists)[2]


@pytest.mark.parametrize(("ell", "most", "dim"), [(2, 4, 4), (3, 3, 3), (4, 2, 2), (6, 1, 2)])
@pytest.mark.parametrize("name", ["lov2stdiam", "lov2diam", "lhs2radius"])
def test_layered_constructions(name, ell, most, dim):
    answers = set()
    for lists in vector_lists(40, ell, most, dim):
        hard, _ = reduced(name, lists)
        sizes, d, hitting = list(map(len, lists)), len(lists[0][0]), name == "lhs2radius"
        s, t, w = prod(sizes[:-1]), prod(sizes[1:]), prod(sizes[1:-1])
        keys = [key for key in product(range(d), repeat=ell - 1) if not hitting or len({*key}) == 1]
        i, e = layered_size(lists, keys)
        expected = {
            "lov2stdiam": (1, s + t + i, e),
            "lov2diam": (3, s + t + i + 1, e + s + t + 2 * i),
            "lhs2radius": (3, s + t + i + w + 2, e + s * (w + 2) + i + t),
        }
        assert size(hard.graph) == expected[name]
        near = hard.instance.answer == hitting
        assert (hard.lower, hard.upper) == ((ell, ell) if near else (3 * ell - 2, inf))
        answers.add(near)
    assert answers == {True, False}


@pytest.mark.parametrize("name", ["negtri2apsp", "negtri2radius"])
def test_triangle_constructions(name):
    outcomes = set()
    for sides, k in zip(triangle_sides(150), cycle([1, 7, 8, 30])):
        hard, value = reduced(name, sides, k=k)
        lightest = [{(u, v): w for u, v, w in sorted(side, reverse=True)} for side in sides]
        unit = max(1, *(abs(w) for side in lightest for w in side.values()))
        g = max(g for g in range(k + 1) if g**3 <= k)
        slots = max(max(pair) for side in lightest for pair in side) // g + 1
        vertices, edges = 4 * slots, g * sum(map(len, lightest))
        least = 30 * unit + min((weight for _, weight in triangles(sides)), default=inf)
        if name == "negtri2radius":
            kept = sum(max(pair) < slots for pair in lightest[0])
            vertices, edges = vertices + 1, edges + 3 * slots**2 + slots * (slots - 1) // 2 - kept
            least = max(least, 30 * unit - 1)
        assert size(hard.graph) == (k, vertices, edges)
        assert value == least if least < inf else value >= 39 * unit - 1
        assert hard.upper < 30 * unit if hard.instance.answer else hard.lower == 30 * unit
        outcomes.add((hard.instance.answer, least < inf))
    assert len(outcomes) == 3


def test_one_gadget_would_not_do_for_the_radius_of_two_dags():
    lists = published.vectors("100 010 001"), published.vectors("010 101")
    assert published.hs2radius_dag2(*lists, published.with_helpers, copies=1) == 3
    assert published.hs2radius_dag2(*lists, published.with_helpers) == 4
    assert reduced("hs2radius-dag2", lists)[1] == 4


@pytest.mark.parametrize(
    ("name", "as_printed", "first", "second", "printed_value", "value"),
    [
        ("hs2radius", published.hs2radius, "0", "1", 1, 4),
        ("hs2radius", published.hs2radius, "10 01", "10 01 11", 2, 4),
        ("ov2diam-dag", published.ov2diam_dag, "1", "0 1", 2, inf),
        ("ov2diam-dag", published.ov2diam_dag, "10 01", "10 11", 2, inf),
        ("hs2radius-dag2", published.hs2radius_dag2, "10 01", "10 01", 3, 4),
    ],
)
def test_where_the_papers_constructions_lose_their_gap(
    name, as_printed, first, second, printed_value, value
):
    lists = published.vectors(first), published.vectors(second)
    assert as_printed(*lists) == printed_value
    assert reduced(name, lists)[1] == value


def test_where_the_papers_three_dags_are_quadratic():
    def sizes(n):
        lists = [np.eye(4)[np.arange(n) % 4]] * 2
        ours = mmgraph.reduce("ov2diam-dag", lists).graph.n_edges
        return np.array([len(published.ov2diam_dag_arcs(*lists)), ours])

    printed, ours = sizes(512) / sizes(256)
    assert printed > 3.5
    assert ours < 2.3


def test_where_the_papers_new_edges_hide_a_negative_triangle():
    assert published.negtri2radius(-1, 0, 0) == 39
    assert reduced("negtri2radius", [[(0, 0, -1)], [(0, 0, 0)], [(0, 0, 0)]], k=1)[1] == 29


def test_the_cube_root_of_the_modes_is_exact():
    assert mmgraph.reduce("negtri2apsp", n=4, k=64).graph.n_vertices == 4


@pytest.mark.parametrize("n", [*range(1, 20), 33])
def test_order_gadgets(n):
    for arcs, count, extra in [
        (gadgets.chain(range(n)), chain_arcs(n), 0),
        (gadgets.spaced(range(n), range(n, 2 * n - 1)), spaced_arcs(n), n - 1),
    ]:
        edges = [(u, v, 0, 1) for p in arcs.pieces() for u, v in zip(*p[:2], strict=True)]
        assert arcs.size == len(set(edges)) == len(edges) == count
        matrix = oracle.distances(n + extra, edges, directed=True)
        for u, v in product(range(n), repeat=2):
            assert matrix[u][v] in ([inf] if u > v else [0] if u == v else [2] if extra else [1, 2])


@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize("name", [name for name in ROWS if "-" not in ROWS[name].measure])
def test_planted_graphs_made_in_many_pieces(name, answer, monkeypatch):
    row = ROWS[name]
    options = {"n": 4, "dim": 7} if row.source == "l-OV" else {"n": 15}
    whole = mmgraph.reduce(name, answer=answer, **options)
    for module in (blueprint, from_triangles):
        monkeypatch.setattr(module, "PIECE", 97)
    hard = mmgraph.reduce(name, answer=answer, **options)
    assert sorted(hard.graph.edges()) == sorted(whole.graph.edges())
    value = getattr(mmgraph, row.measure)(hard.graph, method="all-sources").value
    assert hard.lower <= value <= hard.upper


def test_a_witness_reads_back_as_the_solution():
    hard = mmgraph.reduce("ov2diam", n=500)
    a, b = hard.instance.witness
    assert sorted(mmgraph.diameter(hard.graph, method="all-sources").witness) == [f"a{a}", f"b{b}"]
    hard = mmgraph.reduce("lhs2radius", n=9, answer="yes")
    centers = ["s{}.{}".format(*found) for found in solutions("hs", hard.instance.parts)]
    assert mmgraph.radius(hard.graph, method="all-sources").witness[0] in centers


def test_the_most_lists_that_are_allowed():
    hard = mmgraph.reduce("lhs2radius", [[[1]]] * 64)
    assert hard.graph.labels[0] == "s" + ".".join("0" * 63)
    assert brute_force(hard) == hard.lower == 64


def test_labels_agree_by_index_and_in_order():
    labels = blueprint.RoleLabels()
    for role, shape in [("s", (2, 2)), ("g", (0,)), ("x", ()), ("u", (1,))]:
        labels.add(role, shape)
    assert list(labels) == labels[:] == ["s0.0", "s0.1", "s1.0", "s1.1", "x", "u0"]


def test_a_known_answer_is_used_only_for_its_own_problem():
    instance = mmgraph.generate_instance("hs", n=20, answer=False)
    assert mmgraph.reduce("hs2radius", instance, solve=False).lower == 4
    assert mmgraph.reduce("ov2diam", instance).instance.answer is True
    unsolved = mmgraph.reduce("ov2diam", instance, solve=False)
    assert (unsolved.instance.answer, unsolved.lower, unsolved.upper) == (None, 2, 4)


PAIR = [[[1]], [[1]]]


@pytest.mark.parametrize(
    ("name", "instance", "options", "message"),
    [
        ("ov", None, {}, "Choose from ov2diam"),
        ("ov2diam", None, {"ell": 3}, "use lov2stdiam, lov2diam"),
        ("ov2diam", None, {"k": 3}, "Leave out --k"),
        ("ov2diam", None, {"answer": "maybe"}, "Choose from yes, no"),
        ("ov2diam", PAIR, {"n": 3}, "--n is for a random instance"),
        ("ov2diam", PAIR * 2, {}, "has 4 lists"),
        ("lov2diam", PAIR, {"ell": 3}, "has 2 lists"),
        ("ov2diam", 5, {}, "not a sequence of matrices"),
        ("ov2diam", [[[1], [1, 0]], [[1]]], {}, "equal length"),
        ("ov2diam", [[[1]], [[1, 0]]], {}, "list 2 have length 2"),
        ("ov2diam", [[[1]], []], {}, "list 2 is empty"),
        ("ov2diam", [[[1]], [[2]]], {}, "list 2 is not binary"),
        ("ov2diam", [[["1"]], [["0"]]], {}, "list 1 is not binary"),
        ("ov2diam", [[[1]]], {}, "number of lists is 1"),
        ("negtri2apsp", PAIR, {}, "not a triangle instance"),
        ("negtri2apsp", [[], [], []], {}, "no edges"),
        ("negtri2apsp", [[(-1, 0, 0)], [], []], {}, "negative or too large"),
        ("negtri2apsp", [[(0, 0, 10**17)], [], []], {}, r"limit of 2\^62"),
        ("negtri2apsp", [[(0, 0, -(2**63))], [], []], {}, r"limit of 2\^62"),
        ("negtri2apsp", None, {"dim": 3}, "no vectors"),
        ("negtri2apsp", None, {"k": 0}, "--k must be"),
    ],
)
def test_bad_requests_are_refused(name, instance, options, message):
    with pytest.raises(mmgraph.MMGraphError, match=message):
        mmgraph.reduce(name, instance, **options)


@pytest.mark.parametrize(
    ("name", "instance", "options", "size"),
    [
        ("ov2diam", None, {"n": 10**9}, "at least 2,000,000,000 vertices"),
        ("ov2diam", None, {"n": 2, "dim": 10**9}, "1,000,000,000 edges"),
        ("lov2diam", None, {"n": 10**5}, "at least 20,000,000,000 vertices"),
        ("lov2diam", None, {"n": 300}, r"[\d,]{10} edges"),
        ("lov2diam", None, {"n": 1, "ell": 64}, "at least 2 vertices"),
        ("lhs2radius", [np.ones((100, 1))] * 12, {}, f"at least {100**11:,} vertices"),
        ("ov2diam-logk", [np.zeros((5000, 4000), bool)] * 2, {}, "14,000 vertices and 40,000,000"),
        ("negtri2radius", [[(0, 10**5, 0)], [], []], {"k": 1}, "400,005 vertices"),
        ("negtri2apsp", None, {"n": 10**5}, "60,000,000,000 edges"),
    ],
)
def test_the_size_is_refused_before_building(name, instance, options, size):
    with pytest.raises(mmgraph.LimitError, match=f"{size}.* needs .* the limit leaves it 1.0 GiB"):
        mmgraph.reduce(name, instance, max_memory="1G", **options)
