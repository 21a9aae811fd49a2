"""De Domenico's ``.edges``: numbered rows ``layer u v weight``, and two files of names."""

import os
from contextlib import ExitStack

import numpy as np

from mmgraph.errors import OutputError
from mmgraph.io.formats import EDGES_COLUMNS
from mmgraph.io.readers.multiplex import LAYERS, NODES
from mmgraph.io.target import open_target
from mmgraph.io.text.rows import Column, Numbers, Texts, write_rows
from mmgraph.io.text.source import plain_name
from mmgraph.io.writers.common import (
    quoted_cells,
    storable,
    unused,
    warn_of_lost_directives,
    weight_column,
)
from mmgraph.storage.arrays import Ids
from mmgraph.storage.table import EdgeTable


def write_edges(table: EdgeTable, path: str | None) -> None:
    labels = Texts(quoted_cells(storable(table.labels, "vertex", "[\0\n\r]", ".edges")))
    modes = Texts(quoted_cells(storable(table.modes, "mode", "[\0\n\r]", ".edges")))
    warn_of_lost_directives(table, ".edges")
    stem = _stem(path)
    with ExitStack() as files:
        stream = files.enter_context(open_target(path))
        # Rows of numbers alone suit the most other programs, so comments are the exception.
        if stem is None or not plain_name(path or "").lower().endswith(".edges"):
            stream.write(EDGES_COLUMNS.encode())
        stream.write(b"# mmgraph: directed\n" if table.directed else b"")
        # A stream has no files beside it, so its rows hold the names themselves.
        vertex, mode = (labels.at, modes.at) if stem is None else (_from_one, _from_one)
        if stem is None or not len(table.tails):
            lonely = unused(len(labels), table.tails, table.heads)
            write_rows(stream, ["# mmgraph: vertex", vertex(lonely)])
            write_rows(stream, ["# mmgraph: mode", mode(unused(len(modes), table.mode_ids))])
        ends: list[Column] = [vertex(table.tails), vertex(table.heads)]
        write_rows(stream, [mode(table.mode_ids), *ends, weight_column(table)])
        if stem is None:
            return
        for ending, word, names in ((NODES, "node", labels), (LAYERS, "layer", modes)):
            # A full disk must show before any of the three files takes its place.
            stream.flush()
            stream = files.enter_context(open_target(stem + ending))
            stream.write(f"{word}ID {word}Label\n".encode())
            every = np.arange(len(names), dtype=np.int32)
            write_rows(stream, [_from_one(every), names.at(every)])


def _from_one(ids: Ids) -> Numbers:
    return Numbers(ids + 1)


def _stem(path: str | None) -> str | None:
    """What the files of names are called after; None for a stream, which has no such files."""
    if path is None or path.startswith("/dev/fd/") or path == "/dev/stdout":
        return None
    if os.path.exists(path) and not os.path.isfile(path):
        return None
    stem = os.path.join(os.path.dirname(path), os.path.splitext(plain_name(path))[0])
    for companion in (stem + NODES, stem + LAYERS):
        if os.path.lexists(companion) and not os.path.exists(path):
            raise OutputError(
                f"writing {path} would replace {companion}, which belongs to another graph. "
                "Choose another name, or remove that file."
            )
    return stem
