"""Two Dask workers against one, each a process with one thread on this machine."""

from functools import partial

import distributed

import mmgraph
from bench.harness import Table, agree, ratio, seconds, timed


def run() -> None:
    report = Table(
        "`stats` on Dask: road, 60,000 vertices, 2 modes", "workers", "time", "against one worker"
    )
    graph, runs = mmgraph.generate("road", n=60_000, k=2), []
    for workers in (1, 2):
        local = distributed.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
        )
        with local, distributed.Client(local) as client:
            # A first small job makes the workers import mmgraph.
            mmgraph.stats(mmgraph.generate("road", n=1000), scheduler=client)
            runs.append(timed(partial(mmgraph.stats, graph, scheduler=client), 1))
        agree(runs[-1][1] == runs[0][1], True, "the same statistics")
        report.row(workers, seconds(runs[-1][0]), ratio(runs[0][0] / runs[-1][0]))
