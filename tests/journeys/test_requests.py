import json
import tracemalloc
from decimal import Decimal
from math import inf, nan

import numpy as np
import pytest

import mmgraph
from mmgraph import MultimodeGraph
from mmgraph.graph import internals

TOWN = "a b bus 1\nb c foot 2\nc d rail 1\na d bus 9\nd e tram 1\nx y bus 1\n"


@pytest.fixture
def town(tmp_path):
    (path := tmp_path / "town.txt").write_text(TOWN)
    return path


def rows(done):
    assert done.exit_code == 0, done.stderr
    return [line.split("\t") for line in done.stdout.splitlines()]


def test_the_graph_keeps_its_edges_and_shares_its_arrays():
    plain = MultimodeGraph.from_edges(list("ab"), list("bc"), ["bus", "air"])
    graph = plain.with_changes("any", 0.25, "bus")
    assert (graph.changes, graph.change_cost, graph.walk) == ("any", 0.25, ("bus",))
    assert (plain.changes, plain.change_cost, plain.walk) == (0, 0, ())
    assert repr(list(graph.edges())) == repr(list(plain.edges()))
    assert mmgraph.info(graph) == mmgraph.info(plain)
    assert internals(graph).layout.forward.heads is internals(plain).layout.forward.heads
    assert graph.with_changes(1).walk == ("bus",)
    assert internals(graph.with_changes(0, 5, [])).layout is internals(plain).layout


def test_a_cost_with_more_decimals_than_the_weights_is_exact():
    graph = MultimodeGraph.from_edges(list("abca"), list("bcdd"), list("wxyz"), [1, 1, 1, 3.3])
    trip = mmgraph.distance(graph.with_changes(2, 0.15), "a", "d")
    assert (trip.value, trip.changes) == (3.3, 0)
    assert mmgraph.distance(graph.with_changes(2, 0.149), "a", "d").lengths == (0, 1, 2.149, 3.298)


def test_a_cost_that_needs_a_wider_type_gets_it_or_is_refused():
    graph = MultimodeGraph.from_edges(list("abc"), list("bcd"), list("xyz"))
    assert mmgraph.diameter(graph.with_changes(2, 2**53 + 1)).value == 2**54 + 5
    with pytest.raises(mmgraph.LimitError, match="larger unit"):
        graph.with_changes(2, 2**61)


def alternating(weights):
    n = len(weights)
    return MultimodeGraph.from_edges(range(n), range(1, n + 1), [v % 2 for v in range(n)], weights)


@pytest.mark.parametrize(
    ("weight", "cost", "longest"),
    [
        (0, 1e-10, 2e-9),
        (1e10, 1e-300, 21e10),
        (1, np.float32(0.1), 23),
        (1, Decimal(2**53 + 1), 20 * 2**53 + 41),
    ],
)
def test_a_cost_may_be_far_from_the_weights_and_of_any_type(weight, cost, longest):
    graph = alternating([weight] * 30).with_changes(20, cost)
    assert mmgraph.diameter(graph, finite=True).value == longest


def test_the_table_has_the_mean_of_stats_to_the_last_digit():
    graph = mmgraph.generate("road", n=150, k=3).with_changes(2, 7)
    for row in mmgraph.changes(graph):
        assert row.mean == mmgraph.stats(graph.with_changes(row.changes, 7)).mean


def test_the_table_keeps_no_column_for_each_source(lanes):
    n = 400
    graph = alternating([2] * n)
    mmgraph.changes(alternating([2] * 20))
    tracemalloc.start()
    rows = mmgraph.changes(graph, threads=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(rows), rows[-1].share, rows[-1].finite_diameter) == (n, 1, 2 * n)
    assert peak < 16 * n * n


def test_a_short_walk_keeps_its_length_after_a_long_one():
    weights = [1e20, 1 / 3, 1e20]
    graph = alternating(weights).with_changes(0, walk=[0, 1])
    assert [leg.length for leg in mmgraph.distance(graph, 0, 3).legs] == weights


def test_walk_modes_come_back_as_the_graph_has_them():
    assert repr(alternating([1, 1]).with_changes(0, walk=np.array([1])).walk) == "(1,)"


def test_a_walk_is_one_whether_named_or_declared(tmp_path, town):
    (declared := tmp_path / "declared.txt").write_text(f"# mmgraph: walk foot\n{TOWN}")
    for path, walk in ((town, "foot"), (declared, None)):
        graph = mmgraph.read(path, walk=walk, min_distance=True)
        assert graph.walk == ("foot", "foot reversed")
        assert mmgraph.distance(graph, "c", "a").value == 3
    assert mmgraph.read(declared, walk="", min_distance=True).walk == ()
    with pytest.raises(mmgraph.RequestError, match=r"no mode 'foot'.* after --group-modes\."):
        mmgraph.read(town, walk="foot", group_modes={"foot": "slow"})


def test_a_report_names_all_the_rules(run, town):
    done = run("info", "--changes", "any", "--change-cost", "2", "--walk", "foot", town)
    assert "any number of changes, at 2 each, walking by 'foot'" in done.stderr


def test_a_path_in_one_mode_is_one_leg(town):
    graph = mmgraph.read(town)
    leg = mmgraph.Leg(mode="bus", route=("b", "a", "d"), length=10)
    assert mmgraph.distance(graph, "b", "d").legs == (leg,)
    found = mmgraph.diameter(graph, finite=True)
    assert (found.changes, [own.route for own in found.legs]) == (0, [found.route])
    assert (mmgraph.diameter(graph).legs, mmgraph.diameter(graph).changes) == ((), None)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        *(((bad,), "--changes must") for bad in (-1, 1.5, True, "some", "-2")),
        *(((1, bad), "--change-cost must") for bad in (-1, nan, inf, "3", None)),
        ((1, Decimal("sNaN")), "--change-cost must"),
        *(((1, huge), "--change-cost passes") for huge in (2**62, 10**400, Decimal("1e400"))),
        ((1, 0, [("foot", [])]), "no mode"),
        ((1, 0, ["Foot"]), "Did you mean 'foot'"),
        ((1, 0, [["foot"]]), "no mode"),
    ],
)
def test_bad_rules_are_refused(town, arguments, message):
    with pytest.raises(mmgraph.RequestError, match=message):
        mmgraph.read(town).with_changes(*arguments)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("diameter --change-cost 2", "Add --changes"),
        ("diameter --changes 1 --change-cost x", "not a number"),
        ("diameter --changes 1 --method two-mode-3", "would work here: bounding, all-sources"),
        ("radius --walk foot --method k-mode-3", "allows changes or walks"),
        ("apsp --changes 1 --method minplus", "Use the method search"),
        ("reduce to-diameter --changes 1", "Use diameter or radius"),
        ("distance --from a --tradeoffs", "--to"),
        ("distance --from a --pairs p.txt", "Leave out --from"),
        ("distance", "--from"),
    ],
)
def test_what_cannot_work_names_what_does(run, town, words, message):
    done = run(*words.split(), town)
    assert done.exit_code == 2
    assert message in " ".join(done.stderr.split())


@pytest.mark.parametrize("weight", [-1, -(2**32), 1 - 2**32])
def test_negative_weights_are_refused(weight):
    graph = MultimodeGraph.from_edges(list("ab"), list("bc"), list("xy"), [weight, 2], True)
    for changes in (1, "any"):
        for measure in (mmgraph.apsp, mmgraph.diameter, mmgraph.changes):
            with pytest.raises(mmgraph.RequestError, match="negative"):
                measure(graph.with_changes(changes))


def test_rows_have_changes_in_place_of_the_mode(run, town):
    rules = ["--changes", "1", "--change-cost", "0.5", "--walk", "foot", town]
    assert rows(run("distance", "--from", "a", "--finite", *rules)) == [
        ["vertex", "distance", "changes"],
        *(["b", "1", "0"], ["c", "3", "0"], ["d", "4.5", "1"], ["e", "10.5", "1"]),
    ]
    table = json.loads(run("apsp", "--json", *rules).stdout)
    assert {"u": "d", "v": "a", "distance": 4.5, "changes": 1} in table
    assert {"u": "a", "v": "x", "distance": "inf", "changes": None} in table
    assert rows(run("distance", "--from", "a", "--to", "d", "--path", *rules))[1:] == [
        *(["a", "0", "bus"], ["b", "1", "bus"], ["c", "3", "foot"], ["d", "4.5", "rail"])
    ]
    found = json.loads(run("diameter", "--finite", "--json", *rules).stdout)
    assert (found["value"], found["mode"], found["changes"]) == (10.5, None, 1)
    assert sum(leg["length"] for leg in found["legs"]) == 10
    assert "per_mode" not in json.loads(run("stats", "--json", *rules).stdout)


def test_changes_are_numbers_in_parquet(run, town, tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    assert run("apsp", "--changes", "2", town, "-o", tmp_path / "all.parquet").exit_code == 0
    assert set(parquet.read_table(tmp_path / "all.parquet")["changes"].to_pylist()) == {
        0,
        1,
        2,
        None,
    }


@pytest.mark.parametrize(
    ("command", "default"),
    [("diameter", "0"), ("changes", "any"), ("distance", "0; any with --tradeoffs")],
)
def test_help_gives_each_commands_own_number_of_changes(run, command, default):
    assert f"so often. [default: {default}]" in " ".join(run(command, "--help").stdout.split())


def test_tradeoffs_and_the_table_need_no_number_of_changes(run, town):
    assert rows(
        run("distance", "--from", "a", "--to", "e", "--tradeoffs", "--change-cost", "1", town)
    ) == [
        ["changes", "distance", "legs"],
        ["1", "11", "bus > tram"],
        ["3", "8", "bus > foot > rail > tram"],
    ]
    table = rows(run("changes", town))
    assert table[0] == ["changes", "connected_pairs", "share", "mean", "finite_diameter"]
    assert [row[0] for row in table[1:]] == ["0", "1", "2", "3"]
    assert rows(run("changes", "--changes", "0", town))[1:] == [table[1], ["any", *table[-1][1:]]]


@pytest.mark.parametrize(
    "text",
    [
        "d a\nx y\na a\nd x\n",
        "source,target\r\nd,a\r\n\r\nx,y\r\na,a\r\nd,x\r\n",
        "\ufeffid;To;From\n1;a;d\n2;y;x\n3;a;a\n4;x;d\n",
        "Trips of May,\n,\nsource,target\nd,a\nx,y\na,a\nd,x\n",
        ",b,c\n0,d,a\n1,x,y\n2,a,a\n3,d,x\n",
        '"u"\t"v"\n"1"\t"d"\t"a"\n"2"\t"x"\t"y"\n"3"\t"a"\t"a"\n"4"\t"d"\t"x"\n',
    ],
)
def test_listed_pairs_come_in_their_order(run, town, tmp_path, text):
    (path := tmp_path / "pairs.txt").write_text(text, newline="")
    assert rows(run("distance", "--pairs", path, town))[1:] == [
        *(
            ["d", "a", "9", "bus"],
            ["x", "y", "1", "bus"],
            ["a", "a", "0", ""],
            ["d", "x", "inf", ""],
        )
    ]
    assert rows(run("distance", "--pairs", path, "--changes", "2", "--finite", town))[1:] == [
        *(["d", "a", "4", "2"], ["x", "y", "1", "0"], ["a", "a", "0", "0"])
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b\nc D\n", "Did you mean 'd'"),
        ("a b\nc\n", "should have 2"),
        ("a b\nc d e\n", "more than 2"),
    ],
)
def test_a_bad_pair_names_its_line(run, town, tmp_path, text, message):
    (path := tmp_path / "pairs.txt").write_text(text)
    said = " ".join(run("distance", "--pairs", path, town).stderr.split())
    assert message in said
    assert "pairs.txt:2" in said


def test_a_first_pair_of_unknown_numbers_is_no_header(run, town):
    assert "stdin:1: the graph has no vertex '77'" in (
        run("distance", "--pairs", "-", town, stdin="77 88\na b\n").stderr
    )
    assert len(rows(run("distance", "--pairs", "-", town, stdin="0,1\na,b\n"))) == 2


@pytest.mark.parametrize(("ours", "theirs"), [("\xe9", "e\u0301"), ("e\u0301", "\xe9")])
def test_a_pair_may_compose_its_accents_in_the_other_way(run, tmp_path, ours, theirs):
    (path := tmp_path / "graph.txt").write_text(f"{ours} b\n", encoding="utf-8")
    done = run("distance", "--pairs", "-", path, stdin=f"{theirs} b\n")
    assert rows(done)[1][:3] == [ours, "b", "1"]


def test_the_graph_and_the_pairs_cannot_share_standard_input(run):
    assert "cannot both" in run("distance", "--pairs", "-", stdin=TOWN).stderr


@pytest.mark.parametrize("pair", [{"a", "b"}, {"a": 1, "b": 2}, "ab", ("a",), np.array(3), None])
def test_what_is_no_pair_is_refused(town, pair):
    with pytest.raises(mmgraph.RequestError, match="is no pair"):
        mmgraph.pair_distances(mmgraph.read(town), [pair])


def test_an_infinite_diameter_points_to_changes_only_if_they_would_help(run, town):
    assert "--changes 1" in run("diameter", town).stderr
    assert "--changes 2" in run("diameter", "--changes", "1", stdin="a b x\nb c y\nc d z\n").stderr
    for done in (run("diameter", "--changes", "3", town), run("diameter", stdin="a b 1\nc d 2\n")):
        assert "--finite" in done.stderr
        assert "--changes" not in done.stderr


def test_memory_does_not_grow_with_changes_that_are_never_used():
    graph, peaks = mmgraph.generate("road", n=3000, k=3), []
    for changes in ("any", "any", 2000):
        tracemalloc.start()
        mmgraph.diameter(graph.with_changes(changes, 50), threads=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 2 * peaks[1]


def test_the_routes_of_many_rounds_count_against_the_memory_limit():
    n = 3000
    line = MultimodeGraph.from_edges(range(n), range(1, n + 1), [v % 2 for v in range(n)])
    assert mmgraph.distance(line.with_changes("any"), 0, n, max_memory="2M").changes == n - 1
    with pytest.raises(mmgraph.LimitError, match="routes of so many changes"):
        mmgraph.distance(line.with_changes(2000), 0, n, max_memory="2M")


def test_many_rounds_stay_within_the_memory_limit():
    """The rounds of one search from an end of the line would take 15 MiB."""
    n, limit = 20_000, 10 * 2**20
    modes = [v // 200 % 2 for v in range(n)]
    line = MultimodeGraph.from_edges(range(n), range(1, n + 1), modes).with_changes(97)
    tracemalloc.start()
    found = mmgraph.radius(line, max_memory=limit, threads=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (found.value, found.changes) == (n // 2, 49)
    assert [leg.length for leg in found.legs] == [200] * 50
    assert peak < 1.25 * limit
