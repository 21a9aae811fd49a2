"""Graphs for the benchmarks that ``mmgraph.generate`` does not make."""

import numpy as np

import mmgraph
from mmgraph.graph import internals


def _graph(tails, heads, modes, weights, n, directed=False) -> mmgraph.MultimodeGraph:
    return mmgraph.MultimodeGraph.from_edges(
        tails, heads, modes, weights, directed, vertices=range(n)
    )


def with_weights(kind: str, n: int, k: int = 2) -> mmgraph.MultimodeGraph:
    """A generated graph with weights from 1 to 99."""
    tails, heads, modes, _ = internals(mmgraph.generate(kind, n=n, k=k)).layout.edges()
    return _graph(tails, heads, modes, np.random.default_rng(0).integers(1, 100, len(tails)), n)


def grid(side: int, k: int = 2) -> mmgraph.MultimodeGraph:
    """Each mode has its own weights, from 10 to 99."""
    cells = np.arange(side * side).reshape(side, side)
    tails = np.concatenate([cells[:-1].ravel(), cells[:, :-1].ravel()])
    heads = np.concatenate([cells[1:].ravel(), cells[:, 1:].ravel()])
    weights = np.random.default_rng(0).integers(10, 100, k * len(tails))
    modes = np.repeat(np.arange(k), len(tails))
    return _graph(np.tile(tails, k), np.tile(heads, k), modes, weights, side * side)


def citations(n: int, k: int = 2) -> mmgraph.MultimodeGraph:
    """In each mode, each vertex cites six earlier ones, at weights from 1 to 99."""
    rng = np.random.default_rng(0)
    tails = np.tile(np.repeat(np.arange(1, n), 6), k)
    modes = np.repeat(np.arange(k), len(tails) // k)
    return _graph(tails, rng.integers(0, tails), modes, rng.integers(1, 100, len(tails)), n, True)


def complete(n: int, k: int = 2) -> mmgraph.MultimodeGraph:
    """With weights from 1 to 99."""
    tails, heads = (np.tile(ends, k) for ends in np.triu_indices(n, 1))
    modes = np.repeat(np.arange(k), len(tails) // k)
    return _graph(tails, heads, modes, np.random.default_rng(0).integers(1, 100, len(tails)), n)
