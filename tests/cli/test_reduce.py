import gzip
import json
import shlex
import subprocess
import sys

import pytest

import mmgraph
from tests.io.contents import contents

ROWS = mmgraph.reductions()


def shell(line):
    program = f"{shlex.quote(sys.executable)} -m mmgraph"
    words = ["bash", "-o", "pipefail", "-c", line.replace("mmgraph", program)]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    ("line", "output"),
    [
        ("mmgraph reduce ov2diam | mmgraph diameter --method all-sources", "4\n"),
        (
            "mmgraph generate hs --answer no | mmgraph reduce hs2radius - | mmgraph radius",
            "4\n",
        ),
        ("mmgraph reduce ov2diam --n 20000 | head -n 2 | tail -n 1", "# mmgraph: undirected\n"),
    ],
)
def test_real_pipelines(line, output):
    assert shell(line) == (0, output, "")


@pytest.mark.parametrize("answer", ["yes", "no"])
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.name)
def test_the_output_reads_back_as_the_graph_of_the_library(run, tmp_path, row, answer):
    path = tmp_path / "hard.txt"
    done = run("reduce", row.name, "--n", 3, "--answer", answer, "--seed", 5, "-o", path, "--json")
    hard = mmgraph.reduce(row.name, n=3, answer=answer, seed=5)
    assert contents(mmgraph.read(path)) == contents(hard.graph)
    facts = json.loads(done.stdout)
    assert (float(facts["lower"]), float(facts["upper"])) == (hard.lower, hard.upper)
    assert (facts["answer"], facts["rows"]) == (answer == "yes", hard.graph.n_edges)


@pytest.mark.parametrize("kind", ["social", "road", "knn", "regular"])
def test_generated_graphs_read_back(run, tmp_path, kind):
    path = tmp_path / "graph.txt.gz"
    assert run("generate", kind, "--n", 30, "--k", 3, "--directed", "-o", path).stdout == ""
    assert gzip.decompress(path.read_bytes()).startswith(b"# mmgraph: directed\n")
    expected = mmgraph.generate(kind, n=30, k=3, directed=True)
    assert contents(mmgraph.read(path)) == contents(expected)


@pytest.mark.parametrize(
    ("kind", "name"), [("ov", "ov2diam"), ("hs", "hs2radius"), ("triangle", "negtri2radius")]
)
def test_solving_a_generated_instance_agrees_with_planting(run, kind, name):
    instance = run("generate", kind, "--n", 12, "--seed", 3).stdout
    direct = run("reduce", name, "--n", 12, "--seed", 3).stdout
    assert run("reduce", name, "-", stdin=instance).stdout == direct


def test_an_unsolved_instance_claims_only_the_whole_gap(run):
    lines = run("reduce", "ov2diam", "-", "--no-solve", stdin="1\n\n0\n").stdout.splitlines()
    assert lines[3:5] == ["# mmgraph: expect diameter >= 2", "# mmgraph: expect diameter <= 4"]


def test_the_help_follows_the_table(run):
    listing = run("reduce", "--help").stdout
    for row in ROWS:
        assert f"\n  {row.name} " in listing
        text = " ".join(run("reduce", row.name, "--help").stdout.split())
        assert f"rules out {row.rules_out}" in text


@pytest.mark.parametrize(
    ("words", "stdin", "message"),
    [
        ("reduce ov2diam -", "01\n\n011\n", "stdin:3: this vector has length 3"),
        ("reduce ov2diam -", "0\n\n1\n\n1\n", "stdin: the instance has 3 lists"),
        ("reduce ov2diam absent.txt", None, "absent.txt: no such file"),
        ("reduce ov2diam --n 100000000 --max-memory 1G", None, "200,000,000 vertices"),
        ("reduce nothing", None, "No such command"),
        ("generate ov --k 3", None, "--k is for social"),
        ("generate road --answer no", None, "--answer is for ov"),
    ],
)
def test_a_failure_keeps_the_old_file(run, tmp_path, words, stdin, message):
    path = tmp_path / "old.txt"
    path.write_text("old")
    done = run(*words.split(), "-o", path, stdin=stdin)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_json_needs_a_file_for_the_graph(run):
    done = run("reduce", "ov2diam", "--json")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "Add -o FILE" in done.stderr


def test_a_misspelt_construction_gets_near_names(run):
    done = run("reduce", "ov2dia")
    assert done.exit_code == 2
    assert "Did you mean 'ov2diam'" in done.stderr
