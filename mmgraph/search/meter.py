"""Counts searches, keeps the deadline and reports progress."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mmgraph.machine.threads import POLL_SECONDS
from mmgraph.results import Progress

# An answer that has no witness yet may overrun its limit by this much to get one.
_GRACE_SECONDS = 1.0


class OutOfTime(Exception):
    """The time limit has passed. Measures catch this, and return the bounds so far."""


class Meter:
    def __init__(
        self, time_limit: float | None, progress: Callable[[Progress], None] | None
    ) -> None:
        self.searches = 0
        #: The methods that did work, in order and once each.
        self.ran: dict[str, None] = {}
        self.has_witness: Callable[[], bool] = lambda: True
        self._progress = progress
        self._done, self._total = 0, 0
        self._whole: tuple[Callable[[], int], int] | None = None
        self._deadline = time.monotonic() + (
            math.inf if time_limit is None else min(time_limit, 1e300)
        )
        self._next_report = 0.0

    def credit(self, method: str) -> None:
        self.ran[method] = None

    def measure_by(self, done: Callable[[], int], total: int) -> None:
        """Report this count of the whole work from now on, in place of that of each stage."""
        self._whole = done, total

    @contextmanager
    def stage(self, total: int) -> Iterator[None]:
        """A stretch of work whose size is known."""
        outer = self._done, self._total
        self._done, self._total = 0, total
        try:
            self.poll()
            yield
        finally:
            self._done, self._total = outer

    def advance(self, amount: int) -> None:
        self._done += amount
        self.poll()

    def poll(self) -> None:
        """Report progress and keep the deadline. Loops that do not search call this themselves."""
        now = time.monotonic()
        # The first sweep always finishes.
        if self.searches and now > self._deadline + (0 if self.has_witness() else _GRACE_SECONDS):
            raise OutOfTime
        if self._progress and now >= self._next_report:
            self._next_report = now + POLL_SECONDS
            done, total = self._done, self._total
            if self._whole:
                done, total = self._whole[0](), self._whole[1]
                # The count takes a pass over the graph, which must stay a small part of the work.
                self._next_report += 20 * (time.monotonic() - now)
            self._progress(Progress(done=done, total=total or None, searches=self.searches))
