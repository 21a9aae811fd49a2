"""What only a real process shows: terminals, signals and pipes."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import pytest

import mmgraph
from tests.terminal import Terminal

MMGRAPH = [sys.executable, "-m", "mmgraph"]


@pytest.fixture(scope="module")
def slow(tmp_path_factory):
    """Graphs on which sweeping all sources takes far longer than a test waits."""
    folder = tmp_path_factory.mktemp("slow")
    mmgraph.write(mmgraph.generate("regular", n=300_000), folder / "regular.txt")
    mmgraph.write(mmgraph.generate("road", n=7000, k=8), folder / "road.txt")
    return folder


@pytest.mark.parametrize(
    "command",
    [
        "diameter regular.txt",
        "radius --method all-sources regular.txt",
        "eccentricity regular.txt",
        "stats regular.txt",
        "closeness regular.txt",
        "apsp regular.txt -o /dev/null",
        "apsp --method minplus road.txt -o all.npy",
    ],
)
def test_ctrl_c_after_the_progress_bar(slow, command):
    with Terminal([*MMGRAPH, *command.split()], ["stderr"], cwd=slow) as terminal:
        terminal.read(until=r"(?:between|\d%)")
        terminal.process.send_signal(signal.SIGINT)
        shown = terminal.read(patience=10)
        assert (terminal.process.returncode, terminal.process.stdout.read()) == (130, b"")
    assert "mmgraph: interrupted" in shown
    assert "Traceback" not in shown
    assert ("is between" in shown) == command.startswith(("diameter", "radius"))
    assert sorted(path.name for path in slow.iterdir()) == ["regular.txt", "road.txt"]


def test_a_time_limit_prints_the_bounds_so_far(run, slow):
    done = run("diameter", "--time-limit", 0.3, "--json", slow / "regular.txt")
    found = json.loads(done.stdout)
    assert (done.exit_code, found["timed_out"], found["exact"]) == (3, True, False)
    assert found["value"] == found["lower"] == len(found["route"]) - 1
    assert "out of time" in done.stderr


def test_the_library_leaves_the_signal_handler_alone():
    graph, seen = mmgraph.generate("regular", n=3000), set()
    ours = signal.getsignal(signal.SIGINT)
    mmgraph.stats(graph, progress=lambda _: seen.add(signal.getsignal(signal.SIGINT)))
    assert seen == {ours}
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("mmgraph")]


def test_a_closed_pipe_ends_quietly(slow):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*MMGRAPH, "apsp", slow / "road.txt"], **pipes) as process:
        assert process.stdout.readline() == b"u\tv\tdistance\tmode\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_no_file_on_a_terminal_is_a_usage_error():
    with Terminal([*MMGRAPH, "diameter"]) as terminal:
        assert "no graph was given" in terminal.read()
        assert terminal.process.returncode == 2


@pytest.mark.parametrize("command", ["diameter", "stats", "info"])
def test_markup_and_escapes_never_reach_the_terminal(tmp_path, command):
    (graph := tmp_path / "graph.txt").write_text("u,v,mode\na,b,[red]x[/]\x1b]0;y\x07:smile:\n")
    with Terminal([*MMGRAPH, command, graph], env=os.environ | {"NO_COLOR": "1"}) as terminal:
        assert "[red]x[/]\\x1b]0;y\\x07:smile:" in terminal.read()
        assert "\x1b[3" not in terminal.raw


def test_version_and_completion():
    assert (
        subprocess.check_output([*MMGRAPH, "--version"]).split()[1].decode() == mmgraph.__version__
    )
    asked = {"_MMGRAPH_COMPLETE": "bash_complete", "COMP_WORDS": "mmgraph st", "COMP_CWORD": "1"}
    offered = subprocess.check_output(MMGRAPH, env=os.environ | asked, text=True)
    assert offered.split() == ["plain,st-diameter", "plain,stats"]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("name", ["all.npy", "all.csv.gz"])
def test_other_signals_clean_up_as_ctrl_c_does(slow, tmp_path, number, name):
    (tmp_path / name).write_text("old")
    command = [*MMGRAPH, "apsp", slow / "road.txt", "-o", tmp_path / name]
    heed = partial(signal.signal, number, signal.SIG_DFL)
    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=heed) as process:
        while len(os.listdir(tmp_path)) == 1 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(number)
        assert (process.stderr.read(), process.wait()) == (b"mmgraph: interrupted\n", 128 + number)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "old"}


def test_a_call_that_never_returns_to_python_is_stopped_too(tmp_path):
    program = """if True:
        import itertools, sys
        from mmgraph.cli import stopping
        from mmgraph.io.target import open_target
        stopping.catch_signals()
        stopping.set_last_words("so far")
        with open_target(sys.argv[1]):
            print(flush=True)
            sum(itertools.repeat(0))
    """
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program, tmp_path / "out"], **pipes) as process:
        process.stdout.readline()
        time.sleep(0.1)
        process.terminate()
        try:
            assert process.wait(30) == 143
        finally:
            process.kill()
        assert process.stderr.read() == b"mmgraph: interrupted: so far\n"
    assert not os.listdir(tmp_path)
