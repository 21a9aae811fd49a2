import io
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph import MMGraphWarning, MultimodeGraph, OutputError, RequestError
from tests.cases import cases
from tests.io.readers.samples import described

SUFFIXES = [".txt", ".csv", ".tsv", ".edges", ".graphml", ".gr"]
AWKWARD = [
    *["source", "target", "mode", "1", "2", "007", "n0", "n1", "#x", "%x", "*Vertices", "a b"],
    *[" a", "a,b", "a;b", "a\tb", 'say "hi"', '"', "'", "=1+1", "<&>", "{}", "é", "\ufeffa", "\\"],
    *["a\u00a0b", "a  b", "NA", "1.5", "-1", "true", "a\nb", "a\r\nb", "", "\x1b[0m", "a\u2028b"],
]
names = st.sampled_from(AWKWARD) | st.text(max_size=4)


def round_trip(graph, path):
    with warnings.catch_warnings(action="ignore", category=MMGraphWarning):
        mmgraph.write(graph, path)
        return mmgraph.read(path)


@pytest.mark.parametrize("suffix", SUFFIXES)
@given(data=st.data())
def test_a_graph_reads_back_the_same(suffix, tmp_path, data):
    one_mode = {"modes": (1, 1), "weights": ("unit", "small", "large")}
    graph = data.draw(cases(**one_mode if suffix == ".gr" else {}, max_vertices=6)).graph
    assert described(round_trip(graph, tmp_path / f"a{suffix}")) == described(graph)


@pytest.mark.parametrize("suffix", SUFFIXES[1:])
@given(labels=st.lists(names, min_size=3, max_size=3, unique=True), mode=names)
def test_labels_read_back_the_same_or_are_refused(suffix, tmp_path, labels, mode):
    graph = MultimodeGraph.from_edges(labels[:1], labels[1:2], [mode], vertices=labels)
    try:
        back = round_trip(graph, tmp_path / f"a{suffix}")
    except OutputError as error:
        assert "cannot store" in str(error)
        assert not all(name and name.isprintable() for name in [*labels, mode])
    else:
        assert described(back) == described(graph)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_compressed_names_keep_their_format(suffix, tmp_path):
    graph = MultimodeGraph.from_edges(["a"], ["b"], ["bus"], [-3], True, vertices=["z"])
    assert described(round_trip(graph, tmp_path / f"a{suffix}.gz")) == described(graph)


@pytest.mark.parametrize("to", ["edgelist", "csv", "tsv", "edges", "graphml", "dimacs"])
def test_convert_pipes_into_any_command(to, run):
    text = "# mmgraph: directed\n# mmgraph: vertex 3\n1 2 1 5\n"
    result = run("convert", "--to", to, stdin=text)
    assert result.exit_code == 0
    assert described(mmgraph.read(io.StringIO(result.stdout))) == described(
        mmgraph.read(io.StringIO(text))
    )


def test_edges_is_written_as_its_ecosystem_has_it(tmp_path):
    mmgraph.write(MultimodeGraph.from_edges(["a"], ["b c"], ["bus"]), tmp_path / "x.edges")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "x.edges": "1 1 2 1\n",
        "x_nodes.txt": 'nodeID nodeLabel\n1 a\n2 "b c"\n',
        "x_layers.txt": "layerID layerLabel\n1 bus\n",
    }


def test_dimacs_keeps_numbers_and_writes_both_arcs(run):
    result = run("convert", "--to", "dimacs", stdin="2 1\n")
    assert result.stdout == "c mmgraph: undirected\np sp 2 2\na 2 1 1\na 1 2 1\n"


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("a b x\na b y\n", "old.gr", "holds one mode"),
        ("a b x 0.5\n", "old.gr", "whole weights"),
        ("a\x01 b\n", "old.graphml", "cannot store the vertex label"),
        ("a b\n", "old.gml", "does not write it"),
    ],
)
def test_a_refusal_keeps_the_old_file(text, name, cause, run, tmp_path):
    (tmp_path / name).write_text("old")
    result = run("convert", "-o", tmp_path / name, stdin=text)
    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_names_of_another_graph_are_not_replaced(tmp_path):
    (tmp_path / "x_nodes.txt").write_text("old")
    with pytest.raises(OutputError, match="belongs to another graph"):
        mmgraph.write(MultimodeGraph.from_edges([1], [2]), tmp_path / "x.edges")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("text", "to", "loss"),
    [
        ("# mmgraph: source a\na b\n", "graphml", "sources and targets"),
        ("# mmgraph: expect diameter = 1\na b\n", "dimacs", "expected answers"),
        ("# mmgraph: vertex z\na b\n", "csv", "as a loop"),
        ("=1+1 b\n", "csv", "as a formula"),
    ],
)
def test_what_a_format_cannot_hold_is_said(text, to, loss, run):
    result = run("convert", "--to", to, stdin=text)
    assert (result.exit_code, loss in result.stderr) == (0, True)


def test_bad_requests_are_refused(tmp_path):
    graph = MultimodeGraph.from_edges([7], ["7"], vertices=[7, "7"])
    for suffix in SUFFIXES:
        with pytest.raises(OutputError, match="written alike"):
            mmgraph.write(graph, tmp_path / f"a{suffix}")
    for arguments, format in [(("a", graph), None), ((graph, None), None), ((graph, "-"), "x")]:
        with pytest.raises(RequestError):
            mmgraph.write(*arguments, format=format)
    assert not list(tmp_path.iterdir())


def test_zstd_holds_the_same_bytes(tmp_path):
    zstandard = pytest.importorskip("zstandard")
    for name in ("g.csv", "g.csv.zst"):
        mmgraph.write(mmgraph.generate("road", n=50), tmp_path / name)
    with zstandard.open(tmp_path / "g.csv.zst") as file:
        assert file.read() == (tmp_path / "g.csv").read_bytes()


@pytest.mark.parametrize("name", ["out.graphml", "out.txt.xz"])
def test_writing_is_held_to_the_memory_limit(run, tmp_path, name):
    chain = "".join(f"{v} {v + 1}\n" for v in range(5000))
    assert run("info", "--max-memory", "1M", stdin=chain).exit_code == 0
    done = run("convert", "--max-memory", "1M", "-o", tmp_path / name, stdin=chain)
    assert (done.exit_code, "writing the graph as" in done.stderr) == (2, True)
    assert not list(tmp_path.iterdir())
