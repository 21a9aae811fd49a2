"""How soon a command ends after Ctrl-C or SIGTERM, at moments from its reading to its long work."""

import signal
import subprocess
import tempfile
import time
from itertools import cycle
from pathlib import Path

from bench.commands import prepared, start
from bench.harness import Table, seconds

VERTICES = 300_000
MOMENTS = (0.2, 0.6, 1.8)
COMMANDS = [
    "diameter --method all-sources road.txt",
    "diameter --finite citations.txt",
    "diameter --method reduction road.txt",
    "radius --method all-sources follows.txt",
    "eccentricity cycle.txt",
    "periphery --changes 1 road.txt",
    "connected --list --min-distance citations.txt",
    "stats social.parquet",
    "stats road.txt",
    "stats --changes 1 road.txt",
    "closeness road.txt",
    "closeness --top 10 social.txt",
    "changes social.txt",
    "apsp road.txt -o out.parquet",
    "apsp --method minplus dense.txt -o out.csv.gz",
    "apsp --method zwick dense.txt -o out.npy",
    "convert social.txt -o out.txt.xz",
    "generate road --n {n}0 -o out.txt",
    "reduce ov2diam --n {n} -o out.txt.gz",
    "knn points.npy -o out.txt",
]


def run() -> None:
    moments = ", ".join(map(str, MOMENTS))
    report = Table(
        f"From a signal after {moments} s to the end of the process: {VERTICES:,} vertices",
        *("command", "signals", "longest wait"),
    )
    signals = cycle([signal.SIGINT, signal.SIGTERM])
    cases = [(command, VERTICES) for command in COMMANDS]
    with tempfile.TemporaryDirectory() as name:
        for command, n in [*cases, ("diameter --method all-sources cycle.txt", 1_000_000)]:
            (folder := Path(name, str(n))).mkdir(exist_ok=True)
            words = prepared(command, n, folder)
            tried = (_wait(words, folder, moment, next(signals)) for moment in MOMENTS)
            waits = [wait for wait in tried if wait is not None]
            title = f"`{' '.join(words)}`" + f", {n:,} vertices" * (n != VERTICES)
            report.row(title, len(waits), seconds(max(waits)) if waits else "")


def _wait(words: list[str], folder: Path, moment: float, number: int) -> float | None:
    """None if the command was done by then."""
    before = set(folder.iterdir())
    with start(words, folder) as process:
        try:
            errors = process.communicate(timeout=moment)[1]
        except subprocess.TimeoutExpired:
            sent = time.perf_counter()
            process.send_signal(number)
            errors = process.communicate()[1]
            wait = time.perf_counter() - sent
    left = set(folder.iterdir()) - before
    if not process.returncode:
        for path in left:
            path.unlink()
        return None
    if process.returncode != 128 + number or left or "Traceback" in errors:
        raise SystemExit(f"{words}: status {process.returncode}, files {left}\n{errors}")
    return wait
