"""What runs on a Dask scheduler and its workers.

This code travels by value, and imports mmgraph only once it has compared versions. So a worker
with another mmgraph, or with none, can still say what is wrong, whenever it joins.
"""

import asyncio
import hashlib
import pickle
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import distributed

#: Starts the message of an error that the client shows as it is.
MISMATCH = "the Dask worker at"
# A graph that was on its way when its client died has arrived by then.
_STRAGGLER_SECONDS = 10


def installed_version() -> str:
    """With a digest of the sources, since copies from between two releases share a number."""
    try:
        import mmgraph
    except ImportError:
        return "no mmgraph"
    digest = hashlib.sha256()
    for path in sorted(Path(mmgraph.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return f"mmgraph {mmgraph.__version__} (sources {digest.hexdigest()[:8]})"


class Resident(distributed.WorkerPlugin):  # type: ignore[misc]
    """A graph on one worker process, with scratch space for each of its threads.

    ``parcel`` is a pickled function that makes that space from a cancel flag and a number of bytes.
    """

    def __init__(self, parcel: bytes, version: str) -> None:
        self._parcel, self._version = parcel, version
        self._failure: Exception | None = None
        self._cancel: Any = [0]

    def setup(self, worker: Any) -> None:
        parcel, self._parcel = self._parcel, b""
        try:
            self._unpack(parcel, worker)
        except Exception as error:
            # Nobody hears this from a worker that joins late, so its tasks raise it again.
            self._failure = error
            raise

    def _unpack(self, parcel: bytes, worker: Any) -> None:
        if (version := installed_version()) != self._version:
            raise RuntimeError(
                f"{MISMATCH} {worker.address} has {version}, and this is {self._version}. "
                "Install the same on every worker, and restart them."
            )
        import numpy as np

        from mmgraph.machine.limits import memory_budget

        self._make = pickle.loads(parcel)
        self._cancel, self._threads = np.zeros(1, np.uint8), threading.local()
        limit = worker.memory_manager.memory_limit or None
        self._memory = memory_budget(limit) // worker.state.nthreads

    def teardown(self, worker: Any) -> None:
        self._cancel[0] = 1

    def run(self, parcel: bytes) -> list[Any]:
        if self._failure:
            raise self._failure
        if not hasattr(self._threads, "own"):
            self._threads.own = self._make(self._cancel, self._memory)
        job, batches = pickle.loads(parcel)
        answers = [job(self._threads.own, batch) for batch in batches]
        # A cancelled kernel leaves a wrong answer, which must not leave a closing worker.
        if self._cancel[0]:
            raise distributed.Reschedule
        return answers


def task(resident: str, parcel: bytes) -> Callable[[], list[Any]]:
    """``parcel`` is a pickled job and its batches. As buffers, arrays would arrive unaligned."""

    def mmgraph_batches() -> list[Any]:
        plugins = distributed.get_worker().plugins
        if resident not in plugins:
            raise distributed.Reschedule
        return plugins[resident].run(parcel)

    return mmgraph_batches


class Janitor(distributed.SchedulerPlugin):  # type: ignore[misc]
    """Removes the residents whose names start with its own, once their client is gone."""

    def __init__(self, name: str, client: str) -> None:
        self.name, self._client = name, client

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self._client:
            scheduler.remove_plugin(self.name)
            scheduler.loop.add_callback(self._clear, scheduler)

    async def _clear(self, scheduler: Any) -> None:
        for delay in (0, _STRAGGLER_SECONDS):
            await asyncio.sleep(delay)
            for name in [name for name in scheduler.worker_plugins if name.startswith(self.name)]:
                with suppress(ValueError, OSError):
                    await scheduler.unregister_worker_plugin(None, name=name)
