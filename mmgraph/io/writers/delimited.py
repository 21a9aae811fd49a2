"""Tables of edges with one header row and no comments, for spreadsheets and data frames."""

import re

import numpy as np

from mmgraph.errors import warn
from mmgraph.io.target import open_target
from mmgraph.io.text.rows import Column, Numbers, Texts, write_rows
from mmgraph.io.writers.common import quoted_cells, storable, unused, warn_of_lost_directives
from mmgraph.io.writers.edgelist import write_edgelist
from mmgraph.storage.table import EdgeTable

_FORMULA = r"\s*[=@]|\s*[+-](?![\d.]*\Z)"


def write_edge_list(table: EdgeTable, path: str | None) -> None:
    with open_target(path) as stream:
        write_edgelist(table, stream)


def write_csv(table: EdgeTable, path: str | None) -> None:
    _write(table, path, ",", "CSV")


def write_tsv(table: EdgeTable, path: str | None) -> None:
    _write(table, path, "\t", "TSV")


def _write(table: EdgeTable, path: str | None, separator: str, format_name: str) -> None:
    names = storable(table.labels, "vertex", r"\0|\A\Z", format_name)
    mode_names = storable(table.modes, "mode", r"\0|\A\Z", format_name)
    labels, modes = (Texts(quoted_cells(texts)) for texts in (names, mode_names))
    warn_of_lost_directives(table, format_name)
    if formula := next(filter(re.compile(_FORMULA).match, [*names, *mode_names]), None):
        warn(
            f"a spreadsheet would run the label {formula!r} as a formula. Labels are written "
            "unchanged, so import the columns as text."
        )
    lonely = unused(len(labels), table.tails, table.heads)
    empty = unused(len(modes), table.mode_ids)
    if len(lonely) + len(empty):
        warn(
            f"{format_name} holds only edges, so each vertex or mode that has none is written as "
            "a loop, which changes no distance."
        )
    loops = np.concatenate([lonely, np.zeros_like(empty)])
    loop_modes = np.concatenate([np.zeros_like(lonely), empty])

    def write_part(tails: Column, heads: Column, mode: Column, weight: Column) -> None:
        extras = [weight] * (table.weights is not None) + ["true"] * table.directed
        write_rows(stream, [tails, heads, mode, *extras], separator)

    header = ["source", "target", "mode"]
    header += ["weight"] * (table.weights is not None) + ["directed"] * table.directed
    with open_target(path) as stream:
        stream.write(f"{separator.join(header)}\n".encode())
        weight = Numbers(*table.weights) if table.weights else ""
        write_part(labels.at(table.tails), labels.at(table.heads), modes.at(table.mode_ids), weight)
        write_part(labels.at(loops), labels.at(loops), modes.at(loop_modes), "0")
