"""The paper's algorithms as it prints them, on the oracle's distances.

A decision returns a pair that it claims to be far apart, or None for "the diameter is below D".
Balls are open, as the paper defines them. An arbitrary vertex is the lowest.
"""

from fractions import Fraction
from itertools import product
from math import ceil, inf

from tests import oracle
from tests.cases import Case

HALF, TWO_FIFTHS = Fraction(1, 2), Fraction(2, 5)


def ball(case, mode, centre, radius):
    return {v for v, d in enumerate(case.mode_distances[mode][centre]) if d < radius}


def far_from(case, vertex, least):
    return next(((vertex, v) for v, d in enumerate(case.distances[vertex]) if d >= least), None)


def factor_three(case):
    red, blue = case.mode_distances
    xs = {v for v in range(case.n) if red[0][v] < blue[0][v]}
    ys = set(range(case.n)) - xs
    y = max(ys, key=lambda v: min(red[x][v] for x in xs))
    x = max(xs, key=lambda v: min(blue[y][v] for y in ys))
    return max(case.distances[x][y], *(red[0][v] for v in xs), *(blue[0][v] for v in ys))


def pair_around(case, x, y, threshold, alpha, mode_of_y2=1):
    """The sets X_1, Y_1, X_2 and Y_2. The prose takes Y_2 in the first mode."""
    small, large = (1 - alpha) * threshold / 2, (1 + alpha) * threshold / 2
    firsts = ball(case, 0, x, small) - ball(case, mode_of_y2, y, large)
    seconds = ball(case, 1, y, small) - ball(case, 0, x, large)
    return (min(firsts), min(seconds)) if firsts and seconds else None


def small_neighbourhoods(case, z, threshold, alpha):
    xs, ys = (ball(case, mode, z, (3 * alpha - 1) * threshold / 2) for mode in (0, 1))
    pairs = (pair_around(case, x, y, threshold, alpha) for x, y in product(xs, ys))
    return far_from(case, z, alpha * threshold) or next(filter(None, pairs), None)


def factor_two(case, threshold, sample):
    """Algorithm 1, with an exact ST-diameter, which can only help it."""
    uncovered = set(range(case.n))
    for x, mode in product(sample, (0, 1)):
        near = ball(case, mode, x, Fraction(threshold, 4))
        beyond = set(range(case.n)) - ball(case, mode, x, Fraction(3 * threshold, 4))
        pairs = [(a, b) for a, b in product(near, beyond) if case.distances[a][b] >= threshold / 2]
        if found := far_from(case, x, threshold / 2) or min(pairs, default=None):
            return found
        uncovered -= near
    return small_neighbourhoods(case, min(uncovered), threshold, HALF) if uncovered else None


def factor_two_and_a_half(case, threshold, sample, midpoint=HALF, keep=HALF, slack=0):
    """Algorithm 2. Its appendix moves the ``midpoint``, and allows a ``slack`` of M."""
    uncovered, least = set(range(case.n)), TWO_FIFTHS * threshold - slack
    for x, mode in product(sample, (0, 1)):
        uncovered -= ball(case, mode, x, Fraction(threshold, 10) + HALF * slack)
        row = case.mode_distances[mode][x]
        ys = [y for y in range(case.n) if abs(row[y] - midpoint * threshold) <= HALF * slack]
        for vertex in [x, *ys[:1]]:
            if found := far_from(case, vertex, least):
                return found
    if uncovered and (found := small_neighbourhoods(case, min(uncovered), threshold, TWO_FIFTHS)):
        return found if case.distances[found[0]][found[1]] >= keep * threshold else None
    return None


def red_against_blue(case, threshold, swapped=True):
    """The step of the three-mode theorem for X and Y. It prints X - X_0 for X - Y_0."""
    third = Fraction(threshold, 3)
    xs = ball(case, 0, 0, third)
    ys = ball(case, 1, 0, third) - xs
    x0 = {y for x in xs for y in ys & ball(case, 0, x, third)}
    y0 = {x for y in ys for x in xs & ball(case, 1, y, third)}
    xs, ys = (xs - x0, ys - y0) if swapped else (xs - y0, ys - x0)
    pairs = [*product([min(xs)], ys), *product(xs, [min(ys)])] if xs and ys else []
    return next(((x, y) for x, y in pairs if case.mode_distances[2][x][y] >= third), None)


def radius(case, threshold, closed=False, used=frozenset(), candidates=None):
    """Algorithm 3: a centre, or None for "the radius is above R". It skips an empty set."""
    candidates = set(range(case.n)) if candidates is None else candidates
    if not candidates:
        return None
    row = case.distances[min(candidates)]
    if max(row) <= 3 * threshold:
        return min(candidates)
    for mode in sorted(set(range(case.k)) - used):
        near = candidates & ball(case, mode, row.index(max(row)), threshold + HALF * closed)
        if (found := radius(case, threshold, closed, used | {mode}, near)) is not None:
            return found
    return None


def components(case, mode):
    """The strong components in a topological order, each with whether it is *finite*."""
    reach = [{v for v, d in enumerate(row) if d < inf} for row in case.mode_distances[mode]]
    found = {}
    for u in sorted(range(case.n), key=lambda u: -len(reach[u])):
        own = frozenset(v for v in reach[u] if u in reach[v])
        found[own] = all(v in reach[u] or u in reach[v] for v in range(case.n))
    return found


def halves(case, mode, pivot, helper):
    """G_A and G_B. ``helper(z, v)`` lists the arcs between the added vertex and a neighbour."""
    row, matrix = min(pivot), case.mode_distances[mode]
    behind = [v for v in range(case.n) if v not in pivot and matrix[v][row] < inf]
    ahead = [v for v in range(case.n) if v not in pivot and matrix[row][v] < inf]
    others = components(case, 1 - mode)
    met = [part for part in others if part & pivot]
    for side, part in ((behind, met[-1]), (ahead, met[0])):
        number = {v: place for place, v in enumerate(side)}
        arcs = [(number[u], number[v], *rest) for u, v, *rest in case.edges if {u, v} <= {*side}]
        links = [arc for v in part & {*side} for arc in helper(len(side), number[v])]
        added = others[part] and (bool(links) or helper is not patched)
        links = [(*arc, 1 - mode, 1) for arc in links if added]
        yield side, Case(len(side) + added, 2, arcs + links, True)


def outwards(z, v):
    return [(z, v)]


def inwards(z, v):
    return [(v, z)]


def both_ways(z, v):
    return [(z, v), (v, z)]


def patched(z, v):
    """Both ways, and no added vertex where it would have no neighbour."""
    return both_ways(z, v)


def may_answer_finite(case, helper, base=1, depth=8):
    """Whether Algorithm 4 answers "finite" for some choice of pivots, within this depth.

    It prints a ``base`` of 0 vertices. Whether a pivot joins both sides is judged by brute force.
    """
    if case.n <= base or not depth:
        return case.n <= base
    parts = [components(case, mode) for mode in (0, 1)]
    if any(a & b and not parts[0][a] and not parts[1][b] for a, b in product(*parts)):
        return False
    for mode, pivot in [(m, part) for m in (0, 1) for part, finite in parts[m].items() if finite]:
        (behind, first), (ahead, second) = halves(case, mode, pivot, helper)
        pairs = [*product(ahead, pivot), *product(pivot, behind)]
        if (
            max(len(behind), len(ahead)) <= 7 * case.n / 8
            and all(case.distances[u][v] < inf for u, v in pairs)
            and all(may_answer_finite(half, helper, base, depth - 1) for half in (first, second))
        ):
            return True
    return False


def within_arcs(case, mode, arcs):
    """The distances over at most so many arcs of a directed mode."""
    matrix = oracle.distances(case.n, [])
    for _ in range(arcs):
        before = [row[:] for row in matrix]
        for (u, v, own, weight), source in product(case.edges, range(case.n)):
            if own == mode:
                matrix[source][v] = min(matrix[source][v], before[source][u] + weight)
    return matrix


def apsp(case, sample):
    """The first round goes through every vertex, and the later ones through ``sample``."""
    found, arcs, through = oracle.distances(case.n, []), 1, range(case.n)
    while arcs < case.n:
        for table in (within_arcs(case, mode, arcs) for mode in range(case.k)):
            for u, s, v in product(range(case.n), through, range(case.n)):
                found[u][v] = min(found[u][v], table[u][s] + table[s][v])
        arcs, through = ceil(1.5 * arcs), sample
    return found


def one_mode(case, for_radius=False, y_both_ways=True):
    """The distances of the ordinary graph, less 2 W."""
    n, hub = case.n, case.n * (case.k + 1)
    link = 2 * (n * max([0, *(edge[3] for edge in case.edges)]) // 2 + 1)
    links = [(copy % n, copy, link) for copy in range(n, hub)]
    links += [(copy, hub, link // 2) for copy in range(n, hub)]
    from_y = [(hub + 1, v, 2 * link) for v in range(n) if for_radius]
    links += from_y + [(v, u, w) for u, v, w in links + from_y * y_both_ways]
    links += [(n * (mode + 1) + u, n * (mode + 1) + v, w) for u, v, mode, w in case.edges]
    matrix = oracle.distances(
        hub + 1 + for_radius, [(u, v, 0, w) for u, v, w in links], case.directed
    )
    return [[d - 2 * link for d in row] for row in matrix]
