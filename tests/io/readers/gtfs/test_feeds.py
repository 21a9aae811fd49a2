"""Names, options, odd spellings and messages, each on a small feed."""

import datetime
import io
import json
import re
import threading
from itertools import count

import pytest

import mmgraph
from mmgraph.graph import internals
from mmgraph.io.readers.gtfs import encoding
from mmgraph.io.readers.gtfs.calls import StopTimes
from tests.conftest import ROOT
from tests.io.readers.gtfs.feeds import SMALL, SMALL_EDGES, zipped

TOWN = ROOT / "examples" / "town"


def changed(table, old, new):
    """With no ``old``, the table is replaced, or removed."""
    texts = dict(SMALL)
    assert old is None or old in texts[table]
    texts[table] = new if old is None else texts[table].replace(old, new)
    return {name: text for name, text in texts.items() if text is not None}


def read(texts=SMALL, **options):
    return mmgraph.read(zipped(texts), **options)


def test_a_feed_is_a_zip_or_a_folder_at_either_depth(tmp_path):
    (tmp_path / "inner").mkdir()
    for name, text in SMALL.items():
        (tmp_path / "inner" / name).write_text(text)
    for given in (zipped(SMALL), zipped(SMALL, "a/b/"), tmp_path, tmp_path / "inner"):
        graph = mmgraph.read(given)
        assert set(graph.edges()) == SMALL_EDGES
    assert (graph.labels, graph.directed) == (("Ash", "Birch", "Cedar", "Dale"), True)
    assert graph.modes == ("Red", "Green", "walk")
    assert internals(graph).coordinates[1].tolist() == [8, 50.01]


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace(",", ";").replace("50.", "50,"),
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", " , "),
        lambda text: text.replace("\n", ",,\r\n,,,\r\n"),
        lambda text: text.replace("\n", "\r").rstrip(),
        lambda text: text.encode("utf-16"),
        lambda text: re.sub(r"\A.*", lambda header: header[0].upper(), text),
        lambda text: re.sub(r"(?m),(2|10|90)$", r",\1.0", text),
        lambda text: text + text.partition("\n")[0],
        lambda text: text if "stop_sequence" in text else text + text.partition("\n")[2],
    ],
)
def test_other_spellings_give_the_same_graph(respell):
    assert set(read({name: respell(text) for name, text in SMALL.items()}).edges()) == SMALL_EDGES


@pytest.mark.parametrize(
    ("change", "options", "modes"),
    [
        (("routes.txt", "Green", "Red"), {}, ["Red (r)", "Red (g)"]),
        (("routes.txt", "Green", "walk"), {}, ["Red", "walk (g)"]),
        (("routes.txt", "Green", ""), {}, ["Red", "g"]),
        (("routes.txt", "short", "long"), {}, ["Red", "Green"]),
        (("routes.txt", ",0", ",0"), {"mode_by": "type"}, ["tram", "bus"]),
        (("routes.txt", ",0", ",704"), {"mode_by": "type"}, ["bus (704)", "bus (3)"]),
        (("routes.txt", ",0", ",0"), {"mode_by": "agency"}, ["Town Transport"]),
        (("agency.txt", None, None), {"mode_by": "agency"}, ["no agency"]),
        (
            ("routes.txt", ",0", ",0"),
            {"mode_by": "pattern"},
            ["Red: Ash to Cedar", "Green: Dale to Ash"],
        ),
    ],
)
def test_modes_have_readable_and_distinct_names(change, options, modes):
    assert list(read(changed(*change), **options).modes) == [*modes, "walk"]


@pytest.mark.parametrize(
    ("old", "new", "labels"),
    [
        ("Cedar", "Ash", ("Ash (a)", "Birch", "Ash (c)", "Dale")),
        ("Cedar", "", ("Ash", "Birch", "c", "Dale")),
        ("b,Birch,50.01,8,\n", "", ("Ash", "Cedar", "Dale", "Birch 1")),
        ("d,Dale", "unserved,Ash,1,1,\nd,Dale", ("Ash", "Birch", "Cedar", "Dale")),
    ],
)
def test_stations_have_readable_and_distinct_labels(old, new, labels):
    assert read(changed("stops.txt", old, new)).labels == labels


def test_a_date_is_text_or_a_date():
    for date in ("2024-03-02", datetime.date(2024, 3, 2), datetime.datetime(2024, 3, 2, 9)):
        assert list(read(date=date).edges()) == [("Dale", "Ash", "Green", 120)]


def test_a_walk_with_no_time_runs_between_the_stops_themselves():
    # A hundredth of a degree is 1,111.95 m, and the platform lies a tenth farther than the station.
    graph = read(changed("transfers.txt", "c,d,2,90", "a,b1,,\nb,a,0,"))
    assert {("Ash", "Birch", "walk", 1020), ("Birch", "Ash", "walk", 927)} < set(graph.edges())


DAY = {"date": "2024-03-01"}
FAULTS = [
    *(
        ((name, None, None), {}, f"feed.zip: the GTFS feed has no {name}. Add that table")
        for name in ("stops.txt", "routes.txt", "trips.txt", "stop_times.txt")
    ),
    (("trips.txt", None, ""), {}, "trips.txt: the table has no rows"),
    (("stop_times.txt", "t2,24", "t22,24"), {}, "stop_times.txt:6: the trip_id 't22' is not in tr"),
    (("stop_times.txt", ",c,", ",C,"), {}, ":4: the stop_id 'C' is not in stops.txt. Did you mean"),
    (("stop_times.txt", "\nt2,24:01", "\n\n\nt2,24:61"), {}, ":8: the arrival_time '24:61:00' is"),
    (
        ("stop_times.txt", ",8:00:00", ",8:00"),
        {},
        ":2: the departure_time '8:00' is not valid. Wri",
    ),
    (("stop_times.txt", ",8:00:00", ",80000"), {}, ":2: the departure_time '80000' is not valid"),
    (("stop_times.txt", ",10\n", ",-1\n"), {}, ":4: the stop_sequence '-1' is not valid"),
    (("stop_times.txt", ",a,2\n", ""), {}, "stop_times.txt:6: stop_sequence is empty"),
    (("stop_times.txt", "t2,24", ",24"), {}, "stop_times.txt:6: trip_id is empty"),
    (("stop_times.txt", "stop_sequence", "seq"), {}, ":1: the header has no column stop_sequence"),
    (("stop_times.txt", "stop_id", "stop"), {}, "stop_times.txt: the header has no column stop_id"),
    (("stop_times.txt", "stop_id", "location_id"), {}, "no trip has a row with a stop_id at"),
    (("stop_times.txt", "arrival_time", "stop_id"), {}, ":1: the header has two columns stop_id"),
    (("trips.txt", "g,end", "h,end"), {}, "trips.txt:3: the route_id 'h' is not in routes.txt"),
    (("trips.txt", "t2", "t1"), {}, "trips.txt:3: the trip_id 't1' is also on line 2, with anoth"),
    (("stops.txt", "50.01,8,", "50.01,8,b1"), {}, ":3: the stop 'b' is in a cycle of parents: 'b'"),
    (("stops.txt", "50,8,", "50,8,a"), {}, "stops.txt:2: the stop 'a' is in a cycle of parents"),
    (("stops.txt", "Birch 1", "Birch, 1"), {}, "stops.txt:4: the row 'b1,Birch, 1,"),
    (("stops.txt", "stop_lat", "y"), {"walk_radius": 9}, "stops.txt: no station has a position"),
    (("routes.txt", ",3", ",bus"), {"mode_by": "type"}, "routes.txt:3: the route_type 'bus' is"),
    (("transfers.txt", ",2,", ",7,"), {}, "transfers.txt:2: the transfer_type '7' is not valid"),
    (("transfers.txt", ",90", ",1.5"), {}, "transfers.txt:2: the min_transfer_time '1.5' is not"),
    (("transfers.txt", "c,d", "c,"), {}, "transfers.txt:2: to_stop_id is empty"),
    (("transfers.txt", None, "c,d,2,90\n"), {}, ":1: the header has no column from_stop_id"),
    (("calendar.txt", None, None), DAY, "the GTFS feed has no calendar.txt or calendar_dates.txt"),
    (("calendar.txt", "0630", "0631"), DAY, "calendar.txt:2: the end_date '20240631' is not valid"),
]


@pytest.mark.parametrize(("change", "options", "message"), FAULTS)
def test_a_fault_names_its_table_line_and_remedy(change, options, message):
    with pytest.raises(mmgraph.InputError, match=re.escape(message)) as caught:
        read(changed(*change), **options)
    assert caught.value.remedy


def test_a_walk_needs_a_time_or_positions():
    texts = changed("transfers.txt", ",90", ",") | {"stops.txt": "stop_id\na\nb1\nc\nd\n"}
    with pytest.raises(mmgraph.InputError, match=r"transfers\.txt:2: the transfer has no min_"):
        read(texts)
    assert ("c", "d", "walk", 1) in set(read(texts, unweighted=True).edges())


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (("stop_times.txt", "24:01:00", ""), {}, "no trip gives a time for 1 edge, such as 'Dale'"),
        (
            ("stop_times.txt", ",10\n", ",2\n"),
            {},
            ":4: the trip 't1' has the stop_sequence 2 twice",
        ),
        (
            ("transfers.txt", "c,d", "c,e"),
            {},
            "transfers.txt:2: the to_stop_id 'e' is not in stops",
        ),
        (("stop_times.txt", ",a,2", ",,2"), {}, "stop_times.txt:6: the row has no stop_id and no"),
        (
            ("stops.txt", "50,8,", "50,8,B"),
            {},
            "'B' is not listed, so it is a station of its own. Did",
        ),
        (("stops.txt", "50.02,", "502,"), {}, "stops.txt:5: the stop_lat '502' is not from -90 to"),
        (("stops.txt", "50.02,", ","), {"walk_radius": 9}, "leaves out 1 station with no position"),
        (("trips.txt", "end", "fair"), DAY, "trips.txt:3: the service_id 'fair' is in no calendar"),
    ],
)
def test_a_doubt_is_a_warning(change, options, message):
    with pytest.warns(mmgraph.MMGraphWarning, match=re.escape(message)):
        assert ("Birch", "Cedar", "Red", 300) in set(read(changed(*change), **options).edges())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mode_by": "routes"}, "--mode-by 'routes' is not known. Did you mean 'route'"),
        ({"labels": ["a"]}, "--labels ['a'] is not known"),
        ({"walk_radius": -1}, "--walk-radius must be a number of metres"),
        ({"walk_radius": float("nan")}, "--walk-radius must be a number of metres"),
        ({"date": "1/3/2024"}, "--date '1/3/2024' is not a date"),
        (
            {"date": "2024-07-01"},
            "Monday 2024-07-01. Give another --date: its calendar covers 2024",
        ),
        ({"columns": "u,v"}, "feed.zip is a GTFS feed, which fixes its own columns"),
    ],
)
def test_a_bad_request_is_refused(options, message):
    with pytest.raises(mmgraph.RequestError, match=re.escape(message)):
        read(**options)


@pytest.mark.parametrize(
    "option", ["--mode-by=route", "--labels=id", "--walk-radius=0", "--date=2024-03-01"]
)
def test_the_options_of_a_feed_are_refused_for_other_formats(run, option):
    done = run("info", option, stdin="a b\n")
    assert done.exit_code == 2
    assert f"{option.partition('=')[0]} is for GTFS feeds, and stdin is read as edge" in done.stderr


def test_memory_is_counted_as_rows_and_walks_come():
    rows = "".join(f"t1,,,a,{number}\n" for number in range(11, 30_000))
    with pytest.raises(mmgraph.LimitError, match=r"stop_times\.txt:\d+: reading the feed up to"):
        read(changed("stop_times.txt", "t2,23", rows + "t2,23"), max_memory="600K")
    crowd = {
        "stops.txt": SMALL["stops.txt"] + "".join(f"s{i},,50,8,\n" for i in range(300)),
        "stop_times.txt": SMALL["stop_times.txt"]
        + "".join(f"t1,9:00:00,,s{i},{i + 11}\n" for i in range(300)),
    }
    assert read(SMALL | crowd, max_memory="1M").n_vertices == 304
    with pytest.raises(mmgraph.LimitError, match=r"--walk-radius 5 gives over [\d,]+ walks"):
        read(SMALL | crowd, walk_radius=5, max_memory="1M")


@pytest.mark.parametrize(("owner", "name"), [(encoding, "_seconds"), (StopTimes, "_timed")])
def test_an_interrupt_leaves_no_thread(monkeypatch, owner, name):
    rows = "".join(
        f"{trip},8:00:00,8:00:00,a,{n}\n" for trip in ("t1", "t2") for n in range(11, 50_000)
    )
    work, threads, calls = getattr(owner, name), threading.active_count(), count()

    def interrupted(*arguments):
        if next(calls):
            raise KeyboardInterrupt
        return work(*arguments)

    monkeypatch.setattr(owner, name, interrupted)
    with pytest.raises(KeyboardInterrupt):
        read(changed("stop_times.txt", "t2,23", rows + "t2,23"), threads=3)
    assert threading.active_count() == threads


def test_info_counts_what_is_not_modelled(run, tmp_path):
    path = tmp_path / "feed.zip"
    path.write_bytes(zipped(changed("transfers.txt", "c,d", "b,b1")).read())
    assert (
        "not modelled: one sided calls 0; transfers within stations 1;" in run("info", path).stderr
    )
    [facts] = json.loads(run("info", "--json", "--date", "2024-03-01", path).stdout)["files"]
    assert (facts["format"], facts["rows"], facts["trips"]) == ("gtfs", 5, 1)


def test_two_feeds_share_only_the_stations_that_are_in_one_place():
    other = zipped(changed("stops.txt", "a,Ash,50,8,\nb,Birch", "a,Ash,51,8,\nb,Beech"))
    other.name = "coach.zip"
    graph = mmgraph.read([zipped(SMALL), other], walk_radius=50)
    assert graph.labels == ("Ash", "Birch", "Cedar", "Dale", "Ash (coach)", "Beech")
    assert graph.modes == ("Red (feed)", "Green (feed)", "walk", "Red (coach)", "Green (coach)")
    walks = {(u, v, seconds) for u, v, mode, seconds in graph.edges() if mode == "walk"}
    assert walks == {("Cedar", "Dale", 90), ("Birch", "Beech", 0), ("Beech", "Birch", 0)}


def test_a_planned_line_can_be_read_beside_a_feed():
    graph = mmgraph.read([zipped(SMALL), io.StringIO("Ash Elm 200\n")], mode_by="route")
    added = {("Ash", "Elm", "stream", 200), ("Elm", "Ash", "stream", 200)}
    assert (set(graph.edges()), internals(graph).walk) == (SMALL_EDGES | added, ("walk",))


@pytest.mark.parametrize(
    "command", [["diameter"], ["stats"], ["changes"], ["distance", "--from=Zoo", "--to=Pier"]]
)
def test_unjoined_pairs_suggest_a_radius_where_it_may_help(run, command):
    assert "--walk-radius" in run(*command, TOWN).stderr
    assert "--walk-radius" not in run(*command, "--walk-radius=10", TOWN).stderr
    if "distance" not in command:
        assert "--walk-radius" not in run(*command, "--modes=Tram B,Ferry,walk", TOWN).stderr
