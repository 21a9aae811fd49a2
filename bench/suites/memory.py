"""Each command's real peak against ``--max-memory``, beyond what it takes on a tiny input.

That base holds the interpreter and the libraries. Commands that would run for long are ended after
a few seconds.
"""

import os
import re
import tempfile
import time
from pathlib import Path

from bench.commands import prepared, start
from bench.harness import Table

TINY = 40
#: Vertices, the limit in MiB, and the seconds of processor time after which a command is ended.
CASES = [(100_000, 24, 2), (100_000, 64, 2), (1_000_000, 300, 6)]
COMMANDS = [
    "diameter road.txt",
    "diameter --finite follows.txt",
    "eccentricity cycle.txt",
    "distance --from 0 --json cycle.txt",
    "stats social.txt",
    "stats --changes 1 road.txt",
    "closeness road.txt",
    "apsp road.txt -o out.parquet",
    "apsp --method minplus dense.txt",
    "convert road.txt -o out.csv",
    "generate social --n {n}",
    "knn points.npy",
]


def run() -> None:
    report = Table(
        "Peak memory beyond the interpreter's own, as a share of `--max-memory`",
        "command",
        *(f"{n:,} vertices, {limit}M" for n, limit, _ in CASES),
    )
    with tempfile.TemporaryDirectory() as name:
        for command in COMMANDS:
            base, _ = _peak(command, TINY, Path(name), 1024, 60)
            cells = []
            for n, limit, patience in CASES:
                # Some libraries take a second to load.
                patience += 2 * ("knn" in command or "parquet" in command)
                peak, refused = _peak(command, n, Path(name), limit, patience)
                cells.append(f"{max(peak - base, 0) / limit:.2f}" + ", refused" * refused)
            report.row(f"`{command.format(n='N')}`", *cells)


def _peak(command: str, n: int, root: Path, limit: int, patience: float) -> tuple[float, bool]:
    """In MiB, and whether the command refused the work."""
    (folder := root / str(n)).mkdir(exist_ok=True)
    with start([*prepared(command, n, folder), "--max-memory", f"{limit}M"], folder) as process:
        while process.poll() is None and _processor_seconds(process.pid) < patience:
            time.sleep(0.05)
        text = "" if process.returncode is not None else _report(process.pid, "status")
        process.terminate()
        text += process.communicate()[1]
    refused = "--max-memory" in text and process.returncode == 2
    if process.returncode not in (0, 143, -15) and not refused:
        raise SystemExit(f"{command}: status {process.returncode}\n{text}")
    return int(re.search(r"VmHWM:\s*(\d+)", text)[1]) / 1024, refused


def _processor_seconds(process: int) -> float:
    user, system = _report(process, "stat").rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def _report(process: int, name: str) -> str:
    return Path(f"/proc/{process}/{name}").read_text()
