"""Where output goes: a file that appears whole or not at all, a device, or standard output."""

import codecs
import errno
import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import IO, Any, TypeAlias

from mmgraph._core import signals
from mmgraph.errors import OutputError, RequestError, import_extra

Target: TypeAlias = str | os.PathLike[str] | None

# These name a descriptor that is already open, even when a regular file is behind it.
_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")
_COMPRESSED = (".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd")
_REMEDIES = {
    errno.ENOENT: "Create its folder first",
    errno.EISDIR: "Name a file inside it",
    errno.ENOSPC: "Free some space, or write elsewhere",
    errno.EFBIG: "Compress it by a name that ends in .gz, or write elsewhere",
    errno.EDQUOT: "Free some space, or write elsewhere",
}


@contextmanager
def open_target(target: Target) -> Iterator[IO[bytes]]:
    """A stream of bytes to a path, or to standard output for None and ``-``.

    A file is written beside its target and renamed once the block ends well, so a failure leaves
    no half file and keeps the old one. Names that end in .gz, .bz2, .xz or .zst are compressed.
    """
    path = os.fspath(target) if isinstance(target, os.PathLike) else target
    if path is None or path == "-":
        with _standard_output() as stream:
            yield stream
        return
    if not isinstance(path, str) or not path or "\0" in path:
        raise RequestError(f"{target!r} is not a path to write to. Name a file, or give '-'.")
    try:
        with _file(path) as file, _compressor(path, file) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "Check the path and its permissions")
        raise OutputError(f"cannot write {path}: {error.strerror or error}. {remedy}.") from None


def format_suffix(path: str) -> str:
    """The suffix that names the format, in lower case: ``.csv`` for ``a.CSV.gz``."""
    stem, suffix = os.path.splitext(path.lower())
    return os.path.splitext(stem)[1] if suffix in _COMPRESSED else suffix


@contextmanager
def _standard_output() -> Iterator[Any]:
    sys.stdout.flush()
    yield getattr(sys.stdout, "buffer", None) or _Decoder(sys.stdout)
    sys.stdout.flush()


class _Decoder(io.RawIOBase):
    """For a standard output that takes only text, as a notebook's does."""

    def __init__(self, text: IO[str]) -> None:
        self._text = text
        self._decode = codecs.getincrementaldecoder("utf-8")("replace").decode

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._text.write(self._decode(bytes(data)))
        return len(data)


def _file(path: str) -> AbstractContextManager[IO[bytes]]:
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        if path.endswith(os.sep):
            raise
        return _replacement(os.path.realpath(path), None)
    if not stat.S_ISREG(mode) or os.path.abspath(path).startswith(_DESCRIPTORS):
        return open(path, "ab")
    if not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    return _replacement(os.path.realpath(path), stat.S_IMODE(mode))


@contextmanager
def _replacement(path: str, permissions: int | None) -> Iterator[IO[bytes]]:
    draft = os.path.join(os.path.dirname(path), f".mmgraph-{os.urandom(8).hex()}.part")
    place = signals.add_unfinished(os.fsencode(draft))
    try:
        with open(draft, "xb") as file:
            if permissions is not None:
                # Some file systems have no permissions to set.
                with suppress(OSError):
                    os.chmod(draft, permissions)
            yield file
        os.replace(draft, path)
    except BaseException:
        with suppress(OSError):
            os.unlink(draft)
        raise
    finally:
        signals.drop_unfinished(place)


def _compressor(path: str, file: IO[bytes]) -> AbstractContextManager[Any]:
    match os.path.splitext(path)[1].lower():
        case ".gz" | ".gzip":
            import gzip

            # With no name or time inside, the same graph gives the same bytes.
            return gzip.GzipFile("", "wb", 6, file, mtime=0)
        case ".bz2":
            import bz2

            return bz2.BZ2File(file, "wb")
        case ".xz":
            import lzma

            return lzma.LZMAFile(file, "wb")
        case ".zst" | ".zstd":
            zstandard = import_extra("zstandard", "zstd")
            compressor = zstandard.ZstdCompressor(write_checksum=True)
            return io.BufferedWriter(compressor.stream_writer(file, closefd=False))
    return nullcontext(file)
