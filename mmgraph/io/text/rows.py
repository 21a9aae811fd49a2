"""Writes columns as lines of text, at the speed of compiled code. Every text writer uses it."""

import io
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import islice
from typing import IO, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.text import rows
from mmgraph.errors import OutputError
from mmgraph.storage.arrays import Ids, Lengths, as_ids
from mmgraph.storage.weights import MAX_SCALE

# Small enough to stay in cache, and for the slowest compressor to notice Ctrl-C.
_CHUNK_BYTES = 2**18
_STRINGS_AT_ONCE = 2**13


class Texts:
    """Strings packed as UTF-8, to be written as they are: quote them first."""

    def __init__(self, strings: Iterable[str]) -> None:
        strings, letters, sizes = iter(strings), io.BytesIO(), [np.zeros(1, np.int64)]
        # A few at a time: as Python strings, they take many times the room.
        while some := list(islice(strings, _STRINGS_AT_ONCE)):
            joined = "".join(some)
            try:
                letters.write(joined.encode())
            except UnicodeEncodeError as error:
                raise OutputError(
                    f"a label holds {joined[error.start]!r}, which UTF-8 cannot store. Rename it."
                ) from None
            counts = map(len, some if joined.isascii() else map(str.encode, some))
            sizes.append(np.fromiter(counts, np.int64, len(some)))
        letters.write(bytes(rows.SPARE_BYTES))
        self.letters = letters.getvalue()
        self.starts = np.concatenate(sizes)
        np.cumsum(self.starts, out=self.starts)

    @classmethod
    def from_lines(cls, lines: bytes) -> "Texts":
        """One text for each line. Unlike the constructor, it makes no Python string of any."""
        texts = cls([])
        ends = np.flatnonzero(np.frombuffer(lines, np.uint8) == ord("\n"))
        texts.starts = np.append(0, ends - np.arange(len(ends)))
        texts.letters = lines.replace(b"\n", b"") + texts.letters
        return texts

    @cached_property
    def longest(self) -> int:
        return int(np.diff(self.starts).max(initial=0))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def at(self, indices: NDArray[Any]) -> "Lookup":
        """The column whose row i is text number ``indices[i]``."""
        return Lookup(as_ids(indices), self)


class Lookup(NamedTuple):
    values: Ids
    texts: Texts


class Numbers(NamedTuple):
    """A column of integers, written as ``value / 10**scale``, or of doubles.

    Each is the shortest text that reads back as its value. ``Numbers(*weights)`` spells weights.
    """

    values: Lengths
    scale: int = 0
    #: Integers from this one up are written as ``inf``.
    infinity: int | float = 2**63 - 1


#: A plain string is the same in every row.
Column: TypeAlias = Lookup | Numbers | str


def write_rows(stream: IO[bytes], columns: Sequence[Column], separator: str = " ") -> None:
    """Write one line for each row of up to 64 equally long columns."""
    (count,) = {len(column.values) for column in columns if not isinstance(column, str)}
    if not count:
        return
    speller = rows.Speller()
    widest = sum(_add(speller, column, count) + 1 for column in columns)
    out = np.empty(_CHUNK_BYTES + widest + rows.SPARE_BYTES, np.uint8)
    row = 0
    while row < count:
        row, size = speller.spell(row, count, ord(separator), out, _CHUNK_BYTES)
        stream.write(out[:size].tobytes())


def spell_rows(columns: Sequence[Column], separator: str = " ") -> bytes:
    """What ``write_rows`` would write."""
    stream = io.BytesIO()
    write_rows(stream, columns, separator)
    return stream.getvalue()


def _add(speller: rows.Speller, column: Column, count: int) -> int:
    """Hand a column to the kernel, and give the most bytes that one of its cells can take."""
    if isinstance(column, str):
        column = Texts([column]).at(np.zeros(count, np.int32))
    if isinstance(column, Lookup):
        indices, texts = column
        if indices.view(np.uint32).max() >= len(texts):
            raise IndexError("a row names a text that the table lacks")
        speller.add_texts(indices, texts.letters, texts.starts)
        return texts.longest
    values, scale, infinity = column
    if values.dtype.kind == "f":
        speller.add_doubles(np.ascontiguousarray(values, np.float64))
    elif 0 <= scale <= MAX_SCALE:
        speller.add_integers(np.ascontiguousarray(values, np.int64), scale, int(infinity))
    else:
        raise ValueError(f"the scale {scale} is out of range")
    return rows.SPARE_BYTES


def distinct_names(labels: Iterable[Hashable], kind: str) -> list[str]:
    """The labels as text. Refuses two that a file could not tell apart, such as 7 and "7"."""
    labels = list(labels)
    types = set(map(type, labels))
    names = labels if types == {str} else list(map(str, labels))
    if types not in ({str}, {int}) and len(set(names)) < len(names):
        first: dict[Hashable, Hashable] = {}
        for name, label in zip(names, labels, strict=True):
            if first.setdefault(name, label) is not label:
                raise OutputError(
                    f"the {kind} labels {first[name]!r} and {label!r} would be written alike, "
                    "and read back as one. Rename one of them."
                )
    return names  # type: ignore[return-value]
