"""Reads the tables of a feed in turn, and makes one edge table of its rides and walks."""

from typing import Any

import numpy as np

from mmgraph.errors import InputError, RequestError
from mmgraph.intake.messages import Place, counted, quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.gtfs.calendar import running_on
from mmgraph.io.readers.gtfs.calls import BATCH_ROWS, Calls, StopTimes
from mmgraph.io.readers.gtfs.modes import WALK, Trips, modes_by
from mmgraph.io.readers.gtfs.rides import Edges, Rides
from mmgraph.io.readers.gtfs.stations import read_stops
from mmgraph.io.readers.gtfs.tables import BLANK, Table, Tables
from mmgraph.io.readers.gtfs.walks import (
    Transfers,
    Walks,
    joined,
    pair_keys,
    read_transfers,
    walks_within,
)
from mmgraph.io.text.source import Folder
from mmgraph.machine.threads import Pool
from mmgraph.storage.arrays import Coordinates, Ids, Mask, as_ids, members
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import Weights

_ROUTE_COLUMNS = ["route_short_name", "route_long_name", "route_type", "agency_id"]


def read_gtfs(folder: Folder, options: ReadOptions) -> EdgeTable:
    _check_request(folder, options)
    tables, asked = Tables(folder, options), options.feed
    stops = read_stops(tables)
    routes = tables.read("routes.txt", ["route_id"], _ROUTE_COLUMNS)
    routes.require("route_id")
    trips, running = _read_trips(tables, routes)
    modes = modes_by(asked.mode_by or "route", tables, routes, trips, stops)
    times = StopTimes(tables, trips.ids, stops)
    place = Place(times.table.name)

    rides, served = Rides(tables, place), np.zeros(len(stops.ids), np.bool_)

    def add(calls: Calls) -> None:
        served.put(calls.stations, True)
        rides.add(calls, modes.of(calls))

    # One thread takes the batches in order, while this one makes the next.
    with Pool(1) as pool:
        small = options.threads == 1 or times.table.rows <= BATCH_ROWS
        pool.run(add, times.batches(running), small=small)
    if not served.any():
        raise place.error(
            f"no trip{f' of {asked.date}' if asked.date else ''} has a row with a stop_id at which "
            "one can get on or off",
            "Give another --date" if asked.date else "Use a feed that is not all on demand",
        )
    stations, edges = members(served), rides.medians()
    names = modes.named(as_ids(np.unique(edges.modes)))
    vertices = _places(stations, len(served))
    edges = _renumbered(edges, vertices, as_ids(list(names)))
    labels, mode_names = stops.labels(stations, asked.labels == "id"), list(names.values())
    untimed = edges.seconds == BLANK
    if untimed.any() and not options.unweighted:
        _warn_of_untimed(edges, untimed, labels, mode_names, place)

    coordinates = stops.coordinates[stations]
    transfers = read_transfers(tables, stops, vertices[stops.stations])
    walks = _all_walks(transfers, coordinates, folder, options)
    walk = (WALK,) * bool(len(walks.tails))
    facts: dict[str, Any] = {
        "rows": times.table.rows,
        "trips": int(running.sum()),
        "mode_by": asked.mode_by or "route",
        "date": asked.date and asked.date.isoformat(),
        "walk_radius": asked.walk_radius,
        "adjusted": {
            "interpolated_calls": times.counts["interpolated_calls"],
            "closed_calls": times.counts["closed_calls"],
            "negative_times": rides.negative,
            "untimed_edges": int(untimed.sum()),
        },
        "not_modelled": {
            "one_sided_calls": times.counts["one_sided_calls"],
            "transfers_within_stations": transfers.within_stations,
            "transfers_for_routes_or_trips": transfers.for_routes_or_trips,
            "on_demand_rows": times.counts["on_demand_rows"],
        },
    }
    return EdgeTable(
        labels,
        [*mode_names, *walk] or [options.default_mode],
        np.concatenate([edges.tails, walks.tails]),
        np.concatenate([edges.heads, walks.heads]),
        np.concatenate([edges.modes, np.full(len(walks.tails), len(names), np.int32)]),
        Weights(np.concatenate([np.maximum(edges.seconds, 0), walks.seconds])),
        directed=True,
        origins=(facts,),
        walk=walk,
        coordinates=None if np.isnan(coordinates).all() else coordinates,
    )


def _check_request(folder: Folder, options: ReadOptions) -> None:
    if options.columns and not options.several:
        raise RequestError(
            f"{folder.name} is a GTFS feed, which fixes its own columns. Leave out --columns; "
            "--mode-by and --labels choose its modes and labels."
        )
    if options.part and not folder.name.endswith(f"/{options.part}"):
        raise InputError(
            f"this is a GTFS feed, which is read whole, so {quoted(options.part)} cannot be named",
            "Name the feed alone, or unpack the file that you want",
            folder.name,
        )


def _read_trips(tables: Tables, routes: Table) -> tuple[Trips, Mask]:
    """The trips, and which of them count."""
    date = tables.options.feed.date
    table = tables.read("trips.txt", ["trip_id", "route_id", *["service_id"] * bool(date)])
    rows = table.key_rows("trip_id")
    table.require("route_id")
    of_routes = table.references("route_id", routes.cells("route_id"), "routes.txt").at(rows)
    running = running_on(date, tables, table)[rows] if date else np.ones(len(rows), np.bool_)
    return Trips(table.cells("trip_id"), of_routes), running


def _places(chosen: Ids, count: int) -> Ids:
    """The place among the ``chosen`` of each number below ``count``, or ``BLANK``."""
    places = np.full(count, BLANK, np.int32)
    places[chosen] = np.arange(len(chosen))
    return places


def _renumbered(edges: Edges, vertices: Ids, modes: Ids) -> Edges:
    """Sorted, so that the order of the rows never decides between equally short routes."""
    numbers = _places(modes, int(modes.max(initial=0)) + 1)
    edges = Edges(vertices[edges.tails], vertices[edges.heads], numbers[edges.modes], edges.seconds)
    order = np.lexsort((pair_keys(edges.tails, edges.heads), edges.modes))
    return Edges._make(column[order] for column in edges)


def _warn_of_untimed(
    edges: Edges, untimed: Mask, labels: list[str], modes: list[str], place: Place
) -> None:
    tail, head, mode, _ = (int(column[untimed.argmax()]) for column in edges)
    place.warn(
        f"no trip gives a time for {counted(int(untimed.sum()), 'edge')}, such as "
        f"{quoted(labels[tail])} to {quoted(labels[head])} in the mode {quoted(modes[mode])}, so "
        "the weight there is 0",
        "Give times to the first and the last call of each trip",
    )


def _all_walks(
    transfers: Transfers, coordinates: Coordinates, folder: Folder, options: ReadOptions
) -> Walks:
    if (radius := options.feed.walk_radius) is None:
        return transfers.walks
    place, unplaced = Place(folder.name_of("stops.txt")), int(np.isnan(coordinates[:, 0]).sum())
    remedy = "Fill in stop_lat and stop_lon"
    if unplaced == len(coordinates):
        raise place.error("no station has a position, which --walk-radius needs", remedy)
    if unplaced:
        place.warn(
            f"--walk-radius leaves out {counted(unplaced, 'station')} with no position", remedy
        )

    def allowed(tails: Ids, heads: Ids) -> Mask:
        return ~np.isin(pair_keys(tails, heads), transfers.forbidden)

    return joined([transfers.walks, walks_within(radius, coordinates, allowed, options.budget)])
