"""Runs a process on a pseudo-terminal, as a user at a keyboard would."""

import os
import pty
import re
import select
import signal
import subprocess
import time

_STYLES = r"\x1b\[[0-9;?]*[A-Za-z]"


def heed_ctrl_c():
    """A test run in the background ignores the signal, and its children would inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Terminal:
    """``streams`` names the outputs that go to the terminal; the others are pipes."""

    def __init__(self, command, streams=("stdout", "stderr"), env=os.environ, **options):
        self._screen, device = pty.openpty()
        outputs = {
            name: device if name in streams else subprocess.PIPE for name in ("stdout", "stderr")
        }
        env = {**env, "COLUMNS": "100", "TERM": "xterm"}
        self.process = subprocess.Popen(
            command, stdin=device, env=env, preexec_fn=heed_ctrl_c, **outputs, **options
        )
        os.close(device)
        self._shown = b""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()
        os.close(self._screen)

    @property
    def raw(self):
        return self._shown.decode(errors="replace")

    def read(self, until=None, patience=120):
        """What was shown, without styles: up to a pattern, or until the process ends."""
        deadline = time.monotonic() + patience
        while not (until and re.search(until, self.raw)):
            if not select.select([self._screen], [], [], max(deadline - time.monotonic(), 0))[0]:
                raise TimeoutError(self.raw)
            try:
                chunk = os.read(self._screen, 65536)
            except OSError:  # Linux reports the end of a terminal so
                chunk = b""
            if not chunk:
                self.process.wait()
                break
            self._shown += chunk
        return re.sub(_STYLES, "", self.raw).replace("\r\n", "\n")
