"""The rules of docs/gtfs.md, row by row in plain Python. It shares no code with the package."""

import datetime
import math
from collections import Counter, defaultdict
from itertools import pairwise, permutations
from statistics import median_low


class Network:
    """``modes`` maps a mode's key to ``{(station id, station id): seconds}``."""

    def __init__(self, feed, mode_by="route", walk_radius=None, date=None):
        self.feed, self.counts = feed, Counter()
        self.stops = {row["stop_id"]: row for row in feed["stops.txt"]}
        self.stations, samples = set(), defaultdict(lambda: defaultdict(list))
        for trip in feed["trips.txt"]:
            if date and not self.runs(trip["service_id"], date):
                continue
            calls = self.calls(trip["trip_id"])
            self.stations.update(station for station, _, _ in calls)
            for place, (here, there) in enumerate(pairwise(calls)):
                if here[0] != there[0]:
                    times = samples[self.mode(trip, calls, mode_by)][here[0], there[0]]
                    start, end = here[1] if place else here[2], there[1]
                    if start is not None and end is not None:
                        times.append(max(end - start, 0))
        self.modes = {
            mode: {pair: median_low(times or [0]) for pair, times in hops.items()}
            for mode, hops in samples.items()
        }
        self.walks = {}
        self.add_walks(walk_radius)

    def station(self, stop):
        parent = self.stops.get(stop, {}).get("parent_station")
        return self.station(parent) if parent else stop

    def position(self, stop):
        rows = [self.stops[stop]] if stop in self.stops else []
        rows = rows or [row for key, row in self.stops.items() if self.station(key) == stop]
        return [sum(float(r[axis]) for r in rows) / len(rows) for axis in ("stop_lon", "stop_lat")]

    def metres(self, *stops):
        """From the chord, where the package uses the haversine."""
        points = [
            (math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat))
            for lon, lat in (map(math.radians, self.position(stop)) for stop in stops)
        ]
        return 2 * 6_371_000 * math.asin(math.dist(*points) / 2)

    def runs(self, service, date):
        day, weekday = date.replace("-", ""), f"{datetime.date.fromisoformat(date):%A}".lower()
        for row in self.feed["calendar_dates.txt"]:
            if (row["service_id"], row["date"]) == (service, day):
                return row["exception_type"] == "1"
        return any(
            row["service_id"] == service
            and row[weekday] == "1"
            and row["start_date"] <= day <= row["end_date"]
            for row in self.feed["calendar.txt"]
        )

    def calls(self, trip):
        rows = [row for row in self.feed["stop_times.txt"] if row["trip_id"] == trip]
        self.counts["on_demand_rows"] += sum(not row["stop_id"] for row in rows)
        rows = sorted((r for r in rows if r["stop_id"]), key=lambda r: int(r["stop_sequence"]))
        arrivals = [seconds(row["arrival_time"] or row["departure_time"]) for row in rows]
        departures = [seconds(row["departure_time"] or row["arrival_time"]) for row in rows]
        for first, last in pairwise([i for i, time in enumerate(arrivals) if time is not None]):
            for i in range(first + 1, last):
                share = (arrivals[last] - departures[first]) * (i - first) // (last - first)
                arrivals[i] = departures[i] = departures[first] + share
        closed = [[row["pickup_type"], row["drop_off_type"]].count("1") for row in rows]
        self.counts["one_sided_calls"] += closed.count(1)
        return [
            (self.station(row["stop_id"]), arrivals[i], departures[i])
            for i, row in enumerate(rows)
            if closed[i] < 2
        ]

    def mode(self, trip, calls, mode_by):
        [route] = [row for row in self.feed["routes.txt"] if row["route_id"] == trip["route_id"]]
        if mode_by == "pattern":
            moves = [(a[0], b[0]) for a, b in pairwise(calls) if a[0] != b[0]]
            return route["route_id"], *moves
        return route[{"route": "route_id", "type": "route_type", "agency": "agency_id"}[mode_by]]

    def add_walks(self, radius):
        def add(pair, time):
            self.walks[pair] = min(time, self.walks.get(pair, time))

        forbidden = set()
        for row in self.feed["transfers.txt"]:
            stops, in_seat = (row["from_stop_id"], row["to_stop_id"]), row["transfer_type"] > "3"
            pair = tuple(map(self.station, stops))
            self.counts["transfers_for_routes_or_trips"] += in_seat or bool(row["from_route_id"])
            self.counts["transfers_within_stations"] += not in_seat and pair[0] == pair[1]
            if row["transfer_type"] == "3":
                forbidden.add(pair)
            elif not in_seat and pair[0] != pair[1] and self.stations.issuperset(pair):
                add(pair, int(row["min_transfer_time"] or math.ceil(self.metres(*stops) / 1.2)))
        for pair in permutations(self.stations if radius else (), 2):
            if pair not in forbidden and self.metres(*pair) <= radius:
                add(pair, math.ceil(self.metres(*pair) / 1.2))


def seconds(text):
    if not text:
        return None
    hours, minutes, rest = map(int, text.split(":"))
    return (hours * 60 + minutes) * 60 + rest
