"""Commands as a user types them, and their inputs, for the suites that watch a whole process."""

import os
import shlex
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np

import mmgraph
from bench import graphs

# Ends with its own peak, which getrusage would start from the parent's.
_PROGRAM = """
import sys
from mmgraph.cli import main
try:
    main()
finally:
    sys.stderr.write(open("/proc/self/status").read())
"""


def _cycle(n: int) -> mmgraph.MultimodeGraph:
    return mmgraph.MultimodeGraph.from_edges(np.arange(n), (np.arange(n) + 1) % n)


def _generated(kind: str, n: int, **options: object) -> mmgraph.MultimodeGraph:
    return mmgraph.generate(kind, n=n, k=2, **options)


def _stops(n: int) -> mmgraph.MultimodeGraph:
    """A path with long labels."""
    names = [f"stop {number} on the northern line" for number in range(n)]
    return mmgraph.MultimodeGraph.from_edges(names[:-1], names[1:])


_GRAPHS = {
    "cycle": _cycle,
    "social": partial(_generated, "social"),
    "follows": partial(_generated, "social", directed=True),
    "road": partial(_generated, "road"),
    "stops": _stops,
    "citations": graphs.citations,
    # The matrices of these grow in step with the other inputs.
    "dense": lambda n: graphs.with_weights("social", int(4 * n**0.5)),
}


def prepared(command: str, n: int, folder: Path) -> list[str]:
    """The command's words, once the files that it names are there, with about ``n`` vertices."""
    words = shlex.split(command.format(n=n))
    for word in words:
        stem, path = word.partition(".")[0], folder / word
        if "." not in word or path.exists():
            continue
        if stem == "points":
            np.save(path, np.random.default_rng(0).normal(size=(max(n // 20, 20), 256)))
        elif stem in _GRAPHS:
            mmgraph.write(_GRAPHS[stem](n), path)
    return words


def start(words: list[str], folder: Path) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [sys.executable, "-c", _PROGRAM, *words],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(Path(mmgraph.__file__).parent.parent)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        # A job in the background of a script would inherit deafness to Ctrl-C.
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    )
