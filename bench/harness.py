"""Timing, answer checks and table printing for the suites."""

import multiprocessing
import os
import platform
import re
import time
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any

from mmgraph._core import simd
from mmgraph.graph import internals

_PACKAGES = ("numpy", "scipy", "igraph", "networkit", "polars", "tropical-gemm", "distributed")


def timed(work: Callable[[], Any], repeats: int = 3) -> tuple[float, Any]:
    """The best time of a few runs, since noise only ever adds, and the last run's answer."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def in_turns(*works: Callable[[], Any], repeats: int = 9) -> list[tuple[float, Any]]:
    """Like ``timed`` for each, but alternating, so that a noisy stretch hits all alike."""
    rounds = [[timed(work, 1) for work in works] for _ in range(repeats)]
    return [min(runs, key=lambda run: run[0]) for runs in zip(*rounds, strict=True)]


def apart(work: Callable[[], Any], limit: float | None = None) -> tuple[Any, int]:
    """The answer of picklable work in a process of its own, and that process's peak bytes."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(_with_peak, (work,)).get(limit)
        except multiprocessing.TimeoutError:
            raise TimeoutError from None


def _with_peak(work: Callable[[], Any]) -> tuple[Any, int]:
    answer = work()
    # Unlike getrusage, this does not start from the parent's peak.
    return answer, 1024 * int(
        re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    )


def afresh(measure: Callable[..., Any], graph: Any, **request: Any) -> Any:
    """Run a measure without what the graph remembers from the run before."""
    for remembered in ("component_labels", "two_way"):
        vars(internals(graph).layout).pop(remembered, None)
    return measure(graph, **request)


def agree(ours: Any, theirs: Any, what: str) -> None:
    """A ratio means nothing unless both sides gave the same answer."""
    import numpy as np

    if not np.array_equal(ours, theirs):
        raise SystemExit(f"{what}: mmgraph gave {ours}, and the peer {theirs}")


def seconds(duration: float) -> str:
    return f"{duration * 1000:.3g} ms" if duration < 1 else f"{duration:,.{1 + (duration < 10)}f} s"


def megabytes(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"


def ratio(value: float) -> str:
    return f"{value:,.0f}x" if value >= 100 else f"{value:.3g}x"


class Table:
    """Prints a Markdown table, a row at a time."""

    def __init__(self, title: str, *header: str) -> None:
        print(f"\n### {title}\n")
        self.row(*header)
        self.row(*["---"] * len(header))

    def row(self, *cells: object) -> None:
        texts = (f"{cell:,}" if type(cell) is int else str(cell) for cell in cells)
        print("|", " | ".join(texts), "|", flush=True)


def describe_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in _PACKAGES)
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"{simd.available()[simd.level()]}; Python {platform.python_version()}, {versions}"
    )
