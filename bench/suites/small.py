"""Work where lanes gain little or nothing, beside an earlier release."""

import os

import numpy as np

import mmgraph
from bench import graphs, peers
from bench.harness import Table, seconds
from bench.turns import with_earlier
from mmgraph.graph import internals

GRAPHS = {
    "road, 30": lambda: mmgraph.generate("road", n=30, k=2),
    "road, 200": lambda: mmgraph.generate("road", n=200, k=2),
    "social, 300": lambda: mmgraph.generate("social", n=300, k=2),
    "regular, 3,000": lambda: mmgraph.generate("regular", n=3000, k=2),
    "complete, 400, weighted": lambda: graphs.complete(400),
    "OpenFlights": lambda: peers.data_set("OpenFlights", directed=True),
}
WORK = {
    "stats": ("stats",),
    "closeness": ("closeness",),
    "apsp": ("apsp",),
    "one source": ("distances", 0),
    "20 sources": ("eccentricities", range(20)),
}


def run() -> None:
    if not (folder := os.environ.get("MMGRAPH_EARLIER")):
        print("<!-- no earlier release; point MMGRAPH_EARLIER at a built one -->")
        return
    report = Table(
        "Small work: the time, and its multiple of the earlier release's", "graph", *WORK
    )
    with with_earlier(folder) as turns:
        for name, make in GRAPHS.items():
            if (graph := make()) is not None:
                columns = internals(graph).layout.edges()
                edges = dict(zip(("u", "v", "mode", "weight"), columns, strict=True))
                turns.load(
                    edges | {"directed": graph.directed, "vertices": np.arange(graph.n_vertices)}
                )
                times = [turns.best_times(*call) for call in WORK.values()]
                report.row(name, *(f"{seconds(now)}, {now / then:.2f}x" for now, then in times))
