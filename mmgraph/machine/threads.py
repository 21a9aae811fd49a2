"""Runs single-threaded kernels side by side, while the calling thread stays free for Ctrl-C."""

import os
import resource
import threading
import weakref
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import RequestError
from mmgraph.machine import cgroups
from mmgraph.machine.limits import unused_address_space

if TYPE_CHECKING:
    from queue import SimpleQueue

Task = TypeVar("Task")
Answer = TypeVar("Answer")
#: None tells a thread to end.
_Jobs: TypeAlias = "SimpleQueue[Job[Any] | None]"

POLL_SECONDS = 0.05
_MAX_THREADS = 1024
# Beside its stack, each thread reserves this many addresses for a heap of its own.
_HEAP_BYTES = 64 * 2**20


def thread_count(threads: int | None) -> int:
    """The threads to use: as asked, or one for each core that this process may keep busy."""
    if threads is None:
        affinity = getattr(os, "sched_getaffinity", None)
        cores = len(affinity(0)) if affinity else os.cpu_count() or 1
        return min(cores, cgroups.cpu_quota() or cores, _MAX_THREADS)
    if not isinstance(threads, int | np.integer) or not 1 <= threads <= _MAX_THREADS:
        raise RequestError(
            f"--threads must be a whole number from 1 to {_MAX_THREADS}, not {threads!r}."
        )
    return int(threads)


class Job(Generic[Answer]):
    """Work that one thread runs, and another waits for."""

    def __init__(self, work: Callable[[], Answer]) -> None:
        self._work: Callable[[], Answer] | None = work
        self._answer: Answer
        self._errors: list[BaseException] = []
        self._unfinished = threading.Lock()
        self._unfinished.acquire()

    def run(self) -> None:
        work, self._work = self._work, None
        try:
            if work is not None:
                self._answer = work()
        except BaseException as error:
            self._errors.append(error)
        self._unfinished.release()

    def withdraw(self) -> None:
        """If it has not started, it never will."""
        self._work = None

    def answer(self, poll: Callable[[], None]) -> Answer:
        """Wait once, calling ``poll`` many times a second."""
        poll()
        while not self._unfinished.acquire(timeout=POLL_SECONDS):
            poll()
        if self._errors:
            raise self._errors.pop()
        return self._answer


class Pool:
    """Threads that start on first use. Leaving the ``with`` block cancels what still runs.

    ``poll`` is called on the waiting thread many times a second, and may raise to stop the work.
    Where the system allows fewer threads than were asked for, or none, the work is still done.
    """

    def __init__(self, threads: int | None, poll: Callable[[], None] = lambda: None) -> None:
        self.threads = thread_count(threads)
        #: Long kernels watch this byte, and return early, with no answer, once it is set.
        self.cancel = np.zeros(1, np.uint8)
        self._poll = poll
        self._crew: _Crew | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel[0] = 1
        if self._crew is not None:
            self._dismiss()

    def map(
        self, function: Callable[[Task], Answer], tasks: Iterable[Task], *, small: bool = False
    ) -> Iterator[Answer]:
        """Yield the answers in task order, with only a few tasks under way at a time.

        ``small`` work runs on the calling thread, where a hand-over would cost more than it saves.
        """
        if small or not (crew := self._started()).threads:
            for task in tasks:
                self._poll()
                yield function(task)
            return
        jobs = (Job(partial(function, task)) for task in tasks)
        running: deque[Job[Answer]] = deque()

        def hand_over(most: int) -> None:
            for job in islice(jobs, most):
                running.append(job)
                crew.jobs.put(job)
                crew.grow(len(running))

        try:
            hand_over(2 * self.threads)
            while running:
                answer = running[0].answer(self._poll)
                running.popleft()
                hand_over(1)
                yield answer
        finally:
            for job in running:
                job.withdraw()

    def run(
        self, function: Callable[[Task], object], tasks: Iterable[Task], *, small: bool = False
    ) -> None:
        """Like ``map``, for tasks that write their answers in place."""
        deque(self.map(function, tasks, small=small), maxlen=0)

    def _started(self) -> "_Crew":
        if self._crew is None:
            self._crew = _Crew(self.threads, self.cancel)
            # A pool inside a generator may be dropped, or outlive the program, without its exit.
            self._dismiss = weakref.finalize(self, self._crew.dismiss)
            self._crew.grow(1)
        elif not self._dismiss.alive:
            raise RuntimeError("the pool was used after its with block")
        return self._crew


class _Crew:
    """Unlike the standard executor, it carries on when the system refuses it a thread."""

    def __init__(self, most: int, cancel: NDArray[np.uint8]) -> None:
        from queue import SimpleQueue

        self.jobs: _Jobs = SimpleQueue()
        self.threads: list[threading.Thread] = []
        self._most = min(most, _threads_that_fit())
        self._cancel = cancel

    def grow(self, wanted: int) -> None:
        while len(self.threads) < min(wanted, self._most):
            thread = threading.Thread(target=self._serve, name="mmgraph", daemon=True)
            # Listed first, so that Ctrl-C cannot leave a thread that nobody dismisses.
            self.threads.append(thread)
            try:
                thread.start()
            except (RuntimeError, MemoryError):
                self.threads.pop()
                self._most = len(self.threads)

    def dismiss(self) -> None:
        self._cancel[0], self._most = 1, 0
        for _ in self.threads:
            self.jobs.put(None)
        for thread in self.threads:
            if thread.is_alive() and thread is not threading.current_thread():
                thread.join()

    def _serve(self) -> None:
        while job := self.jobs.get():
            if self._most:
                job.run()
            # An idle thread must not keep its last answer alive.
            del job


def _threads_that_fit() -> int:
    """Under ``ulimit -v``, threads leave three quarters of the addresses to the work."""
    if (unused := unused_address_space()) is None:
        return _MAX_THREADS
    stack, _ = resource.getrlimit(resource.RLIMIT_STACK)
    return max(unused // 4 // (_HEAP_BYTES + max(stack, 0)), 1)
