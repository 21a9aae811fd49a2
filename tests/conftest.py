import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from mmgraph._core import simd
from mmgraph.cli.app import cli
from mmgraph.search import costs
from mmgraph.search.lanes import choice

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("MMGRAPH_DATA", ROOT.parent / "shared" / "data")).resolve()

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("MMGRAPH_EXAMPLES", "100")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public data sets."""
    if not (DATA / "expected.tsv").exists():
        pytest.skip("the public data sets are absent; point MMGRAPH_DATA at them")
    return DATA


@pytest.fixture(params=simd.available())
def simd_path(request, monkeypatch):
    """Runs a test once on each instruction set that this processor has."""
    monkeypatch.setenv("MMGRAPH_SIMD", request.param)
    return request.param


@pytest.fixture
def lanes(monkeypatch):
    """Sends all work over many sources through lanes, however little there is."""
    monkeypatch.setattr(choice, "_FEWEST_SOURCES", 1)
    monkeypatch.setattr(choice, "_MARGIN", 0)
    monkeypatch.setattr(costs, "in_lanes", lambda work, rows: 1e-9)
    monkeypatch.setattr(costs, "singly", lambda layout, slots: 1e9)
    monkeypatch.setattr(costs, "without_lanes", lambda layout, sample, sources: 1e9)


@pytest.fixture
def spy(monkeypatch):
    """``spy(owner, name)`` gives a list that collects what each call of that function returns."""

    def watch(owner, name):
        function, returned = getattr(owner, name), []

        def wrapper(*arguments, **keywords):
            returned.append(function(*arguments, **keywords))
            return returned[-1]

        monkeypatch.setattr(owner, name, wrapper)
        return returned

    return watch


@pytest.fixture
def run():
    """``run("diameter", path, stdin=...)`` gives ``exit_code``, ``stdout`` and ``stderr``."""

    def invoke(*arguments, stdin=None):
        words = [str(argument) for argument in arguments]
        return CliRunner().invoke(cli, words, input=stdin, catch_exceptions=False)

    return invoke
