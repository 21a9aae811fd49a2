"""Public feeds and multiplexes, against answers from SciPy on a layered graph."""

import csv
import json
import shlex

import pytest

from tests.conftest import DATA

TABLE = DATA.parent / "more" / "expected-journeys.tsv"


def rows():
    if not TABLE.exists():
        return [pytest.param({}, id="absent", marks=pytest.mark.skip(f"there is no {TABLE}"))]
    with TABLE.open(newline="") as table:
        found = csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)
        return [pytest.param(row, id=row["arguments"].rpartition("/")[2]) for row in found]


@pytest.mark.parametrize("row", rows())
def test_pairs_mean_diameter_and_radius(run, row, monkeypatch):
    monkeypatch.chdir(TABLE.parent)

    def ask(*command):
        done = run(*command, "--json", *shlex.split(row["arguments"]))
        assert done.exit_code == 0, done.stderr
        return json.loads(done.stdout)

    found = ask("stats")
    for key in ("vertices", "modes", "connected_pairs"):
        assert found[key] == int(row[key]), key
    assert found["mean"] == pytest.approx(float(row["mean"]), abs=1e-6, rel=0)
    for problem in ("diameter", "radius"):
        found = ask(problem, "--finite")
        assert (found["value"], found["exact"]) == (int(row[f"finite_{problem}"]), True), problem
