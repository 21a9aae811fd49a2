"""Runs batches on a Dask cluster, as ``parallel.py`` runs them on threads.

A layout travels as a worker plugin. The scheduler hands it once to each worker, also to one that
joins or restarts later, so losing a worker loses only the tasks that it was running.
"""

import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeVar

import distributed
import numpy as np
from distributed.protocol.pickle import dumps, loads

from mmgraph.errors import ClusterError, RequestError
from mmgraph.machine.limits import memory_budget
from mmgraph.machine.threads import POLL_SECONDS
from mmgraph.search.worker import Worker
from mmgraph.storage.arrays import Ids
from mmgraph.storage.layout import Layout

Answer = TypeVar("Answer")

_CONNECT_SECONDS = 4
_NO_WORKER_SECONDS = 10
# A task costs the scheduler milliseconds, so it holds a few batches while plenty of tasks remain.
_MOST_BATCHES, _TASKS_PER_THREAD, _QUEUED_PER_THREAD = 16, 24, 3


class _Resident(distributed.WorkerPlugin):  # type: ignore[misc]
    """A layout on one worker process, with scratch space for each of its threads."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout

    def setup(self, worker: Any) -> None:
        self._cancel, self._threads = np.zeros(1, np.uint8), threading.local()
        self._memory = memory_budget(worker.memory_manager.memory_limit) // worker.state.nthreads

    def teardown(self, worker: Any) -> None:
        self._cancel[0] = 1

    def worker(self) -> Worker:
        if not hasattr(self._threads, "own"):
            self._threads.own = Worker(self._layout, self._cancel, self._memory)
        return self._threads.own

    def check(self) -> None:
        """A cancelled kernel leaves a wrong answer, which must not leave a closing worker."""
        if self._cancel[0]:
            raise distributed.Reschedule


@dataclass
class _Task(Generic[Answer]):
    """One object, so that Dask does not look inside its lists for other tasks."""

    name: str
    job: Callable[[Worker, Ids], Answer]
    batches: list[Ids]

    def __reduce__(self) -> tuple[Any, ...]:
        # Sent as buffers of their own, arrays would arrive at addresses that are not aligned.
        return _unpack, (dumps((self.name, self.job, self.batches)),)

    def __call__(self) -> list[Answer]:
        resident = distributed.get_worker().plugins[self.name]
        answers = [self.job(resident.worker(), batch) for batch in self.batches]
        resident.check()
        return answers


def _unpack(fields: bytes) -> _Task[Any]:
    return _Task(*loads(fields))


class Cluster:
    """``scheduler`` is an address, or a ``Client``, which stays open."""

    def __init__(self, scheduler: Any, poll: Callable[[], None]) -> None:
        self._poll = poll
        self._names: dict[Layout, str] = {}
        self._own = isinstance(scheduler, str)
        if not self._own and not isinstance(scheduler, distributed.Client):
            raise RequestError(
                f"the scheduler cannot be a {type(scheduler).__name__}. "
                "Pass its address, or a distributed.Client."
            )
        self._client = _connect(scheduler) if self._own else scheduler

    def close(self) -> None:
        # The scheduler may be gone, and then the first error is the one to report.
        with suppress(Exception):
            if self._client.status == "running":
                for name in self._names.values():
                    self._client.unregister_worker_plugin(name)
        if self._own:
            with suppress(Exception):
                self._client.close()

    def map(
        self, layout: Layout, job: Callable[[Worker, Ids], Answer], batches: list[Ids]
    ) -> Iterator[Answer]:
        """Yield the answers in order, with only a few tasks under way for each thread."""
        threads = self._threads()
        name = self._send(layout)
        size = min(len(batches) // (_TASKS_PER_THREAD * threads) + 1, _MOST_BATCHES)
        futures = (
            self._ask(self._client.submit, _Task(name, job, batches[at : at + size]), pure=False)
            for at in range(0, len(batches), size)
        )
        running = deque(islice(futures, _QUEUED_PER_THREAD * threads))
        while running:
            answers = self._wait(running.popleft())
            running.extend(islice(futures, 1))
            yield from answers

    def _send(self, layout: Layout) -> str:
        if layout not in self._names:
            name = self._names[layout] = f"mmgraph-{uuid.uuid4().hex}"
            self._ask(self._client.register_plugin, _Resident(layout), name=name)
        return self._names[layout]

    def _threads(self) -> int:
        """The cluster's threads, once it has any."""
        deadline = time.monotonic() + _NO_WORKER_SECONDS
        while not (threads := sum(self._ask(self._client.nthreads).values())):
            if time.monotonic() > deadline:
                raise ClusterError(
                    f"the Dask cluster has had no worker for {_NO_WORKER_SECONDS} seconds. "
                    "Start one with: dask worker ADDRESS"
                )
            self._poll()
            time.sleep(POLL_SECONDS)
        return threads

    def _wait(self, future: Any) -> Any:
        done = threading.Event()
        future.add_done_callback(lambda _: done.set())
        next_check = time.monotonic() + _CONNECT_SECONDS
        while not done.wait(POLL_SECONDS):
            self._poll()
            if time.monotonic() > next_check:
                self._threads()
                next_check = time.monotonic() + _CONNECT_SECONDS
        return self._ask(future.result)

    def _ask(self, request: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        try:
            return request(*arguments, **keywords)
        except Exception as error:
            cause = str(error).partition("\n")[0].rstrip(".") or type(error).__name__
            raise ClusterError(
                f"the Dask cluster failed: {cause}. Check that it still runs, and that its "
                "scheduler and workers have this version of mmgraph."
            ) from error


def _connect(address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise ClusterError(
            f"no Dask scheduler answers at {address!r}. Start one with: dask scheduler, "
            "and pass the address that it prints, such as tcp://127.0.0.1:8786."
        ) from error
