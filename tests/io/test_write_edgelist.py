import io
import math
from dataclasses import replace

import numpy as np
import pytest

import mmgraph
from mmgraph.io.write_edgelist import write_edgelist
from mmgraph.table import Expectation, table_from_columns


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


@pytest.mark.parametrize(
    ("u", "v", "cause"), [(7, "7", "alike"), ("a\nb", "c", "line break"), ("a", "\0", "NUL")]
)
def test_what_would_not_read_back_is_refused(u, v, cause):
    with pytest.raises(mmgraph.OutputError, match=cause):
        written(table_from_columns([u], [v], None, None, False, None, None))
