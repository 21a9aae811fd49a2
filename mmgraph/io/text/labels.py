"""Text labels that stay packed in arrays until somebody looks at them."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.text import numbering, tokens
from mmgraph.errors import InputError, LimitError
from mmgraph.machine.limits import MAX_VERTICES
from mmgraph.storage.arrays import Ids

Words: TypeAlias = NDArray[np.uint64]

# The first integer too long for an integer token.
INTEGER_TOKENS = 10**8
_MAX_HEAP_WORDS = 2**32
_BATCH = 2**16


class Labels(Sequence[str]):
    """A sequence of strings, held as the tokens that ``_core/tokens.pxd`` describes."""

    def __init__(self, packed: Words, heap: Words) -> None:
        self.tokens = packed
        self.heap = heap

    @classmethod
    def of(cls, names: Sequence[Hashable]) -> "Labels":
        if isinstance(names, Labels):
            return names
        try:
            return cls(*tokens.encode(list(map(str, names))))
        except ValueError as error:
            raise InputError(str(error), "Remove it") from None

    @classmethod
    def counting(cls, first: int, count: int) -> "Labels":
        """The labels ``first``, ``first + 1`` and so on."""
        end = first + count
        rest = cls.of(range(max(first, INTEGER_TOKENS), end))
        short = np.arange(first, min(end, INTEGER_TOKENS), dtype=np.uint64)
        return cls(np.concatenate([short << 8 | tokens.INTEGER_TAG, rest.tokens]), rest.heap)

    def take(self, index: Any) -> "Labels":
        return Labels(self.tokens[index], self.heap)

    def find(self, names: Sequence[Hashable]) -> Ids:
        """The place of each name among these distinct labels, or -1."""
        known = Numbering()
        known.add(self)
        places = known.add(names)
        places[places >= len(self)] = -1
        return places

    def first_bytes(self) -> Words:
        """Each label's first byte, or a tag for a plain integer."""
        words = self.tokens.copy()
        long = words & 0xFF == tokens.LONG_TAG
        words[long] = self.heap[(words[long] >> 8) + 1]
        return words & np.uint64(0xFF)

    def numbers(self) -> NDArray[np.int64] | None:
        """The values, if every label is a short whole number."""
        whole = (self.tokens & 0xFF == tokens.INTEGER_TAG).all()
        return (self.tokens >> 8).view(np.int64) if whole else None

    def is_ascii(self) -> bool:
        """Never true by mistake. It may be false for what other labels keep in the same heap."""
        tags = self.tokens & 0xFF
        texts = self.heap[:-1].copy()
        texts[self.tokens[tags == tokens.LONG_TAG] >> 8] = 0
        parts = texts, self.tokens[tags < tokens.ABSENT_TAG]
        return all(part.view(np.uint8).max(initial=0) < 0x80 for part in parts)

    def __len__(self) -> int:
        return len(self.tokens)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return tokens.decode(self.tokens[index], self.heap)
        return tokens.decode(self.tokens[index, np.newaxis], self.heap)[0]

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), _BATCH):
            yield from self[start : start + _BATCH]


class Numbering:
    """Numbers labels in order of first appearance.

    Integers below ``integers`` are the fastest to look up, at four bytes for each possible one.
    """

    def __init__(self, integers: int = 0) -> None:
        self._table = numbering.Table(min(integers, INTEGER_TOKENS))

    def __len__(self) -> int:
        return self._table.count

    @property
    def text_bytes(self) -> int:
        return 8 * self._table.heap_words

    @property
    def peak_bytes(self) -> int:
        """Small integers take none. While the text or the table grows, it is held twice."""
        return 2 * self.text_bytes + 64 * self._table.hashed

    def add(self, names: Sequence[Hashable]) -> Ids:
        labels = Labels.of(names)
        numbers = np.empty(len(labels), np.int32)
        self.add_rows(labels.tokens[:, np.newaxis], labels.heap, numbers[:, np.newaxis])
        return numbers

    def add_rows(self, rows: Words, heap: Words, numbers: Ids) -> None:
        """Number a matrix of tokens row by row, into a matrix of the same shape."""
        if len(self) + rows.size > MAX_VERTICES:
            raise LimitError("the labels reach the limit of 2^31", "Use a part of the graph")
        if self._table.heap_words + len(heap) > _MAX_HEAP_WORDS:
            raise LimitError("the labels reach the limit of 32 GiB", "Use shorter labels")
        self._table.add(rows, heap, numbers)

    def labels(self) -> Labels:
        return Labels(*self._table.contents())
