"""Walk modes and coordinates stay with a graph through every change and file."""

import io
from dataclasses import replace

import numpy as np
import pytest

import mmgraph
from mmgraph.graph import internals
from mmgraph.io.merging import merge_tables
from mmgraph.io.options import ReadOptions
from mmgraph.io.transforms import keep_modes

TEXT = '# mmgraph: walk "on foot"\na b bus\nb c "on foot"\nc d stairs\n# mmgraph: walk stairs\n'


def walk_of(text=TEXT, **options):
    return internals(mmgraph.read(io.StringIO(text), **options)).walk


def test_the_directive_marks_modes_and_keeps_their_order():
    graph = mmgraph.read(io.StringIO(TEXT))
    assert graph.modes == ("bus", "on foot", "stairs")
    assert internals(graph).walk == ("on foot", "stairs")


def test_a_walk_that_is_no_mode_is_refused():
    with pytest.raises(mmgraph.InputError, match="stream:2: the walk 'fot' is not a mode"):
        walk_of("a b foot\n# mmgraph: walk fot\n")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"modes": "bus,stairs"}, ("stairs",)),
        ({"group_modes": {"on foot": "legs", "stairs": "legs"}}, ("legs",)),
        ({"mode_separator": " "}, ("on", "foot", "stairs")),
        ({"modes": "stairs,bus", "min_distance": True}, ("stairs", "stairs reversed")),
    ],
)
def test_changes_to_the_modes_carry_the_marks(options, expected):
    assert walk_of(**options) == expected


def test_a_group_of_walks_and_rides_is_a_ride():
    with pytest.warns(mmgraph.MMGraphWarning, match="walks and rides together in 'land'"):
        assert walk_of(group_modes={"bus": "land", "stairs": "land"}) == ("on foot",)


@pytest.mark.parametrize("name", ["g.txt", "g.parquet"])
def test_the_marks_are_written(tmp_path, name):
    if name.endswith("parquet"):
        pytest.importorskip("pyarrow")
    mmgraph.write(mmgraph.read(io.StringIO(TEXT)), tmp_path / name)
    assert internals(mmgraph.read(tmp_path / name)).walk == ("on foot", "stairs")


@pytest.mark.parametrize("name", ["g.csv", "g.graphml", "g.edges"])
def test_other_formats_say_that_they_lose_them(tmp_path, name):
    with pytest.warns(mmgraph.MMGraphWarning, match="no place for the graph's marks of walk modes"):
        mmgraph.write(mmgraph.read(io.StringIO(TEXT)), tmp_path / name)


def test_coordinates_follow_their_vertices():
    def placed(text, rows):
        table = internals(mmgraph.read(io.StringIO(text))).table()
        return replace(table, coordinates=rows and np.array(rows, float))

    unknown = [np.nan, np.nan]
    tables = [
        placed("x a air\n", None),
        placed("a b bus\n", [[1, 2], unknown]),
        placed(TEXT, [[9, 9], [3, 4], [5, 6], [7, 8]]),
    ]
    merged = merge_tables(tables, ReadOptions(2**30))
    assert (list(merged.labels), merged.walk) == (list("xabcd"), ("on foot", "stairs"))
    np.testing.assert_array_equal(merged.coordinates, [unknown, [1, 2], [3, 4], [5, 6], [7, 8]])
    kept = internals(mmgraph.MultimodeGraph(keep_modes(merged, ["stairs"]))).table()
    assert kept.coordinates.tolist() == [[5, 6], [7, 8]]
