"""Runs single-threaded kernels side by side, while the calling thread stays free for Ctrl-C."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Self, TypeVar

import numpy as np

from mmgraph.errors import RequestError

if TYPE_CHECKING:
    from concurrent.futures import Future, ThreadPoolExecutor

Task = TypeVar("Task")
Answer = TypeVar("Answer")

POLL_SECONDS = 0.05
_MAX_THREADS = 1024


def thread_count(threads: int | None) -> int:
    """The threads to use: as asked, or one for each core that this process may run on."""
    if threads is None:
        affinity = getattr(os, "sched_getaffinity", None)
        return len(affinity(0)) if affinity else os.cpu_count() or 1
    if not isinstance(threads, int | np.integer) or not 1 <= threads <= _MAX_THREADS:
        raise RequestError(
            f"--threads must be a whole number from 1 to {_MAX_THREADS}, not {threads!r}."
        )
    return int(threads)


class Pool:
    """Threads that start on first use. Leaving the ``with`` block cancels what still runs.

    ``poll`` is called on the waiting thread many times a second, and may raise to stop the work.
    """

    def __init__(self, threads: int | None, poll: Callable[[], None] = lambda: None) -> None:
        self.threads = thread_count(threads)
        #: Long kernels watch this byte, and return early, with no answer, once it is set.
        self.cancel = np.zeros(1, np.uint8)
        self._poll = poll
        self._executor: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel[0] = 1
        if self._executor is not None:
            self._executor.shutdown(cancel_futures=True)

    def map(
        self, function: Callable[[Task], Answer], tasks: Iterable[Task], *, small: bool = False
    ) -> Iterator[Answer]:
        """Yield the answers in task order, with only a few tasks under way at a time.

        ``small`` work runs on the calling thread, where a hand-over would cost more than it saves.
        """
        if small:
            for task in tasks:
                self._poll()
                yield function(task)
            return
        executor = self._started()
        futures = (executor.submit(function, task) for task in tasks)
        running = deque(islice(futures, 2 * self.threads))
        try:
            while running:
                answer = self._wait(running.popleft())
                running.extend(islice(futures, 1))
                yield answer
        finally:
            for future in running:
                future.cancel()

    def run(
        self, function: Callable[[Task], object], tasks: Iterable[Task], *, small: bool = False
    ) -> None:
        """Like ``map``, for tasks that write their answers in place."""
        deque(self.map(function, tasks, small=small), maxlen=0)

    def _started(self) -> "ThreadPoolExecutor":
        # Imported late: small inputs never need it, and it slows start-up.
        from concurrent.futures import ThreadPoolExecutor

        if self._executor is None:
            self._executor = ThreadPoolExecutor(self.threads, "mmgraph")
        return self._executor

    def _wait(self, future: "Future[Answer]") -> Answer:
        while True:
            self._poll()
            try:
                return future.result(POLL_SECONDS)
            except TimeoutError:
                if future.done():
                    return future.result()
