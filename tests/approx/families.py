"""Graphs that get past the early exits of the approximations. Vertex numbers matter."""

from itertools import accumulate, combinations, pairwise, product

from tests.cases import Case


def parse(text, directed=False, n=None, k=2):
    """Edges `u v mode [weight]`, separated by commas, with modes from 1."""
    rows = [[*map(eval_number, row.split()), 1][:4] for row in text.split(",") if row]
    edges = [(u, v, mode - 1, weight) for u, v, mode, weight in rows]
    n = n or 1 + max(max(edge[:2]) for edge in edges)
    return Case(n, k, edges, directed)


def eval_number(word):
    return float(word) if "." in word else int(word)


def clique(vertices, mode, weight=1):
    return [(u, v, mode, weight) for u, v in combinations(vertices, 2)]


def all_but_last(left, right, mode, weight=1):
    return [(u, v, mode, weight) for u, v in product(left, right)][:-1]


def needle(q):
    """One pair at distance 3, among vertices of eccentricity 1."""
    a, b = range(q), range(q, 2 * q)
    return Case(2 * q, 2, clique(a, 0) + clique(b, 0) + all_but_last(a, b, 1))


def hubs(q):
    """Two centres cover everything, and only the ST call sees the pair at 30."""
    a, b = range(q), range(q, 2 * q)
    stars = [(side[0], v, 0, 1) for side in (a, b) for v in side[1:]]
    return Case(2 * q, 2, [*stars, (0, q, 0, 30), *all_but_last(a, b, 1, 10)])


def broom(q, core, handle):
    """Only the product sees the far pair."""
    x, y, s, t = (range(1 + part * q, 1 + (part + 1) * q) for part in range(4))
    edges = [edge for mode in (0, 1) for edge in clique(range(2 * q + 1), mode, core)]
    edges += [(u, v, 0, handle) for u, v in zip(x, s, strict=True)]
    edges += [(u, v, 1, handle) for u, v in zip(y, t, strict=True)]
    edges += [*clique(s, 0, 4), *clique(t, 0, 4), (s[0], t[0], 0, 4), *all_but_last(s, t, 1, 4)]
    return Case(4 * q + 1, 2, edges)


def crossed_paths(depth, rim, crowd):
    """Every eccentricity is at most ``depth``, but six searches prove only three times that.

    Each mode is a path from vertex 0, whose middle stop is the whole of the other's path. Vertex 0
    has ``rim`` more neighbours, and there is a crowd of twins at each end of the first path.
    """
    starts = list(accumulate([1, 2 * depth - 1, 2 * depth - 1, rim, crowd, crowd]))
    red, blue, around, near, far = (list(range(*ends)) for ends in pairwise(starts))
    edges = [(v, *end, 1) for v in around for end in [(0, 0), (red[0], 0), (blue[-2], 1)]]
    edges += [(v, red[-2], 0, 1) for v in far]
    for mode, (path, middle) in enumerate([(red, blue), (blue, red + far)]):
        before, after = [0, *path[: depth - 1]], path[depth - 1 :]
        pairs = [*pairwise(before), *pairwise(after), *product(middle, [before[-1], after[0]])]
        edges += [(*pair, mode, 1) for pair in [*pairs, *product(near, path[:1])]]
    return Case(starts[-1], 2, edges)


def hidden_pair(depth):
    """One pair is at three times ``depth``, and six searches see no distance above ``depth``.

    The vertices are points, which a mode joins if they differ by at most 1 in its coordinate.
    Vertex 1 is a decoy for the end at (0, 3 depth).
    """
    bend, end = 2 * depth, 3 * depth
    points = [(depth, depth), (bend, end), (end, 0)]
    points += [(p, end if p < bend else bend) for p in range(end)] + [(bend, q) for q in range(end)]
    edges = [
        (u, v, mode, 1)
        for (u, v), mode in product(combinations(range(len(points)), 2), (0, 1))
        if abs(points[u][mode] - points[v][mode]) <= 1
    ]
    return Case(len(points), 2, edges)


def midpoint(q):
    n = 10 * q + 2
    path = [(u, v, 0, 1) for u, v in pairwise(range(n))]
    return Case(n, 2, path + [(0, v, 1, 1) for v in range(2, n)])


def green(q, tight=False):
    a, b = range(1, q + 1), range(q + 1, 2 * q + 1)
    if tight:
        return Case(2 * q + 1, 3, clique([0, *a], 0) + clique([0, *b], 1) + all_but_last(a, b, 2))
    edges = [(0, v, 0, 1) for v in a] + [(0, v, 1, 1) for v in b]
    edges += [(u, v, 2, 1) for u, v in pairwise(a)] + [(1, v, 2, 1) for v in b]
    return Case(2 * q + 1, 3, edges)


def ladder(k):
    """Only the last vertex has a finite eccentricity, and it takes every mode to find it."""
    x = {j: k + j - 1 for j in range(1, k)}
    edges = [(x[j], i, i, 1) for j in x for i in range(j + 1)]
    return Case(2 * k - 1, k, edges + [(x[k - 1], x[j], 0, 1) for j in range(1, k - 1)])


def boundary(q):
    edges = clique(range(q), 0) + clique(range(q), 1)
    return Case(q + 2, 2, edges + [(v, q + mode, mode, 1) for v in range(q) for mode in (0, 1)])


def shuffled(case, rng, weight=None):
    """The same graph on other vertex numbers; ``weight`` maps each weight to a new one."""
    name = rng.sample(range(case.n), case.n)
    edges = [(name[u], name[v], m, weight(w) if weight else w) for u, v, m, w in case.edges]
    rng.shuffle(edges)
    return Case(case.n, case.k, edges, case.directed)


def staircase(n, rng):
    """Two directed modes that join every pair, each with about n / 2 strong components."""
    cuts = [(rng.random() < 0.5, rng.random() < 0.5) for _ in range(n - 1)]
    edges = _stairs(list(range(n)), cuts, 0, rng)
    edges += _stairs(list(range(n))[::-1], [cut[::-1] for cut in cuts[::-1]], 1, rng)
    return Case(n, 2, edges, True)


def _stairs(row, cuts, mode, rng):
    blocks, others = [[row[0]]], [{0}]
    other = 0
    for vertex, (own_cut, other_cut) in zip(row[1:], cuts, strict=True):
        other += other_cut
        if own_cut:
            blocks.append([])
            others.append(set())
        blocks[-1].append(vertex)
        others[-1].add(other)
    layers = []
    for place, inside in enumerate(others):
        if not (place and len(inside) == 1 and inside == others[place - 1]):
            layers.append([])
        layers[-1].append(place)
    inner = [
        (rng.choice(layer[:place]), block)
        for layer in layers
        for place, block in enumerate(layer)
        if place and rng.random() < 0.5
    ]
    no_sinks, no_sources = {tail for tail, _ in inner}, {head for _, head in inner}
    links = inner + [
        (sink, source)
        for before, after in pairwise(layers)
        for sink, source in product(set(before) - no_sinks, set(after) - no_sources)
    ]
    arcs = [(rng.choice(blocks[tail]), rng.choice(blocks[head])) for tail, head in links]
    arcs += [pair for block in blocks for pair in pairwise([*block, block[0]])]
    return [(u, v, mode, 1) for u, v in arcs if u != v]


def spine(n, rng):
    """Two DAGs around a red path and its blue reverse, which usually hold a centre."""
    q = rng.randint(1, max(n // 2, 1))
    edges = [edge for u in range(q - 1) for edge in ((u, u + 1, 0, 1), (u + 1, u, 1, 1))]
    for v in range(q, n):
        last_red = rng.randint(-1, q - 1)
        first_blue = last_red + rng.choice([1] * n + [2, 3])
        edges += [(c, v, mode, 1) for mode, c in enumerate([last_red, first_blue]) if 0 <= c < q]
    extra = (sorted(rng.sample(range(n), 2)) for _ in range(n // 4))
    return Case(n, 2, edges + [(u, v, 0, 1) for u, v in extra], True)


def two_way_dag(n, rng):
    """A path and its reverse as two modes, with shortcuts that may leave out one window."""
    edges = []
    for mode in (0, 1):
        start = rng.randrange(n)
        window = range(start, start + rng.randint(2, 10))
        band, chance = rng.choice([(n, 2 / n), (rng.randint(2, 8), 0.5), (n, 0.9)])
        arcs = [
            (u, v)
            for u, v in combinations(range(n), 2)
            if v == u + 1
            or (v - u <= band and rng.random() < chance and not (u in window and v in window))
        ]
        edges += [(*arc[:: -1 if mode else 1], mode, 1) for arc in arcs]
    return Case(n, 2, edges, True)


def without_an_arc(case, rng, chance=0.6):
    edges = list(case.edges)
    if edges and rng.random() < chance:
        edges.pop(rng.randrange(len(edges)))
    return Case(case.n, case.k, edges, case.directed)
