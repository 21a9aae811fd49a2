"""``stop_times.txt`` as the calls of whole trips, in order and with their times filled in."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from mmgraph.intake.messages import Place, quoted
from mmgraph.io.background import in_background
from mmgraph.io.readers.collect import absent
from mmgraph.io.readers.gtfs.encoding import TIMES
from mmgraph.io.readers.gtfs.stations import Stops
from mmgraph.io.readers.gtfs.tables import BLANK, Column, Table, Tables
from mmgraph.io.text.labels import Labels
from mmgraph.storage.arrays import Ids, Mask, Offsets, as_ids, group_by, group_starts

Rows: TypeAlias = slice | Offsets

#: Rows worked on at once: they stay in the cache, and Ctrl-C is heard between batches.
BATCH_ROWS = 2**15
_CLOSED = 1
# What an on-demand row has in place of a stop.
_ZONES = ("location_id", "location_group_id")
# A row's place in the order of trips, its sample of a ride's time, and room to make each.
_ROW_BYTES = 32


class Calls(NamedTuple):
    """Times are seconds, and ``BLANK`` before a trip's first timed call and after its last."""

    trips: Ids
    stations: Ids
    arrivals: Ids
    departures: Ids

    def take(self, index: Any) -> "Calls":
        return Calls(*(column[index] for column in self))


class StopTimes:
    def __init__(self, tables: Tables, trip_ids: Labels, stops: Stops) -> None:
        self.table = table = tables.read(
            "stop_times.txt",
            ["trip_id", "stop_sequence"],
            ["stop_id", *TIMES, *_ZONES, "pickup_type", "drop_off_type"],
        )
        tables.spend(_ROW_BYTES * table.rows, Place(table.name))
        table.require("trip_id", "stop_sequence")
        _check_stops_are_given(table)
        self._trips = table.references("trip_id", trip_ids, "trips.txt")
        codes, places = table.references(
            "stop_id", stops.ids.take(slice(stops.listed)), "stops.txt"
        )
        self._stations = Column(codes, np.where(places == BLANK, BLANK, stops.stations[places]))
        self._sequence = table.whole("stop_sequence", 0, 10**18 - 1)
        self._no_pickup = _closed(table.whole("pickup_type", 0, 3))
        self._no_drop_off = _closed(table.whole("drop_off_type", 0, 3))
        #: Complete once all the batches have been taken.
        self.counts: Counter[str] = Counter()

    def batches(self, running: Mask) -> Iterator[Calls]:
        """The calls at which one can get on or off, of the trips that are ``running``."""
        runs = Column(self._trips.codes, running[self._trips.values])
        for rows in self._whole_trips():
            if not runs.values.all():
                rows = _listed(rows)[runs.at(rows)]
            if BLANK in self._stations.values:
                on_demand = self._stations.at(rows) == BLANK
                self.counts["on_demand_rows"] += int(np.count_nonzero(on_demand))
                rows = _listed(rows)[~on_demand]
            rows = self._in_sequence(rows)
            times = (self.table.seconds(column)[rows] for column in TIMES)
            calls = self._timed(Calls(self._trips.at(rows), self._stations.at(rows), *times))
            no_pickup, no_drop_off = self._no_pickup.at(rows), self._no_drop_off.at(rows)
            closed = no_pickup & no_drop_off
            self.counts["one_sided_calls"] += int(np.count_nonzero(no_pickup != no_drop_off))
            self.counts["closed_calls"] += int(np.count_nonzero(closed))
            yield calls.take(~closed) if closed.any() else calls

    def _whole_trips(self) -> Iterator[Rows]:
        codes, count, order = self._trips.codes, len(self._trips.values), None
        # Codes count up as they first appear, so they never fall if each trip's rows are together.
        if (codes[1:] < codes[:-1]).any():
            starts = in_background(lambda: group_starts(as_ids(codes), count))
            order = in_background(lambda: group_by(as_ids(codes), starts, np.arange(len(codes))))
            cuts = starts[starts.searchsorted(np.arange(0, len(codes), BATCH_ROWS))]
        else:
            cuts = codes.searchsorted(codes[::BATCH_ROWS])
        for start, stop in pairwise(dict.fromkeys([*cuts.tolist(), len(codes)])):
            yield slice(start, stop) if order is None else order[start:stop]

    def _in_sequence(self, rows: Rows) -> Rows:
        trips, sequence = self._trips.codes[rows], self._sequence.at(rows)
        same_trip = trips[1:] == trips[:-1]
        if not (same_trip & (sequence[1:] <= sequence[:-1])).any():
            return rows
        order = np.lexsort((sequence, trips))
        rows, sequence = _listed(rows)[order], sequence[order]
        repeats = rows[1:][same_trip & (sequence[1:] == sequence[:-1])]
        if len(repeats) and not self.counts["repeated_sequence_numbers"]:
            row = int(repeats.min())
            self.table.place(row).warn(
                f"the trip {quoted(self.table.text('trip_id', row))} has the stop_sequence "
                f"{self.table.text('stop_sequence', row)} twice, so the file's order decides",
                "Give each call of a trip its own number",
            )
        self.counts["repeated_sequence_numbers"] += len(repeats)
        return rows

    def _timed(self, calls: Calls) -> Calls:
        trips, stations, arrivals, departures = calls
        if min(arrivals.min(initial=0), departures.min(initial=0)) != BLANK:
            return calls
        arrivals = np.where(arrivals == BLANK, departures, arrivals)
        departures = np.where(departures == BLANK, arrivals, departures)
        blank, timed = np.flatnonzero(arrivals == BLANK), np.flatnonzero(arrivals != BLANK)
        following = timed.searchsorted(blank)
        inside = (following > 0) & (following < len(timed))
        blank, before, after = blank[inside], timed[following[inside] - 1], timed[following[inside]]
        inside = trips[before] == trips[after]
        blank, before, after = blank[inside], before[inside], after[inside]
        passed = (arrivals[after] - departures[before]) * (blank - before) // (after - before)
        arrivals[blank] = departures[blank] = departures[before] + passed
        self.counts["interpolated_calls"] += len(blank)
        return Calls(trips, stations, arrivals, departures)


def _check_stops_are_given(table: Table) -> None:
    if not any(map(table.has, ("stop_id", *_ZONES))):
        raise Place(table.name).error(
            "the header has no column stop_id", "Add it, or mend its name"
        )
    if absent(table.cells("stop_id")).any():
        placed = np.any([table.filled(column) for column in ("stop_id", *_ZONES)], axis=0)
        if not placed.all():
            table.place(int(placed.argmin())).warn(
                "the row has no stop_id and no location_id, so such rows are skipped",
                "Fill it in, or remove the row",
            )


def _closed(types: Column) -> Column:
    return Column(types.codes, types.values == _CLOSED)


def _listed(rows: Rows) -> Offsets:
    return np.arange(rows.start, rows.stop) if isinstance(rows, slice) else rows
