"""Runs batches on a Dask cluster, as ``Pool`` runs them on threads.

A graph travels as a worker plugin. The scheduler hands it once to each worker, also to one that
joins or restarts later, so losing a worker loses only the tasks that it was running.

Any request to a scheduler can hang. So one thread makes the requests, in order, and another keeps
asking for signs of life, while the calling thread stays free for the time limit and Ctrl-C.
"""

import math
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeAlias, TypeVar

import cloudpickle
import distributed
import numpy as np
from distributed.protocol.pickle import dumps
from numpy.typing import NDArray

from mmgraph.errors import ClusterError, RequestError, notify
from mmgraph.machine.threads import POLL_SECONDS, Job
from mmgraph.search import resident
from mmgraph.search.meter import OutOfTime
from mmgraph.storage.arrays import Ids

Answer = TypeVar("Answer")
#: Picklable. Makes one thread's worker from a cancel flag and its share of the memory.
Maker: TypeAlias = Callable[[NDArray[np.uint8], int], Any]

_CONNECT_SECONDS = 4
_WATCH_SECONDS = 0.25
# How long the cluster may have no worker, or its scheduler be silent, before the user is told.
_NOTE_SECONDS = 2
_SILENT_SECONDS = 60
# What a run that was cut short waits for the cleaning up, which goes on without it.
_HURRIED_SECONDS = 0.1
# A task costs the scheduler milliseconds, so it holds a few batches while plenty of tasks remain.
_MOST_BATCHES, _TASKS_PER_THREAD, _QUEUED_PER_THREAD = 16, 24, 3
# An adaptive cluster grows by the tasks that it sees waiting.
_LEAST_QUEUED = 8

cloudpickle.register_pickle_by_value(resident)


class Cluster:
    """``scheduler`` is an address, or a ``Client``, which stays open."""

    def __init__(
        self, scheduler: Any, poll: Callable[[], None], time_limit: float | None = None
    ) -> None:
        self._own = isinstance(scheduler, str)
        if not self._own and not isinstance(scheduler, distributed.Client):
            raise RequestError(
                f"the scheduler cannot be a {type(scheduler).__name__}. "
                "Pass its address, or a distributed.Client."
            )
        self._poll = poll
        self._deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
        self._name = f"mmgraph-{uuid.uuid4().hex}"
        self._residents: dict[Maker, str] = {}
        self._futures: deque[Any] = deque()
        self._client: Any = None
        #: The cluster's threads, as last heard.
        self._threads = 0
        self._lost: Exception | None = None
        self._silent_seconds = self._workerless_seconds = 0.0
        self._checked = time.monotonic()
        self._told: set[str] = set()
        self._waiting = False
        self._closed = threading.Event()
        self._requests: SimpleQueue[Job[Any] | None] = SimpleQueue()
        try:
            _start(self._serve)
            # The first use raises it again, where the caller has bounds to give.
            with suppress(OutOfTime):
                self._ask(self._open, scheduler)
        except BaseException:
            self.close()
            raise

    def map(
        self, maker: Maker, job: Callable[[Any, Ids], Answer], batches: Sequence[Ids]
    ) -> Iterator[Answer]:
        """Yield ``job(worker, batch)`` in order, with only a few tasks under way for each thread.

        Each distinct ``maker`` is sent once.
        Tasks are submitted even if there is no worker, since that is what starts one.
        """
        if maker not in self._residents:
            self._residents[maker] = f"{self._name}-{len(self._residents)}"
            self._ask(self._send, maker)
        running: deque[Any] = deque()
        sent = 0
        while running or sent < len(batches):
            threads = max(self._threads, 1)
            size = min(len(batches) // (_TASKS_PER_THREAD * threads) + 1, _MOST_BATCHES)
            queued = max(_QUEUED_PER_THREAD * threads, _LEAST_QUEUED)
            while sent < len(batches) and len(running) < queued:
                parcel = dumps((job, batches[sent : sent + size]))
                running.append(self._ask(self._submit, self._residents[maker], parcel))
                sent += size
            yield from self._result(running.popleft())

    def close(self) -> None:
        hurried = self._waiting or self._futures or self._lost
        patience = 0 if hurried else min(_CONNECT_SECONDS, self._deadline - time.monotonic())
        cleaned = threading.Event()
        self._closed.set()
        for request in (Job(self._clean_up), Job(cleaned.set), None):
            self._requests.put(request)
        cleaned.wait(max(patience, _HURRIED_SECONDS))

    def _result(self, future: Any) -> Any:
        done = threading.Event()
        self._ask(future.add_done_callback, lambda _: done.set())
        while not done.wait(POLL_SECONDS):
            self._keep_waiting()
        answers = self._ask(future.result)
        self._futures.remove(future)
        return answers

    def _ask(self, request: Callable[..., Any], *arguments: Any) -> Any:
        job = Job(partial(_explained, request, *arguments))
        self._requests.put(job)
        self._waiting = True
        answer = job.answer(self._keep_waiting)
        self._waiting = False
        return answer

    def _keep_waiting(self) -> None:
        """Raises if the run should end."""
        self._poll()
        if self._lost:
            raise _failure(self._lost) from self._lost
        # Time spent elsewhere, or suspended, is not held against the cluster.
        before, self._checked = self._checked, time.monotonic()
        waited = min(self._checked - before, 2 * POLL_SECONDS)
        self._silent_seconds += waited
        self._workerless_seconds = 0 if self._threads else self._workerless_seconds + waited
        silent = self._silent_seconds > _NOTE_SECONDS
        # The meter lets the first sweep finish, but here that might never begin.
        stuck = max(self._silent_seconds, self._workerless_seconds) > 4 * _WATCH_SECONDS
        if stuck and self._checked > self._deadline:
            raise OutOfTime
        if self._silent_seconds > _SILENT_SECONDS:
            raise _failure(TimeoutError(f"its scheduler was silent for {_SILENT_SECONDS} seconds"))
        if self._client is None:
            return
        if silent:
            self._tell(f"the Dask scheduler is not answering. Waiting up to {_SILENT_SECONDS} s.")
        elif self._workerless_seconds > _NOTE_SECONDS:
            self._tell(
                "waiting for a Dask worker. An adaptive cluster starts one, which a batch queue "
                "can delay by minutes. Otherwise, start one with: dask worker ADDRESS"
            )

    def _tell(self, message: str) -> None:
        if message not in self._told:
            self._told.add(message)
            notify(message)

    # The rest runs on the other two threads.

    def _serve(self) -> None:
        while request := self._requests.get():
            request.run()

    def _open(self, scheduler: Any) -> None:
        self._client = _connect(scheduler) if self._own else scheduler
        self._count_threads()
        _start(self._watch)
        self._client.register_plugin(resident.Janitor(self._name, self._client.id))

    def _watch(self) -> None:
        try:
            while not self._closed.wait(_WATCH_SECONDS):
                self._count_threads()
        except Exception as error:
            self._lost = error

    def _count_threads(self) -> None:
        if self._client.status != "running":
            raise ConnectionError("the connection to its scheduler was lost")
        self._threads = sum(self._client.nthreads().values())
        self._silent_seconds = 0

    def _send(self, maker: Maker) -> None:
        parcel = dumps(maker)
        plugin = resident.Resident(parcel, resident.installed_version())
        self._client.register_plugin(plugin, name=self._residents[maker])

    def _submit(self, name: str, parcel: bytes) -> Any:
        self._futures.append(self._client.submit(resident.task(name, parcel), pure=False))
        return self._futures[-1]

    def _clean_up(self) -> None:
        if (client := self._client) is None:
            return
        steps = [partial(client.cancel, list(self._futures))] * bool(self._futures)
        steps += [partial(client.unregister_worker_plugin, n) for n in self._residents.values()]
        steps.append(partial(client.unregister_scheduler_plugin, self._name))
        for step in steps:
            # The scheduler may be gone, and then the first error is the one to report.
            with suppress(Exception):
                if client.status == "running":
                    step()
        if self._own:
            client.close()


def _start(work: Callable[[], None]) -> None:
    try:
        threading.Thread(target=work, name="mmgraph-dask", daemon=True).start()
    except RuntimeError as error:
        raise ClusterError(
            "Dask needs threads, and the system allows no more. Leave out --scheduler."
        ) from error


def _connect(address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise ClusterError(
            f"no Dask scheduler answers at {address!r}. Start one with: dask scheduler, "
            "and pass the address that it prints, such as tcp://127.0.0.1:8786."
        ) from error


def _explained(request: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return request(*arguments)
    except ClusterError:
        raise
    except Exception as error:
        raise _failure(error) from error


def _failure(error: Exception) -> ClusterError:
    cause = str(error).partition("\n")[0].rstrip(".") or type(error).__name__
    if cause.startswith(resident.MISMATCH):
        return ClusterError(f"{cause}.")
    if isinstance(error, OSError) and not isinstance(error, TimeoutError):
        cause = "a connection to it was lost"
    return ClusterError(f"the Dask cluster failed: {cause}. Check its logs, and that it runs.")
