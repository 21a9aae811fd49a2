"""Pictures of journeys and of changes, checked by the text and the lines that they hold."""

import io
import math
from xml.etree import ElementTree

import numpy as np
import pytest

import mmgraph
from mmgraph.cli.plots import journey, network_map
from mmgraph.graph import internals
from tests.conftest import ROOT

matplotlib = pytest.importorskip("matplotlib")

TOWN, TRANSIT = ROOT / "examples" / "town", ROOT / "examples" / "transit.txt"
CHAIN = "".join(f"v{i} v{i + 1} {'ab'[i % 2]}\n" for i in range(30))


@pytest.fixture
def texts(run, tmp_path):
    """Runs a command with and without ``--plot``, and gives the picture's pieces of text."""

    def drawn(*command, stdin=None):
        path = tmp_path / "picture.svg"
        with matplotlib.rc_context({"svg.fonttype": "none"}):
            done = run(*command, "--plot", path, stdin=stdin)
        assert (done.exit_code, done.stdout) == (0, run(*command, stdin=stdin).stdout), done.stderr
        return [node.text for node in ElementTree.parse(path).findall(".//{*}text")]

    return drawn


def test_a_feeds_journey_has_a_map_and_times(texts):
    found = texts("distance", "--from=Zoo", "--to=Pier", "--changes=1", "--walk-radius=300", TOWN)
    assert {"Distance: 28 min 30 s", "2 km", "Clinic Gate", "11 min, 2 stops", "walk"} < set(found)
    assert [found.count(name) for name in ("Zoo", "Pier", "Tram B")] == [2, 2, 2]


def test_without_coordinates_it_is_a_line_of_legs(texts):
    found = texts("distance", "--from=harbour", "--to=hospital", "--changes=1", TRANSIT)
    assert found[:7] == [
        *("tram", "length 4, 1 stop", "bus", "length 7, 1 stop"),
        *("harbour", "market", "hospital"),
    ]


@pytest.mark.parametrize(
    ("command", "graph", "expected"),
    [
        (["diameter", "--changes=any"], CHAIN, {"Diameter: 30", "20 more legs", "v5", "v25"}),
        (["diameter"], CHAIN, {"Diameter: inf", "not joined"}),
        (["diameter", "--finite"], "a a\n", {"Finite diameter: 0"}),
        (["distance", "--from=a", "--to=a"], "a b\n", {"Distance: 0", "a"}),
        (["distance", "--from=a", "--to=b"], "a b x 0\n", {"length 0, 1 stop"}),
        (["distance", "--from=a", "--to=$x$", "--directed"], "a $x$ x -0.5\n", {"$x$"}),
        (["changes", "--changes=1"], CHAIN, {"any", "6.5%", "100%", "30"}),
        (["changes", "--sample=5"], CHAIN, {"longest seen"}),
        (["changes"], "a a\n", {"0%"}),
        (["stats", "--changes=1"], CHAIN, {"118 of 930 pairs are joined"}),
    ],
)
def test_any_answer_can_be_drawn(texts, command, graph, expected):
    assert expected <= set(texts(*command, stdin=graph))


@pytest.mark.parametrize(
    ("header", "places", "kilometres"),
    [
        ("nodeLat nodeLong", ["60 10", "? ?", "60 10.2"], 11.12),
        ("nodeLong nodeLat", ["179.9 0", "180 0", "-179.9 0"], 22.24),
        ("nodeX nodeY", ["1000 0", "1100 0", "1300 0"], 300),
    ],
)
def test_the_map_keeps_distances_and_directions(tmp_path, header, places, kilometres):
    from matplotlib.figure import Figure

    (tmp_path / "g.edges").write_text("1 2 3 1\n1 1 2 1\n")
    rows = "".join(f"{at + 1} {'abc'[at]} {place}\n" for at, place in enumerate(places))
    (tmp_path / "g_nodes.txt").write_text(f"nodeID nodeLabel {header}\n{rows}")
    graph, figure = mmgraph.read(tmp_path / "g.edges"), Figure()
    journey.paint(figure, graph, "Distance", ("a", "c"), mmgraph.distance(graph, "a", "c"))
    axes = figure.axes[0]
    [route] = [line.get_xydata() for line in axes.lines if line.get_linewidth() > 4]
    assert route[-1] - route[0] == pytest.approx([kilometres, 0], abs=0.01)
    on_paper = axes.transData.transform([[0, 0], [1, 1], *route[[0, -1]]])
    assert math.isclose(*on_paper[1] - on_paper[0])
    assert all(axes.bbox.contains(*end) for end in on_paper[2:])


def test_a_map_needs_the_ends_and_some_spread():
    graph = mmgraph.read(io.StringIO("a b\nb c\n"))
    internals(graph).coordinates = np.array([[1, 1], [2, 1], [np.nan, np.nan]])
    assert [network_map.can_show(graph, list(ends)) for ends in ("ab", "ac")] == [True, False]
    internals(graph).coordinates = np.zeros((3, 2))
    assert not network_map.can_show(graph, ["a", "b"])


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (["distance", "--from=a", "--plot=p.png"], "--plot draws one route"),
        (["distance", "--pairs=x", "--plot=p.png"], "--plot draws one route"),
        (["distance", "--plot=p.png", "--from=a", "--to=b", "--tradeoffs"], "--plot draws one"),
        (["diameter", "--plot=p.jpg", "absent.txt"], "End it in .png, .svg or .pdf"),
        (["distance", "--from=a", "--to=z", "--plot=p.png"], "no vertex 'z'"),
    ],
)
def test_a_refusal_leaves_no_file(run, tmp_path, monkeypatch, command, message):
    monkeypatch.chdir(tmp_path)
    done = run(*command, stdin="a b\n")
    assert (done.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in done.stderr
