"""Small source instances, and their answers straight from the definitions."""

from itertools import product

import numpy as np


def vector_lists(count, ell=2, size=5, dim=4):
    """Of several densities, so that both answers are common for both problems."""
    rng = np.random.default_rng(0)
    for _ in range(count):
        width, density = rng.integers(dim) + 1, 1 - rng.choice([0.4, 0.8, 1.2]) / ell
        heights = rng.integers(size, size=ell) + 1
        yield [(rng.random((height, width)) < density).astype(int).tolist() for height in heights]


def triangle_sides(count):
    """Edges may be absent or parallel."""
    rng = np.random.default_rng(0)
    for _ in range(count):
        n, limit = rng.integers(1, 5), rng.choice([0, 1, 5, 10**12])
        heights = rng.integers([1, 0, 0], 15)
        yield [rng.integers([0, 0, -limit], [n, n, limit + 1], (h, 3)).tolist() for h in heights]


def meet(vectors):
    return any(map(all, zip(*vectors, strict=True)))


def solutions(problem, parts):
    """Every witness, in order."""
    parts = [part.tolist() if hasattr(part, "tolist") else part for part in parts]
    if problem == "triangle":
        return sorted({corners for corners, weight in triangles(parts) if weight < 0})
    chosen = parts if problem == "ov" else parts[:-1]
    found = []
    for places in product(*(range(len(part)) for part in chosen)):
        vectors = [part[place] for part, place in zip(chosen, places, strict=True)]
        hits = problem == "hs" and all(meet([*vectors, other]) for other in parts[-1])
        if hits or (problem == "ov" and not meet(vectors)):
            found.append(places)
    return found


def triangles(sides):
    return [
        ((p, q, r), x + y + z)
        for (p, q, x), (q2, r, y) in product(*sides[:2])
        if q == q2
        for r2, p2, z in sides[2]
        if (r, p) == (r2, p2)
    ]
