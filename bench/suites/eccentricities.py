"""All eccentricities: against an earlier release, and against sweeping every source."""

from functools import partial

import mmgraph
from bench.harness import Table, agree, ratio, seconds, timed
from bench.variants import Comparison


def against_all_sources() -> None:
    report = Table(
        "All eccentricities of road, 100,000 vertices, 2 modes",
        *("method", "threads", "searches", "time", "against all sources"),
    )
    graph = mmgraph.generate("road", n=10**5, k=2)
    plain, expected = timed(partial(mmgraph.eccentricity_bounds, graph, graph.labels, threads=2), 1)
    report.row("all sources, in lanes", 2, expected.searches, seconds(plain), "")
    for threads in (1, 2):
        ours, found = timed(partial(mmgraph.eccentricity_bounds, graph, threads=threads), 1)
        agree(found.lower, expected.lower, "eccentricities")
        report.row("default", threads, found.searches, seconds(ours), ratio(plain / ours))


def run() -> None:
    report = Comparison("All eccentricities, with `--finite`", limit=16)
    for variant in ("as it is", "arcs reversed", "2 modes, each with 75% of the arcs"):
        report.of_data_set("NDwww", variant, "eccentricities")
    against_all_sources()
