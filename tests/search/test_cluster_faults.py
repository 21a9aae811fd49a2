"""Schedulers and workers that are absent, late, different, frozen or killed; all on loopback."""

import re
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import pytest

import mmgraph
from mmgraph.errors import Notice
from mmgraph.search.meter import OutOfTime

distributed = pytest.importorskip("distributed")

from mmgraph.search.cluster import Cluster  # noqa: E402

# The scheduler and its one worker share a process, which starts much sooner than three.
SERVER = """
import asyncio, distributed
async def serve():
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    async with distributed.Scheduler(port=0, **local) as s:
        async with distributed.Worker(s.address, nthreads=1, **local):
            print(s.address, flush=True)
            await s.finished()
asyncio.run(serve())
"""


@pytest.fixture(scope="module")
def servers():
    started = []
    yield started
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def server(servers):
    """One for all tests, until a test kills it."""
    if not servers or servers[-1].poll() is not None:
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        servers.append(subprocess.Popen([sys.executable, "-c", SERVER], text=True, **pipes))
        servers[-1].address = servers[-1].stdout.readline().strip()
    return servers[-1]


@pytest.fixture
def long_run(server, tmp_path):
    """Starts the command, and returns once its graph is on the worker, or it has ended."""
    mmgraph.write(mmgraph.generate("road", n=60_000), path := tmp_path / "road.txt")
    started = []

    def start(*words):
        command = [sys.executable, "-m", "mmgraph", *words, "--scheduler", server.address, path]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(subprocess.Popen(command, text=True, **pipes))
        with distributed.Client(server.address, set_as_default=False) as client:

            def at_work():
                return any(held(client)[1:]) and any(client.processing().values())

            wait_for(lambda: started[-1].poll() is not None or at_work())
        return started[-1]

    yield start
    server.send_signal(signal.SIGCONT)
    for process in started:
        with process:
            process.kill()


def in_process(workers):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
    )


def held(client):
    """What mmgraph left on the scheduler, and on each worker."""
    kept = client.run_on_scheduler(
        lambda dask_scheduler: [*dask_scheduler.plugins, *dask_scheduler.worker_plugins]
    )
    places = [kept, *client.run(lambda dask_worker: list(dask_worker.plugins)).values()]
    return [[name for name in names if name.startswith("mmgraph")] for names in places]


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_an_adaptive_cluster_with_no_minimum_gets_tasks_first(monkeypatch):
    monkeypatch.setattr("mmgraph.search.cluster._NOTE_SECONDS", 0.4)
    graph = mmgraph.generate("road", n=300)
    with in_process(0) as cluster:
        cluster.adapt(minimum=0, maximum=1, interval="1s")
        with pytest.warns(Notice) as notes:
            found = mmgraph.stats(graph, scheduler=cluster.scheduler_address)
    assert found == mmgraph.stats(graph)
    assert any("waiting for a Dask worker" in str(note.message) for note in notes)


def test_the_time_limit_holds_while_no_worker_comes():
    graph = mmgraph.generate("road", n=300)
    with in_process(0) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        found = mmgraph.diameter(graph, method="all-sources", time_limit=0.3, scheduler=client)
        wait_for(lambda: held(client) == [[]] and not cluster.scheduler.tasks)
    assert found.timed_out
    assert found.lower <= mmgraph.diameter(graph).value <= found.upper


def test_any_maker_of_workers_can_be_resident(server):
    def maker(cancel, memory):
        return 10 if memory and not cancel[0] else 0

    cluster = Cluster(server.address, lambda: None)
    answers = cluster.map(maker, lambda ten, batch: ten * sum(batch), [[1, 2], [3], [4]])
    assert list(answers) == [30, 30, 40]
    cluster.close()


def test_a_worker_with_another_version_is_named_before_any_task(server):
    def rename(version):
        import mmgraph

        mmgraph.__version__ = version

    graph = mmgraph.generate("regular", n=9)
    with distributed.Client(server.address, set_as_default=False) as client:
        count = partial(client.run, lambda dask_worker: dask_worker.state.executed_count)
        before = count()
        client.run(rename, "0.0.7")
        try:
            with pytest.raises(mmgraph.ClusterError, match=r"worker at tcp.* has mmgraph 0\.0\.7"):
                mmgraph.stats(graph, scheduler=client)
        finally:
            client.run(rename, mmgraph.__version__)
        assert count() == before
        wait_for(lambda: not any(held(client)))


@pytest.mark.filterwarnings("ignore::mmgraph.errors.Notice")
def test_a_worker_that_joins_late_is_checked_too(monkeypatch):
    def join(cluster):
        wait_for(lambda: cluster.scheduler.tasks)
        monkeypatch.setitem(sys.modules, "mmgraph", None)
        cluster.scale(1)

    graph, stats = mmgraph.generate("regular", n=9), mmgraph.stats
    with in_process(0) as cluster, pytest.raises(mmgraph.ClusterError, match="has no mmgraph"):
        threading.Thread(target=join, args=[cluster]).start()
        stats(graph, scheduler=cluster.scheduler_address)


@pytest.mark.parametrize(("number", "status"), [(signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_the_graph_leaves_the_cluster_with_its_client(server, long_run, number, status):
    process = long_run("stats")
    process.send_signal(number)
    assert process.wait(30) == status
    with distributed.Client(server.address, set_as_default=False) as client:
        wait_for(lambda: not any(held(client)))


def test_a_scheduler_that_is_frozen_from_the_start(server, monkeypatch):
    monkeypatch.setattr("mmgraph.search.cluster._WATCH_SECONDS", 0.05)
    monkeypatch.setattr("mmgraph.search.cluster._SILENT_SECONDS", 0.5)
    server.send_signal(signal.SIGSTOP)
    try:
        cluster = Cluster(server.address, lambda: None, time_limit=0.1)
        with pytest.raises(OutOfTime):
            next(cluster.map(max, max, [[1]]))
        cluster.close()
        with pytest.raises(mmgraph.ClusterError, match="silent for"):
            Cluster(server.address, lambda: None)
    finally:
        server.send_signal(signal.SIGCONT)


def test_a_frozen_scheduler_does_not_hold_the_run_past_its_limit(server, long_run):
    # On a slow machine, a short limit can pass before the cluster has started the work.
    for limit in (4, 16):
        process = long_run("diameter", "--method", "all-sources", "--time-limit", str(limit))
        if process.poll() is None:
            break
    assert process.poll() is None
    server.send_signal(signal.SIGSTOP)
    value, errors = process.communicate(timeout=limit + 10)
    assert (process.returncode, float(value) > 0) == (3, True)
    assert "out of time" in errors
    assert all(line.startswith("mmgraph: ") for line in errors.splitlines())


def test_a_killed_scheduler_gives_one_message(server, long_run):
    process = long_run("stats")
    server.kill()
    server.wait()
    output, errors = process.communicate(timeout=30)
    assert (process.returncode, output) == (2, "")
    assert re.fullmatch("(mmgraph: note: .*\n)?mmgraph: error: the Dask cluster failed.*\n", errors)
