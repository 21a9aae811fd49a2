"""Runs the shell examples of a page. ``python -m tests.manual PAGE`` tries whichever ``mmgraph``
is on the path, and needs only the standard library.

In a ``console`` block, each line that starts with ``$`` is followed by its standard output. A
``console tty`` block shows what a terminal would.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.terminal import Terminal

ROOT = Path(__file__).parent.parent


def blocks(page, language):
    return re.findall(rf"^```{language}( tty)?\n(.*?)^```", page.read_text(), re.M | re.S)


def check_commands(page, folder, env):
    """Returns how many commands were run."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    examples = [
        (bool(tty), *re.split(r"(?<!\\)\n", example, maxsplit=1))
        for tty, block in blocks(page, "console")
        for example in re.split(r"^\$ ", block, flags=re.M)[1:]
    ]
    for tty, command, expected in examples:
        shell = ["bash", "-c", command]
        if tty:
            with Terminal(shell, cwd=folder, env=env) as terminal:
                remarks = terminal.read()
            # On a slow machine, a progress bar comes and goes.
            shown = re.sub(".*\u2501.*", "", remarks)
        else:
            done = subprocess.run(
                shell, cwd=folder, env=env, capture_output=True, text=True, input=""
            )
            shown, remarks = done.stdout, done.stderr
            assert not done.returncode or expected, f"{page.name}: {command}\n{remarks}"
        assert _words(shown) == _words(expected), f"{page.name}: {command}\n{shown}{remarks}"
    return len(examples)


def _words(text):
    return [line.split() for line in text.splitlines() if line.strip()]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        count = check_commands(Path(sys.argv[1]), Path(scratch), os.environ)
    print(f"{count} examples ran on {shutil.which('mmgraph')}")
    sys.exit(not count)
