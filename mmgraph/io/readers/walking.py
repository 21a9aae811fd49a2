"""Ways to walk through a text that several formats share: headers, sections and ragged rows."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from mmgraph.intake.messages import quoted
from mmgraph.io.text.cells import Cells, Shape, read_cells
from mmgraph.io.text.source import Block, Source
from mmgraph.storage.arrays import Mask, as_ids

_ONE_WORD_A_LINE = bytes.maketrans(b" \t", b"\n\n")
_LONGEST_COUNT = 30


class Line(NamedTuple):
    number: int
    text: str


def header_line(
    source: Source, comments: str, notice: Callable[[int, str], None] | None = None
) -> Line:
    """Consume up to the first line that is neither blank nor a comment, and ``notice`` those."""
    for block in source.blocks():
        offset = 0
        for number, line in enumerate(block.text.splitlines(keepends=True), block.line):
            offset += len(line)
            text = line.decode().strip()
            if text and text[0] not in comments:
                source.unread([Block(block.text[offset:], number + 1)])
                return Line(number, text)
            if notice:
                notice(number, text)
    raise source.error("the file ends before its header", "Copy or download the file again")


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) <= _LONGEST_COUNT


def counts(source: Source, line: Line, words: list[str], form: str) -> list[int]:
    """The words of a header as whole numbers. In ``form``, optional ones are in brackets."""
    names = form.split()
    least = sum(not name.startswith("[") for name in names)
    if not least <= len(words) <= len(names) or not all(map(is_count, words)):
        raise source.error(
            f"the header {quoted(line.text)} does not give the counts `{form}`",
            "Mend it, or give --format edgelist if the file is a plain list of edges",
            line.number,
        )
    return list(map(int, words))


def lines_of(blocks: Iterable[Block]) -> Iterator[Line]:
    """The lines that are not blank, without the white space around them."""
    for block in blocks:
        for number, line in enumerate(block.text.splitlines(), block.line):
            if line := line.strip():
                yield Line(number, line.decode())


def sections(source: Source, marker: bytes) -> Iterator[tuple[Line, Iterator[Block]]]:
    """Each line that starts with ``marker``, and the text below it, with LF line ends.

    The text above the first one comes under an empty heading.
    """

    def pieces() -> Iterator[tuple[Line, Block]]:
        heading = Line(0, "")
        for text, line in map(_with_line_feeds, source.blocks()):
            start = 0
            for found in re.finditer(pattern, text) if marker in text else ():
                yield heading, Block(text[start : found.start()], line)
                line += text.count(b"\n", start, found.start())
                heading, start = Line(line, found[0].decode().strip()), found.end()
            yield heading, Block(text[start:], line)

    pattern = rb"(?m)^[ \t]*+" + re.escape(marker) + b".*"
    for heading, group in groupby(pieces(), lambda piece: piece[0]):
        yield heading, (block for _, block in group if block.text)


def words(source: Source, block: Block, comments: bytes) -> tuple[Cells, Mask]:
    """For rows of any length: a column of all the words, and which lines are not comments."""
    text, first_line = _with_line_feeds(block)
    text += b"" if text.endswith(b"\n") else b"\n"
    kept = np.ones(text.count(b"\n"), bool)
    if any(mark in text for mark in comments):
        lines = text.splitlines()
        kept[:] = [not line.strip() or line.lstrip()[0] not in comments for line in lines]
        text = b"".join(
            line * keep + b"\n" for line, keep in zip(lines, kept.tolist(), strict=True)
        )
    if (quote := text.find(b'"')) >= 0:
        line = first_line + text.count(b"\n", 0, quote)
        raise source.error("a row of numbers holds a quote", "Remove it", line)
    spread = text.translate(_ONE_WORD_A_LINE)
    [cells] = read_cells(source, [Block(spread, first_line)], Shape((0,), comments="", least=1), 1)
    breaks = np.frombuffer(text, np.uint8)[np.frombuffer(spread, np.uint8) == ord("\n")]
    lines_before = np.concatenate([[0], np.cumsum(breaks == ord("\n"))])
    return replace(cells, offsets=as_ids(lines_before[cells.offsets])), kept


def some_rows(cells: Cells, rows: Mask) -> Cells:
    return replace(cells, tokens=cells.tokens[rows], offsets=cells.offsets[rows])


def unescaped(text: str) -> str:
    """With character references such as ``&#34;`` and ``&amp;`` resolved."""
    if "&" not in text:
        return text
    from html.entities import name2codepoint

    def resolve(found: re.Match[str]) -> str:
        decimal, hexadecimal, name = found.groups()
        code = name2codepoint.get(name, 0) if name else int(decimal or f"0x{hexadecimal}", 0)
        return chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0x110000 else found[0]

    return re.sub(r"&(?:#0*([1-9][0-9]{0,6})|#[xX]([0-9a-fA-F]{1,6})|(\w+));", resolve, text)


def _with_line_feeds(block: Block) -> Block:
    if b"\r" not in block.text:
        return block
    return Block(block.text.replace(b"\r\n", b"\n").replace(b"\r", b"\n"), block.line)
