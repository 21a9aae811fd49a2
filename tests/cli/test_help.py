"""Near names, the sections of the help, and messages that fit a terminal."""

import os
import re
import sys

import pytest

from mmgraph.cli.output import complaint
from mmgraph.errors import did_you_mean

GRAPH = "SFO SFB bus\nsfx Amsterdam rail\nSFO Amsterdam air\n"


@pytest.mark.parametrize(
    ("command", "offer"),
    [
        ("diamter", "'diameter'"),
        ("STATS", "'stats'?"),
        ("ecc", "'eccentricity'?"),
        ("distance --from sfo", "'SFO'?"),
        ("distance --from SFO --to Amsterdan", "'Amsterdam'?"),
        ("eccentricity --vertex amst", "'Amsterdam'?"),
    ],
)
def test_a_slip_gets_the_near_name(run, command, offer):
    done = run(*command.split(), stdin=GRAPH)
    assert (done.exit_code, f"Did you mean {offer}" in done.stderr) == (2, True), done.stderr


def test_the_near_name_is_found_among_very_many():
    names = [*(f"station {number}" for number in range(50_000)), "Zürich HB"]
    assert did_you_mean("zurich hb", names) == " Did you mean 'Zürich HB'?"
    assert did_you_mean("qqq", names) == ""


def test_the_help_has_three_sections(run):
    _, *parts = re.split(r"\n(\w+) options:\n", run("stats", "-h").stdout)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    examples = {"Reading": "--columns", "Answering": "--sample", "Running": "--scheduler"}
    assert list(sections) == list(examples)
    for title, option in examples.items():
        assert [name for name, text in sections.items() if f"  {option} " in text] == [title]


def test_a_repeated_option_is_not_dropped_in_silence(run):
    done = run("distance", "--from", "SFB", "--from=SFO", stdin=GRAPH)
    assert "--from is given more than once" in done.stderr
    assert not run(
        "eccentricity", "--vertex", "SFB", "--vertex", "SFO", "--finite", stdin=GRAPH
    ).stderr


@pytest.mark.parametrize("width", [20, 33, 80])
def test_a_note_breaks_only_between_words(monkeypatch, width):
    message = (
        "use --mode-separator on /a/long-path/to/it.txt, or leave out what is not joined. " * 2
    )
    # A captured stream may have no descriptor.
    monkeypatch.setattr(sys, "stderr", sys.__stderr__)
    monkeypatch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((width, 24)))
    lines = complaint("note", message.strip()).splitlines()
    assert " ".join(lines).split() == ["mmgraph:", "note:", *message.split()]
    assert all(len(line) <= width or len(line.split()) == 1 for line in lines)
