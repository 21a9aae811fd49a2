"""Random multimode graphs for benchmarks, each kind with a different geometry."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from mmgraph._core.instances import forest, kdtree
from mmgraph.graph import MultimodeGraph
from mmgraph.instances.arguments import choose, seeded, whole
from mmgraph.machine.limits import MAX_MODES, MAX_VERTICES, memory_budget, require_memory
from mmgraph.machine.threads import Pool
from mmgraph.storage.arrays import Ids, Lengths, Mask, Offsets, as_ids, distinct
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import Weights

Points: TypeAlias = NDArray[np.float64]

_NEIGHBORS = 6
_SIDE_ROAD_SHARE = 0.15
_LEAF_POINTS = 12
_QUERIES_PER_TASK = 20_000
_SCRATCH_BYTES_PER_VERTEX = 300


class _Mode(NamedTuple):
    tails: Ids
    heads: Ids
    weights: Lengths | None = None
    #: The edges of a spanning tree. They run both ways in a directed graph.
    tree: Mask | None = None


def generate(
    kind: str,
    *,
    n: int,
    k: int = 2,
    seed: int = 0,
    directed: bool = False,
    threads: int | None = None,
    max_memory: int | str | None = None,
) -> MultimodeGraph:
    """A random graph with the vertices 0..n-1 and the modes 1..k.

    - ``"social"``: heavy-tailed degrees, with hubs that the modes partly share.
    - ``"road"``: short weighted edges between shared points in a square.
    - ``"knn"``: each point's 6 nearest neighbours, in a different projection for each mode.
    - ``"regular"``: the union of 3 random permutations, where all vertices look alike.

    Every mode of a social or road graph is connected, and strongly so if it is directed.

    >>> graph = generate("road", n=100, k=3)
    >>> graph.n_vertices, graph.modes, graph.weighted
    (100, (1, 2, 3), True)
    """
    table = generate_table(
        kind, n=n, k=k, seed=seed, directed=directed, threads=threads, max_memory=max_memory
    )
    return MultimodeGraph(table, threads, max_memory)


def generate_table(
    kind: str,
    *,
    n: int,
    k: int = 2,
    seed: int = 0,
    directed: bool = False,
    threads: int | None = None,
    max_memory: int | str | None = None,
) -> EdgeTable:
    draw, rows_per_vertex = choose("kind of graph", kind, _KINDS)
    n, k = whole("n", n, 1, MAX_VERTICES), whole("k", k, 1, MAX_MODES)
    rows = rows_per_vertex * n * k
    require_memory(
        graph_bytes(n, rows, kind == "road") + _SCRATCH_BYTES_PER_VERTEX * n,
        memory_budget(max_memory),
        f"a {kind} graph of {n:,} vertices and up to {rows:,} edges",
    )
    with Pool(threads) as pool:
        stream = draw(n, seeded(seed), pool)
        modes = [_with_returns(next(stream)) if directed else next(stream) for _ in range(k)]
    tails, heads, weights, _ = zip(*modes, strict=True)
    return EdgeTable(
        range(n),
        range(1, k + 1),
        np.concatenate(tails),
        np.concatenate(heads),
        np.repeat(np.arange(k, dtype=np.int32), list(map(len, tails))),
        None if weights[0] is None else Weights(np.concatenate(weights)),
        bool(directed),
    )


def _with_returns(mode: _Mode) -> _Mode:
    tails, heads, weights, tree = mode
    if tree is None:
        return mode
    return _Mode(
        np.concatenate([tails, heads[tree]]),
        np.concatenate([heads, tails[tree]]),
        None if weights is None else np.concatenate([weights, weights[tree]]),
    )


def _social(n: int, rng: Generator, pool: Pool) -> Iterator[_Mode]:
    """Each vertex joins an earlier one drawn by appeal; 3n more edges draw both ends so."""
    vertices = np.arange(n, dtype=np.int32)
    fame = (vertices + 10.0) ** -0.7
    while True:
        appeal = fame * rng.lognormal(size=n)
        earlier = np.cumsum(appeal)[:-1]
        # In pieces, so that Ctrl-C gets a turn.
        tickets = np.array_split(earlier * rng.random(n - 1), n // _QUERIES_PER_TASK + 1)
        parents = as_ids(np.concatenate([earlier.searchsorted(piece) for piece in tickets]))
        ends = np.repeat(vertices, rng.multinomial(6 * n, appeal / appeal.sum()))
        rng.shuffle(ends)
        yield _Mode(
            np.concatenate([vertices[1:], ends[: 3 * n]]),
            np.concatenate([parents, ends[3 * n :]]),
            tree=np.arange(4 * n - 1) < n - 1,
        )


def _road(n: int, rng: Generator, pool: Pool) -> Iterator[_Mode]:
    """A light spanning tree of the near pairs, under noise, and a share of the other pairs."""
    points = rng.random((n, 2))
    neighbors, tour = nearest_neighbors(points, _NEIGHBORS, pool)
    tails, heads = _distinct_pairs(neighbors, rng)
    near = len(tails)
    # The near pairs leave a few islands. The shortest steps of a tour of all points bridge them.
    tails, heads = np.concatenate([tails, tour[:-1]]), np.concatenate([heads, tour[1:]])
    plane = points.view(np.complex128).ravel()
    lengths = np.abs(plane[tails] - plane[heads])
    bridges = near + _ascending(lengths[near:])
    while True:
        order = _ascending(lengths[:near] * rng.uniform(0.5, 1.5, near))
        taken = np.zeros(len(tails), np.uint8)
        forest.grow(tails, heads, np.concatenate([order, bridges]), np.full(n, -1, np.int32), taken)
        tree = taken.astype(bool)
        taken[:near] |= rng.random(near) < _SIDE_ROAD_SHARE
        kept = np.flatnonzero(taken)
        u, v = tails[kept], heads[kept]
        slowness = _smooth_field(points, rng)
        # Neighbours lie about 1 / sqrt(n) apart, so a typical weight is near 100 at any size.
        weights = np.ceil(50 * n**0.5 * lengths[kept] * (slowness[u] + slowness[v]))
        yield _Mode(u, v, weights.astype(np.int64), tree[kept])


def _ascending(lengths: Lengths) -> Offsets:
    """An argsort at single precision, several times as fast, whose ties never vary."""
    keys = lengths.astype(np.float32).view(np.int32).astype(np.uint64)
    keys <<= np.uint64(33)
    keys |= np.arange(len(keys), dtype=np.uint64)
    keys.sort()
    return (keys & np.uint64(2**33 - 1)).view(np.int64)


def _distinct_pairs(neighbors: Ids, rng: Generator) -> tuple[Ids, Ids]:
    """Each pair of neighbours once, in a random direction."""
    own = np.arange(len(neighbors), dtype=np.int64)[:, None]
    keys = distinct((np.minimum(own, neighbors) << 32 | np.maximum(own, neighbors)).ravel())
    shift = 32 * rng.integers(2, size=len(keys), dtype=np.int8)
    return as_ids(keys >> shift), as_ids(keys >> (32 - shift))


def _smooth_field(points: Points, rng: Generator) -> Points:
    """A sum of long waves over the unit square, with values between 1/2 and 2."""
    waves = np.zeros(len(points))
    for across, along, phase in rng.uniform(-2 * np.pi, 2 * np.pi, (3, 3)):
        waves += np.sin(across * points[:, 0] + along * points[:, 1] + phase)
    return 2 ** (waves / 3)


def _knn(n: int, rng: Generator, pool: Pool) -> Iterator[_Mode]:
    points = rng.standard_normal((n, 6))
    while True:
        neighbors, _ = nearest_neighbors(points @ rng.standard_normal((6, 4)), _NEIGHBORS, pool)
        yield _Mode(np.repeat(np.arange(n, dtype=np.int32), neighbors.shape[1]), neighbors.ravel())


def _regular(n: int, rng: Generator, pool: Pool) -> Iterator[_Mode]:
    vertices = np.arange(n, dtype=np.int32)
    while True:
        heads = np.concatenate([rng.permutation(vertices) for _ in range(3)])
        yield _Mode(np.tile(vertices, 3), heads)


def nearest_neighbors(points: Points, wanted: int, pool: Pool) -> tuple[Ids, Ids]:
    """Each point's nearest others, and an order of all points whose steps are mostly short.

    For at most 8 dimensions and 16 neighbours.
    """
    n = len(points)
    depth = (n // _LEAF_POINTS).bit_length()
    order = np.arange(n, dtype=np.int32)
    tree = kdtree.Tree(points.copy(), order, np.empty(2**depth, np.int32), np.empty(2**depth))
    for level in range(depth):
        tree.split(level)
    neighbors = np.empty((n, min(wanted, n - 1)), np.int32)

    def search(first: int) -> None:
        tree.nearest(first, min(first + _QUERIES_PER_TASK, n), neighbors)

    if neighbors.size:
        list(pool.map(search, range(0, n, _QUERIES_PER_TASK), small=n <= _QUERIES_PER_TASK))
    return neighbors, order


#: Each kind's endless stream of modes, and the most edges that a mode has for each vertex.
_KINDS: dict[str, tuple[Callable[[int, Generator, Pool], Iterator[_Mode]], int]] = {
    "social": (_social, 5),
    "road": (_road, 3),
    "knn": (_knn, _NEIGHBORS),
    "regular": (_regular, 3),
}
