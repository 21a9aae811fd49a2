"""From a file's bytes to UTF-8: compression and encodings, both recognised by content."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from mmgraph.errors import InputError, LimitError, RequestError, import_extra, warn
from mmgraph.machine.limits import format_size

_CHUNK_BYTES = 2**20
_SNIFFED_BYTES = 256
_COMPRESSIONS = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh\d(1AY&SY|\x17rE8P)",
    "xz": rb"\xfd7zXZ\0",
    "zstd": rb"\x28\xb5\x2f\xfd|[P-_]\*M\x18",
}
# A step of Zstandard gives all that its input holds, which may be 32,000 times as much.
_ZSTD_STEP_BYTES = 1024
_ZSTD_WINDOWS = (2**27, 2**31)
ZIP_STARTS = (b"PK\3\4", b"PK\5\6")
PARQUET_START = b"PAR1\x15"
_NOT_TEXT: dict[bytes | tuple[bytes, ...], tuple[str, str]] = {
    ZIP_STARTS: ("a zip archive or a workbook", "Unpack it, or save the sheet as CSV"),
    b"\xd0\xcf\x11\xe0": ("an old or encrypted workbook", "Save it as .xlsx or CSV"),
    PARQUET_START: ("a Parquet file", "Save it as CSV"),
    b"ARROW1\0": ("an Arrow or Feather file", "Save it as Parquet, or pass it to from_frame"),
    b"\x93NUMPY": ("a NumPy array", "Save it as text, or pass its columns to from_edges"),
}
# The UTF-32 marks come first, since one of them starts like a UTF-16 mark.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = rb"""<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)"""
_ESCAPE = 0x1B
# A colour that is set, and reset soon after on the same line.
_COLOURED = rb"\x1b\[0{0,2};?[1-9][0-9;]{0,20}m[^\r\n]{0,1000}?\x1b\[(?:0{0,2}|39)m"
_FALLBACK = "cp1252"
_NAME_THE_ENCODING = "Name the file's encoding with --encoding, such as cp1252 or shift_jis"


class Decompressor:
    def __init__(self, file: str, budget: int) -> None:
        self.name: str | None = None
        self._file = file
        self._budget = budget

    def expand(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        start, chunks = start_of(chunks)
        self.name = next((name for name, m in _COMPRESSIONS.items() if re.match(m, start)), None)
        if self.name is None:
            yield from chunks
            return
        file, damage = _open_compressed(self.name, as_stream(chunks), self._budget)
        size = 0
        try:
            while chunk := file.read(_CHUNK_BYTES):
                size += len(chunk)
                if size > self._budget:
                    raise expands_too_far(self._file, self._budget)
                yield chunk
        except (EOFError, OSError, damage) as error:
            fault = "is truncated" if isinstance(error, EOFError) else f"is damaged ({error})"
            raise InputError(
                f"the {self.name} data {fault}", "Copy or download the file again", self._file
            ) from None


class Decoder:
    """``transcode`` the stream, cut it into whole lines, and ``check`` those."""

    def __init__(self, file: str, encoding: str | None) -> None:
        #: None while the text may yet turn out to be in a legacy code page.
        self._known = encoding
        self._file = file
        self._legacy = self._escapes_seen = False

    @property
    def encoding(self) -> str:
        return self._known or (_FALLBACK if self._legacy else "utf-8")

    @encoding.setter
    def encoding(self, name: str) -> None:
        self._known = name

    def transcode(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        start, chunks = start_of(chunks)
        for magic, (kind, remedy) in _NOT_TEXT.items():
            if start.startswith(magic):
                raise InputError(f"the file is {kind}, not text", remedy, self._file)
        marked = next((name for mark, name in _MARKS.items() if start.startswith(mark)), None)
        self._known = marked or self._known or _unmarked_encoding(start)
        if self._known in ("utf-16", "utf-32"):
            self._known += "-be" if start.startswith(b"\0") else "-le"
        if self._known in (None, "utf-8"):
            yield from chunks
            return
        # A fault becomes a lone surrogate, which `check` reports with its line.
        codecs.register_error("mmgraph.mark", _mark_fault)
        for text in codecs.iterdecode(chunks, self.encoding, "mmgraph.mark"):
            yield text.encode(errors="surrogatepass")

    def check(self, text: bytes, line: int) -> bytes:
        """Whole lines as valid UTF-8, without byte-order marks."""
        if (zero := text.find(0)) >= 0:
            raise InputError(
                "the file holds a zero byte, so it is not plain text",
                "Unpack it if it is an archive, or give --encoding if it is UTF-16",
                self._file,
                _line_at(text, zero, line),
            )
        if not self._escapes_seen and (escape := text.find(_ESCAPE)) >= 0:
            self._escapes_seen = True
            self._warn_of_colours(text, escape, line)
        if text.isascii():
            return text
        if not self._legacy:
            try:
                marked = "\ufeff" in text.decode()
            except UnicodeDecodeError as error:
                self._fall_back(text, error.start, line)
            else:
                self._known = self.encoding
                if not marked:
                    return text
                # Files that were joined with cat have a mark at the start of each.
                return text.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
        # Windows reads the five bytes that cp1252 leaves undefined as Latin-1.
        table = "".join(
            bytes([code]).decode(_FALLBACK, "ignore") or chr(code) for code in range(256)
        )
        return codecs.charmap_decode(text, "strict", table)[0].encode()

    def _warn_of_colours(self, text: bytes, offset: int, first_line: int) -> None:
        """They are kept, since a label may hold any character."""
        if found := re.compile(_COLOURED).search(text, offset, offset + _CHUNK_BYTES // 16):
            warn(
                f"{self._file}:{_line_at(text, found.start(), first_line)}: the text holds a "
                "terminal's colour codes, which are read as part of it. "
                "Make it again without colours, as with grep --color=never."
            )

    def _fall_back(self, text: bytes, offset: int, first_line: int) -> None:
        """Any one-byte code page keeps labels distinct, so a wrong one only misspells them."""
        line = _line_at(text, offset, first_line)
        if self._known or not text.decode(errors="ignore").isascii():
            cause = f"the text is not valid {self.encoding}"
            raise InputError(cause, _NAME_THE_ENCODING, self._file, line)
        self._legacy = True
        warn(
            f"{self._file}:{line}: the text is not UTF-8, so it is read as {_FALLBACK}. "
            "If labels look wrong, name the file's encoding with --encoding."
        )


def expands_too_far(file: str, budget: int) -> LimitError:
    return LimitError(
        f"the file expands past the memory limit of {format_size(budget)}",
        "Raise --max-memory if it really is that large",
        file,
    )


def as_stream(chunks: Iterator[bytes]) -> io.BufferedReader:
    return io.BufferedReader(_Stream(filter(None, chunks)))


def checked_encoding(name: str | None) -> str | None:
    """The usual name of a text encoding."""
    if name is None:
        return None
    if not (usual := _usual_name(name)):
        raise RequestError(
            f"--encoding {name!r} is not a text encoding. Try utf-8, utf-16, cp1252 or latin-1."
        )
    return usual


def _usual_name(name: str) -> str | None:
    try:
        b"\xff".decode(name, "replace")
        return codecs.lookup(name).name.removesuffix("-sig")
    except (LookupError, TypeError, ValueError):
        return None


def _unmarked_encoding(start: bytes) -> str | None:
    if declared := re.match(_XML_ENCODING, start):
        # The declaration was readable as ASCII, so a claim of UTF-16 is false.
        name = _usual_name(declared[1].decode())
        return None if name and name.startswith("utf") else name
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 + 8 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _mark_fault(error: Any) -> tuple[str, int]:
    return "\udcff", error.end


def _line_at(text: bytes, offset: int, first_line: int) -> int:
    return first_line + len(text[: offset + 1].splitlines()) - 1


def start_of(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first few bytes, and the whole stream again."""
    start = b""
    while len(start) < _SNIFFED_BYTES and (chunk := next(chunks, b"")):
        start += chunk
    return start[:_SNIFFED_BYTES], chain([start], chunks)


def _open_compressed(name: str, file: Any, budget: int) -> tuple[Any, type[Exception]]:
    """The expanded file, and what it raises for damage. Imported late, for a quick start."""
    if name == "gzip":
        import gzip
        import zlib

        return gzip.open(file), zlib.error
    if name == "bzip2":
        import bz2

        return bz2.open(file), OSError
    if name == "zstd":
        zstandard = import_extra("zstandard", "zstd")
        window = min(max(budget, _ZSTD_WINDOWS[0]), _ZSTD_WINDOWS[1])
        frames = _zstd_frames(zstandard.ZstdDecompressor(max_window_size=window), file)
        return as_stream(frames), zstandard.ZstdError
    import lzma

    return lzma.open(file), lzma.LZMAError


def _zstd_frames(decompressor: Any, file: Any) -> Iterator[bytes]:
    """The library's own reader takes a file that was cut short for a whole one."""
    frame, data = None, b""
    while data := data or file.read(_ZSTD_STEP_BYTES):
        frame = frame or decompressor.decompressobj()
        yield frame.decompress(data)
        frame, data = (None, frame.unused_data) if frame.eof else (frame, b"")
    if frame is not None:
        raise EOFError


class _Stream(io.RawIOBase):
    """Chunks as a file, for input that cannot seek back over the bytes that were sniffed."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._chunk = io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if size := self._chunk.readinto(buffer):
            return size
        self._chunk = io.BytesIO(next(self._chunks, b""))
        return self._chunk.readinto(buffer)
