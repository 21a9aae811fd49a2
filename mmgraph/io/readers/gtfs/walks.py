"""Walks between stations: those that ``transfers.txt`` lists, and those within a radius."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import LimitError
from mmgraph.intake.messages import quoted
from mmgraph.io.readers.collect import absent
from mmgraph.io.readers.gtfs.nearby import metres_between, near_pairs
from mmgraph.io.readers.gtfs.stations import Stops
from mmgraph.io.readers.gtfs.tables import BLANK, Table, Tables
from mmgraph.machine.limits import format_size
from mmgraph.storage.arrays import Coordinates, Ids, Mask, as_ids
from mmgraph.storage.layout import graph_bytes

METRES_A_SECOND = 1.2
_FORBIDDEN, _LAST_TYPE = 3, 5
_ENDS = ("from_stop_id", "to_stop_id")
_CONDITIONS = ("from_route_id", "to_route_id", "from_trip_id", "to_trip_id")


class Walks(NamedTuple):
    tails: Ids
    heads: Ids
    seconds: NDArray[np.int64]


class Transfers(NamedTuple):
    walks: Walks
    #: The pairs of vertices that a row of type 3 names, as ``pair_keys`` gives them.
    forbidden: NDArray[np.int64]
    within_stations: int
    for_routes_or_trips: int


def read_transfers(tables: Tables, stops: Stops, vertices: Ids) -> Transfers:
    """``vertices`` has the vertex of each stop, or ``BLANK`` if no trip calls at its station."""
    others = ["transfer_type", "min_transfer_time", *_CONDITIONS]
    table = tables.read_if_present("transfers.txt", [], [*_ENDS, *others])
    types = table.whole("transfer_type", 0, _LAST_TYPE).at()
    seconds = table.whole("min_transfer_time", 0, 10**9).at()
    # The later types are about staying in one's seat from trip to trip, and need no stops.
    between_stops = types <= _FORBIDDEN
    starts, ends = (_stops_in(table, column, stops, between_stops) for column in _ENDS)
    tails, heads = (np.where(end == BLANK, BLANK, vertices[end]) for end in (starts, ends))
    within = between_stops & (starts != BLANK) & (ends != BLANK)
    within &= stops.stations[starts] == stops.stations[ends]
    served = between_stops & (tails != BLANK) & (heads != BLANK)
    walked = served & ~within & (types != _FORBIDDEN)

    untimed = np.flatnonzero(walked & (seconds == BLANK) & (not tables.options.unweighted))
    metres = metres_between(stops.coordinates[starts[untimed]], stops.coordinates[ends[untimed]])
    if (unknown := np.isnan(metres)).any():
        raise table.place(int(untimed[unknown.argmax()])).error(
            "the transfer has no min_transfer_time, and one of its stops has no position",
            "Give the time, or stop_lat and stop_lon in stops.txt",
        )
    seconds[untimed] = _seconds(metres)
    conditional = np.any([table.filled(column) for column in _CONDITIONS], axis=0)
    return Transfers(
        Walks(as_ids(tails[walked]), as_ids(heads[walked]), seconds[walked]),
        pair_keys(tails, heads)[served & (types == _FORBIDDEN)],
        within_stations=int(np.count_nonzero(within)),
        for_routes_or_trips=int(np.count_nonzero(conditional | ~between_stops)),
    )


def walks_within(
    radius: float, coordinates: Coordinates, allowed: Callable[[Ids, Ids], Mask], budget: int
) -> Walks:
    parts, count = [], 0
    for tails, heads, metres in near_pairs(coordinates, radius):
        kept = allowed(tails, heads)
        parts.append(Walks(tails[kept], heads[kept], _seconds(metres[kept])))
        count += len(parts[-1].tails)
        if graph_bytes(len(coordinates), count, True) > budget:
            raise LimitError(
                f"--walk-radius {radius:g} gives over {count:,} walks, which need more memory than "
                f"the limit of {format_size(budget)}",
                "Give a smaller radius, in metres, or raise --max-memory",
            )
    return joined(parts)


def joined(parts: Sequence[Walks]) -> Walks:
    nothing = Walks(as_ids([]), as_ids([]), np.empty(0, np.int64))
    return Walks(*map(np.concatenate, zip(nothing, *parts, strict=True)))


def pair_keys(tails: Ids, heads: Ids) -> NDArray[np.int64]:
    return tails.astype(np.int64) << 32 | heads


def _seconds(metres: NDArray[np.float64]) -> NDArray[np.int64]:
    return np.ceil(metres / METRES_A_SECOND).astype(np.int64)


def _stops_in(table: Table, column: str, stops: Stops, needed: Mask) -> Ids:
    """A feed that was cut from a larger one often keeps transfers to stops that it lost."""
    if (empty := needed & ~table.filled(column)).any():
        raise table.place(int(empty.argmax())).error(
            f"{column} is empty or missing", "Fill it in, or remove the row"
        )
    cells = table.cells(column)
    places = stops.ids.find(cells)
    if (row := table.first_row(column, (places < 0) & ~absent(cells))) is not None:
        table.place(row).warn(
            f"the {column} {quoted(table.text(column, row))} is not in stops.txt, so transfers "
            "with such a stop are left out",
            "Add it to stops.txt, or remove the rows that name it",
        )
    return places[table.codes(column)]
