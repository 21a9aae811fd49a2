"""From a GTFS feed to a graph, against pandas reading only its largest table."""

import os
import tempfile
import zipfile
from functools import partial
from importlib import metadata
from pathlib import Path

import mmgraph
from bench.harness import Table, agree, apart, in_turns, megabytes, ratio, seconds

DATA = Path(os.environ.get("MMGRAPH_DATA", Path(__file__).parents[3] / "shared" / "data"))
FEED = DATA.parent / "more" / "gtfs" / "nyc_subway.zip"
COPIES = 10
# The columns of ids in each table. Every copy of the city has its own.
IDS = {
    "stops.txt": ["stop_id", "parent_station"],
    "routes.txt": ["route_id"],
    "trips.txt": ["route_id", "trip_id"],
    "stop_times.txt": ["trip_id", "stop_id"],
    "transfers.txt": ["from_stop_id", "to_stop_id"],
}


def write_copies(original: Path, folder: Path) -> Path:
    """A feed of separate copies of the city, as a folder and as the archive that is returned."""
    import polars as pl

    folder.mkdir()
    packed = folder.with_suffix(".zip")
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=4) as archive:
        for name, ids in IDS.items():
            table = pl.read_csv(original / name, infer_schema=False, null_values="")
            copies = (table.with_columns(pl.col(ids) + f"~{copy}") for copy in range(COPIES))
            pl.concat(copies).write_csv(folder / name)
            archive.write(folder / name, name)
    return packed


def edges_of(feed: Path) -> int:
    return mmgraph.read(feed).n_edges


def rows_by_pandas(feed: Path) -> int:
    # Imported here, so that it adds nothing to the peak memory of mmgraph's process.
    import pandas as pd

    if feed.is_dir():
        return len(pd.read_csv(feed / "stop_times.txt"))
    with zipfile.ZipFile(feed) as archive, archive.open("stop_times.txt") as table:
        return len(pd.read_csv(table))


def run() -> None:
    if not FEED.exists():
        return print(f"\nThe suite gtfs is skipped, since {FEED} is absent.")
    report = Table(
        f"A feed as a graph, and its `stop_times.txt` in pandas {metadata.version('pandas')} "
        "(ratios are times; lower is better)",
        *("feed", "as", "rows", "mmgraph", "pandas", "ratio", "against one copy"),
        *("peak memory", "that of pandas"),
    )
    with tempfile.TemporaryDirectory() as name:
        one, many = Path(name, "one"), Path(name, "many")
        with zipfile.ZipFile(FEED) as archive:
            archive.extractall(one)
        for form, feeds in {"zip": (FEED, write_copies(one, many)), "folder": (one, many)}.items():
            works = [partial(work, feed) for feed in feeds for work in (edges_of, rows_by_pandas)]
            timings = in_turns(*works[:2], repeats=15) + in_turns(*works[2:], repeats=3)
            (first, edges), _, (_, all_edges), _ = timings
            agree(all_edges, COPIES * edges, "the edges of the copies")
            for at, title in ((0, "New York"), (2, f"{COPIES} copies")):
                (ours, _), (theirs, rows) = timings[at : at + 2]
                agree(mmgraph.info(mmgraph.read(feeds[at // 2])).files[0]["rows"], rows, "the rows")
                peaks = (megabytes(apart(work)[1]) for work in works[at : at + 2])
                report.row(
                    *(title, form, rows, seconds(ours), seconds(theirs)),
                    *(ratio(ours / theirs), ratio(ours / first), *peaks),
                )
    return None
