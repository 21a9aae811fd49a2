"""Parquet's columns of text as tokens, without the strings that Arrow would build on the way.

Building those takes longer than reading the same rows from a text file. This is only a short cut:
whatever it does not expect, from a null to damage, is ``Unusual`` and is left to Arrow.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from mmgraph._core.text import pages
from mmgraph.io.text.labels import Words
from mmgraph.io.text.thrift import Cursor, Struct

# The numbers that parquet.thrift gives to fields and to constants.
_ROW_GROUPS = 4
_COLUMNS = 1
_METADATA = 3
_CODEC, _EXPANDED_BYTES, _STORED_BYTES, _FIRST_DATA, _FIRST_DICTIONARY = 4, 6, 7, 9, 11
_KIND, _EXPANDED, _STORED = 1, 2, 3
_DATA, _DICTIONARY, _DATA_V2 = 0, 2, 3
_DETAILS = {_DATA: 5, _DICTIONARY: 7, _DATA_V2: 8}
_COUNT, _ENCODING, _LEVEL_ENCODING = 1, 2, 3
_V2_NULLS, _V2_ENCODING, _V2_LEVEL_BYTES, _V2_REPEAT_BYTES, _V2_COMPRESSED = 2, 4, 5, 6, 7
_PLAIN, _OLD_PLACES, _RUNS, _PLACES = 0, 2, 3, 8
_CODECS = {0: None, 1: "snappy", 2: "gzip", 4: "brotli", 6: "zstd", 7: "lz4_raw"}

_TRAILER_BYTES = 8
_SPARE = np.zeros(8, np.uint8)


class Unusual(Exception):
    """Arrow must read these rows, or say what is wrong with them."""


class Pages:
    """Finds the pages itself, since Arrow aborts when asked about a damaged column."""

    def __init__(self, stream: IO[bytes], footer: Any) -> None:
        self._stream, self._footer = stream, footer
        self._groups: list[Struct] = []

    def chunk(self, group: int, leaf: int) -> "Chunk":
        """One column of one group of rows, whose expanded size the caller has checked."""
        with _or_unusual():
            if not self._groups:
                self._stream.seek(-_TRAILER_BYTES - self._footer.serialized_size, 2)
                self._groups = Cursor(self._stream.read()).struct()[_ROW_GROUPS]
            facts = self._groups[group][_COLUMNS][leaf][_METADATA]
            stated = self._footer.row_group(group)
            start = min(facts[_FIRST_DATA], facts.get(_FIRST_DICTIONARY) or facts[_FIRST_DATA])
            _expect(0 <= facts[_EXPANDED_BYTES] <= stated.total_byte_size)
            _expect(0 <= facts[_STORED_BYTES] <= self._stream.seek(0, 2) - start)
            self._stream.seek(start)
            data = self._stream.read(facts[_STORED_BYTES])
            optional = self._footer.schema.column(leaf).max_definition_level > 0
            codec = _CODECS[facts[_CODEC]]
            return Chunk(data, codec, stated.num_rows, facts[_EXPANDED_BYTES], optional)


class Chunk:
    def __init__(
        self, data: bytes, codec: str | None, rows: int, size: int, optional: bool
    ) -> None:
        self._data, self._rows, self._optional = data, rows, optional
        self._codec = pa.Codec(codec) if codec else None
        #: The most bytes that its pages expand to.
        self.size = size

    def __len__(self) -> int:
        return self._rows

    def encode(self, tokens: Words, heap: Words, used: int) -> int:
        """As ``tokens.encode_packed`` does, but a text of the dictionary is numbered only once.

        Its later rows get REPEAT tokens, so all of the rows must be numbered in one call.
        """
        dictionary, done = tokens[:0], 0
        with _or_unusual():
            for kind, count, encoding, values in self._pages():
                if kind == _DICTIONARY:
                    _expect(encoding in (_PLAIN, _OLD_PLACES) and 4 * count <= len(values))
                    dictionary = np.empty(count, np.uint64)
                    used = _encode_plain(values, dictionary, heap, used)
                    continue
                part, done = tokens[done : done + count], done + count
                _expect(done <= len(tokens) and encoding in (_PLAIN, _OLD_PLACES, _PLACES))
                if kind == _DATA and self._optional:
                    values = _after_levels(values, count)
                if encoding == _PLAIN:
                    used = _encode_plain(values, part, heap, used)
                else:
                    places = _unpacked(values[1:], int(values[0]), count)
                    pages.look_up(places, dictionary, part, done - count)
            _expect(done == len(tokens))
        return used

    def _pages(self) -> Iterator[tuple[int, int, int, NDArray[np.uint8]]]:
        """The kind of each, its number of values, their encoding, and its expanded bytes."""
        cursor, left = Cursor(self._data), self.size
        while cursor.at < len(self._data):
            header = cursor.struct()
            kind, size = header[_KIND], header[_EXPANDED]
            details, codec = header[_DETAILS[kind]], self._codec
            _expect(min(size, left := left - size, header[_STORED], details[_COUNT]) >= 0)
            stored = np.frombuffer(self._data, np.uint8, header[_STORED], cursor.at)
            cursor.at += len(stored)
            if kind == _DATA_V2:
                levels = details[_V2_LEVEL_BYTES]
                _expect(
                    0 <= levels <= size and details[_V2_NULLS] == details[_V2_REPEAT_BYTES] == 0
                )
                stored, size = stored[levels:], size - levels
                codec = codec if details.get(_V2_COMPRESSED, True) else None
            elif kind == _DATA and self._optional:
                _expect(details[_LEVEL_ENCODING] == _RUNS)
            values = np.frombuffer(codec.decompress(stored, size), np.uint8) if codec else stored
            _expect(len(values) == size)
            encoding = details[_V2_ENCODING if kind == _DATA_V2 else _ENCODING]
            yield kind, details[_COUNT], encoding, values


def _after_levels(page: NDArray[np.uint8], count: int) -> NDArray[np.uint8]:
    """A bit for each cell says that it is not null."""
    end = 4 + int.from_bytes(page[:4].tobytes(), "little")
    _expect(_unpacked(page[4:end], 1, count).min(initial=1) == 1)
    return page[end:]


def _unpacked(runs: NDArray[np.uint8], bits: int, count: int) -> NDArray[np.uint32]:
    numbers = np.empty(count, np.uint32)
    pages.unpack(_padded(runs), bits, numbers)
    return numbers


def _encode_plain(values: NDArray[np.uint8], tokens: Words, heap: Words, used: int) -> int:
    text = _padded(values)
    used, end = pages.encode_plain(text, tokens, heap, used)
    if text[:end].max(initial=0) >= 0x80:
        offsets = pa.py_buffer(np.array([0, end], np.int64))
        buffers = [None, offsets, pa.py_buffer(text)]
        pa.Array.from_buffers(pa.large_string(), 1, buffers).validate(full=True)
    return used


def _padded(values: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return np.concatenate([values, _SPARE])


def _expect(usual: bool) -> None:
    if not usual:
        raise Unusual


@contextmanager
def _or_unusual() -> Iterator[None]:
    """In a damaged header, any field may be missing or of another type."""
    try:
        yield
    except (
        pa.ArrowException,
        OSError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        OverflowError,
    ) as error:
        raise Unusual from error
