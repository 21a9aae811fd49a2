"""Parquet, workbooks and zip archives."""

import datetime
import gzip
import sys
import zipfile
from decimal import Decimal
from functools import partial

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given

import mmgraph
from mmgraph import InputError, LimitError, MissingExtraError, MMGraphWarning
from mmgraph.graph import internals
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers import parquet as parquet_reader
from mmgraph.io.reading import read_table
from tests.cases import cases
from tests.io.contents import contents
from tests.io.packing import archive, parquet, saved, workbook
from tests.io.shorthand import file, read, shown

FRAME = pd.DataFrame(
    {"from": ["São Paulo", "007"], "to": ["007", "a, b"], "layer": [1.0, 2.5], "cost": [0.1, 3]}
)
EDGES = "007-São Paulo=0.1 / 007-a, b:2.5=3"


WRITERS = {
    "pandas": FRAME.to_parquet,
    "an index": FRAME.set_axis([7, 3]).iloc[[1, 0]].to_parquet,
    "ends in the index": FRAME.set_index(["from", "to"]).to_parquet,
    "categories": FRAME.astype("category").to_parquet,
    "plain": lambda stream: FRAME.to_parquet(stream, use_dictionary=False, row_group_size=1),
    "no names": FRAME.astype({"layer": str})
    .replace("1.0", "1")
    .set_axis(list("0123"), axis=1)
    .to_parquet,
    "polars": pl.from_pandas(FRAME).write_parquet,
    "excel": FRAME.to_excel,
    "excel, moved": lambda stream: FRAME.to_excel(stream, index=False, startrow=3, startcol=2),
    "zip": lambda stream: FRAME.replace(1.0, "1").to_csv(stream, compression="zip"),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.filterwarnings("ignore:.*holds numbers such as")
def test_a_container_is_known_by_its_content(writer, tmp_path, run):
    data = saved(WRITERS[writer])
    (tmp_path / "g").write_bytes(data)
    assert shown(mmgraph.read(tmp_path / "g")) == EDGES
    assert shown(read(gzip.compress(data))) == EDGES
    assert shown(read(archive({"inner": data}) if writer != "zip" else data)) == EDGES
    assert run("diameter", "--finite", stdin=data).stdout == "3\n"
    with pytest.raises(InputError, match="truncated"):
        read(data[:-30])


@given(cases(weights=("unit", "small", "large", "decimal")))
def test_parquet_that_we_wrote_reads_back_whole(tmp_path_factory, case):
    path = tmp_path_factory.getbasetemp() / "whole.parquet"
    mmgraph.write(case.graph, path)
    assert contents(mmgraph.read(path)) == contents(case.graph)


def test_parquet_keeps_the_directives(tmp_path):
    graph = read(
        '# mmgraph: directed / # mmgraph: vertex "all alone" / # mmgraph: mode idle / '
        "12:00 13:00 x 0.5 / "
        "# mmgraph: source 12:00 / # mmgraph: target 13:00 / # mmgraph: expect diameter = inf",
        columns="u,v,mode,weight",
    )
    mmgraph.write(graph, tmp_path / "g.parquet")
    assert contents(mmgraph.read(tmp_path / "g.parquet")) == contents(graph)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("dictionary", [True, False])
def test_parquet_in_many_batches_equals_text(threads, dictionary, monkeypatch):
    monkeypatch.setattr(parquet_reader, "_BATCH_ROWS", 37)
    rng = np.random.default_rng(0)
    names = np.array([f"{'station-é' * (at % 3)}{at}" for at in range(60)])
    columns = {name: names[rng.integers(0, 60, 500)] for name in ("u", "v", "mode")}
    columns["weight"] = rng.integers(1, 900, 500) / 100
    ours = read(parquet(columns, row_group_size=100, use_dictionary=dictionary), threads=threads)
    text = read(pd.DataFrame(columns).to_csv(index=False))
    assert (ours.labels, ours.modes, list(ours.edges())) == (
        text.labels,
        text.modes,
        list(text.edges()),
    )


@pytest.mark.parametrize(
    ("values", "kind", "labels"),
    [
        ([7, 10**8], pa.int64(), ("7", "100000000")),
        ([-1, 0], pa.int8(), ("-1", "0")),
        ([2**64 - 1, 5], pa.uint64(), (str(2**64 - 1), "5")),
        ([7, 1e15], pa.float64(), ("7", "1000000000000000")),
        ([7, 2], pa.float32(), ("7", "2")),
        ([Decimal(7), Decimal(8)], pa.decimal128(9, 0), ("7", "8")),
        ([b"a", "é".encode()], pa.binary(), ("a", "é")),
        (["a", "b"], pa.large_string(), ("a", "b")),
        (
            [datetime.date(2024, 1, 5), datetime.date(2024, 1, 6)],
            None,
            ("2024-01-05", "2024-01-06"),
        ),
    ],
)
def test_a_typed_cell_is_the_label_that_text_would_have(values, kind, labels):
    u, v = (pa.array([value], kind) for value in values)
    assert read(parquet({"source": u, "target": v})).labels == labels


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        ({"v": ["b", None]}, ":2: the column for v is empty"),
        ({"v": [1, float("nan")]}, ":2: the column for v is empty"),
        ({"v": [[1], [2]]}, "not single values"),
        ({"v": [b"\xff", b"a"]}, "UTF"),
        ({"v": ["a\0", "b"]}, "zero character"),
        ({"weight": [1, None]}, ":2: the column for weight is empty"),
        ({"weight": [1, float("inf")]}, ":2: the weight 'inf'"),
        ({"weight": [1, 2**62]}, ":2: .* out of range"),
        ({"weight": ["1", "far"]}, ":2: the weight 'far'"),
        ({"weight": pa.array([1, 2], pa.duration("s"))}, "are times"),
    ],
)
def test_a_bad_parquet_cell_is_refused(column, cause):
    with pytest.raises(InputError, match=cause):
        read(parquet({"u": ["a", "b"], "v": ["b", "c"]} | column))


@pytest.mark.parametrize("encoding", ["PLAIN", "DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"])
def test_every_way_to_store_text_in_parquet_is_read(encoding):
    columns = {"u": ["a" * 300] * 300, "v": list(map(str, range(300))), "mode": ["x"] * 300}
    graph = read(parquet(columns, use_dictionary=False, column_encoding=encoding))
    assert (graph.n_vertices, graph.labels[0], graph.modes) == (301, "a" * 300, ("x",))


def test_a_long_text_that_many_rows_repeat_is_never_spelled_out(spy):
    sizes = spy(parquet_reader.arrow, "tokens_of")
    repeated = pa.DictionaryArray.from_arrays(np.zeros(2000, np.int32), ["a" * 2**16])
    graph = read(parquet({"u": repeated, "v": np.arange(2000)}, store_schema=False))
    assert graph.n_vertices == 2001
    assert max(heap.nbytes for _, heap in sizes) < 2**17


def test_an_empty_text_in_parquet_is_a_label_and_is_said():
    with pytest.warns(MMGraphWarning, match=":2: a label is the empty text"):
        assert read(parquet({"u": ["a", ""], "v": ["b", "a"]})).labels == ("a", "b", "")


@pytest.mark.parametrize(
    ("sheets", "edges"),
    [
        ({"S": [[1, 2.0], [2, "3"]]}, "1-2 / 2-3"),
        ({"S": [["Our roads"], [], ["From", "To", "Length"], ["a b", 7, 0.1 + 0.2]]}, "7-a b=0.3"),
        (
            {"S": [["# mmgraph: directed"], ["#a", 'say "x"'], ["two\nlines", "#a"]]},
            '#a>say "x" / two\nlines>#a',
        ),
        (
            {"v1.5": [["a", "b", 2]], "air": [["from", "to"], ["b", "c"]], "E": []},
            "a-b:v1.5=2 / b-c:air=1",
        ),
        ({"Read me": [["Ask", "us", "why", "not", "?"]], "S": [["a", "b", "x"]]}, "a-b:x"),
    ],
)
def test_a_sheet_is_read_as_an_edge_list(sheets, edges):
    assert shown(read(workbook(**sheets))) == edges


def test_an_error_names_the_sheet_and_its_row():
    data = workbook(bus=[["a", "b"]], air=[[], [], ["a", "b", 1], ["b", "c", "far"]])
    with pytest.raises(InputError, match=r"g\.xlsx/air:4: the weight 'far'.*'g\.xlsx/bus'"):
        read(data, "g.xlsx")


def test_a_list_of_vertices_adds_those_that_have_no_edge():
    nodes, edges = [["Id", "Label"], [1, "a"], [2, "b"], [3, "c"]], [["Source", "Target"], [1, 2]]
    members = {
        "nodes.csv": "# index, name / 1,a / 2,b / 3,c",
        "edges.csv": "# source, target / 1,2",
    }
    for data in (
        workbook(people=nodes, ties=edges),
        archive(members | {"gprops.csv": "# name, value / a,b"}),
    ):
        graph = read(data)
        assert (graph.labels, graph.modes) == (("1", "2", "3"), ("1",))
    with pytest.warns(MMGraphWarning, match="list of vertices is left out"):
        assert read(workbook(Nodes=nodes[:2], ties=edges)).n_vertices == 2


def test_no_part_that_could_be_a_mode_is_left_out_in_silence():
    assert read(archive({"citation.txt": "a b", "coauthor.txt": "b c"})).n_modes == 2
    for data in (
        workbook(S=[["a", "b"]], Notes=[["b", "c"]]),
        workbook(S=[["a", "b"]], T=[["Made in 2024"]]),
    ):
        with pytest.warns(MMGraphWarning, match="left out '(Notes|T)' as notes"):
            assert shown(read(data)) == "a-b"
    assert read(archive({"nodes.txt": "7 / 1 / 2", "g.txt": "1 2"})).labels == ("1", "2", "7")


def test_one_part_is_named_after_a_slash(tmp_path):
    (tmp_path / "g.xlsx").write_bytes(workbook(bus=[["a", "b"]], air=[["b", "c"]]))
    (tmp_path / "g.zip").write_bytes(archive({"x/bus.txt": "a b", "y/air.txt": "b c"}))
    for part in ("g.xlsx/air", "g.zip/y/air.txt", "g.zip/y"):
        assert shown(mmgraph.read(tmp_path / part)) == "b-c"
    with pytest.raises(InputError, match="Did you mean 'air'"):
        mmgraph.read(tmp_path / "g.xlsx/Air")


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_each_file_of_an_archive_is_a_mode(method):
    members = {
        "town/": "",
        "town/bus.txt": "a b 2",
        "town/air.net.gz": gzip.compress(b"*Edges\n1 2"),
        "__MACOSX/town/._bus.txt": b"\0\5",
        "town/.DS_Store": b"\0",
        "README.txt": "Hello",
    }
    graph = read(archive(members, method), "g.zip")
    assert shown(graph) == "1-2:air=1 / a-b:bus=2"
    assert [facts["file"] for facts in internals(graph).origins] == [
        "g.zip/town/air.net.gz",
        "g.zip/town/bus.txt",
    ]


def test_files_in_an_archive_find_their_companions():
    names = {
        "d/x_nodes.txt": "nodeID nodeLabel / 1 a / 2 b",
        "d/x_layers.txt": "layerID layerLabel / 1 bus",
    }
    assert shown(read(archive(names | {"d/x_multiplex.edges": "1 1 2 5"}))) == "a-b:bus=5"
    listed = {"d/c.txt": "data/d/one.txt;tram;data/d/x_nodes.txt", "d/one.txt": "1 2"}
    assert shown(read(archive(names | listed))) == "a-b:tram"


def test_what_is_no_archive_of_graphs_is_refused():
    for data, cause in (
        (archive({}), "holds edges"),
        (archive({"a.zip": archive({"a": "a b"})}), "inside an archive"),
    ):
        with pytest.raises(InputError, match=cause):
            read(data)
    for name in ("xlsx", "parquet"):
        with pytest.raises(InputError, match="(?i)not " + name):
            read("a b", format=name)


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_an_archive_that_understates_a_size_is_damaged(method):
    data = archive({"a": b"a b\n" * 1000}, method)
    with pytest.raises(InputError, match="damaged"):
        read(data.replace((4000).to_bytes(4, "little"), (400).to_bytes(4, "little")))


def test_the_limits_hold_on_the_expanded_size():
    padding = b"a b\n" + b"#\n" * 300_000
    far_off = openpyxl.Workbook()
    far_off.active["A1"] = far_off.active["XFD1048576"] = "a"
    for data in (
        archive({"a": padding * 2}),
        archive({"a": padding, "b": padding}),
        archive({"a.gz": gzip.compress(padding * 2)}),
        workbook(
            S=[["a" * 30_000, str(at)] for at in range(2)]
            + [[f"{at:30000}", "b"] for at in range(40)]
        ),
        saved(far_off.save),
        parquet({"u": np.zeros(10**6, int), "v": np.ones(10**6, int)}),
        parquet({"u": ["a" * 2**21], "v": ["b"]}, compression="zstd"),
    ):
        assert len(data) < 2**15
        with pytest.raises(LimitError, match="memory"):
            read(data, max_memory="1M")


@pytest.mark.parametrize(
    ("module", "extra", "data"),
    [
        ("pyarrow.parquet", "parquet", b"PAR1\x15"),
        ("python_calamine", "xlsx", archive({"xl/workbook.xml": ""})),
        ("zstandard", "zstd", b"\x28\xb5\x2f\xfd"),
    ],
    ids=["parquet", "xlsx", "zstd"],
)
def test_a_missing_extra_names_its_command(module, extra, data, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    monkeypatch.delitem(sys.modules, "mmgraph.io.readers.parquet")
    with pytest.raises(MissingExtraError, match=rf"pip install .*\[{extra}\]"):
        read(data)


LAYOUTS = [
    {},
    {"use_dictionary": False, "compression": "zstd", "data_page_size": 200, "write_batch_size": 9},
    {"dictionary_pagesize_limit": 150, "write_batch_size": 16, "compression": "gzip"},
    {"data_page_version": "2.0", "compression": "lz4"},
    {"data_page_version": "2.0", "use_dictionary": False, "compression": "none"},
    {"version": "1.0", "compression": "brotli", "write_page_checksum": True},
]


def text_columns(rows):
    rng = np.random.default_rng(rows)
    names = np.array([f"{'station-é' * (at % 3)}{at}" for at in range(300)])
    ends = {end: names[rng.integers(0, 300, rows)] for end in "uv"}
    return ends | {"mode": np.sort(rng.choice(["bus", "air"], rows)), "weight": np.arange(rows)}


def outcome(data, monkeypatch, by_pages):
    monkeypatch.setattr(parquet_reader, "_ROWS_PER_FOOTER_BYTE", 0 if by_pages else 10**9)
    try:
        graph = read(data)
    except InputError as error:
        return str(error)
    return graph.labels, graph.modes, list(graph.edges())


def test_pages_give_what_arrow_gives(monkeypatch, spy):
    table = pa.table(text_columns(700))
    required = table.cast(pa.schema([field.with_nullable(False) for field in table.schema]))
    files = [
        parquet(columns, row_group_size=400, **layout)
        for layout in LAYOUTS
        for columns in (table, required)
    ]
    frame = table.to_pandas().astype({"u": "category", "mode": "category"})
    files += [saved(partial(frame.to_parquet, row_group_size=400))]
    files += [saved(partial(pl.from_arrow(table).write_parquet, row_group_size=350))]
    expected = outcome(files[0], monkeypatch, by_pages=False)
    assert len(expected[2]) > 600
    encoded = spy(parquet_reader.Chunk, "encode")
    for data in files:
        encoded.clear()
        assert outcome(data, monkeypatch, by_pages=True) == expected
        assert len(encoded) == 2 * 3


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("cell", [None, b"a\0b", b"caf\xe9"])
def test_arrow_explains_a_bad_cell_in_a_later_page(cell, layout, monkeypatch):
    data = parquet({"u": [b"a"] * 30, "v": [b"b"] * 24 + [cell] * 6}, row_group_size=10, **layout)
    said = outcome(data, monkeypatch, by_pages=True)
    assert said == outcome(data, monkeypatch, by_pages=False)
    assert isinstance(said, str)
    assert cell or "row 25" in said


@pytest.mark.filterwarnings("ignore::mmgraph.MMGraphWarning")
def test_damaged_pages_give_an_error_or_what_arrow_gives(monkeypatch):
    rng = np.random.default_rng(0)
    for layout in LAYOUTS[1:5]:
        plain = {"compression": "none", "store_schema": False}
        data = parquet(text_columns(20), row_group_size=12, **layout | plain)
        for _ in range(60):
            damaged = bytearray(data)
            damaged[rng.integers(5, len(data))] = rng.integers(256)
            both = [outcome(bytes(damaged), monkeypatch, way) for way in (True, False)]
            assert both[0] == both[1] or isinstance(both[1], str)


AB, BC = (parquet({"u": [u], "v": [v]}) for u, v in ("ab", "bc"))


@pytest.mark.parametrize(
    ("first", "second", "edges"),
    [
        ("t/part-00000-9f.snappy.parquet", "t/part-00001-9f.snappy.parquet", "a-b / b-c"),
        ("train-00000-of-00002.parquet", "train-00001-of-00002.parquet", "a-b / b-c"),
        ("bus-000000000000.parquet", "air-000000000000.parquet", "a-b:bus / b-c:air"),
        ("bus/part.0.parquet", "air/part.0.parquet", "a-b:bus / b-c:air"),
        ("t/mode=a%20b/data_0.parquet", "t/mode=x/y=1/data_0.parquet", "a-b:a b / b-c:x"),
        ("layer_0.parquet", "layer_1.parquet", "a-b:layer_0 / b-c:layer_1"),
    ],
)
def test_the_pieces_of_one_table_are_not_modes(first, second, edges):
    assert shown(read(archive({first: AB, second: BC, "t/_SUCCESS": ""}))) == edges
    assert shown(mmgraph.read([file(AB, first), file(BC, second)])) == edges


TRIPS = [["from", "to", "mode"], ["a", "b", "bus"], ["b", "c", "air"]]
INNER = pa.array([[("length", 2)]], pa.map_(pa.string(), pa.int8()))


@pytest.mark.parametrize(
    ("data", "doubt"),
    [
        (archive({"y=1/part-0.parquet": AB, "y=2/part-0.parquet": BC}), "ignoring 'y'"),
        (archive({"data_1.parquet": AB, "data_2.parquet": BC}), "pieces of one table"),
        (
            archive(dict.fromkeys(["part-00000", "part-00001"], "src,dst,by / a,b,x / b,c,y")),
            "mode=by",
        ),
        (parquet({"u": ["a", "b"], "v": [" b", " c"]}), "' b' and 'b' are two vertices"),
        (workbook(S=TRIPS, T=[["mode", "count"], ["bus", 1], ["air", 1]]), "/T: .* no vertex"),
        (
            archive({"g.txt": "0 1 / 1 2 / 2 3", "teams.txt": "0 1 / 1 1 / 2 9 / 3 9"}),
            "teams.txt: .* one of a few values",
        ),
        (workbook(S=[*TRIPS, ["#N/A"] * 3]), "as empty in 3 cells"),
        (workbook(S=[["a", "b", "=1+1"]]), "as empty in 1 cell"),
        (workbook(S=[*TRIPS, ["a", datetime.date(2020, 3, 1), "bus"]]), "'2020-03-01' is one"),
        (parquet({"u": [1], "v": [2], "p": [{"layer": "x"}]}), "'layer' inside the column 'p'"),
        (parquet({"u": [1], "v": [2], "p": INNER}), "'length' inside the column 'p'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_a_container_hides_is_said(data, doubt):
    with pytest.warns(MMGraphWarning, match=doubt):
        read(data)


def test_a_tree_beside_other_modes_is_no_table_of_vertices():
    members = {"boss.txt": "1 0 / 2 0 / 3 1 / 4 1", "friend.txt": "0 2 / 3 4"}
    assert read(archive(members)).n_modes == 2


@pytest.mark.parametrize("corner", [0, 2])
def test_a_merged_cell_holds_for_each_of_its_rows(corner):
    frame = pd.DataFrame({"mode": list("xxyy"), "from": list("aaab"), "to": list("bccc")})
    write = frame.set_index(["mode", "from"]).to_excel
    data = saved(partial(write, startrow=corner, startcol=corner))
    assert shown(read(data)) == "a-b:x / a-c:x / a-c:y / b-c:y"


def test_a_large_group_of_rows_keeps_its_labels():
    """Its dictionary is used across pages, and across the steps of numbering."""
    ends = np.random.default_rng(0).integers(0, 5000, (2, 140_000))
    names = pa.array([f"station-{at}" for at in range(5000)])
    data = parquet({"u": names.take(ends[0]), "v": names.take(ends[1])})
    table = read_table([file(data)], None, ReadOptions(2**30, 2))
    numbers = np.array([int(label[8:]) for label in table.labels])
    assert numbers.tolist() == list(dict.fromkeys(ends.T.ravel().tolist()))
    assert np.array_equal(numbers[[table.tails, table.heads]], ends)


def test_a_cell_beyond_its_dictionary_is_damage():
    column = pa.DictionaryArray.from_arrays([0, 5], ["a"], safe=False)
    with pytest.raises(ValueError, match="not in its dictionary"):
        parquet_reader.arrow.texts_of(column)
