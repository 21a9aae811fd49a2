"""The text of word2vec, GloVe and fastText: a word and its numbers on each line.

Nothing is quoted there, and a word may be a comma, a quote, a # or a number.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from mmgraph.io.text.source import Block, Source

# Files of these names have a label in front, even if it is a number.
_SUFFIXES = (".emb", ".emd", ".embeddings", ".vec", ".w2v")
_NUMBER = rb"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_SAMPLE_LINES = 50


class WordVectors(NamedTuple):
    dimension: int
    #: How many words a first line of counts promises, if there is one.
    promised: int | None
    #: Whether every word is in quotes, as R writes them.
    all_quoted: bool

    def as_table(self, source: Source) -> Iterator[Block]:
        """The rows with each word in quotes, on their own lines of the file."""
        skip_counts = self.promised is not None
        for block in source.blocks():
            lines = [line.strip(b" ") for line in block.text.splitlines()]
            if skip_counts and any(lines):
                lines[lines.index(next(filter(None, lines)))], skip_counts = b"", False
            yield Block(b"\n".join(map(self._row, lines)) + b"\n", block.line)

    def _row(self, line: bytes) -> bytes:
        word, _, numbers = line.partition(b" ")
        if numbers.count(b" ") != self.dimension - 1:
            if not line or (word == b"#" and not _fits(line.split(), self.dimension)):
                return b""
            # A few words hold spaces. Any other row goes on as it is, to be refused for its width.
            phrase, *cells = line.rsplit(None, self.dimension) or [word]
            if phrase == word or not _is_number(phrase.rpartition(b" ")[2]):
                word, numbers = phrase, b" ".join(cells)
        if not ((self.all_quoted or b" " in word) and _is_quoted(word)):
            word = b'"' + word.replace(b'"', b'""') + b'"'
        return word + b" " + numbers


def recognise(source: Source, block: Block) -> WordVectors | None:
    """From the first block. A header, a title or another separator makes it an ordinary table."""
    lines = block.text.splitlines()[:_SAMPLE_LINES]
    rows = [row for line in lines if (row := line.split())]
    if len(rows) < 2 or any(b"\t" in line for line in lines):
        return None
    dimension = Counter(map(len, rows[1:])).most_common(1)[0][0] - 1
    counts = rows[0][1:] == [b"%d" % dimension] and rows[0][0].isdigit() and len(rows[0][0]) < 19
    promised = int(rows.pop(0)[0]) if counts and dimension > 1 else None
    if dimension < 2 or not all(_fits(row, dimension) for row in rows):
        return None
    if rows[0][-dimension:] == [b"%d" % place for place in range(dimension)] and promised is None:
        return None
    words = [b" ".join(row[:-dimension]) for row in rows]
    if promised is None:
        numbers = list(filter(_is_number, words))
        by_name = source.suffix in _SUFFIXES and all(map(bytes.isdigit, numbers))
        if 2 * len(numbers) > len(words) and not (by_name and len(set(words)) == len(words)):
            return None
    return WordVectors(dimension, promised, all(map(_is_quoted, words)))


def _fits(row: list[bytes], dimension: int) -> bool:
    return len(row) > dimension and all(map(_is_number, row[-dimension:]))


def _is_number(cell: bytes) -> bool:
    return re.fullmatch(_NUMBER, cell) is not None


def _is_quoted(word: bytes) -> bool:
    return re.fullmatch(rb'"(?:[^"]|"")++"', word) is not None
