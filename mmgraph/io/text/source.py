"""One input as a stream of UTF-8 lines, however it was compressed and encoded."""

import copy
import io
import os
import re
import stat
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cached_property
from itertools import chain
from typing import IO, Any, NamedTuple, Self, TypeAlias

from mmgraph._core.text.tokenizer import count_lines
from mmgraph.errors import InputError, LimitError, RequestError
from mmgraph.intake.messages import Place
from mmgraph.io.text.decoding import Decoder, Decompressor, expands_too_far, start_of
from mmgraph.machine.limits import MAX_LINE_BYTES

Input: TypeAlias = str | os.PathLike[str] | IO[Any]
"""A path, ``"-"`` for standard input, or an open file."""

BLOCK_BYTES = 2**20
HEAD_BYTES = 2**16
PACKINGS = (".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd")


class Block(NamedTuple):
    """Whole lines of valid UTF-8, with their own line ends, and the number of the first."""

    text: bytes
    line: int

    def after(self, offset: int) -> "Block":
        return Block(self.text[offset:], self.line + count_lines(self.text[:offset]))


class Source:
    """Read it once, by ``blocks``, ``lines`` or ``as_file``. Lines end with LF, CRLF or CR."""

    def __init__(
        self, file: IO[Any], name: str, folder: "Folder | None", encoding: str | None, budget: int
    ) -> None:
        #: What messages call this input.
        self.name = name
        #: Where to look for companion files, if it was opened by path.
        self.folder = folder
        self.place = Place(name)
        self.file_name = plain_name(name)
        #: Its extension, in lower case and with the dot.
        self.suffix = os.path.splitext(self.file_name)[1].lower()
        #: The bytes on disk, or 0 for a pipe. Only good for estimates.
        self.size = _size(file)
        #: What stands between cells, if that needs no guess.
        self.separator: str | None = None
        self._file = file
        self._budget = budget
        self._is_whole_file = bool(self.size) and _is_at_start(file)
        self._decompressor = Decompressor(name, budget)
        self._decoder = Decoder(name, encoding)
        self._unread: deque[Block] = deque()
        #: The first bytes, once expanded, by which a file that is not text is known.
        self.start, self._bytes = start_of(self._decompressor.expand(self._chunks()))
        self._fresh = self._cut(self._decoder.transcode(self._bytes))

    @cached_property
    def head(self) -> str:
        """The first 64 KiB or so, with LF line ends, to recognise a format by. Consumes nothing."""
        text = self.peek().text[:HEAD_BYTES].decode(errors="ignore")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def peek(self, size: int = HEAD_BYTES) -> Block:
        """The next block, grown to ``size`` bytes if there are that many. Consumes nothing."""
        taken = []
        for block in self.blocks():
            taken.append(block)
            size -= len(block.text)
            if size <= 0:
                break
        if not taken:
            return Block(b"", 1)
        self.unread([Block(b"".join(block.text for block in taken), taken[0].line)])
        return self._unread[0]

    def blocks(self) -> Iterator[Block]:
        """The rest of the input, about a mebibyte at a time. It is safe to stop and start again."""
        while block := self._unread.popleft() if self._unread else next(self._fresh, None):
            yield block

    def unread(self, blocks: Iterable[Block]) -> None:
        """Put consecutive blocks back in front of the rest."""
        self._unread.extendleft(reversed([block for block in blocks if block.text]))

    def lines(self) -> Iterator[tuple[int, str]]:
        """The rest of the input as numbered lines, without their ends."""
        for block in self.blocks():
            yield from enumerate(map(bytes.decode, block.text.splitlines()), block.line)

    def as_file(self) -> IO[bytes]:
        """The expanded bytes in a file that can seek, for a format that is not text."""
        if self._is_whole_file and not self._decompressor.name:
            self._file.seek(0)
            return self._file
        kept = io.BytesIO()
        for chunk in self._bytes:
            if kept.tell() + len(chunk) > self._budget:
                raise expands_too_far(self.name, self._budget)
            kept.write(chunk)
        kept.seek(0)
        return kept

    def error(self, cause: str, remedy: str, line: int | None = None) -> InputError:
        return InputError(cause, remedy, self.name, line)

    def facts(self) -> dict[str, Any]:
        """How the bytes were read. The encoding is only certain once all of them have been."""
        return {
            "file": self.name,
            "compression": self._decompressor.name,
            "encoding": self._decoder.encoding,
        }

    def _chunks(self) -> Iterator[bytes]:
        try:
            while chunk := self._read():
                if isinstance(chunk, str):
                    self._decoder.encoding = "utf-8"
                    chunk = chunk.encode(errors="surrogatepass")
                yield chunk
        except InputError:
            raise
        except (OSError, EOFError, ValueError) as error:
            raise _unreadable(self.name, error) from None

    def _read(self) -> Any:
        if self.size or not isinstance(self._file, io.BufferedReader):
            return self._file.read(BLOCK_BYTES)
        # One long read from a pipe would miss a Ctrl-C that comes between its system calls.
        block, size = memoryview(bytearray(BLOCK_BYTES)), 0
        while size < BLOCK_BYTES and (more := self._file.readinto1(block[size:])):
            size += more
        return bytes(block[:size])

    def _cut(self, chunks: Iterator[bytes]) -> Iterator[Block]:
        started: list[bytes] = []
        line, size = 1, 0
        for chunk in chain(chunks, [None]):
            if chunk is None:
                text = b"".join(started)
            else:
                # A CR at the very end may be half of a CRLF.
                end = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r", 0, -1) + 1
                if size + len(chunk) > MAX_LINE_BYTES:
                    first_end = re.search(rb"[\r\n]|\Z", chunk)
                    if first_end and size + first_end.start() > MAX_LINE_BYTES:
                        raise line_too_long(self.name, line)
                if not end:
                    started.append(chunk)
                    size += len(chunk)
                    continue
                text = b"".join([*started, memoryview(chunk)[:end]])
                started, size = [chunk[end:]], len(chunk) - end
            if text := self._decoder.check(text, line):
                yield Block(text, line)
                line += count_lines(text)


class Folder:
    """Files that belong together. This one is on disk; an archive and a workbook are others."""

    def __init__(self, name: str, encoding: str | None, budget: int) -> None:
        #: What messages call it.
        self.name = name
        self.encoding = encoding
        self.budget = budget

    def members(self) -> list[str]:
        """Its files, and those one level down, with / after the name of a folder."""
        from glob import glob

        found = (name for depth in ("*", "*/*") for name in glob(depth, root_dir=self.name or "."))
        return sorted(filter(self.has, found))

    def has(self, member: str) -> bool:
        return os.path.isfile(self.name_of(member))

    def name_of(self, member: str) -> str:
        return os.path.join(self.name, member)

    def open(self, member: str) -> AbstractContextManager[Source]:
        path = self.name_of(member)
        return open_source("./-" if path == "-" else path, self.encoding, self.budget)

    def around(self, member: str) -> Self:
        """The folder that the member is directly in."""
        inner = copy.copy(self)
        inner.name = os.path.dirname(self.name_of(member))
        return inner


@contextmanager
def open_source(given: Input, encoding: str | None, budget: int) -> Iterator[Source]:
    """Open a path, or wrap standard input or an open file, which then stay open."""
    name = name_of(given)
    with ExitStack() as stack:
        if not isinstance(given, str | os.PathLike):
            file, path = given, None
        elif given != "-":
            try:
                file, path = stack.enter_context(open(name, "rb")), name
            except (OSError, ValueError) as error:
                raise _unreadable(name, error) from None
        elif sys.stdin is None:
            raise InputError("standard input is closed", "Name a file, or pipe one in")
        else:
            file, path = getattr(sys.stdin, "buffer", sys.stdin), None
        folder = None if path is None else Folder(os.path.dirname(path), encoding, budget)
        yield Source(file, name, folder, encoding, budget)


def name_of(given: Input) -> str:
    """What messages call an input."""
    if isinstance(given, str | os.PathLike):
        return "stdin" if given == "-" else os.fsdecode(given)
    if not hasattr(given, "read"):
        raise RequestError(
            f"cannot read a graph from a value of type {type(given).__name__}. "
            "Pass a path, an open file, or a list of them."
        )
    name = getattr(given, "name", None)
    return name if isinstance(name, str) and name else "stream"


def plain_name(name: str) -> str:
    """The last part of a path, without ``.gz`` and the like."""
    stem, suffix = os.path.splitext(os.path.basename(name))
    return stem if suffix.lower() in PACKINGS else stem + suffix


def line_too_long(file: str, line: int) -> LimitError:
    return LimitError(
        "the line is longer than the limit of 64 MiB",
        "Check that this is a graph file, and that its line ends and closing quotes are intact",
        file,
        line,
    )


def _size(file: IO[Any]) -> int:
    try:
        status = os.fstat(file.fileno())
    except (OSError, ValueError, AttributeError):
        return 0
    return status.st_size if stat.S_ISREG(status.st_mode) else 0


def _is_at_start(file: IO[Any]) -> bool:
    """Only of a plain file: ``gzip.open`` gives one whose size is that of other bytes."""
    return isinstance(file, io.BufferedReader | io.FileIO) and file.tell() == 0


def _unreadable(name: str, error: Exception) -> InputError:
    if isinstance(error, IsADirectoryError):
        return InputError("this is a folder", "Name the files in it", name)
    if isinstance(error, UnicodeError):
        return InputError(f"cannot be decoded ({error})", "Open it in binary mode", name)
    cause = getattr(error, "strerror", None) or str(error)
    return InputError(cause[:1].lower() + cause[1:], "Check the path and its permissions", name)
