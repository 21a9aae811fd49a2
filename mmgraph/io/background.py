"""Keeps Ctrl-C alive during one long call into a library."""

from collections.abc import Callable
from threading import Thread
from typing import TypeVar

from mmgraph.machine.threads import POLL_SECONDS

Answer = TypeVar("Answer")


def in_background(call: Callable[[], Answer]) -> Answer:
    """The call must release the GIL. It cannot be stopped, so after Ctrl-C it is left to finish."""
    answers: list[Answer] = []
    failures: list[BaseException] = []

    def run() -> None:
        try:
            answers.append(call())
        except BaseException as error:
            failures.append(error)

    thread = Thread(target=run, daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(POLL_SECONDS)
    if failures:
        raise failures[0]
    return answers[0]
