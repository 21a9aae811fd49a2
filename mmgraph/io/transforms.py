"""Changes to an edge table: its direction, and which modes it has."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from mmgraph.errors import InputError, RequestError
from mmgraph.io.text.cells import quoted
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.machine.limits import require_memory
from mmgraph.storage.arrays import Ids, Mask, as_ids, ranges
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import Weights

_LISTED = 8


def with_edges(table: EdgeTable, index: Any) -> EdgeTable:
    """Only the edges that a mask or an array of places picks. Vertices and modes stay."""
    return replace(
        table,
        tails=table.tails[index],
        heads=table.heads[index],
        mode_ids=table.mode_ids[index],
        weights=table.weights and table.weights.take(index),
    )


def mirrored(table: EdgeTable, undirected: Mask | None = None) -> EdgeTable:
    """A directed table in which the ``undirected`` edges, by default all, also run backwards."""
    back = table if undirected is None else with_edges(table, undirected)
    return _with_reversed(table, back, back.mode_ids)


def with_reverse_modes(table: EdgeTable, budget: int) -> EdgeTable:
    """Add each mode's reverse as a mode, so that d(u, v) is the shorter of the two ways."""
    _require_room(table, 2 * len(table.tails), budget)
    names = dict.fromkeys(map(str, table.modes))
    for mode in list(names):
        name = f"{mode} reversed"
        while name in names:
            name += "'"
        names[name] = None
    both = _with_reversed(table, table, table.mode_ids + np.int32(len(table.modes)))
    return replace(both, modes=list(names))


def split_modes(table: EdgeTable, separator: str, budget: int) -> EdgeTable:
    """An edge whose mode is ``walk;bike`` becomes an edge in each."""
    parts = []
    for cell in map(str, table.modes):
        parts.append(list(dict.fromkeys(filter(None, map(str.strip, cell.split(separator))))))
        if not parts[-1]:
            raise InputError(
                f"the mode cell {quoted(cell)} names no mode when split at {separator!r}",
                "Fill it in, or remove its rows",
            )
    modes = Numbering()
    numbers = modes.add([name for names in parts for name in names])
    starts = np.cumsum([0, *map(len, parts)])
    copies = np.diff(starts)[table.mode_ids]
    _require_room(table, int(copies.sum()), budget)
    firsts = starts[table.mode_ids]
    return replace(
        with_edges(table, np.repeat(np.arange(len(copies)), copies)),
        modes=modes.labels(),
        mode_ids=numbers[ranges(firsts, firsts + copies)],
    )


def group_modes(table: EdgeTable, groups: Mapping[str, str]) -> EdgeTable:
    modes = Numbering()
    numbers = modes.add([groups.get(name, name) for name in map(str, table.modes)])
    return replace(table, modes=modes.labels(), mode_ids=numbers[table.mode_ids])


def keep_modes(table: EdgeTable, names: Sequence[str]) -> EdgeTable:
    """Only these modes, and the vertices that they touch, each in the order that it had."""
    modes = Labels.of(table.modes)
    places = modes.find(names)
    if (missing := places < 0).any():
        listed = ", ".join(map(quoted, modes[:_LISTED])) + ", ..." * (len(modes) > _LISTED)
        raise RequestError(
            f"--modes names {quoted(names[int(missing.argmax())])}, which the graph does not "
            f"have. Its modes are {listed}."
        )
    kept = np.zeros(len(modes), np.bool_)
    kept[places] = True
    table = with_edges(table, kept[table.mode_ids])
    touched = np.zeros(len(table.labels), np.bool_)
    touched[table.tails] = touched[table.heads] = True
    numbers = _renumbering(touched)
    return replace(
        table,
        labels=Labels.of(table.labels).take(touched),
        modes=modes.take(kept),
        tails=numbers[table.tails],
        heads=numbers[table.heads],
        mode_ids=_renumbering(kept)[table.mode_ids],
        sources=numbers[table.sources[touched[table.sources]]],
        targets=numbers[table.targets[touched[table.targets]]],
    )


def _renumbering(kept: Mask) -> Ids:
    return as_ids(np.cumsum(kept) - 1)


def _with_reversed(table: EdgeTable, back: EdgeTable, mode_ids: Ids) -> EdgeTable:
    weights = table.weights
    if weights and back.weights:
        weights = Weights(np.concatenate([weights.values, back.weights.values]), weights.scale)
    return replace(
        table,
        tails=np.concatenate([table.tails, back.heads]),
        heads=np.concatenate([table.heads, back.tails]),
        mode_ids=np.concatenate([table.mode_ids, mode_ids]),
        weights=weights,
        directed=True,
    )


def _require_room(table: EdgeTable, edges: int, budget: int) -> None:
    needed = graph_bytes(len(table.labels), edges, table.weights is not None)
    require_memory(needed, budget, f"a graph of {edges:,} edges")
