"""From bytes to lines: compression, encodings, line ends, and where the bytes come from."""

import bz2
import gzip
import io
import lzma

import pytest
import zstandard

import mmgraph
from mmgraph import InputError, LimitError, MMGraphWarning, RequestError
from mmgraph.io.text import source
from tests.io.shorthand import read, shown

TEXT, EDGES = "from,to\nKöln,Zürich\nZürich,b\n", "Köln-Zürich / Zürich-b"
COMPRESSORS = [
    gzip.compress,
    bz2.compress,
    lzma.compress,
    zstandard.ZstdCompressor(write_checksum=True).compress,
]


@pytest.mark.parametrize("block", [1, 3, 2**20])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_is_recognised(encoding, end, block, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", block)
    assert shown(read(TEXT.replace("\n", end).encode(encoding))) == EDGES


def test_files_that_were_joined_keep_no_marks():
    assert shown(read(2 * TEXT.encode("utf-8-sig"))) == EDGES


def test_a_code_page_is_guessed_aloud_or_named():
    with pytest.warns(MMGraphWarning, match=":2: .* read as cp1252"):
        assert shown(read(TEXT.encode("cp1252"))) == EDGES
    for encoding, label in (("cp1251", "Омск"), ("shift_jis", "表示"), ("mac-roman", "Köln")):
        assert read(f"{label} b".encode(encoding), encoding=encoding).labels == (label, "b")


@pytest.mark.parametrize(
    ("data", "options", "line", "cause"),
    [
        ("a é\n".encode() + "b é".encode("cp1252"), {}, 2, "not valid utf-8"),
        (b"a b\nb \xe9", {"encoding": "utf-8"}, 2, "not valid utf-8"),
        ("a b\nb c".encode("utf-16")[:-1], {}, 2, "not valid utf-16"),
        (b"a b\nb c\nc d\nd e\0", {}, 4, "zero byte"),
        (b"PK\3\4", {}, None, "zip archive is truncated"),
        (b"\x28\xb5\x2f\xfd", {}, None, "zstd data is truncated"),
    ],
)
def test_what_is_not_text_is_refused(data, options, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(data, **options)
    assert caught.value.line == line


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_compression_is_recognised_by_content(compress, run):
    data = compress(TEXT.encode("utf-16")[:20]) + compress(TEXT.encode("utf-16")[20:])
    assert shown(read(data, "plain.txt")) == EDGES
    assert run("diameter", stdin=data).stdout == "2\n"
    with pytest.raises(InputError, match="truncated"):
        read(data[:-5])
    with pytest.raises(InputError, match="damaged"):
        read(data[:24] + bytes(8) + data[32:])


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_the_memory_limit_counts_expanded_bytes(compress):
    with pytest.raises(LimitError, match="expands past"):
        read(compress(b"a b\n" + b"#\n" * 2**20), max_memory="1M")


def test_a_name_does_not_make_a_file_compressed():
    assert shown(read(TEXT, "g.gz")) == EDGES


def test_paths_and_open_files_are_read(tmp_path):
    path = tmp_path / "g"
    path.write_text(TEXT, "utf-8")
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for given in (path, str(path), [path], binary, text, io.StringIO(TEXT)):
            assert shown(mmgraph.read(given)) == EDGES
        assert not binary.closed


def test_what_cannot_be_opened_is_named(tmp_path):
    for given, cause in ((tmp_path / "absent", "no such file"), (tmp_path, "is a folder")):
        with pytest.raises(InputError, match=cause) as caught:
            mmgraph.read(given)
        assert caught.value.file == str(given)
    for given in (7, [], ["-", "-"]):
        with pytest.raises(RequestError):
            mmgraph.read(given)


@pytest.mark.parametrize("start", [b"a b\nb ", b'a b\nb "\n'])
def test_a_line_has_a_limit(start):
    rest = b"x" * 2**20 + b"\n" * start.count(b'"')
    with pytest.raises(LimitError, match=r"stream:2: .*64 MiB"):
        read(start + 66 * rest)


def test_the_table_of_labels_counts_against_the_limit(tmp_path):
    """Only in a file of known size do integer labels surely stay out of that table."""

    def path(prefix):
        rows = "".join(f"{prefix}{v} {prefix}{v + 1}\n" for v in range(9000))
        (file := tmp_path / "g.txt").write_text(f"{rows}{'#' * 2**20}\n{prefix}0 {prefix}2\n")
        return file

    assert mmgraph.read(path(""), max_memory="1M").n_vertices == 9001
    with pytest.raises(LimitError, match="the graph up to here"):
        mmgraph.read(path("n"), max_memory="1M")


@pytest.mark.parametrize(
    "label",
    ["\x1b[01;31m\x1b[Kb\x1b[m\x1b[K", "\x1b[32mb\x1b[0m", "\x1b[0;38;5;9mb\x1b[39m"],
    ids=["grep", "plain", "palette"],
)
def test_a_terminals_colours_are_kept_and_named(label):
    with pytest.warns(MMGraphWarning, match=":2: the text holds a terminal's colour codes"):
        graph = read(f"a b\n{label} c\n")
    assert graph.labels == ("a", "b", label, "c")
