"""Ctrl-C, SIGTERM and a closed terminal all unwind the command, and end it within half a second."""

import os
import signal
from contextlib import suppress

from mmgraph._core import signals
from mmgraph.cli.output import complain

# What Python gets to unwind in. The rest of the half second is for the system to free the memory.
_GRACE_SECONDS = 0.25
# Erases a progress bar, and shows the cursor again.
_RESTORE_TERMINAL = "\r\x1b[2K\x1b[?25h"


def catch_signals() -> None:
    """Only the program's entry point calls this. The library leaves signals to its host."""
    set_last_words("")
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # As under nohup, or in the background of a script.
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
            signals.catch(number, _GRACE_SECONDS)


def set_last_words(findings: str) -> None:
    """What to report if the command is stopped in a step that does not unwind in time."""
    message = f"mmgraph: interrupted: {findings}" if findings else "mmgraph: interrupted"
    signals.set_last_words(f"{_RESTORE_TERMINAL * os.isatty(2)}{message}\n".encode())


def exit_if_signalled(error: BaseException | None = None) -> None:
    """Exit with 128 plus the signal's number, without waiting for a full pipe or for threads."""
    if number := signals.received():
        signals.set_last_words(b"")
        with suppress(OSError):
            complain("interrupted", str(error) if isinstance(error, KeyboardInterrupt) else "")
        os._exit(128 + number)
