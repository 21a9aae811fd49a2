"""The paper's methods: their time, their searches and the ratio that they really reach."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import mmgraph
from bench.harness import Table, afresh, agree, apart, megabytes, ratio, seconds, timed
from mmgraph import MultimodeGraph


def two_way(n: int, cycles: bool = False, weighted: bool = False) -> MultimodeGraph:
    """A path and its reverse as two modes, each with 3 n shortcuts, on shuffled vertices.

    With ``cycles``, half of the path's arcs also run backwards.
    """
    rng, columns = np.random.default_rng(0), []
    names, steps = rng.permutation(n), np.arange(n - 1)
    for mode, order in enumerate([names, names[::-1]]):
        starts = rng.integers(n, size=3 * n)
        ends = np.minimum(starts + (n ** rng.random(3 * n)).astype(np.int64), n - 1)
        back = steps[rng.random(n - 1) < 0.5 * cycles]
        tails, heads = (
            np.concatenate([steps, starts, back + 1]),
            np.concatenate([steps + 1, ends, back]),
        )
        columns.append([order[tails], order[heads], np.full(len(tails), mode)])
    tails, heads, modes = np.concatenate(columns, axis=1)
    weights = rng.integers(1, 101, len(tails)) if weighted else None
    return MultimodeGraph.from_edges(tails, heads, modes, weights, True, vertices=range(n))


def broom(n: int, q: int = 300) -> MultimodeGraph:
    """One pair at distance 10 that only the Boolean product sees; all others are within 4.

    Vertex 0 and the q x's and y's are a clique in both modes. Each x leads to an s in the first
    mode, and each y to a t in the second. The remaining vertices are copies of vertex 0.
    """
    x, y, s, t = (1 + part * q + np.arange(q) for part in range(4))
    core, copies = np.triu_indices(2 * q + 1, 1), np.arange(4 * q + 1, n)
    first, second = np.triu_indices(q, 1)
    parts = [(*core, mode, 2) for mode in (0, 1)] + [(0, copies, mode, 0) for mode in (0, 1)]
    parts += [(x, s, 0, 2), (y, t, 1, 2), (s[:1], t[:1], 0, 4)]
    parts += [(side[first], side[second], 0, 4) for side in (s, t)]
    parts.append((np.repeat(s, q)[:-1], np.tile(t, q)[:-1], 1, 4))
    columns = np.concatenate([np.broadcast_arrays(*part) for part in parts], axis=1)
    return MultimodeGraph.from_edges(*columns, vertices=range(n))


GRAPHS: dict[str, Callable[[int], MultimodeGraph]] = {
    **{
        kind: lambda n, kind=kind: mmgraph.generate(kind, n=n, k=2)
        for kind in ("social", "road", "knn", "regular")
    },
    "social, 3 modes": lambda n: mmgraph.generate("social", n=n, k=3),
    "road, 3 modes": lambda n: mmgraph.generate("road", n=n, k=3),
    "ov2diam": lambda n: mmgraph.reduce("ov2diam", n=n // 2, answer="no").graph,
    "broom": broom,
    "two DAGs": two_way,
    "two weighted DAGs": partial(two_way, weighted=True),
    "two chains of cycles": partial(two_way, cycles=True),
}
PROBLEMS = {method.name: method.problem for method in mmgraph.methods()}


def solve(method: str, graph: MultimodeGraph) -> Any:
    if method == "connected":
        return afresh(mmgraph.connected, graph)
    return afresh(getattr(mmgraph, PROBLEMS[method]), graph, method=method)


def scipy_search(graph: MultimodeGraph) -> float:
    """The time of SciPy's cheapest search through the whole first mode."""
    # Imported here, so that the peers do not count towards the memory of the other processes.
    from scipy.sparse import csgraph

    from bench import peers

    matrix = peers.to_scipy(graph)[0]
    source = int(np.random.default_rng(0).permutation(graph.n_vertices)[0])
    if graph.weighted:
        return timed(partial(csgraph.dijkstra, matrix, indices=source), 2)[0]
    return timed(partial(csgraph.breadth_first_order, matrix, source), 2)[0]


def linear() -> None:
    report = Table(
        "The linear methods",
        *("method", "graph", "100,000 vertices", "1,000,000", "growth"),
        *("growth of a SciPy search", "in SciPy searches"),
    )
    plan = {
        "social": ["two-mode-3"],
        "road": ["two-mode-3"],
        "social, 3 modes": ["three-mode-3"],
        "road, 3 modes": ["three-mode-3"],
        "two chains of cycles": ["connected"],
        "two DAGs": ["connected", "dag-2", "dag-n"],
        "two weighted DAGs": ["dag-2", "dag-n"],
    }
    for name, methods in plan.items():
        graphs = [GRAPHS[name](n) for n in (10**5, 10**6)]
        small_unit, unit = map(scipy_search, graphs)
        for method in methods:
            small, large = (
                timed(partial(solve, method, graph), repeats)[0]
                for graph, repeats in zip(graphs, (3, 1), strict=True)
            )
            report.row(
                *(method, name, seconds(small), seconds(large), ratio(large / small)),
                *(ratio(unit / small_unit), f"{large / unit:.1f}"),
            )


def timed_solve(method: str, graph: MultimodeGraph) -> tuple[float, mmgraph.Result]:
    return timed(partial(solve, method, graph), 1)


def obtained() -> None:
    report = Table(
        "What each method obtains, in a process of its own",
        *("method", "graph", "vertices", "time", "searches", "peak memory"),
        *("interval", "upper / lower", "exact answer"),
    )
    undirected = ["two-mode-3", "two-mode-2.5", "two-mode-2", "k-mode-3"]
    plan = [
        *((name, 10**5, undirected) for name in ("social", "road", "knn")),
        # Their exact answers take nearly quadratic time.
        *((name, 20_000, undirected) for name in ("regular", "ov2diam")),
        ("broom", 10**5, undirected[:3]),
        ("social, 3 modes", 10**5, ["three-mode-3", "k-mode-3"]),
        ("two DAGs", 20_000, ["dag-2", "dag-1.5", "directed-n", "dag-n"]),
    ]
    for name, n, methods in plan:
        graph = GRAPHS[name](n)
        exact = {
            problem: getattr(mmgraph, problem)(graph).value for problem in ("diameter", "radius")
        }
        for method in methods:
            (time, found), peak = apart(partial(timed_solve, method, graph))
            truth = exact[found.problem]
            agree(found.lower <= truth <= found.upper, True, f"{method} holds the answer")
            report.row(
                *(method, name, graph.n_vertices, seconds(time), found.searches, megabytes(peak)),
                *(
                    f"{found.lower:,} to {found.upper:,}",
                    f"{found.upper / found.lower:,.2f}",
                    truth,
                ),
            )


def run() -> None:
    linear()
    obtained()
