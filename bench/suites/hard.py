"""Graphs where pruning fails: what the default costs beside sweeping all sources at once."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import mmgraph
from bench.harness import Table, afresh, agree, in_turns, ratio, seconds
from mmgraph import MultimodeGraph

N = 30_000


def nearest_neighbours(points: Any, count: int) -> MultimodeGraph:
    squares = (points**2).sum(axis=1)
    blocks = (squares - 2 * block @ points.T for block in np.array_split(points, 100))
    # Each point is its own nearest, which makes a loop.
    nearest = np.concatenate([np.argpartition(block, count)[:, : count + 1] for block in blocks])
    return MultimodeGraph.from_edges(np.arange(len(points)).repeat(count + 1), nearest.ravel())


def families() -> Iterator[tuple[str, MultimodeGraph]]:
    rng = np.random.default_rng(0)
    yield "random regular, 2 modes", mmgraph.generate("regular", n=20_000, k=2)
    yield "the same, directed", mmgraph.generate("regular", n=20_000, k=2, directed=True)
    ends = rng.integers(N, size=(2, 5 * N))
    yield "Erdos-Renyi, mean degree 10", MultimodeGraph.from_edges(*ends, vertices=range(N))
    points = rng.standard_normal((N, 16), np.float32)
    yield "6 nearest neighbours in 16 dimensions", nearest_neighbours(points, 6)
    tails = np.arange(N).repeat(3)
    heads = np.minimum(tails + rng.integers(1, 100, len(tails)), N - 1)
    yield "deep DAG", MultimodeGraph.from_edges(tails, heads, directed=True)
    weights = rng.integers(1, 100, len(tails))
    yield "deep DAG, weighted", MultimodeGraph.from_edges(tails, heads, None, weights, True)


def run() -> None:
    report = Table(
        "Where pruning fails, with `--finite` (lower is better)",
        *("graph", "vertices", "measure", "searches", "default", "all sources", "ratio"),
    )

    def compare(name: str, graph: MultimodeGraph, measure: Any) -> None:
        every = measure is mmgraph.eccentricity_bounds
        plainly = {"vertices": graph.labels} if every else {"method": "all-sources"}
        works = (partial(afresh, measure, graph, finite=True, **way) for way in ({}, plainly))
        (ours, found), (plain, expected) = in_turns(*works, repeats=3)
        agree(found.lower, expected.lower, name)
        report.row(
            *(name, graph.n_vertices, "eccentricities" if every else measure.__name__),
            *(found.searches, seconds(ours), seconds(plain), ratio(ours / plain)),
        )

    for name, graph in families():
        for measure in (mmgraph.diameter, mmgraph.radius, mmgraph.eccentricity_bounds):
            compare(name, graph, measure)
    for n in (5_000, 10_000, 20_000):
        hard = mmgraph.reduce("ov2diam", n=n, answer="no")
        compare(f"`ov2diam --answer no --n {n}`", hard.graph, mmgraph.diameter)
    hard = mmgraph.reduce("hs2radius", n=20_000, answer="no")
    compare("`hs2radius --answer no --n 20000`", hard.graph, mmgraph.radius)
