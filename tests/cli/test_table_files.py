"""``-o`` gives a file the same table that a pipe gets."""

import io
import json
import math
import sys

import pandas as pd
import pytest

pq = pytest.importorskip("pyarrow.parquet")

GRAPH = "a b bus 0.5\nb 007 bus 2\na 007 air 1.25\nd é air 3\n"


def cells(frame):
    """Numbers as numbers, so that 2 and 2.0 are the same cell."""

    def plain(name, cell):
        if cell is None or cell != cell or cell == "":
            return None
        try:
            return cell if name in ("u", "v", "vertex") else float(cell)
        except ValueError:
            return cell

    return {name: [plain(name, cell) for cell in frame[name]] for name in frame}


def as_text(source, separator):
    return pd.read_csv(source, sep=separator, dtype=str, keep_default_na=False)


@pytest.mark.parametrize(
    "command",
    [
        "apsp",
        "apsp --finite --unweighted",
        "distance --from a",
        "distance --from b --to 007 --path",
        "eccentricity",
        "eccentricity --finite --approx 2",
        "closeness --top 3",
        "stats",
        "stats --sample 4",
        "info",
        "methods",
    ],
)
def test_each_form_holds_the_printed_table(run, tmp_path, command):
    printed = cells(as_text(io.StringIO(run(*command.split(), stdin=GRAPH).stdout), "\t"))
    for name in ("t.parquet", "t.CSV.gz", "t.txt"):
        done = run(*command.split(), "-o", tmp_path / name, stdin=GRAPH)
        assert (done.exit_code, done.stdout) == (0, "")
    assert cells(pq.read_table(tmp_path / "t.parquet").to_pandas()) == printed
    assert cells(as_text(tmp_path / "t.CSV.gz", ",")) == printed
    assert cells(as_text(tmp_path / "t.txt", "\t")) == printed
    run(*command.split(), "-o", tmp_path / "t.json", stdin=GRAPH)
    document = run(*command.split(), "--json", stdin=GRAPH).stdout
    assert json.loads((tmp_path / "t.json").read_text()) == json.loads(document)


@pytest.mark.parametrize("command", ["distance --from a", "eccentricity --finite"])
def test_no_integer_is_rounded(run, tmp_path, command):
    run(*command.split(), "-o", path := tmp_path / "t.pq", stdin=f"a b x {2**55 + 1}\nc d x 1\n")
    assert pq.read_table(path).column(1)[0].as_py() == 2**55 + 1


def test_rows_fill_several_groups(run, tmp_path, monkeypatch):
    monkeypatch.setattr("mmgraph.io.writers.parquet.GROUP_ROWS", 32)
    chain = "".join(f"{v} {v + 1}\n" for v in range(20))
    run("apsp", "-o", path := tmp_path / "t.parquet", stdin=chain)
    rows = pq.read_table(path).to_pylist()
    assert (len(rows), pq.ParquetFile(path).num_row_groups > 1) == (21 * 20, True)
    assert all(row["distance"] == abs(int(row["u"]) - int(row["v"])) for row in rows)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("stats --json -o t.parquet", "--json does not write Parquet"),
        ("stats -o t.npy", "only apsp"),
        ("stats -o absent/t.csv", "Create its folder"),
        ("distance --from z -o t.parquet", "no vertex 'z'"),
        ("generate road -o t.parquet", "mmgraph convert -o t.parquet"),
    ],
)
def test_a_refusal_leaves_no_file(run, tmp_path, monkeypatch, command, cause):
    monkeypatch.chdir(tmp_path)
    done = run(*command.split(), stdin=GRAPH)
    assert (done.exit_code, cause in done.stderr, list(tmp_path.iterdir())) == (2, True, [])


def test_a_missing_library_is_named_with_its_command(run, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    done = run("stats", "-o", tmp_path / "t.parquet", stdin=GRAPH)
    assert (done.exit_code, "pip install pyarrow" in done.stderr) == (2, True)


@pytest.mark.parametrize("command", ["center --finite", "periphery --finite", "connected --list"])
def test_a_list_of_vertices_is_a_table_of_one_column(run, tmp_path, command):
    run(*command.split(), "-o", path := tmp_path / "t.parquet", stdin="a b\nb c\n")
    printed = run(*command.split(), stdin="a b\nb c\n").stdout.split()
    assert pq.read_table(path).to_pydict() == {"vertex": printed}


@pytest.mark.parametrize(
    ("cells", "kind", "last"),
    [
        ([1, 2, 3], "int64", 3),
        ([1, 2, 0.5], "double", 0.5),
        ([1, 2, math.inf], "double", math.inf),
        ([2**60, 2, math.inf], "int64", None),
        ([1.0, None, "bus"], "string", "bus"),
    ],
)
def test_the_last_cell_can_decide_the_type_of_a_column(monkeypatch, cells, kind, last):
    from mmgraph.io.writers import parquet

    monkeypatch.setattr(parquet, "_RECORDS_AT_ONCE", 2)
    parquet.write_records(file := io.BytesIO(), ["x"], zip(cells))
    column = pq.read_table(file)["x"]
    assert (str(column.type), len(column), column[2].as_py()) == (kind, 3, last)
