"""Changes to the modes of an edge table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from mmgraph.errors import InputError, RequestError, did_you_mean, warn
from mmgraph.intake.messages import listed, quoted
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.machine.limits import require_memory
from mmgraph.storage.arrays import Ids, Mask, as_ids, ranges
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable, with_edges, with_reversed

_STRAYS_COMPARED = 20


def with_reverse_modes(table: EdgeTable, budget: int) -> EdgeTable:
    """Add each mode's reverse as a mode, so that d(u, v) is the shorter of the two ways."""
    _require_room(table, 2 * len(table.tails), budget)
    names = dict.fromkeys(map(str, table.modes))
    walk = list(map(str, table.walk))
    for mode in list(names):
        name = f"{mode} reversed"
        while name in names:
            name += "'"
        names[name] = None
        walk += [name] * (mode in walk)
    back = replace(table, mode_ids=table.mode_ids + np.int32(len(table.modes)))
    return replace(with_reversed(table, back), modes=list(names), walk=tuple(walk))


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
        walk=_walks_among(table, parts, "--mode-separator"),
    )


def group_modes(table: EdgeTable, groups: Mapping[str, str]) -> EdgeTable:
    _check_groups(groups, list(map(str, table.modes)))
    modes = Numbering()
    names = [groups.get(name, name) for name in map(str, table.modes)]
    numbers = modes.add(names)
    walk = _walks_among(table, ([name] for name in names), "--group-modes")
    return replace(table, modes=modes.labels(), mode_ids=numbers[table.mode_ids], walk=walk)


def keep_modes(table: EdgeTable, names: Sequence[str]) -> EdgeTable:
    """Only these modes, and the vertices that they touch, each in the order that it had."""
    modes = Labels.of(table.modes)
    places = modes.find(names)
    if (missing := places < 0).any():
        name = names[int(missing.argmax())]
        raise RequestError(
            f"--modes names {quoted(name)}, which the graph does not have."
            f"{did_you_mean(name, modes)} Its modes are {listed(modes)}."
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
        walk=tuple(name for name in table.walk if name in names),
        coordinates=None if table.coordinates is None else table.coordinates[touched],
    )


def _walks_among(table: EdgeTable, successors: Iterable[list[str]], option: str) -> tuple[str, ...]:
    """Each mode passes its edges to its successors. Those that get only walks are walk modes."""
    if not table.walk:
        return ()
    declared = set(table.walk)
    walks: dict[str, None] = {}
    rides: set[str] = set()
    for mode, names in zip(table.modes, successors, strict=True):
        if mode in declared:
            walks |= dict.fromkeys(names)
        else:
            rides.update(names)
    if mixed := [name for name in walks if name in rides]:
        warn(
            f"{option} puts walks and rides together in {listed(mixed)}, so there all count as "
            "rides. Name it with --walk to make all of them walks."
        )
    return tuple(name for name in walks if name not in rides)


def _check_groups(groups: Mapping[str, str], modes: list[str]) -> None:
    """One file may serve many graphs, so only a name that nearly matches is a likely slip."""
    known, ungrouped = set(modes), [mode for mode in modes if mode not in groups]
    spellings = {mode.casefold().strip(): mode for mode in ungrouped}
    strays = [name for name in groups if name not in known]
    strays.sort(key=lambda name: name.casefold().strip() not in spellings)
    for name in strays[:_STRAYS_COMPARED]:
        same = name.casefold().strip() in spellings
        # Lines 101 and 102 are near as text, and no slip for each other.
        if (same or not any(map(str.isdigit, name))) and (hint := did_you_mean(name, ungrouped)):
            return warn(f"--group-modes lists {quoted(name)}, which is not a mode.{hint}")
    if len(ungrouped) == len(modes):
        warn(f"--group-modes lists none of the graph's modes, such as {quoted(modes[0])}.")
    return None


def _renumbering(kept: Mask) -> Ids:
    return as_ids(np.cumsum(kept) - 1)


def _require_room(table: EdgeTable, edges: int, budget: int) -> None:
    needed = graph_bytes(len(table.labels), edges, table.weights is not None)
    require_memory(needed, budget, f"a graph of {edges:,} edges")
