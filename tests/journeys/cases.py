"""Small graphs with rules for changing mode, and a check that a journey is real."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import inf, sqrt

from hypothesis import strategies as st

from tests import oracle
from tests.cases import WEIGHTS, Case, at_most, route_length, same

COSTS = [0, 0, 1, 3, 1000, Fraction(1, 2), Fraction(1, 40), Fraction(sqrt(2))]


@dataclass
class JourneyCase(Case):
    changes: int | str = 0
    cost: Fraction | int = 0
    walk: tuple = ()

    @cached_property
    def graph(self):
        plain = Case(self.n, self.k, self.edges, self.directed).graph
        cost = float(self.cost) if isinstance(self.cost, Fraction) else self.cost
        return plain.with_changes(self.changes, cost, self.walk)

    def under(self, changes):
        return oracle.journeys(self.n, self.edges, self.directed, changes, self.cost, self.walk)

    @cached_property
    def distances(self):
        return self._found[0]

    @cached_property
    def fewest_changes(self):
        return self._found[1]

    @cached_property
    def exact(self):
        """Whether ties are decided without rounding."""
        numbers = [self.cost, *(edge[3] for edge in self.edges)]
        return all(Fraction(number).denominator <= 40 for number in numbers)

    @cached_property
    def _found(self):
        return self.under(self.changes)


@st.composite
def journey_cases(draw, max_vertices=12):
    """Modes are short lines, so that journeys need many of them."""
    n, k = draw(st.integers(1, max_vertices)), draw(st.integers(1, 7))
    weight, vertex = WEIGHTS[draw(st.sampled_from(list(WEIGHTS)))], st.integers(0, n - 1)
    edges = []
    for mode in range(k):
        for line in draw(st.lists(st.lists(vertex, min_size=2, max_size=6), max_size=2)):
            edges += [(u, v, mode, draw(weight)) for u, v in pairwise(line)]
    if draw(st.booleans()):
        edges += [(v, (v + 1) % n, v % k, draw(weight)) for v in range(n)]
    walk = tuple(draw(st.sets(st.integers(0, k - 1), max_size=2))) * draw(st.booleans())
    changes = draw(st.sampled_from([1, 1, 2, 3, 4, 5, 7, 10**6, "any"] + [0] * 3 * bool(walk)))
    return JourneyCase(
        n, k, edges, draw(st.booleans()), changes, draw(st.sampled_from(COSTS)), walk
    )


def check_journey(case, found, u, v, changes=None):
    """It is made of the graph's edges, adds up, and keeps to the limit."""
    if found.value == inf or u == v:
        assert (found.legs, found.mode) == ((), None)
        assert found.changes == (0 if u == v else None)
        return
    assert (found.route[0], found.route[-1]) == (u, v)
    assert found.route == (u, *(stop for leg in found.legs for stop in leg.route[1:]))
    assert all(one.route[-1] == other.route[0] for one, other in pairwise(found.legs))
    total = 0
    for leg in found.legs:
        length = route_length(case, leg.route, leg.mode)
        assert len(leg.route) > 1
        assert abs(leg.length - length) <= 1e-9 * found.value
        assert leg.walk == (leg.mode in case.walk)
        total += length
    assert found.changes == max(sum(not leg.walk for leg in found.legs) - 1, 0)
    assert same(float(found.value), Fraction(total + found.changes * case.cost))
    assert found.mode == (found.legs[0].mode if len(found.legs) == 1 else None)
    fewest = case.fewest_changes[u][v] if changes is None else changes
    assert found.changes == fewest if case.exact else at_most(found.changes, fewest)
