"""Feeds as dicts of tables, whose rows are dicts of text: small ones, random ones, and files."""

import csv
import io
import zipfile

SMALL = {
    "agency.txt": "agency_id,agency_name\nx,Town Transport\n",
    "stops.txt": (
        "stop_id,stop_name,stop_lat,stop_lon,parent_station\n"
        "a,Ash,50,8,\nb,Birch,50.01,8,\nb1,Birch 1,50.011,8,b\nc,Cedar,50.02,8,\nd,Dale,50.021,8,\n"
    ),
    "routes.txt": "route_id,route_short_name,route_type\nr,Red,0\ng,Green,3\n",
    "trips.txt": "route_id,service_id,trip_id\nr,week,t1\ng,end,t2\n",
    "stop_times.txt": (
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
        "t1,7:58:00,8:00:00,a,1\nt1,08:05:00,08:06:00,b1,2\nt1,08:10:00,08:10:00,c,10\n"
        "t2,23:59:00,23:59:00,d,1\nt2,24:01:00,,a,2\n"
    ),
    "calendar.txt": (
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
        "week,1,1,1,1,1,0,0,20240101,20240630\nend,0,0,0,0,0,1,1,20240101,20241231\n"
    ),
    "transfers.txt": "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nc,d,2,90\n",
}
SMALL_EDGES = {
    ("Ash", "Birch", "Red", 300),
    ("Birch", "Cedar", "Red", 300),
    ("Dale", "Ash", "Green", 120),
    ("Cedar", "Dale", "walk", 90),
}
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DATES = [f"202403{day:02}" for day in range(1, 10)]


def zipped(texts, folder=""):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, text in texts.items():
            archive.writestr(folder + name, text)
    stream.seek(0)
    stream.name = "feed.zip"
    return stream


def spelled(feed, rng):
    """Each table as text, with its own order of columns, quoting and line ends."""
    texts = {}
    for name, rows in feed.items():
        columns = sorted({column for row in rows for column in row} | {"remark"})
        rng.shuffle(columns)
        text = io.StringIO()
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        ending = rng.choice(["\n", "\r\n"])
        writer = csv.DictWriter(text, columns, quoting=quoting, lineterminator=ending)
        writer.writeheader()
        writer.writerows(rows)
        texts[name] = rng.choice(["", "\ufeff"]) + text.getvalue() if rows else ""
    return texts


def random_feed(rng):
    """Few names, stops and times, so that all the rules meet each other."""
    stops = _stops(rng)
    stop_ids = [stop["stop_id"] for stop in stops]
    routes = [
        {
            "route_id": f"r{number}",
            "route_short_name": rng.choice(["", "1", "2", "walk"]),
            "route_long_name": rng.choice(["", 'Ring, "inner"']),
            "route_type": rng.choice(["3", "3", "700", "0", "1701"]),
            "agency_id": rng.choice(["", "north", "south"]),
        }
        for number in range(rng.randint(1, 4))
    ]
    trips = [
        {
            "trip_id": rng.choice([f"{number}", f"weekday-trip-{number}"]),
            "route_id": rng.choice(routes)["route_id"],
            "service_id": rng.choice("xyz"),
        }
        for number in range(rng.randint(1, 25))
    ]
    lines = [rng.choices(stop_ids, k=rng.choice([0, 1, 3, 5, 6, 7, 9])) for _ in range(4)]
    calls = [row for trip in trips for row in _calls(rng, trip["trip_id"], rng.choice(lines))]
    if rng.random() < 0.5:
        rng.shuffle(calls)
    transfers = [
        {
            "from_stop_id": rng.choice(stop_ids),
            "to_stop_id": rng.choice(stop_ids),
            "transfer_type": rng.choice(["", *"0123345"]),
            "min_transfer_time": rng.choice(["", "", "0", "45", "600"]),
            "from_route_id": rng.choice(["", "", "r0"]),
        }
        for _ in range(rng.randint(0, 12))
    ]
    calendar = [
        {"service_id": service, "start_date": rng.choice(DATES[:4]), "end_date": rng.choice(DATES)}
        | {day: rng.choice("011") for day in DAYS}
        for service in "xy"
    ]
    exceptions = [
        {"service_id": service, "date": date, "exception_type": rng.choice("12")}
        for service in "xz"
        for date in rng.sample(DATES, 4)
    ]
    return {
        "agency.txt": [{"agency_id": key, "agency_name": "Lines"} for key in ("north", "south")],
        "stops.txt": stops,
        "routes.txt": routes,
        "trips.txt": trips,
        "stop_times.txt": calls,
        "transfers.txt": transfers,
        "calendar.txt": calendar,
        "calendar_dates.txt": exceptions,
    }


def _stops(rng):
    latitude, longitude = rng.choice([(48, 11), (-17, 179.995), (89.99, 0), (0, 0)])
    stops = []
    for number in range(rng.randint(2, 14)):
        parents = ["", "", "", "", "unlisted", *(stop["stop_id"] for stop in stops[-2:])]
        stops.append(
            {
                "stop_id": rng.choice([f"{number}", f"0{number}", f"de:08111:{number}"]),
                "stop_name": rng.choice(["", "Park", "Höhe, Süd", f"Street {number}"]),
                "stop_lat": f"{latitude + rng.uniform(0, 0.01):.6f}",
                "stop_lon": f"{(longitude + rng.uniform(0, 0.01) + 180) % 360 - 180:.6f}",
                "parent_station": rng.choice(parents),
            }
        )
    rng.shuffle(stops)
    return stops


def _calls(rng, trip, stops):
    now, number = rng.choice([0, 9 * 3600, 24 * 3600 - 100, 99 * 3600 + 3500]), 0
    for stop in stops:
        times = []
        for _ in range(2):
            now = max(now + rng.choice([0, 0, 7, 60, 131, -20]), 0)
            times.append(f"{now // 3600:0{rng.choice('12')}}:{now // 60 % 60:02}:{now % 60:02}")
        given = rng.choice([(1, 1), (1, 1), (1, 0), (0, 1), (0, 0), (0, 0)])
        on_demand = rng.random() < 0.05
        yield {
            "trip_id": trip,
            "stop_id": stop * (not on_demand),
            "location_id": "zone" * on_demand,
            "stop_sequence": f"{number:0{rng.choice('113')}}",
            "arrival_time": times[0] * given[0],
            "departure_time": times[1] * given[1],
            "pickup_type": rng.choice(["", "0", "1", "2"]),
            "drop_off_type": rng.choice(["", "0", "1", "3"]),
        }
        number += rng.choice([1, 1, 9, 10**10])
