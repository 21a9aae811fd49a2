"""The constructions as the paper prints them, measured by the oracle. Vertices are names."""

from itertools import product

from tests import oracle


def vectors(text):
    return [list(map(int, word)) for word in text.split()]


def measured(measure, modes, directed, vertices=()):
    """A mode is a list of pairs, or of pairs with a weight."""
    names = dict.fromkeys([*vertices, *(end for arcs in modes for arc in arcs for end in arc[:2])])
    number = {name: place for place, name in enumerate(names)}
    edges = [
        (number[u], number[v], mode, *(weight or [1]))
        for mode, arcs in enumerate(modes)
        for u, v, *weight in arcs
    ]
    return measure(oracle.distances(len(number), edges, directed))


def incidence(first, second):
    a, b, u = (
        [(role, place) for place in range(len(part))]
        for role, part in zip("abu", [first, second, first[0]], strict=True)
    )
    arcs = [(v, c) for v, c in product(a, u) if first[v[1]][c[1]]]
    return a, b, u, arcs + [(c, v) for v, c in product(b, u) if second[v[1]][c[1]]]


def reverse(arcs):
    return [(v, u) for u, v in arcs]


# The paper's lemma asks only that a gadget lead forward in at most 2 steps. Both of these do.
def with_helpers(row, copy=0):
    if len(row) == 1:
        return row, []
    middle = len(row) // 2
    (left, early), (right, late) = (
        with_helpers(part, copy) for part in (row[:middle], row[middle:])
    )
    helper = ("helper", copy, row[middle])
    links = [*product(left, [helper]), *product([helper], right)]
    return [*left, helper, *right], early + late + links


def without_helpers(row, copy=0):
    return row, [(u, v) for place, u in enumerate(row) for v in row[place + 1 :]]


def hs2radius(first, second):
    a, b, u, shared = incidence(first, second)
    return measured(oracle.radius, [shared, list(product(a, u))], False, b)


def hs2radius_dag2(first, second, gadget=without_helpers, copies=2):
    a, b, u, shared = incidence(first, second)
    forward = [arc for copy in range(copies) for arc in gadget(a, copy)[1]]
    return measured(oracle.radius, [shared + forward, [*reverse(forward), *product(a, u)]], True, b)


def _ov2diam_dag_modes(first, second):
    a, b, u, shared = incidence(first, second)
    (all_a, in_a), (all_b, in_b), (all_u, in_u) = map(with_helpers, (a, b, u))
    helpers_a, helpers_b = set(all_a) - set(a), set(all_b) - set(b)
    forward = [*in_a, *in_b, *in_u, *product(all_a + all_b, all_u)]
    return [
        [*shared, *product(helpers_a, "x"), *product("x", all_b)],
        [*forward, *product(all_b, "x"), *product("x", all_a)],
        [*reverse(forward), *product(all_a, ["x", *helpers_b])],
    ]


def ov2diam_dag(first, second):
    return measured(oracle.diameter, _ov2diam_dag_modes(first, second), True)


def ov2diam_dag_arcs(first, second):
    return [arc for arcs in _ov2diam_dag_modes(first, second) for arc in arcs]


def negtri2radius(*weights):
    """Of one triangle with weights from -1 to 1, where a new edge replaces one that exists."""
    edges = {pair: 10 + weight for pair, weight in zip(["ab", "bc", "cd"], weights, strict=True)}
    edges |= dict.fromkeys(["ab", "ac", "ax"], 29)
    return measured(oracle.radius, [[(*pair, weight) for pair, weight in edges.items()]], False)
