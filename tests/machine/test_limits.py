"""Hostile input and failing output, in a real process with 4 GB of address space."""

import bz2
import csv
import gzip
import lzma
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import mmgraph
from mmgraph._core.storage import csr
from mmgraph.storage.layout import Adjacency
from tests.terminal import heed_ctrl_c

# AddressSanitizer reserves terabytes of addresses, so a cap would stop it from starting.
CAP = "" if "ASAN_OPTIONS" in os.environ else "ulimit -v 4000000;"
ENVIRONMENT = os.environ | {
    "PYTHONPATH": str(Path(mmgraph.__file__).parent.parent),
    "OPENBLAS_NUM_THREADS": "1",
    # Under a limit on the size of files, Python would cache half of a module.
    "PYTHONDONTWRITEBYTECODE": "1",
}
HUGE = 2 * 10**9
MATRIX = "%%MatrixMarket matrix coordinate real general\n"
ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
PATH = "".join(f"{i} {i + 1}\n" for i in range(20_000))


@pytest.fixture
def start(tmp_path):
    """Starts the command in the test's folder, and ends it if the test does not."""
    started = []

    def launch(*arguments, limits="", **streams):
        command = [sys.executable, "-m", "mmgraph", *arguments, "--threads", "2"]
        started.append(
            subprocess.Popen(
                ["sh", "-c", f'{CAP} {limits} exec "$@"', "sh", *command],
                preexec_fn=heed_ctrl_c,
                **{"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE} | streams,
                stderr=subprocess.PIPE,
                cwd=tmp_path,
                env=ENVIRONMENT,
            )
        )
        return started[-1]

    yield launch
    for process in started:
        with process:
            process.kill()


def refusal(process):
    """The one line of the error."""
    output, errors = process.communicate(timeout=30)
    assert (process.returncode, output or b"") == (2, b""), errors
    [message] = errors.decode().splitlines()
    assert message.startswith("mmgraph: error: ")
    return message


def gigabyte(compress):
    """Comments, as many small streams."""
    return compress(b"a b\n") + compress(b"#" * (2**20 - 1) + b"\n") * 2**10


HOSTILE = {
    "huge.gr": (f"p sp {HUGE} 1\na 1 2 1\n", "2,000,000,000 vertices"),
    "huge.mtx": (f"{MATRIX}{HUGE} {HUGE} 1\n1 2 1\n", "2,000,000,000 vertices"),
    "huge.graph": (f"{HUGE} 1\n2\n1\n", "2,000,000,000 vertices"),
    "huge.konect": (f"% sym unweighted\n% 1 {HUGE} {HUGE}\n1 2\n", "2,000,000,000 vertices"),
    "huge.net": (f"*Vertices {HUGE}\n*Edges\n1 2\n", "2,000,000,000 vertices"),
    "huge.infomap": (f"*Vertices {HUGE}\n*Intra\n1 1 2\n", "2,000,000,000 vertices"),
    "huge.snap": (f"# Nodes: {HUGE} Edges: {HUGE}\n1 2\n", "promises 2,000,000,000 edges"),
    "deep.gml": ("graph [ " + "a [ " * 100_000, "100 levels"),
    "deep.graphml": ("<graphml>" + "<graph edgedefault='directed'><a>" * 50_000, "100 levels"),
    "deep.txt": ("a b {'x': " + "[" * 100_000 + "]" * 100_000 + "}", "not a dictionary"),
    "entities.graphml": (
        f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{ENTITIES}]><graphml><graph>&e12;</graph></graphml>',
        "entities are never expanded",
    ),
    "cut.gz": (gzip.compress(PATH.encode())[:-999], "truncated"),
    "cut.gr": ("p sp 3 2\na 1 2 1\n", "truncated"),
    "nan.txt": ("a b m 1\nb c m NaN\n", "not a finite number"),
    "overflow.txt": ("a b m 1e999\n", "out of range"),
    "sum.txt": (f"a b m {2**61}\nb c m {2**61}\n", "limit of 2^62"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_input_is_refused_and_nothing_is_written(name, start, tmp_path):
    data, cause = HOSTILE[name]
    (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    assert cause in refusal(start("convert", name, "-o", "out.txt"))
    assert os.listdir(tmp_path) == [name]


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_a_file_may_not_expand_past_the_memory_limit(compress, start, tmp_path):
    (tmp_path / "g").write_bytes(gigabyte(compress))
    message = refusal(start("diameter", "g", "--max-memory", "20M"))
    assert "g: the file expands past the memory limit of 20.0 MiB" in message


def test_a_few_names_do_not_size_a_list_of_all(start, tmp_path):
    (tmp_path / "g").write_text('*Vertices 20000000\n1 "a"\n*Edges\n1 2\n')
    assert "20,000,000 names needs" in refusal(start("info", "g", "--max-memory", "3G"))


@pytest.mark.parametrize("name", ["out.txt.gz", "out.graphml", "out.edges"])
def test_a_full_disk_keeps_the_old_file(name, start, tmp_path):
    (tmp_path / "g").write_text(PATH)
    (tmp_path / name).write_text("old")
    process = start("convert", "g", "-o", name, limits="ulimit -f 16;")
    assert f"cannot write {name}" in refusal(process)
    assert (sorted(os.listdir(tmp_path)), (tmp_path / name).read_text()) == (["g", name], "old")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
@pytest.mark.parametrize("target", ["-", "/dev/full"])
def test_a_full_device_is_an_error(target, start, tmp_path):
    (tmp_path / "g").write_text(PATH)
    with open("/dev/full", "wb") as full:
        assert "No space left" in refusal(start("convert", "g", "-o", target, stdout=full))


def stops_within_a_second(process):
    process.send_signal(signal.SIGINT)
    sent = time.monotonic()
    assert process.wait(30) == 130
    prompt = time.monotonic() - sent < 1
    assert process.stderr.read().startswith(b"mmgraph: interrupted")
    return prompt


def test_ctrl_c_ends_reading(start):
    def attempt():
        process = start("diameter", stdin=subprocess.PIPE)
        # The write returns once most of it is read, and the pipe stays open.
        process.stdin.write(PATH.encode() * 50)
        process.stdin.flush()
        return stops_within_a_second(process)

    # A busy machine may hold up one attempt.
    assert any(attempt() for _ in range(3))


def test_ctrl_c_ends_writing_and_leaves_no_file(start, tmp_path):
    (tmp_path / "g").write_text("p sp 2000000 0\n")

    def attempt():
        process = start("convert", "g", "-o", "out.txt.xz")
        while os.listdir(tmp_path) == ["g"] and process.poll() is None:
            time.sleep(0.01)
        return stops_within_a_second(process)

    assert any(attempt() for _ in range(3))
    assert os.listdir(tmp_path) == ["g"]


def test_building_a_graph_can_be_cancelled():
    ends = np.arange(4, dtype=np.int32)
    builder = csr.Builder(4, np.array([0, 3]), ends[:-1], ends[1:], None, np.ones(1, np.uint8))
    builder.number_slots(builder.members((0, 1)))
    arcs = Adjacency(np.zeros(5, np.int64), np.full(6, -1, np.int32), None)
    assert (builder.fill(csr.BOTH, None, arcs, (0, 1)), arcs.heads.max()) == (0, -1)


def test_the_library_leaves_the_signal_handler_alone(tmp_path):
    (tmp_path / "g").write_text(PATH * 10)
    before = signal.getsignal(signal.SIGINT)
    mmgraph.write(mmgraph.read(tmp_path / "g", threads=2), tmp_path / "out")
    assert signal.getsignal(signal.SIGINT) is before


LABELS = ["[bold]x[/]", "<b>&amp;]]>", 'say "hi"', "it's", "=1+1", "\\n\\x1b", "$x^2$", "#", "{}"]


@pytest.mark.filterwarnings("ignore:a spreadsheet would run")
@pytest.mark.parametrize("suffix", [".txt", ".csv", ".tsv", ".edges", ".graphml", ".gr"])
def test_labels_stay_text_in_written_files(suffix, tmp_path):
    labels = LABELS + ["\x1b[31m"] * (suffix != ".graphml")
    graph = mmgraph.MultimodeGraph.from_edges(labels[:-1], labels[1:], directed=True)
    mmgraph.write(graph, path := tmp_path / f"g{suffix}")
    assert list(mmgraph.read(path).edges()) == list(graph.edges())
    if suffix == ".graphml":
        nodes = ElementTree.parse(path).iterfind(".//{*}node")
        assert [node.get("id") for node in nodes] == labels
    if suffix == ".csv":
        assert [row[0] for row in csv.reader(path.read_text().splitlines())][1:] == labels[:-1]


def test_a_formula_in_a_table_is_warned_of(run):
    done = run("convert", "--to", "csv", stdin="=1+1 b\n")
    assert (done.stdout.splitlines()[1], "as a formula" in done.stderr) == ("=1+1,b,1", True)


def test_a_message_shows_escapes_and_sends_none(run):
    done = run("info", stdin="a b m \x1b[31m\n")
    assert "\x1b" not in done.stderr
    assert "\\x1b[31m" in done.stderr
