"""Which mode each trip belongs to, and what the modes are called."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from mmgraph.intake.messages import Place
from mmgraph.io.readers.collect import told_apart
from mmgraph.io.readers.gtfs.calls import Calls
from mmgraph.io.readers.gtfs.stations import Stops
from mmgraph.io.readers.gtfs.tables import Table, Tables
from mmgraph.io.text.labels import Labels
from mmgraph.storage.arrays import Ids, as_ids

WALK = "walk"

_TYPES = dict(
    enumerate(["tram", "metro", "rail", "bus", "ferry", "cable tram", "aerial lift", "funicular"])
) | {11: "trolleybus", 12: "monorail"}
# The extended route types, by their hundreds.
_FAMILIES = {1: "rail", 2: "coach", 4: "urban rail", 7: "bus", 8: "trolleybus", 9: "tram"}
_FAMILIES |= {10: "boat", 11: "air", 12: "ferry", 13: "aerial lift", 14: "funicular", 15: "taxi"}
_PATTERN_BYTES = 500


class Trips(NamedTuple):
    ids: Labels
    #: The place of each trip's route among the ids of ``routes.txt``.
    routes: Ids


class Modes(Protocol):
    def of(self, calls: Calls) -> Ids:
        """The mode of each call."""

    def named(self, used: Ids) -> dict[int, str]:
        """Distinct names for the modes that have an edge, in the order that they are to have."""


def modes_by(rule: str, tables: Tables, routes: Table, trips: Trips, stops: Stops) -> Modes:
    rows = routes.key_rows("route_id")
    ids = list(routes.cells("route_id"))
    short, long = (routes.texts(f"route_{kind}_name").take(rows) for kind in ("short", "long"))
    names = [next(filter(None, choices)) for choices in zip(short, long, ids, strict=True)]
    if rule == "pattern":
        return _Patterns(tables, trips, names, stops)
    if rule == "type":
        routes.require("route_type")
        types = routes.whole("route_type", 0, 10**6).at(rows).tolist()
        ids = list(map(str, types))
        names = [_TYPES.get(code) or _FAMILIES.get(code // 100, f"type {code}") for code in types]
    elif rule == "agency":
        ids, names = _agencies(tables, list(routes.texts("agency_id").take(rows)))
    return _RouteGroups(trips, ids, names)


def _agencies(tables: Tables, ids: list[str]) -> tuple[list[str], list[str]]:
    table = tables.read_if_present("agency.txt", ["agency_name"], ["agency_id"])
    names = dict(zip(table.texts("agency_id"), table.texts("agency_name"), strict=True))
    if len(names) == 1:
        # A feed with one agency may leave its id out.
        ids = [key or next(iter(names)) for key in ids]
    return ids, [names.get(key) or key or "no agency" for key in ids]


class _RouteGroups:
    """Routes with the same id are one mode, which has the number of the first."""

    def __init__(self, trips: Trips, ids: list[str], names: list[str]) -> None:
        firsts: dict[str, int] = {}
        groups = as_ids([firsts.setdefault(key, route) for route, key in enumerate(ids)])
        self._of_trips = groups[trips.routes]
        self._ids, self._names = ids, names

    def of(self, calls: Calls) -> Ids:
        return self._of_trips.take(calls.trips)

    def named(self, used: Ids) -> dict[int, str]:
        modes = used.tolist()
        return _apart(modes, [self._names[at] for at in modes], [self._ids[at] for at in modes])


class _Patterns:
    """Each distinct sequence of stations on a route is a mode."""

    def __init__(self, tables: Tables, trips: Trips, route_names: list[str], stops: Stops) -> None:
        self._tables, self._trips, self._stops = tables, trips, stops
        self._route_names = route_names
        self._numbers: dict[tuple[int, bytes], int] = {}
        #: The first in ``trips.txt`` of each pattern's trips, whose id tells equal names apart.
        self._examples: dict[int, int] = {}

    def of(self, calls: Calls) -> Ids:
        starts = np.diff(calls.trips, prepend=-1) != 0
        moved = starts | (np.diff(calls.stations, prepend=-1) != 0)
        stations, trips = as_ids(calls.stations[moved]), calls.trips[starts]
        spans = pairwise([*np.flatnonzero(starts[moved]).tolist(), len(stations)])
        routes, modes, size = self._trips.routes[trips].tolist(), [], 0
        for trip, route, (start, stop) in zip(trips.tolist(), routes, spans, strict=True):
            key = route, stations[start:stop].tobytes()
            if key not in self._numbers:
                size += _PATTERN_BYTES + len(key[1])
            modes.append(mode := self._numbers.setdefault(key, len(self._numbers)))
            self._examples[mode] = min(trip, self._examples.get(mode, trip))
        self._tables.spend(size, Place(self._tables.folder.name))
        return as_ids(modes)[np.cumsum(starts) - 1]

    def named(self, used: Ids) -> dict[int, str]:
        patterns, stops = list(self._numbers), self._stops
        modes = sorted(used.tolist(), key=lambda mode: (patterns[mode][0], self._examples[mode]))
        names = []
        for route, stations in (patterns[mode] for mode in modes):
            ends = np.frombuffer(stations, np.int32)[[0, -1]].tolist()
            first, last = (stops.names[end] or stops.ids[end] for end in ends)
            names.append(f"{self._route_names[route]}: {first} to {last}")
        return _apart(modes, names, [self._trips.ids[self._examples[mode]] for mode in modes])


def _apart(modes: list[int], names: list[str], ids: Sequence[str]) -> dict[int, str]:
    names = [
        f"{name} ({key})" if name == WALK else name for name, key in zip(names, ids, strict=True)
    ]
    return dict(zip(modes, told_apart(names, ids), strict=True))
