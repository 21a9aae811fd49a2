"""DIMACS ``p sp``: one mode of arcs with whole weights. Comments keep the names."""

import json

import numpy as np

from mmgraph.errors import OutputError
from mmgraph.io.readers.dimacs import NOTE
from mmgraph.io.target import open_target
from mmgraph.io.text.rows import Numbers, Texts, write_rows
from mmgraph.io.writers.common import storable, warn_of_lost_directives, weight_column
from mmgraph.storage.table import DEFAULT_MODE, EdgeTable, mirrored


def write_dimacs(table: EdgeTable, path: str | None) -> None:
    if len(table.modes) > 1:
        raise OutputError(
            f"DIMACS holds one mode, and the graph has {len(table.modes):,}. Keep one with "
            "--modes, merge them with --group-modes, or write another format."
        )
    if table.weights and (table.weights.reduced().scale or not table.weights.exact):
        raise OutputError(
            "DIMACS holds whole weights, and the graph has others. Use a smaller unit, drop the "
            "weights with --unweighted, or write another format."
        )
    labels = storable(table.labels, "vertex", "[\0\ud800-\udfff]", "DIMACS")
    [mode] = storable(table.modes, "mode", "[\0\ud800-\udfff]", "DIMACS")
    warn_of_lost_directives(table, "DIMACS")
    arcs, n = table if table.directed else mirrored(table), len(labels)
    notes = ["directed" if table.directed else "undirected"]
    notes += [f"mode {json.dumps(mode)}"] * (mode != DEFAULT_MODE)
    numbers = np.arange(n)
    # A file that numbers its vertices from 1 already keeps those numbers.
    if numbered := set(labels) == set(map(str, range(1, n + 1))):
        numbers = np.array(labels).astype(np.int64) - 1
    with open_target(path) as stream:
        stream.write("".join(f"{NOTE}{note}\n" for note in notes).encode())
        if not numbered:
            write_rows(stream, [f"{NOTE}vertex", Texts(map(json.dumps, labels)).at(numbers)])
        stream.write(f"p sp {n} {len(arcs.tails)}\n".encode())
        ends = (Numbers(numbers[ids] + 1) for ids in (arcs.tails, arcs.heads))
        write_rows(stream, ["a", *ends, weight_column(arcs)])
