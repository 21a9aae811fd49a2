"""A real Dask cluster of two worker processes on loopback."""

import json
import os
import signal
import socket

import numpy as np
import pytest

import mmgraph
from mmgraph.search.lanes import hierarchy

distributed = pytest.importorskip("distributed")

from mmgraph.search.cluster import Cluster  # noqa: E402


def start_cluster(workers=2):
    return distributed.LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )


@pytest.fixture(scope="module")
def client():
    with start_cluster() as cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


def resident(dask_worker):
    return [name for name in dask_worker.plugins if name.startswith("mmgraph")]


def tasks_run(dask_worker):
    return dask_worker.state.executed_count


MEASURES = {
    "diameter": lambda g, **more: mmgraph.diameter(g, method="all-sources", **more),
    "radius": lambda g, **more: mmgraph.radius(g, method="all-sources", finite=True, **more),
    "eccentricities": lambda g, **more: mmgraph.eccentricities(g, g.labels, **more).tolist(),
    "stats": mmgraph.stats,
    "sampled stats": lambda g, **more: mmgraph.stats(g, sample=99, **more),
    "journeys": lambda g, **more: mmgraph.stats(g.with_changes(2), **more),
    "closeness": lambda g, **more: mmgraph.closeness(g, **more).tolist(),
    "apsp": lambda g, **more: mmgraph.apsp(g, **more).tobytes(),
}


@pytest.mark.parametrize("kind", ["road", "regular"])
@pytest.mark.parametrize("name", MEASURES)
def test_same_answers_as_the_local_run(client, kind, name):
    graph, reports = mmgraph.generate(kind, n=1100, directed=kind == "road"), []
    before = sum(client.run(tasks_run).values())
    found = MEASURES[name](graph, scheduler=client, progress=reports.append)
    assert found == MEASURES[name](graph)
    assert sum(client.run(tasks_run).values()) > before
    assert reports
    assert not any(client.run(resident).values())


def test_the_command_line_takes_an_address(client, run):
    graph, address = "a b x -1\nb c x 2\n", client.scheduler.address
    remote = run("apsp", "--directed", "--json", "--scheduler", address, stdin=graph)
    assert json.loads(remote.stdout)[1] == {"u": "a", "v": "c", "distance": 1, "mode": "x"}


def test_the_graph_is_sent_once_however_many_stages_there_are(client, spy):
    sent, graph = spy(Cluster, "_send"), mmgraph.generate("regular", n=3000)
    found = mmgraph.eccentricities(graph, scheduler=client)
    assert np.array_equal(found, mmgraph.eccentricities(graph))
    assert len(sent) == 1


def test_a_worker_may_be_killed_half_way(monkeypatch, spy):
    """With weights in lanes, then with changes; each time a worker that holds the graph dies."""
    monkeypatch.setattr("mmgraph.search.meter.POLL_SECONDS", 0)
    road, prepared, victims = mmgraph.generate("road", n=2500), spy(hierarchy, "contract"), []

    def kill(progress):
        if victims and progress.total and progress.done >= progress.total // 3:
            os.kill(victims.pop(), signal.SIGKILL)

    with start_cluster() as cluster, distributed.Client(cluster, set_as_default=False) as client:
        # The same worker would have to restart first, so the second victim is the other.
        workers = list(client.run(os.getpid).values())
        for graph, victim in zip([road, road.with_changes(1)], workers, strict=True):
            victims.append(victim)
            prepared.clear()
            found = mmgraph.stats(graph, scheduler=client, progress=kill)
            assert (victims, bool(prepared)) == ([], True)
            assert found == mmgraph.stats(graph)


def test_a_scheduler_that_is_not_there(run):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        done = run(
            "stats", "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}", stdin="a b\n"
        )
    assert (done.exit_code, done.stdout) == (2, "")
    assert "no Dask scheduler answers" in done.stderr
