import bz2
import contextlib
import gzip
import io
import lzma
import os
import subprocess
import sys

import pytest

import mmgraph
from mmgraph.io.target import open_target


def write(target, data=b"new\n"):
    with open_target(target) as stream:
        stream.write(data)


def write_in_child(target, setup="", **streams):
    script = f"""{setup}
from mmgraph.io.target import open_target
with open_target({str(target)!r}) as stream:
    stream.write(b"new" * 10)"""
    return subprocess.run([sys.executable, "-B", "-c", script], check=False, **streams)


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "graph.txt"
    path.write_bytes(b"old")
    return path


@pytest.mark.parametrize(("suffix", "module"), [(".gz", gzip), (".BZ2", bz2), (".xz", lzma)])
def test_the_name_chooses_the_compression(tmp_path, suffix, module):
    one, two = tmp_path / f"one{suffix}", tmp_path / f"two{suffix}"
    write(one)
    write(two)
    assert module.decompress(one.read_bytes()) == b"new\n"
    assert one.read_bytes() == two.read_bytes()


def test_an_interruption_keeps_the_old_file(old):
    with pytest.raises(KeyboardInterrupt), open_target(old) as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert (list(old.parent.iterdir()), old.read_bytes()) == ([old], b"old")


def test_running_out_of_room_keeps_the_old_file(old):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))"
    assert b"OutputError: cannot write" in write_in_child(old, limit, capture_output=True).stderr
    assert (list(old.parent.iterdir()), old.read_bytes()) == ([old], b"old")


def test_links_and_permissions_survive(old):
    old.chmod(0o600)
    link = old.with_name("link")
    link.symlink_to(old)
    write(link)
    assert (link.is_symlink(), old.read_bytes()) == (True, b"new\n")
    assert old.stat().st_mode & 0o777 == 0o600


def test_a_pipe_is_written_in_place(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write(pipe)
        assert reader.read() == b"new\n"
    assert pipe.is_fifo()


def test_a_redirected_descriptor_is_written_in_place(old):
    with old.open("ab") as log:
        write_in_child("/dev/stdout", stdout=log)
    assert old.read_bytes() == b"old" + b"new" * 10


def test_standard_output_is_found_at_call_time(capsys):
    print("first")
    write("-")
    assert capsys.readouterr().out == "first\nnew\n"
    with contextlib.redirect_stdout(io.StringIO()) as text:
        write(None, "é".encode())
    assert text.getvalue() == "é"


@pytest.mark.parametrize(
    ("name", "remedy"),
    [("absent/graph.txt", "Create its folder"), ("absent/", "Create its"), (".", "Name a file")],
)
def test_a_bad_path_gets_a_remedy(tmp_path, name, remedy):
    with pytest.raises(mmgraph.OutputError, match=remedy):
        write(f"{tmp_path}/{name}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("target", ["", 3, "a\0b"])
def test_what_is_no_path_is_refused(target):
    with pytest.raises(mmgraph.RequestError, match="not a path"):
        write(target)
