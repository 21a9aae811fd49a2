"""Several edge tables as one, in which equal labels are one vertex and equal names one mode."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from mmgraph.io.options import ReadOptions
from mmgraph.io.text.labels import Numbering
from mmgraph.io.text.source import plain_name
from mmgraph.machine.limits import require_memory
from mmgraph.storage.arrays import Coordinates, Ids
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable, mirrored
from mmgraph.storage.weights import Weights, join_weights


def read_as_modes(
    modes: Sequence[str], read: Callable[[int, ReadOptions], EdgeTable], options: ReadOptions
) -> EdgeTable:
    """Read a file for each mode, by its place. One that names modes of its own keeps those."""
    if len(modes) == 1:
        return read(0, options)
    tables, edges = [], 0
    for place, mode in enumerate(modes):
        tables.append(read(place, options._replace(several=True, default_mode=mode)))
        edges += len(tables[-1].tails)
        what = f"a graph of {edges:,} edges"
        require_memory(
            graph_bytes(0, edges, False), options.budget, what, tables[-1].origins[0].get("file")
        )
    if count_feeds(table.origins[0] for table in tables) > 1:
        from mmgraph.io.readers.gtfs.several import side_by_side

        tables = side_by_side(tables, modes, options)
    return merge_tables(tables, options)


def count_feeds(origins: Iterable[dict[str, Any]]) -> int:
    return sum(origin.get("format") == "gtfs" for origin in origins)


def modes_of_files(names: Sequence[str]) -> list[str]:
    """The file's name without its extension, or as much more as tells it from the others."""
    modes = [os.path.splitext(plain_name(name.removesuffix(".zip")))[0] for name in names]
    for longer in (names, [f"{name} {place}" for place, name in enumerate(names, 1)]):
        uses = Counter(modes)
        modes = [
            mode if uses[mode] == 1 else other for mode, other in zip(modes, longer, strict=True)
        ]
    return modes


def merge_tables(tables: Sequence[EdgeTable], options: ReadOptions) -> EdgeTable:
    """If any table is directed, all are; an edge without a weight has length 1."""
    if len(tables) == 1:
        return tables[0]
    directed = any(table.directed for table in tables)
    if directed and options.directed is None:
        tables = [table if table.directed else mirrored(table) for table in tables]
    sizes = [len(table.tails) for table in tables]
    weighted = any(table.weights is not None for table in tables)
    needed = graph_bytes(max(len(table.labels) for table in tables), sum(sizes), weighted)
    require_memory(needed, options.budget, f"a graph of {sum(sizes):,} edges")

    vertices, modes = Numbering(sum(sizes)), Numbering()
    vertex_ids = [vertices.add(table.labels) for table in tables]
    mode_ids = [modes.add(table.modes) for table in tables]

    def joined(field: str, numbers: list[Ids]) -> Ids:
        parts = zip(tables, numbers, strict=True)
        return np.concatenate([new[getattr(table, field)] for table, new in parts])

    def distinct(field: str) -> Ids:
        ids = joined(field, vertex_ids)
        return ids[np.sort(np.unique(ids, return_index=True)[1])] if len(ids) else ids

    weights = None
    if weighted:
        parts = zip(tables, sizes, strict=True)
        weights = join_weights([t.weights or Weights(np.ones(n, np.int64)) for t, n in parts])
    return EdgeTable(
        vertices.labels(),
        modes.labels(),
        joined("tails", vertex_ids),
        joined("heads", vertex_ids),
        joined("mode_ids", mode_ids),
        weights,
        directed,
        distinct("sources"),
        distinct("targets"),
        tuple(claim for table in tables for claim in table.expectations),
        tuple(origin for table in tables for origin in table.origins),
        walk=tuple(dict.fromkeys(str(name) for table in tables for name in table.walk)),
        coordinates=_merged_coordinates(tables, vertex_ids, len(vertices)),
    )


def _merged_coordinates(
    tables: Sequence[EdgeTable], vertex_ids: Sequence[Ids], count: int
) -> Coordinates | None:
    """The first table that places a vertex decides."""
    if all(table.coordinates is None for table in tables):
        return None
    merged = np.full((count, 2), np.nan)
    for table, ids in zip(tables, vertex_ids, strict=True):
        if table.coordinates is not None:
            unplaced = np.isnan(merged[ids, 0])
            merged[ids[unplaced]] = table.coordinates[unplaced]
    return merged
