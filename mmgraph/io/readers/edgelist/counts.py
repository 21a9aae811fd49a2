"""A first line that counts the vertices or the edges, as textbooks and contests have it."""

from dataclasses import replace

import numpy as np

from mmgraph.intake.messages import Place, counted
from mmgraph.io.readers.collect import require_names
from mmgraph.io.readers.edgelist.plan import Plan
from mmgraph.io.text.labels import Labels
from mmgraph.storage.table import EdgeTable

_REMEDY = (
    "If the file is truncated, copy it again. Otherwise start that line with #, "
    "or declare a lone vertex with '# mmgraph: vertex NAME'"
)


def with_counts(table: EdgeTable, plan: Plan, place: Place, budget: int) -> EdgeTable:
    """Check the table against the counts above it, and add the vertices that only they tell of."""
    place, rows = place.at(plan.line), table.origins[0]["rows"]
    if not plan.counts:
        if plan.facts["header"] is None and len(table.tails) > 3:
            _check_first_edge(table, plan, place)
        return table
    n, *others = plan.counts
    # An undirected edge may be counted once and listed twice.
    if others and rows not in (others[0], 2 * others[0]):
        if n != rows or rows < 3:
            cause = f"the file starts with the counts {n:,} and {others[0]:,}, but has"
            raise place.error(f"{cause} {counted(rows, 'row')} of edges", _REMEDY)
        n = others[0]
    table = replace(table, origins=(table.origins[0] | {"counts": list(plan.counts)},))
    if n == len(table.labels) or (n == rows and not others):
        return table
    ids = Labels.of(table.labels).numbers()
    first = 0 if ids is None else min(int(ids.min()), 1)
    if ids is None or ids.max() >= first + n:
        cause = f"the file starts with the count {n:,}, but has {len(table.labels):,} vertices"
        raise place.error(f"{cause} with other ids, and {counted(rows, 'row')} of edges", _REMEDY)
    require_names(n, place.file, budget)
    lone = np.flatnonzero(np.bincount(ids - first, minlength=n) == 0) + first
    if not others:
        place.warn(
            f"{n:,} is taken as the number of vertices, of which {len(lone):,} have no edge",
            "If it is something else, start that line with #",
        )
    return replace(table, labels=[*table.labels, *map(str, lone.tolist())])


def _check_first_edge(table: EdgeTable, plan: Plan, place: Place) -> None:
    """Counts that are as wide as an edge may as well be one, so they stay one."""
    first = [str(table.labels[int(ends[0])]) for ends in (table.tails, table.heads)]
    rows = len(table.tails) - 1
    mode = str(table.modes[int(table.mode_ids[0])])
    if "mode" in plan.kept and not mode.isdigit():
        return
    # A square matrix gives its size twice, and then its entries.
    if first[0] == first[1] and table.weights:
        first[1] = str(table.weights.take(slice(1)).reduced().values[0])
    elif first[0] == first[1]:
        first[1] = mode
    if first[1] != str(rows) or not (first[0].isdecimal() and len(first[0]) < 19):
        return
    n, ids = int(first[0]), Labels.of(table.labels).numbers()
    if ids is None:
        # Words between which only the first row has numbers.
        fits = min(table.tails[1:].min(), table.heads[1:].min()) > table.heads[0]
    else:
        used = np.zeros(len(ids), np.bool_)
        used[table.tails[1:]] = used[table.heads[1:]] = True
        count = int(used.sum())
        fits = count == n or (ids[used].max() <= n < 2 * count)
    if fits:
        place.warn(
            f"the first row is read as an edge, but could count {n:,} vertices and {rows:,} edges",
            "If it does, start its line with #; if it is an edge, move it down",
        )
