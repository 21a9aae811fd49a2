"""What the commands print in a pipe."""

import csv
import gzip
import io
import json
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import mmgraph

GRAPH = "a b bus 0.1\nb c bus 0.2\na c air 0.5\nc d air 1\n"
AWKWARD = ["[red]x[/]", "\x1b[31m", 'say "hi", ok', "=1+1", "$\\frac$", 'distance": inf']


def rows(done):
    return [line.split("\t") for line in done.stdout.splitlines()]


def test_a_bare_value(run):
    assert run("diameter", "--finite", stdin=GRAPH).stdout == "1.5\n"
    assert run("radius", stdin=GRAPH).stdout == "1\n"
    assert run("distance", "--from", "a", "--to", "c", stdin=GRAPH).stdout == "0.3\n"


def test_infinity_names_a_pair_and_the_remedy(run):
    done = run("diameter", stdin=GRAPH)
    assert (done.exit_code, done.stdout) == (0, "inf\n")
    assert "from d to b" in done.stderr or "from b to d" in done.stderr
    assert "--finite" in done.stderr
    assert run("diameter", "--quiet", stdin=GRAPH).stderr == ""
    assert json.loads(run("diameter", "--json", stdin=GRAPH).stdout)["value"] == "inf"


def test_the_json_of_a_radius(run):
    found = json.loads(run("radius", "--json", stdin=GRAPH).stdout)
    assert found.pop("searches") > 0
    assert found == {
        "legs": [{"mode": "air", "route": ["c", "d"], "length": 1, "walk": False}],
        "changes": 0,
        "problem": "radius",
        "value": 1,
        "lower": 1,
        "upper": 1,
        "exact": True,
        "witness": ["c", "d"],
        "mode": "air",
        "route": ["c", "d"],
        "method": "bounding",
        "timed_out": False,
        "ran": ["bounding"],
        "vertices": 4,
        "edges": 4,
        "modes": 2,
        "directed": False,
    }


def test_vertices_and_rows(run):
    assert run("center", stdin=GRAPH).stdout == "c\n"
    assert run("periphery", "--finite", stdin=GRAPH).stdout == "a\nd\n"
    found = run("eccentricity", "--vertex", "b", "--vertex", "a", stdin=GRAPH)
    assert rows(found) == [["vertex", "eccentricity"], ["b", "inf"], ["a", "1.5"]]
    assert [row[0] for row in rows(run("closeness", "--top", 2, stdin=GRAPH))] == [
        "vertex",
        "b",
        "a",
    ]


def test_connected_answers_by_its_status(run):
    assert (run("connected", stdin="a b\n").exit_code, run("connected", stdin=GRAPH).exit_code) == (
        0,
        1,
    )
    found = json.loads(run("connected", "--json", stdin=GRAPH).stdout)
    assert (found["connected"], sorted(found["witness"])) == (False, ["b", "d"])
    assert run("connected", "--list", stdin=GRAPH).stdout == "a\nc\n"
    assert run("connected", "--list", "--min-distance", stdin="a b\na c\n").stdout == "a\n"


def test_routes(run, tmp_path):
    found = run("distance", "--from", "a", "--to", "c", "--path", stdin=GRAPH)
    assert rows(found)[1:] == [["a", "0", "bus"], ["b", "0.1", "bus"], ["c", "0.3", "bus"]]
    found = run("distance", "--from", "b", stdin=GRAPH)
    assert rows(found)[1:] == [["a", "0.1", "bus"], ["c", "0.2", "bus"], ["d", "inf", ""]]
    (groups := tmp_path / "groups.txt").write_text("bus all\nair all\n")
    found = run("distance", "--from=b", "--to=d", "--json", "--group-modes", groups, stdin=GRAPH)
    assert json.loads(found.stdout) == {
        "legs": [{"mode": "all", "route": ["b", "c", "d"], "length": 1.2, "walk": False}],
        "changes": 0,
        "from": "b",
        "to": "d",
        "value": 1.2,
        "mode": "all",
        "route": ["b", "c", "d"],
        "lengths": [0, 0.2, 1.2],
    }
    assert "no vertex 'z'" in run("distance", "--from", "z", stdin=GRAPH).stderr


@pytest.mark.parametrize("method", ["auto", "search", "minplus", "zwick"])
def test_every_form_of_apsp_says_the_same(run, tmp_path, method):
    def apsp(*options):
        return run("apsp", "--method", method, *options, stdin=GRAPH)

    header, *table = rows(apsp())
    assert (header, table[1], len(table)) == (
        ["u", "v", "distance", "mode"],
        ["a", "c", "0.3", "bus"],
        12,
    )
    assert list(csv.reader(io.StringIO(apsp("--csv").stdout))) == [header, *table]
    records = json.loads(apsp("--json").stdout)
    assert [[str(record[key] or "") for key in header] for record in records] == table
    assert rows(apsp("--finite"))[1:] == [row for row in table if row[2] != "inf"]
    apsp("-o", tmp_path / "all.npy")
    matrix, labels = (
        np.load(tmp_path / "all.npy"),
        (tmp_path / "all.labels.txt").read_text().split(),
    )
    assert [matrix[labels.index(u), labels.index(v)] for u, v, *_ in table] == [
        float(row[2]) for row in table
    ]


def test_a_matrix_file_of_many_blocks(run, tmp_path):
    graph = run("generate", "road", "--n", 1000, "--directed").stdout
    run("apsp", "--method", "search", "-o", tmp_path / "all.npy", stdin=graph)
    expected = mmgraph.apsp(mmgraph.read(io.StringIO(graph)), method="minplus")
    assert np.array_equal(np.load(tmp_path / "all.npy"), expected)


def test_a_refused_apsp_leaves_nothing(run, tmp_path):
    cycle = "a b x -2\nb a x 1\n"
    for output in ("-", tmp_path / "all.npy", tmp_path / "all.tsv"):
        done = run("apsp", "--directed", "-o", output, stdin=cycle)
        assert (done.exit_code, done.stdout, list(tmp_path.iterdir())) == (2, "", [])
        assert "the mode x has a negative cycle" in done.stderr


def test_a_matrix_that_the_disk_cannot_hold(run, tmp_path, monkeypatch):
    monkeypatch.setattr("shutil.disk_usage", lambda path: type("Usage", (), {"free": 100}))
    done = run("apsp", "-o", tmp_path / "all.npy", stdin=GRAPH)
    assert (done.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "128 bytes" in done.stderr


def test_stats(run):
    found = json.loads(run("stats", "--json", stdin=GRAPH).stdout)
    assert (found["connected_pairs"], found["mean"]) == (10, pytest.approx(0.62))
    assert found["histogram"] == {"0.1": 2, "0.2": 2, "0.3": 2, "1": 2, "1.5": 2}
    assert ["only", "air", "0.4"] in rows(run("stats", stdin=GRAPH))
    assert rows(run("stats", "--sample", 3, stdin=GRAPH))[0][-1] == "error"
    assert rows(run("closeness", "--sample", 3, stdin=GRAPH))[0][-1] == "error"


@pytest.mark.parametrize("graph", [GRAPH, "a a\n", "a b x 0\n", "a b x 1e-30\nb c x 3.14159e20\n"])
def test_a_plot_of_any_graph(run, tmp_path, graph):
    pytest.importorskip("matplotlib")
    assert run("stats", "--plot", tmp_path / "plot.png", stdin=graph).exit_code == 0
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("module", "extra", "options"),
    [("matplotlib", "plot", ["--plot", "x.png"]), ("distributed", "dask", ["--scheduler", "x"])],
)
def test_a_missing_extra_says_how_to_install_it(run, monkeypatch, module, extra, options):
    monkeypatch.setitem(sys.modules, module, None)
    done = run("stats", *options, stdin=GRAPH)
    assert done.exit_code == 2
    assert f"[{extra}]" in done.stderr


def test_the_reduction_to_one_mode_says_how_to_decode(run):
    done = run("reduce", "to-radius", stdin=GRAPH)
    assert "12.6 means inf; otherwise subtract 8.4" in done.stdout.splitlines()[0]
    assert run("radius", stdin=done.stdout).stdout == "9.4\n"


def test_info_and_methods(run):
    found = json.loads(run("info", "--json", stdin=GRAPH).stdout)
    assert [found[key] for key in ("vertices", "edges", "modes", "directed")] == [4, 4, 2, False]
    assert rows(run("info", stdin=GRAPH))[1] == ["bus", "3", "2", "1", "yes"]
    assert ["diameter", "two-mode-3"] in [row[:2] for row in rows(run("methods"))]


@pytest.mark.parametrize(
    "options",
    [
        *(["diameter", "--approx", a] for a in ("0.5", "nan", "x")),
        *(
            ["radius", name, "-1"]
            for name in ("--threads", "--seed", "--time-limit", "--max-memory")
        ),
        ["diameter", "--method", "dag-2"],
        ["distance", "--from", "a", "--path"],
        ["stats", "--plot", "plot.txt"],
        ["closeness", "--top", "0"],
        ["apsp", "--json", "--csv"],
    ],
    ids=" ".join,
)
def test_bad_usage_has_status_two(run, options):
    done = run(*options, stdin=GRAPH)
    assert (done.exit_code, done.stdout) == (2, "")


@pytest.fixture
def awkward():
    text = io.StringIO()
    csv.writer(text).writerows([["u", "v", "mode"], *(["hub", x, x] for x in AWKWARD)])
    return text.getvalue()


@pytest.mark.parametrize(
    "command",
    [["apsp"], ["distance", "--from", "hub"], ["eccentricity"], ["closeness"]],
    ids=" ".join,
)
def test_labels_stay_text_in_tables(run, awkward, command):
    records = json.loads(run(*command, "--json", stdin=awkward).stdout)
    assert {value for record in records for value in record.values()} >= set(AWKWARD)
    assert "\x1b" not in run(*command, stdin=awkward).stdout
    cells = {
        c
        for row in csv.reader(io.StringIO(run(*command, "--csv", stdin=awkward).stdout))
        for c in row
    }
    assert {"'=1+1", 'say "hi", ok', "\\x1b[31m"} <= cells


def test_labels_stay_text_in_a_plot(run, awkward, tmp_path):
    matplotlib = pytest.importorskip("matplotlib")
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        assert run("stats", "--plot", tmp_path / "plot.svg", stdin=awkward).exit_code == 0
    assert {"$\\frac$", "\\x1b[31m"} <= set(
        ElementTree.parse(tmp_path / "plot.svg").getroot().itertext()
    )


def test_the_name_of_the_output_picks_the_form_of_apsp(run, tmp_path):
    for name in ("all.csv.gz", "all.json"):
        run("apsp", "-o", tmp_path / name, stdin=GRAPH)
    assert gzip.decompress((tmp_path / "all.csv.gz").read_bytes()).startswith(
        b"u,v,distance,mode\n"
    )
    assert len(json.loads((tmp_path / "all.json").read_text())) == 12


def test_notes_come_only_where_they_apply(run):
    star = "a b x\na c x\na b y\na c y\n"
    assert "wider than" in run("diameter", "--method=two-mode-3", "--approx=1.1", stdin=star).stderr
    assert run("diameter", "--method=two-mode-3", stdin=star).stderr == ""
    assert run("center", stdin="a b\nb c\nc a\n").stderr == ""
    assert "--finite" in run("center", stdin="a b\nc d\n").stderr


def test_bounds_on_each_eccentricity(run):
    done = run("eccentricity", "--finite", "--approx", 1, stdin=GRAPH)
    assert rows(done)[:3] == [
        ["vertex", "lower", "upper"],
        ["a", "1.5", "1.5"],
        ["b", "0.2", "0.2"],
    ]
    done = run("eccentricity", "--time-limit", 60, "--vertex", "b", "--json", stdin=GRAPH)
    assert done.exit_code == 0
    assert json.loads(done.stdout) == [{"vertex": "b", "lower": "inf", "upper": "inf"}]
    assert run("eccentricity", "--approx", 0.5, stdin=GRAPH).exit_code == 2


@pytest.mark.parametrize("command", ["eccentricity", "center", "periphery"])
def test_out_of_time_prints_what_is_known(run, command):
    ring = "".join(f"{v} {(v + 1) % 50}\n" for v in range(50))
    done = run(command, "--time-limit", 0, stdin=ring)
    assert done.exit_code == 3
    assert "out of time" in done.stderr
    if command == "eccentricity":
        assert all(float(lower) <= 25 <= float(upper) for _, lower, upper in rows(done)[1:])
    assert {row[0] for row in rows(done)} >= {str(v) for v in range(50)}


def test_the_st_diameter_can_leave_out_unjoined_pairs(run):
    graph = "# mmgraph: source b\n# mmgraph: target c\n# mmgraph: target d\n" + GRAPH
    done = run("st-diameter", stdin=graph)
    assert done.stdout == "inf\n"
    assert "--finite" in done.stderr
    assert run("st-diameter", "--finite", stdin=graph).stdout == "0.2\n"
