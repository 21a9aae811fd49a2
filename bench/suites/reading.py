"""From file to answer: reading alone, a whole process on a large graph, and start-up."""

import json
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import networkit
import polars as pl

import mmgraph
from bench.harness import Table, agree, ratio, seconds, timed
from mmgraph.graph import internals
from mmgraph.io.options import ReadOptions
from mmgraph.io.reading import read_table
from mmgraph.machine.limits import memory_budget
from mmgraph.machine.threads import thread_count

VERTICES = 10**6
# What goes before a vertex's number. Labels of up to eight bytes are their own hash keys.
PREFIXES = {"integers": "", "short text": "v", "long text": "station-"}
FILES = [
    *((suffix, labels) for suffix in ("txt", "parquet") for labels in PREFIXES),
    ("csv", "long text"),
]
# A child inherits its parent's peak memory, so a small process has to start it.
LAUNCHER = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
output = subprocess.check_output(sys.argv[1:], text=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(json.dumps([time.perf_counter() - start, peak, output]))
"""


def write_rows(path: Path, edges: pl.DataFrame, prefix: str) -> None:
    """A CSV file has its labels in quotes, as R writes them."""
    if prefix:
        edges = edges.with_columns(pl.format(prefix + "{}", end).alias(end) for end in "uv")
    if path.suffix == ".parquet":
        edges.write_parquet(path)
    elif path.suffix == ".csv":
        edges.write_csv(path, include_header=False, quote_style="non_numeric")
    else:
        edges.write_csv(path, separator=" ", include_header=False)


def compare_with_polars(report: Table, labels: str, path: Path) -> None:
    options = ReadOptions(memory_budget(None), thread_count(None))
    as_text = partial(
        pl.read_csv, separator="," if path.suffix == ".csv" else " ", has_header=False
    )
    peer = pl.read_parquet if path.suffix == ".parquet" else as_text
    peer_time, frame = timed(lambda: peer(path))
    table_time, table = timed(lambda: read_table([path], None, options))
    graph_time, _ = timed(lambda: mmgraph.read(path))
    names = pl.Series(list(table.labels))
    for ours, theirs in zip((table.tails, table.heads), frame, strict=False):
        agree((names.gather(ours) == theirs.cast(str)).sum(), len(frame), f"{labels}, equal rows")
    report.row(
        *(path.suffix[1:], labels, len(frame), seconds(peer_time)),
        *(seconds(table_time), ratio(table_time / peer_time)),
        *(seconds(graph_time), ratio(graph_time / peer_time)),
    )


def process(folder: Path, *arguments: str | Path) -> tuple[float, int, str]:
    """The time, peak bytes and output of Python. Its modules are cached, as once installed."""
    cached = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "cache")}
    command = [sys.executable, "-c", LAUNCHER, sys.executable, *arguments]
    time, peak, output = json.loads(subprocess.check_output(command, env=os.environ | cached))
    return time, peak * (1 if sys.platform == "darwin" else 1024), output


def start_up(report: Table, folder: Path) -> None:
    path = folder / "ten.txt"
    path.write_text("".join(f"v{i} v{(i + 1) % 10} bus\n" for i in range(10)))
    commands = (["-m", "mmgraph", "diameter", path], ["-c", "import numpy, click"])
    # In turns, so that both meet the same noise.
    turns = [[process(folder, *command) for command in commands] for _ in range(15)]
    (time, peak, output), (peer_time, *_) = map(min, zip(*turns, strict=True))
    agree(int(output), 5, "the diameter of a ring")
    report.row(
        *("a ring", 10, seconds(time), "`import numpy, click`", seconds(peer_time)),
        *(ratio(time / peer_time), f"{peak / 2**20:.0f} MiB"),
    )


def whole_process(
    report: Table, folder: Path, graph: mmgraph.MultimodeGraph, edges: pl.DataFrame
) -> None:
    """The peer gets the two ends alone, since it would read a third column as weights."""
    mmgraph.write(graph, path := folder / "social.txt")
    runs = (process(folder, "-m", "mmgraph", "diameter", path, "--json") for _ in range(3))
    time, peak, output = min(runs)
    agree(json.loads(output)["edges"], len(edges), "the edges read")
    write_rows(path, edges.select("u", "v"), "")
    reader = networkit.graphio.EdgeListReader(" ", 0)
    peer_time, theirs = timed(lambda: reader.read(str(path)), repeats=1)
    agree(json.loads(output)["vertices"], theirs.numberOfNodes(), "the vertices read")
    report.row(
        *("social", len(edges), seconds(time), "NetworKit, only reading", seconds(peer_time)),
        *(ratio(time / peer_time), f"{peak / len(edges):.0f} bytes an edge"),
    )


def run() -> None:
    graph = mmgraph.generate("social", n=VERTICES, k=2)
    table = internals(graph).table()
    edges = pl.DataFrame({"u": table.tails, "v": table.heads, "mode": table.mode_ids})
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        report = Table(
            f"Reading rows `u v mode` on {VERTICES:,} vertices (ratios are times; lower is better)",
            *("file", "labels", "rows", "polars", "to numbered edges", "ratio"),
            *("to a graph", "ratio"),
        )
        # Sorted rows would spare the look-ups of labels their cache misses.
        shuffled = edges.sample(fraction=1, shuffle=True, seed=0)
        for suffix, labels in FILES:
            write_rows(path := folder / f"edges.{suffix}", shuffled, PREFIXES[labels])
            compare_with_polars(report, labels + ", quoted" * (suffix == "csv"), path)
        report = Table(
            "`mmgraph diameter`, the whole process (ratios are times; lower is better)",
            *("graph", "edges", "time", "against", "its time", "ratio", "peak memory"),
        )
        start_up(report, folder)
        whole_process(report, folder, graph, edges)
