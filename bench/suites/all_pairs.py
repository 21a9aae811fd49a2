"""All pairs, against SciPy on each mode; and the joint product, against one for each mode."""

import tempfile
from functools import partial, reduce
from itertools import product
from pathlib import Path

import numpy as np
from scipy.sparse import csgraph, csr_array

import mmgraph
from bench import peers
from bench.harness import Table, agree, in_turns, ratio, seconds, timed
from mmgraph.cli.pairs import write_matrix
from mmgraph.measures.apsp import blocks
from mmgraph.search.searcher import Settings

SAMPLE = 500
JOINT_VERTICES = 600


def dense(report: Table) -> None:
    weights = np.random.default_rng(0).integers(1, 1000, (2, 2000, 2000))
    graph = mmgraph.MultimodeGraph.from_scipy(list(weights))
    ours, found = timed(partial(mmgraph.apsp, graph))
    matrices = [matrix.toarray() for matrix in peers.to_scipy(graph)]
    theirs, expected = timed(lambda: np.min(list(map(csgraph.floyd_warshall, matrices)), axis=0), 1)
    agree(found, expected, "dense distances")
    title = "complete, 2,000 vertices"
    report.row(title, seconds(ours), "Floyd-Warshall", seconds(theirs), ratio(theirs / ours))


def to_file(graph: mmgraph.MultimodeGraph, path: Path) -> None:
    write_matrix(str(path), graph, blocks(graph, "auto", Settings(), with_modes=False))


def sparse(report: Table, kind: str) -> None:
    graph = mmgraph.generate(kind, n=10_000, k=2)
    sources = np.random.default_rng(0).choice(graph.n_vertices, SAMPLE, replace=False)
    searches = [partial(csgraph.dijkstra, m, indices=sources) for m in peers.to_scipy(graph)]
    sampled, expected = timed(lambda: np.min([search() for search in searches], axis=0), 2)
    with tempfile.TemporaryDirectory() as folder:
        ours, _ = timed(partial(to_file, graph, path := Path(folder, "distances.npy")), 2)
        agree(np.load(path, mmap_mode="r")[sources], expected, f"{kind} distances")
    theirs = sampled * graph.n_vertices / SAMPLE
    title = f"{kind}, 10,000 vertices, to .npy"
    report.row(title, seconds(ours), "Dijkstra", seconds(theirs), ratio(theirs / ours))


def rings(n: int, k: int) -> list[csr_array]:
    """Each mode is a one-way ring in an order of its own, with steps of up to 3 places."""
    rng, matrices = np.random.default_rng(0), []
    for _ in range(k):
        order = rng.permutation(n)
        heads = np.concatenate([np.roll(order, -step) for step in (1, 2, 3)])
        matrices.append(csr_array((rng.integers(1, 9, 3 * n), (np.tile(order, 3), heads)), (n, n)))
    return matrices


def complete(n: int, k: int) -> list[csr_array]:
    return list(map(csr_array, np.random.default_rng(0).integers(1, 1000, (k, n, n))))


def zwick_of_each(graphs: list[mmgraph.MultimodeGraph]) -> np.ndarray:
    return reduce(np.minimum, (mmgraph.apsp(graph, method="zwick") for graph in graphs))


def joint_products() -> None:
    report = Table(
        f"`apsp --method zwick` on {JOINT_VERTICES} vertices",
        *("graph", "modes", "joint", "mode by mode", "ratio", "`minplus`"),
    )
    for family, k in product((complete, rings), (2, 8, 32)):
        matrices = family(JOINT_VERTICES, k)
        graph, *apart = (mmgraph.MultimodeGraph.from_scipy(some) for some in [matrices, *matrices])
        (joint, found), (each, least), (plain, expected) = in_turns(
            partial(mmgraph.apsp, graph, method="zwick"),
            partial(zwick_of_each, apart),
            partial(mmgraph.apsp, graph, method="minplus"),
            repeats=2,
        )
        agree([found, least], [expected, expected], "zwick's distances")
        times = seconds(joint), seconds(each), ratio(each / joint), seconds(plain)
        report.row(family.__name__, k, *times)


def run() -> None:
    report = Table(
        f"`apsp` on 2 modes (Dijkstra scaled up from {SAMPLE} sources, and writing no file)",
        *("graph", "mmgraph", "SciPy's method", "SciPy", "ratio"),
    )
    dense(report)
    for kind in ("social", "road"):
        sparse(report, kind)
    joint_products()
