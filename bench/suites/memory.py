"""Each command's real peak against ``--max-memory``, beyond what it takes on a tiny input.

That base holds the interpreter and the libraries. Commands that would run for long are ended once
their batches are under way.
"""

import re
import subprocess
import tempfile
from pathlib import Path

from bench.commands import prepared, start
from bench.harness import Table

TINY = 40
#: Vertices, the limit in MiB, and the seconds after which a command is ended.
CASES = [(100_000, 32, 0.8), (100_000, 80, 0.8), (1_000_000, 320, 2.5), (1_000_000, 800, 2.5)]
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
                patience += 2 * command.startswith("knn")
                peak, refused = _peak(command, n, Path(name), limit, patience)
                cells.append(f"{max(peak - base, 0) / limit:.2f}" + ", refused" * refused)
            report.row(f"`{command.format(n='N')}`", *cells)


def _peak(command: str, n: int, root: Path, limit: int, patience: float) -> tuple[float, bool]:
    """In MiB, and whether the command refused the work."""
    (folder := root / str(n)).mkdir(exist_ok=True)
    with start([*prepared(command, n, folder), "--max-memory", f"{limit}M"], folder) as process:
        try:
            text = process.communicate(timeout=patience)[1]
        except subprocess.TimeoutExpired:
            text = Path(f"/proc/{process.pid}/status").read_text()
            process.terminate()
            text += process.communicate()[1]
    refused = "--max-memory" in text and process.returncode == 2
    if process.returncode not in (0, 143, -15) and not refused:
        raise SystemExit(f"{command}: status {process.returncode}\n{text}")
    return int(re.search(r"VmHWM:\s*(\d+)", text)[1]) / 1024, refused
