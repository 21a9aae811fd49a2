"""The rules of the edge list, each with a small file. Any warning that is not expected fails."""

import math

import pytest

from mmgraph import InputError, LimitError, MMGraphWarning
from mmgraph.graph import internals
from mmgraph.storage.table import Expectation
from tests.io.readers.edgelist.samples import DOUBTED, READ, REFUSED
from tests.io.shorthand import read, shown


@pytest.mark.parametrize("text", READ)
def test_a_file_is_read_as_meant(text):
    assert shown(read(text)) == READ[text]
    assert shown(read(f"{text} / ".replace(" / ", "\r\n"))) == READ[text]


@pytest.mark.parametrize(("text", "doubt", "edges"), DOUBTED)
def test_a_guess_that_could_be_wrong_is_said(text, doubt, edges):
    with pytest.warns(MMGraphWarning, match=doubt):
        assert shown(read(text)) == edges


@pytest.mark.parametrize(("text", "line", "cause", "remedy"), REFUSED)
def test_an_error_names_file_line_cause_and_remedy(text, line, cause, remedy, run, tmp_path):
    path = tmp_path / "g.txt"
    path.write_text(text.replace(" / ", "\n"), "utf-8")
    done = run("info", path)
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert done.stderr.startswith(f"mmgraph: error: {path}{f':{line}' if line else ''}: ")
    assert cause in done.stderr
    assert remedy in done.stderr


def test_a_bad_row_is_found_far_below_the_first_rows():
    rows = "".join(f"{i} {i + 1} m 1\n" for i in range(150_000))
    for bad, cause in (("1 2 m", "3 columns"), ("1 2 m x", "not a finite"), ('1 "2', "never")):
        with pytest.raises(InputError, match=cause) as caught:
            read(f"{rows}{bad}\n{rows}", threads=2)
        assert caught.value.line == 150_001


def test_directives_declare_what_rows_cannot():
    graph = read(
        '# mmgraph: vertex "all alone" / # mmgraph: mode idle / a b bus / # mmgraph: source b / '
        "# mmgraph: target a / # mmgraph: expect diameter = inf / # mmgraph: expect radius >= 7"
    )
    assert (graph.labels, graph.modes) == (("all alone", "a", "b"), ("idle", "bus"))
    assert (internals(graph).sources.tolist(), internals(graph).targets.tolist()) == ([2], [1])
    assert internals(graph).expectations == (
        Expectation("diameter", "=", math.inf),
        Expectation("radius", ">=", 7),
    )


def test_a_loop_keeps_its_vertex_and_an_id_sizes_nothing():
    graph = read("99999999 99999999 / 1 2000000000", max_memory="1M")
    assert (graph.labels, graph.n_edges) == (("99999999", "1", "2000000000"), 1)


def test_whole_weights_stay_exact_and_their_sum_is_limited():
    assert next(read(f"a b m {2**61 + 1}").edges())[3] == 2**61 + 1
    with pytest.raises(LimitError, match="2\\^62"):
        read(f"a b m {2**61} / b c m {2**61}")


@pytest.mark.parametrize(
    ("name", "text", "edges"),
    [
        ("g.edges", "a b", "a-b"),
        ("g.edges", "a b 0.5", "a-b=0.5"),
        ("G.EDGES", "2 a b 5", "a-b:2=5"),
        ("g.edges", "a 2 b 2 5", "a-b:2=5"),
        ("g.edges", "source target mode weight / a b x 5", "a-b:x=5"),
        ("g.ncol", "a b 5", "a-b=5"),
        ("g.tsv", "Al Lee\tBo / Lee Ray\tCy", "Al Lee-Bo / Cy-Lee Ray"),
    ],
)
def test_the_name_of_a_file_settles_its_columns(name, text, edges):
    assert shown(read(text, name)) == edges


def test_a_format_settles_the_separator():
    assert shown(read("a b x;y / b c x;y", format="csv")) == "a b x-y / b c x-y"
