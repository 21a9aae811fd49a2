"""Small graphs for property tests, each with the oracle's distances beside it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import inf, isclose, sqrt

from hypothesis import strategies as st

import mmgraph
from tests import oracle

WEIGHTS = {
    "unit": st.just(1),
    "small": st.integers(0, 9),
    "large": st.integers(0, 2**40),
    "decimal": st.integers(0, 30).map(lambda tenths: Fraction(tenths, 10)),
    "float": st.integers(0, 30).map(lambda square: Fraction(sqrt(square) / 7)),
}


@dataclass
class Case:
    """Vertex v has the label v, and mode i the name i."""

    n: int
    k: int
    edges: list
    directed: bool = False

    @cached_property
    def graph(self):
        u, v, mode, weight = ([edge[column] for edge in self.edges] for column in range(4))
        weight = [float(w) if isinstance(w, Fraction) else w for w in weight]
        return mmgraph.MultimodeGraph.from_edges(
            u, v, mode, weight, self.directed, vertices=range(self.n), modes=range(self.k)
        )

    @cached_property
    def distances(self):
        return oracle.distances(self.n, self.edges, self.directed)

    @cached_property
    def mode_distances(self):
        found = oracle.mode_distances(self.n, self.edges, self.directed)
        return [found.get(mode) or oracle.distances(self.n, []) for mode in range(self.k)]


@st.composite
def cases(draw, modes=(1, 4), directed=None, weights=tuple(WEIGHTS), max_vertices=12):
    """Modes are sparse, or hold a spanning path or cycle; loops and parallel edges occur."""
    n, k = draw(st.integers(1, max_vertices)), draw(st.integers(*modes))
    weight, vertex = WEIGHTS[draw(st.sampled_from(weights))], st.integers(0, n - 1)
    edges = []
    for mode in range(k):
        pairs = draw(st.lists(st.tuples(vertex, vertex), max_size=2 * n))
        if shape := draw(st.sampled_from(["", "path", "cycle"])):
            order = draw(st.permutations(range(n)))
            pairs += zip(order, order[1:] + order[: shape == "cycle"], strict=False)
        edges += [(u, v, mode, draw(weight)) for u, v in pairs]
    return Case(n, k, edges, draw(st.booleans()) if directed is None else directed)


def same(found, truth):
    """Equal; exactly for integers, and to rounding otherwise."""
    if isinstance(truth, int) or truth == inf:
        return found == truth
    return isclose(found, truth, rel_tol=1e-9)


def at_most(smaller, larger):
    return smaller <= larger or same(smaller, larger)


def check_result(case, result, finite=False, factor=None):
    """The interval holds the oracle's answer, is as narrow as promised, and has a true witness."""
    matrix = case.distances
    truth = getattr(oracle, result.problem)(matrix, finite)
    assert at_most(result.lower, truth)
    assert at_most(truth, result.upper)
    assert result.exact == (result.lower == result.upper)
    if factor is not None:
        assert at_most(result.upper, Fraction(factor) * result.lower)
    u, v = result.witness
    assert same(result.value, matrix[u][v])
    if result.problem == "diameter":
        assert result.value == result.lower
    else:
        assert result.value == result.upper
        assert same(result.value, oracle.eccentricities(matrix, finite)[u])
        assert u in oracle.competitors(matrix, finite)
    if u != v and result.value != inf:
        assert (result.route[0], result.route[-1]) == (u, v)
        assert same(result.value, route_length(case, result.route, result.mode))


def route_length(case, route, mode):
    """The length of a walk along edges of one mode; fails if a step has no edge."""
    return sum(
        min(
            w
            for u, v, m, w in case.edges
            if m == mode and ((u, v) == step or (not case.directed and (v, u) == step))
        )
        for step in pairwise(route)
    )
