"""Times short work in turns with an earlier release, so that a noisy stretch hits both alike.

That release, in the folder that MMGRAPH_EARLIER names, runs this file as a script.
"""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import mmgraph

_LEAST_TURNS, _MOST_TURNS, _SECONDS = 5, 60, 0.8


class Turns:
    def __init__(self, child: "subprocess.Popen[bytes]") -> None:
        self._child = child

    def load(self, edges: dict[str, Any]) -> None:
        self._graph = mmgraph.MultimodeGraph.from_edges(**edges)
        self._ask(edges)

    def best_times(self, measure: str, *arguments: Any, **keywords: Any) -> tuple[float, float]:
        """Of this release, and of the earlier one."""
        call, times, end = (measure, arguments, keywords), [], time.perf_counter() + _SECONDS
        while len(times) < _LEAST_TURNS or (len(times) < _MOST_TURNS and time.perf_counter() < end):
            times.append((_timed(self._graph, *call), self._ask(call)))
        ours, theirs = map(min, zip(*times, strict=True))
        return ours, theirs

    def _ask(self, request: Any) -> Any:
        pickle.dump(request, self._child.stdin)
        self._child.stdin.flush()
        return pickle.load(self._child.stdout)


@contextmanager
def with_earlier(folder: str) -> Iterator[Turns]:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    settings = os.environ | {"PYTHONPATH": folder}
    with subprocess.Popen([sys.executable, "-P", __file__], env=settings, **pipes) as child:
        yield Turns(child)


def _timed(graph: Any, measure: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> float:
    function, start = getattr(mmgraph, measure), time.perf_counter()
    function(graph, *arguments, **keywords)
    return time.perf_counter() - start


def _serve() -> None:
    graph = None
    while sys.stdin.buffer.peek(1):
        request, answer = pickle.load(sys.stdin.buffer), None
        if isinstance(request, dict):
            graph = mmgraph.MultimodeGraph.from_edges(**request)
        else:
            answer = _timed(graph, *request)
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
