"""The exact diameter and radius by `bounding`: against igraph, and in searches over seeds."""

import tracemalloc
from functools import partial

import numpy as np

import mmgraph
from bench import peers
from bench.harness import Table, afresh, megabytes, ratio, seconds, timed
from mmgraph.graph import internals

MEASURES = (mmgraph.diameter, mmgraph.radius)


def against_igraph() -> None:
    report = Table(
        "100,000 vertices, seeds 0 to 4 (igraph on seed 0, scaled up from 100 sources)",
        *("graph", "modes", "igraph", "problem", "searches", "slowest seed", "ratio"),
    )
    for kind, k in (("social", 2), ("social", 3), ("road", 2), ("knn", 2)):
        graphs = [mmgraph.generate(kind, n=10**5, k=k, seed=seed) for seed in range(5)]
        peer = peers.igraph_all_eccentricities(graphs[0], 100)
        for measure in MEASURES:
            times, found = zip(
                *(timed(partial(afresh, measure, g), 2) for g in graphs), strict=True
            )
            report.row(
                *(kind, k, seconds(peer), measure.__name__, counts(found)),
                *(seconds(max(times)), ratio(peer / max(times))),
            )


def counts(results: tuple[mmgraph.Result, ...]) -> str:
    return ", ".join(f"{result.searches:,}" for result in results)


def a_million() -> None:
    report = Table(
        "1,000,000 vertices, 2 modes, seeds 0 to 4", "graph", "problem", "searches", "median time"
    )
    for kind in ("social", "road"):
        graphs = (mmgraph.generate(kind, n=10**6, k=2, seed=seed) for seed in range(5))
        runs = [[timed(partial(measure, graph), 1) for measure in MEASURES] for graph in graphs]
        for measure, own in zip(MEASURES, zip(*runs, strict=True), strict=True):
            times, found = zip(*own, strict=True)
            report.row(kind, measure.__name__, counts(found), seconds(float(np.median(times))))


def public_data() -> None:
    report = Table(
        "`diameter --finite` on public data; all sources means one search a vertex and mode",
        *(
            "data",
            "directed",
            "vertices",
            "modes",
            "diameter",
            "searches",
            "of all sources",
            "time",
        ),
    )
    for name in ("Higgs", "Sanremo", "WN18RR"):
        for directed in (False, True):
            if graph := peers.data_set(name, directed):
                time, found = timed(partial(afresh, mmgraph.diameter, graph, finite=True))
                share = found.searches / (graph.n_vertices * graph.n_modes)
                report.row(
                    *(name, "yes" if directed else "no", graph.n_vertices, graph.n_modes),
                    *(found.value, found.searches, f"{share:.3%}", seconds(time)),
                )


def allocated(graph: mmgraph.MultimodeGraph) -> int:
    tracemalloc.start()
    mmgraph.diameter(graph)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return internals(graph).layout.nbytes + peak


def memory() -> None:
    report = Table(
        "Memory of the diameter, 2 modes: the graph and the peak of allocations",
        *("graph", "100,000 vertices", "1,000,000", "growth"),
    )
    for kind in ("social", "road"):
        small, large = (allocated(mmgraph.generate(kind, n=n, k=2)) for n in (10**5, 10**6))
        report.row(kind, megabytes(small), megabytes(large), ratio(large / small))


def run() -> None:
    against_igraph()
    a_million()
    public_data()
    memory()
