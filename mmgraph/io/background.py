"""Keeps Ctrl-C alive during one long call into a library."""

from collections.abc import Callable
from threading import Thread
from typing import TypeVar

from mmgraph.machine.threads import Job

Answer = TypeVar("Answer")


def in_background(call: Callable[[], Answer]) -> Answer:
    """The call must release the GIL. It cannot be stopped, so after Ctrl-C it is left to finish."""
    job = Job(call)
    try:
        Thread(target=job.run, daemon=True).start()
    except RuntimeError:
        # The system allows no more threads.
        job.run()
    return job.answer(lambda: None)
