"""Times a measure in an earlier release: a built checkout, in the folder MMGRAPH_EARLIER names.

That release runs this file as a script, so it uses only the public interface.
"""

import os
import pickle
import signal
import subprocess
import sys
import time
from typing import Any, NamedTuple

import mmgraph


class Run(NamedTuple):
    seconds: float
    #: A number or an array; None if the run was stopped.
    value: Any = None
    searches: int | None = None


def run_earlier(edges: dict[str, Any], measure: str, limit: int) -> Run | None:
    """``measure(from_edges(**edges), finite=True)``, for ``limit`` seconds; or no release."""
    if not (folder := os.environ.get("MMGRAPH_EARLIER")):
        return None
    child = subprocess.run(
        [sys.executable, "-P", __file__],
        input=pickle.dumps((edges, measure, limit)),
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": folder},
        check=False,
    )
    if child.returncode == -signal.SIGALRM:
        return Run(limit)
    child.check_returncode()
    return Run(*pickle.loads(child.stdout))


def _serve() -> None:
    edges, name, limit = pickle.load(sys.stdin.buffer)
    graph, measure = mmgraph.MultimodeGraph.from_edges(**edges), getattr(mmgraph, name)
    signal.alarm(limit)
    start = time.perf_counter()
    found = measure(graph, finite=True)
    duration = time.perf_counter() - start
    signal.alarm(0)
    answer = (found.value, found.searches) if isinstance(found, mmgraph.Result) else (found,)
    pickle.dump((duration, *answer), sys.stdout.buffer)


if __name__ == "__main__":
    _serve()
