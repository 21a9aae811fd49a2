"""Journeys that change mode, beside the paper's distance and beside SciPy on a layered graph."""

from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import mmgraph
from bench import peers
from bench.harness import Table, afresh, agree, apart, megabytes, ratio, seconds, timed
from mmgraph.graph import internals

LIMITS = (1, 2, "any", 1_000_000)
#: Half an edge of the social graph, and a few of the road graph.
COSTS = {"social": 0.5, "road": 300}
SAMPLE = 200


def extremes() -> None:
    report = Table(
        "Exact answers on 100,000 vertices and 3 modes: the time, and its multiple with changes",
        *("graph", "measure", "no change", *(f"{limit}" for limit in LIMITS)),
    )
    for kind, cost in COSTS.items():
        graph = mmgraph.generate(kind, n=100_000, k=3)
        for measure in (mmgraph.diameter, mmgraph.radius):
            plain, _ = timed(partial(afresh, measure, graph))
            times = [
                timed(partial(changing, measure, graph, limit, cost), 2)[0] for limit in LIMITS
            ]
            report.row(kind, measure.__name__, seconds(plain), *(ratio(t / plain) for t in times))


def changing(measure, graph: mmgraph.MultimodeGraph, limit: int | str, cost: float) -> None:
    agree(measure(graph.with_changes(limit, cost)).exact, True, "exact")


def road_diameter(limit: int | str) -> None:
    changing(mmgraph.diameter, mmgraph.generate("road", n=100_000, k=3), limit, COSTS["road"])


def memory() -> None:
    report = Table("The road graph's diameter", "changes", "peak memory")
    for limit in (2, 1000, 90_000, "any"):
        report.row(limit, megabytes(apart(partial(road_diameter, limit))[1]))


def layered(graph: mmgraph.MultimodeGraph, changes: int) -> sparse.csr_array:
    """Layers of vertices, with the slots of all modes between them. The last holds the answers."""
    layout, n = internals(graph).stored.layout, graph.n_vertices
    tails, (_, heads, weights), at = layout.forward.tails(), layout.forward, layout.slot_vertex
    weights = np.ones(len(heads)) if weights is None else weights
    on_foot = np.isin(layout.slot_modes, [graph.modes.index(name) for name in graph.walk])
    walks, slots, size = on_foot[tails], np.flatnonzero(~on_foot), n + layout.slots
    parts = []
    for layer in size * np.arange(changes + 2):
        parts.append((layer + at[tails[walks]], layer + at[heads[walks]], weights[walks]))
        if layer <= size * changes:
            parts += [
                (layer + n + tails[~walks], layer + n + heads[~walks], weights[~walks]),
                (layer + at[slots], layer + n + slots, 0),
                (layer + n + slots, layer + size + at[slots], 0),
                (layer + np.arange(n), layer + size + np.arange(n), 0),
            ]
    columns = zip(*(np.broadcast_arrays(*part) for part in parts), strict=True)
    rows, ends, lengths = map(np.concatenate, columns)
    total = size * (changes + 1) + n
    return sparse.csr_array((lengths.astype(np.float64), (rows, ends)), (total, total))


def statistics() -> None:
    report = Table(
        f"`stats --changes 2` (SciPy on the layered graph, scaled up from {SAMPLE} sources)",
        *("graph", "joined pairs", "mmgraph", "SciPy", "ratio"),
    )
    for name in ("Porto Alegre", "OpenFlights"):
        if (graph := peers.data_set(name, directed=True)) is None:
            continue
        ours, found = timed(lambda graph=graph: mmgraph.stats(graph.with_changes(2)))
        n = graph.n_vertices
        sources = np.linspace(0, n - 1, SAMPLE).astype(int)
        theirs, rows = timed(partial(csgraph.dijkstra, layered(graph, 2), indices=sources), 1)
        agree(mmgraph.apsp(graph.with_changes(2))[sources], rows[:, -n:], name)
        theirs *= n / SAMPLE
        report.row(
            name, found.connected_pairs, seconds(ours), seconds(theirs), ratio(theirs / ours)
        )


def run() -> None:
    extremes()
    memory()
    statistics()
