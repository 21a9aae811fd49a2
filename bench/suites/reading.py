"""Reading an edge list, against polars.read_csv on the same file."""

import tempfile
from pathlib import Path

import polars as pl

import mmgraph
from bench.harness import Table, agree, ratio, seconds, timed
from mmgraph.io.options import ReadOptions
from mmgraph.io.reading import read_table
from mmgraph.limits import memory_budget
from mmgraph.parallel import thread_count

VERTICES = 10**6
# What goes before a vertex's number. Labels of up to eight bytes are their own hash keys.
PREFIXES = {"integers": "", "short text": "v", "long text": "station-"}


def write_rows(path: Path, edges: pl.DataFrame, prefix: str) -> None:
    ends = (pl.format(prefix + "{}", end).alias(end) for end in "uv")
    edges.with_columns(*ends).write_csv(path, separator=" ", include_header=False)


def social_edges() -> pl.DataFrame:
    """In random order, since sorted rows would spare the look-ups of labels their cache misses."""
    table = mmgraph.generate("social", n=VERTICES, k=2)._table()
    edges = pl.DataFrame({"u": table.tails, "v": table.heads, "mode": table.mode_ids})
    return edges.sample(fraction=1, shuffle=True, seed=0)


def compare(report: Table, labels: str, path: Path) -> None:
    options = ReadOptions(memory_budget(None), thread_count(None))
    peer_time, frame = timed(lambda: pl.read_csv(path, separator=" ", has_header=False))
    table_time, table = timed(lambda: read_table([path], None, options))
    graph_time, _ = timed(lambda: mmgraph.read(path))
    names = pl.Series(list(table.labels))
    for ours, theirs in zip((table.tails, table.heads), frame, strict=False):
        agree((names.gather(ours) == theirs.cast(str)).sum(), len(frame), f"{labels}, equal rows")
    report.row(
        *(labels, len(frame), seconds(peer_time)),
        *(seconds(table_time), ratio(table_time / peer_time)),
        *(seconds(graph_time), ratio(graph_time / peer_time)),
    )


def run() -> None:
    report = Table(
        f"Reading rows `u v mode` on {VERTICES:,} vertices (ratios are times; lower is better)",
        *("labels", "rows", "polars.read_csv", "to numbered edges", "ratio", "to a graph", "ratio"),
    )
    edges = social_edges()
    with tempfile.TemporaryDirectory() as folder:
        for labels, prefix in PREFIXES.items():
            path = Path(folder, "edges.txt")
            write_rows(path, edges, prefix)
            compare(report, labels, path)
