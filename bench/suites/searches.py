"""The traversal kernels against SciPy, igraph and NetworKit."""

from functools import partial

import networkit
import numpy as np
from scipy.sparse import csgraph

import mmgraph
from bench import peers
from bench.harness import Table, agree, in_turns, ratio, seconds, timed
from mmgraph.graph import internals
from mmgraph.search.searcher import Searcher, Settings

SOURCES = (123_456, 654_321, 999_999)


def networkit_search(graph: networkit.Graph, source: int) -> networkit.distance.SSSP:
    kind = networkit.distance.Dijkstra if graph.isWeighted() else networkit.distance.BFS
    return kind(graph, source, storePaths=False).run()


def one_search(report: Table, kind: str) -> None:
    graph = mmgraph.generate(kind, n=10**6, k=1)
    (matrix,), (other,) = peers.to_scipy(graph), peers.to_igraph(graph)
    (third,) = peers.to_networkit(graph)
    weights = "weight" if graph.weighted else None
    # Each peer runs its cheapest call that makes a whole search, whatever that call returns.
    scipy_search = csgraph.dijkstra if weights else csgraph.breadth_first_order
    with Searcher(internals(graph).layout, Settings(threads=1)) as search:
        calls = {
            "mmgraph": lambda source: search.sweep(source).distances,
            "SciPy": lambda source: scipy_search(
                matrix, directed=True, **{"indices" if weights else "i_start": source}
            ),
            "igraph": lambda source: other.eccentricity(source, weights=weights),
            "NetworKit": partial(networkit_search, third),
        }
        ours, *theirs = (
            np.mean([timed(partial(call, source))[0] for source in SOURCES])
            for call in calls.values()
        )
        found = calls["mmgraph"](SOURCES[0])
    agree(found, csgraph.dijkstra(matrix, indices=SOURCES[0]), f"{kind} distances")
    agree(found, calls["NetworKit"](SOURCES[0]).getDistances(), f"{kind} distances")
    agree(found.max(), calls["igraph"](SOURCES[0]), f"{kind} eccentricity")
    name = f"{'Dijkstra' if weights else 'BFS'} on {kind}"
    report.row(name, seconds(ours), *map(seconds, theirs), ratio(min(theirs) / ours))


def single_searches() -> None:
    report = Table(
        "One search on 1,000,000 vertices, one thread",
        *("search", "mmgraph", "SciPy", "igraph", "NetworKit", "against the fastest"),
    )
    for kind in ("social", "road"):
        one_search(report, kind)


def all_sources() -> None:
    report = Table(
        "`all-sources` on regular, 20,000 vertices, 2 modes (igraph scaled up from 500 sources)",
        *("threads", "mmgraph", "igraph", "ratio", "against one thread"),
    )
    graph = mmgraph.generate("regular", n=20_000, k=2)
    peer = peers.igraph_all_eccentricities(graph, 500)
    works = (partial(mmgraph.diameter, graph, method="all-sources", threads=n) for n in (1, 2))
    times = [time for time, _ in in_turns(*works)]
    for threads, time in enumerate(times, 1):
        report.row(
            threads, seconds(time), seconds(peer), ratio(peer / time), ratio(times[0] / time)
        )


def statistics() -> None:
    if (graph := peers.data_set("Higgs")) is None:
        return
    report = Table(
        "`stats` on Higgs (igraph's eccentricities, scaled up from 500 sources)",
        *("joined pairs", "mmgraph", "igraph", "ratio"),
    )
    ours, found = timed(partial(mmgraph.stats, graph), repeats=2)
    peer = peers.igraph_all_eccentricities(graph, 500)
    report.row(found.connected_pairs, seconds(ours), seconds(peer), ratio(peer / ours))


def run() -> None:
    single_searches()
    all_sources()
    statistics()
