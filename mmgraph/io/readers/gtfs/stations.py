"""The stops of a feed, and the stations that they belong to."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import did_you_mean
from mmgraph.intake.messages import Place, quoted
from mmgraph.io.readers.collect import told_apart
from mmgraph.io.readers.gtfs.tables import Table, Tables
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.storage.arrays import Coordinates, Ids, as_ids, members

_NAME_BYTES = 300
_SHOWN_PARENTS = 5


class Stops(NamedTuple):
    """The rows of ``stops.txt``, and after them the parents that it names but does not list."""

    ids: Labels
    listed: int
    names: Labels
    #: The topmost parent of each, or else itself.
    stations: Ids
    coordinates: Coordinates

    def labels(self, stations: Ids, by_id: bool) -> list[str]:
        ids = list(self.ids.take(stations))
        if by_id:
            return ids
        names = self.names.take(stations)
        return told_apart([name or key for name, key in zip(names, ids, strict=True)], ids)


def read_stops(tables: Tables) -> Stops:
    table = tables.read(
        "stops.txt", ["stop_id"], ["stop_name", "stop_lat", "stop_lon", "parent_station"]
    )
    rows = table.key_rows("stop_id")
    tables.spend(_NAME_BYTES * len(rows), Place(table.name))
    numbering = Numbering()
    numbering.add(table.cells("stop_id"))
    children = members(table.filled("parent_station")[rows])
    above = numbering.add(table.texts("parent_station").take(rows[children]))
    ids = numbering.labels()
    parents = np.arange(len(ids), dtype=np.int32)
    parents[children] = above
    stations = _topmost(parents)
    if (looping := np.isin(stations, children)).any():
        first = int(stations[looping.argmax()])
        raise _cycle(first, parents, ids, table.place(int(rows[first])))

    # Some feeds list no parent at all. Where others are listed, one that is not may be a slip.
    if (strays := above >= len(rows)).any() and not strays.all():
        row = int(rows[children[strays.argmax()]])
        parent = table.text("parent_station", row)
        hint = did_you_mean(parent, table.cells("stop_id")).lstrip()
        table.place(row).warn(
            f"the parent_station {quoted(parent)} is not listed, so it is a station of its own",
            f"{hint} Correct it, or give it a row".lstrip(),
        )
    # A parent that is not listed has the name of its first child.
    unlisted, firsts = np.unique(above, return_index=True)
    namesakes = np.concatenate([rows, rows[children[firsts[unlisted >= len(rows)]]]])
    coordinates = np.full((len(ids), 2), np.nan)
    coordinates[: len(rows), 0] = _degrees(table, "stop_lon", 180)[rows]
    coordinates[: len(rows), 1] = _degrees(table, "stop_lat", 90)[rows]
    names = table.texts("stop_name").take(namesakes)
    return Stops(ids, len(rows), names, stations, _completed(coordinates, stations))


def _topmost(parents: Ids) -> Ids:
    """Each step doubles the distance. What starts on or below a cycle ends on it."""
    for _ in range(len(parents).bit_length()):
        parents = parents[parents]
    return as_ids(parents)


def _cycle(first: int, parents: Ids, ids: Labels, place: Place) -> Exception:
    ring = [first, int(parents[first])]
    while ring[-1] != first and len(ring) <= _SHOWN_PARENTS:
        ring.append(int(parents[ring[-1]]))
    chain = " > ".join(quoted(ids[stop]) for stop in ring) + " > ..." * (ring[-1] != first)
    return place.error(
        f"the stop {quoted(ids[first])} is in a cycle of parents: {chain}",
        "Leave parent_station empty for the one that is the station",
    )


def _degrees(table: Table, column: str, limit: int) -> NDArray[np.float64]:
    """Only walks and maps need them, so a bad one is no reason to refuse the feed."""
    cells = list(table.cells(column))
    values = np.array(list(map(_number, cells)))
    faulty = ~(np.abs(values) <= limit) & np.array(list(map(bool, cells)))
    if (row := table.first_row(column, faulty)) is not None:
        table.place(row).warn(
            f"the {column} {quoted(table.text(column, row))} is not from -{limit} to {limit}, so "
            "stops with such a cell count as having no position",
            "Write decimal degrees",
        )
    return np.where(faulty, np.nan, values)[table.codes(column)]


def _number(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return math.nan


def _completed(coordinates: Coordinates, stations: Ids) -> Coordinates:
    """A station with no position lies amid its stops, and a stop with none at its station."""
    placed = ~np.isnan(coordinates.sum(axis=1))
    owners, size = stations[placed], len(stations)
    sums = np.column_stack([np.bincount(owners, axis, size) for axis in coordinates[placed].T])
    counts = np.bincount(owners, minlength=size)[:, None]
    means = np.divide(sums, counts, out=np.full((size, 2), np.nan), where=counts > 0)
    of_stations = np.where(placed[:, None], coordinates, means)
    return np.where(placed[:, None], coordinates, of_stations[stations])
