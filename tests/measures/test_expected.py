"""Public data sets, against answers that other tools computed by brute force."""

import csv
import json
import shlex

import pytest

from tests.conftest import DATA

# A sweep from every vertex takes seconds past this size, so the slow checks stop here.
QUICK_VERTICES = 12_000


def rows():
    for path in (DATA / "expected.tsv", DATA.parent / "more" / "expected-more.tsv"):
        if not path.exists():
            yield pytest.param({}, id=path.name, marks=pytest.mark.skip(f"there is no {path}"))
            continue
        with path.open(newline="") as table:
            for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
                yield pytest.param(row | {"folder": path.parent}, id=row["arguments"][:90])


@pytest.fixture
def ask(run, row, monkeypatch):
    monkeypatch.chdir(row["folder"])

    def answer(*command):
        done = run(*command, "--json", *shlex.split(row["arguments"]))
        assert done.exit_code == 0, done.stderr
        return json.loads(done.stdout)

    return answer


@pytest.mark.parametrize("row", list(rows()))
def test_diameter_and_radius(ask, row):
    small = int(row["vertices"]) <= QUICK_VERTICES
    for method in ["bounding", "all-sources"] if small else ["bounding"]:
        for problem in ("diameter", "radius"):
            for column, flags in ((problem, []), (f"finite_{problem}", ["--finite"])):
                found = ask(problem, "--method", method, *flags)
                assert (str(found["value"]), found["exact"]) == (row[column], True), column
    assert (found["vertices"], found["modes"]) == (int(row["vertices"]), int(row["modes"]))


@pytest.mark.parametrize("row", list(rows()))
def test_connected_pairs(ask, row):
    if row["folder"] != DATA and int(row["vertices"]) > QUICK_VERTICES:
        pytest.skip("a sweep from every vertex takes too long")
    assert ask("stats")["connected_pairs"] == int(row["connected_pairs"])
