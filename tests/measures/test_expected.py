"""Public data sets, against answers that other tools computed by brute force."""

import csv
import json
import shlex

import pytest

from tests.conftest import DATA

# A sweep from every vertex takes seconds past this size, so the slow checks stop here.
QUICK_VERTICES = 12_000


def rows():
    if not (DATA / "expected.tsv").exists():
        return [pytest.param({}, id="absent")]
    with (DATA / "expected.tsv").open(newline="") as table:
        found = csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [pytest.param(row, id=row["arguments"][:90]) for row in found]


@pytest.fixture
def ask(run, data, row, monkeypatch):
    monkeypatch.chdir(data)

    def answer(*command):
        done = run(*command, "--json", *shlex.split(row["arguments"]))
        assert done.exit_code == 0, done.stderr
        return json.loads(done.stdout)

    return answer


@pytest.mark.parametrize("row", rows())
def test_diameter_and_radius(ask, row):
    small = int(row["vertices"]) <= QUICK_VERTICES
    for method in ["bounding", "all-sources"] if small else ["bounding"]:
        for problem in ("diameter", "radius"):
            for column, flags in ((problem, []), (f"finite_{problem}", ["--finite"])):
                found = ask(problem, "--method", method, *flags)
                assert (str(found["value"]), found["exact"]) == (row[column], True), column
    assert (found["vertices"], found["modes"]) == (int(row["vertices"]), int(row["modes"]))


@pytest.mark.parametrize("row", rows())
def test_connected_pairs(ask, row):
    assert ask("stats")["connected_pairs"] == int(row["connected_pairs"])
