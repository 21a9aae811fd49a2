import io
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.intake.columns import table_from_columns
from mmgraph.io.writers.edgelist import write_edgelist
from mmgraph.storage.table import Expectation
from tests.io.contents import contents


def written(table, comments=()):
    stream = io.BytesIO()
    write_edgelist(table, stream, comments)
    return stream.getvalue()


def test_everything_that_a_table_holds_is_written():
    table = replace(
        table_from_columns(
            ["a", "#b"], ['say "x"', "c#"], ["bus"] * 2, [0.5, -2], True, [""], ["on foot"]
        ),
        sources=np.array([1], np.int32),
        targets=np.array([3], np.int32),
        expectations=(Expectation("diameter", "=", math.inf), Expectation("radius", ">=", 7.0)),
    )
    assert written(table, ["a note"]).decode().splitlines() == [
        "# a note",
        "# mmgraph: directed",
        "# mmgraph: columns u v mode weight",
        "# mmgraph: expect diameter = inf",
        "# mmgraph: expect radius >= 7",
        '# mmgraph: mode "on foot"',
        "# mmgraph: mode bus",
        '# mmgraph: vertex ""',
        "# mmgraph: source a",
        '# mmgraph: target "#b"',
        'a "say ""x""" bus 0.5',
        '"#b" c# bus -2',
    ]


def test_a_bar_between_two_labels_is_not_taken_for_a_separator():
    table = table_from_columns(["a"], ["|"], ["bus"], None, False, None, None)
    assert list(mmgraph.read(io.BytesIO(written(table))).edges()) == [("a", "|", "bus", 1)]


@pytest.mark.parametrize(
    ("u", "v", "cause"), [(7, "7", "alike"), ("a\nb", "c", "line break"), ("a", "\0", "NUL")]
)
def test_what_would_not_read_back_is_refused(u, v, cause):
    with pytest.raises(mmgraph.OutputError, match=cause):
        written(table_from_columns([u], [v], None, None, False, [u, v], None))


AWKWARD = st.text(" \t,;\"'#%\\a07:=é\xa0\x0b\x1c\x85\u2028\ufeff", max_size=3)
NAMES = AWKWARD | st.sampled_from(["source", "target", "u", "v", "mode", "NA", "nan", "1.5", "-1"])
WEIGHTS = [
    st.just(1),
    st.integers(-(2**50), 2**50),
    st.integers(0, 10**6).map(lambda thousandths: thousandths / 1000),
    st.floats(0, 1e100),
    st.floats(0, 1),
]


@pytest.mark.filterwarnings("ignore:.*since labels are text")
@given(st.data(), st.booleans(), st.lists(NAMES, min_size=1), st.lists(NAMES, min_size=1))
def test_any_graph_reads_back_with_no_options(data, directed, vertices, modes):
    vertex, weight = st.sampled_from(vertices), data.draw(st.sampled_from(WEIGHTS))
    edges = data.draw(st.lists(st.tuples(vertex, vertex, st.sampled_from(modes), weight)))
    columns = ([edge[column] for edge in edges] for column in range(4))
    table = table_from_columns(*columns, directed, vertices, modes)
    assert contents(mmgraph.read(io.BytesIO(written(table)))) == contents(
        mmgraph.MultimodeGraph(table)
    )
