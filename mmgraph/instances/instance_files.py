"""Reads and writes the text form of source instances.

A block of the plainest spelling is taken whole; any other is tidied a line at a time.
"""

import re
from collections.abc import Iterator
from typing import IO

import numpy as np

from mmgraph.instances.problems import MAX_LISTS, Instance, Side, Vectors, lightest_edges, part_size
from mmgraph.io.text.rows import Numbers, Texts, write_rows
from mmgraph.io.text.source import Block, Input, Source, open_source
from mmgraph.machine.limits import require_memory

_SIDES = ("PQ", "QR", "RP")
_PLAIN_EDGES = re.compile(
    rb"(?:(?:P\d{1,9} Q|Q\d{1,9} R|R\d{1,9} P)\d{1,9} -?\d{1,18}\r?\n)*+", re.ASCII
)
_VERTEX = re.compile(r"[PQR]\d{1,9}", re.ASCII)
_INTEGER = re.compile(r"[-+]?\d{1,18}(?=(\.0{1,2})?\Z)", re.ASCII)
_CELL = re.compile(r'[^\s,;"]+')
_BYTES_PER_WRITE = 2**18
_MEMORY_PER_BYTE = {"ov": 2, "hs": 2, "triangle": 10}


def read_instance(problem: str, given: Input, encoding: str | None, budget: int) -> Instance:
    with open_source(given, encoding, budget) as source:
        blocks = _within_budget(source, budget, _MEMORY_PER_BYTE[problem])
        read = _read_sides if problem == "triangle" else _read_lists
        return Instance(problem=problem, parts=read(source, blocks))


def write_instance(instance: Instance, stream: IO[bytes]) -> None:
    if instance.problem == "triangle":
        numbers = range(part_size(instance.parts))
        names = {part: Texts(f"{part}{number}" for number in numbers) for part in "PQR"}
        for ends, side in zip(_SIDES, instance.parts, strict=True):
            tails, heads = names[ends[0]].at(side[:, 0]), names[ends[1]].at(side[:, 1])
            write_rows(stream, [tails, heads, Numbers(side[:, 2])])
        return
    for number, vectors in enumerate(instance.parts):
        stream.write(b"\n" if number else b"")
        step = 1 + _BYTES_PER_WRITE // vectors.shape[1]
        for first in range(0, len(vectors), step):
            digits = vectors[first : first + step] + np.uint8(ord("0"))
            stream.write(np.insert(digits, digits.shape[1], ord("\n"), axis=1).tobytes())


def _within_budget(source: Source, budget: int, memory_per_byte: int) -> Iterator[Block]:
    needed = 0
    for block in source.blocks():
        needed += memory_per_byte * len(block.text)
        require_memory(needed, budget, "the instance up to here", source.name, block.line)
        yield block


def _lines(block: Block) -> Iterator[tuple[int, str, list[str]]]:
    """Each line that is no comment: its number, its text and its cells."""
    for number, text in enumerate(map(bytes.decode, block.text.splitlines()), block.line):
        cells = _CELL.findall(text)
        if not (cells and cells[0].startswith(("#", "%"))):
            yield number, text.strip(), cells


def _shown(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "...")


def _read_lists(source: Source, blocks: Iterator[Block]) -> tuple[Vectors, ...]:
    lists: list[list[bytes]] = [[]]
    # Since the last vector: the latest blank line, and the first that follows another.
    blank = doubled = width = last = 0
    for line, digits, count in _runs_of_vectors(source, blocks):
        if not count:
            blank, doubled = line, doubled or (line if blank == line - 1 else 0)
            continue
        if blank and width:
            if doubled:
                remedy = "Put exactly one blank line between lists"
                raise source.error(f"list {len(lists) + 1} is empty", remedy, doubled)
            if len(lists) == MAX_LISTS:
                remedy = "Put blank lines only between lists"
                raise source.error(f"there are more than {MAX_LISTS} lists", remedy, line)
            lists.append([])
        width, last = width or len(digits) // count, line + count - 1
        blank = doubled = 0
        if len(digits) != width * count:
            cause = f"this vector has length {len(digits) // count}, and the first has {width}"
            raise source.error(cause, "Give all vectors one length, with leading zeros", line)
        lists[-1].append(digits)
    if len(lists) < 2:
        raise source.error(
            f"the input ends, and list {2 if width else 1} is empty",
            "Write one vector such as 0110 on each line, and a blank line between lists",
            last or 1,
        )
    joined = (np.frombuffer(b"".join(runs), np.uint8) for runs in lists)
    return tuple(codes.reshape(-1, width) == ord("1") for codes in joined)


def _runs_of_vectors(source: Source, blocks: Iterator[Block]) -> Iterator[tuple[int, bytes, int]]:
    """The first line, digits and number of some equally long vectors; a blank line has none."""
    for block in blocks:
        text = block.text.replace(b"\r\n", b"\n")
        digits, width = text.replace(b"\n", b""), text.find(b"\n")
        count = len(text) - len(digits)
        aligned = width > 0 and text[width :: width + 1] == b"\n" * count
        if aligned and len(digits) == width * count and not digits.translate(None, b"01"):
            yield block.line, digits, count
            continue
        for line, shown, cells in _lines(block):
            vector = "".join(cells)
            if vector.strip("01") or len(cells) not in (1, len(vector)):
                raise source.error(
                    f"{_shown(shown)} is not a vector of 0s and 1s",
                    "Write one vector such as 0110 on each line, or start a comment with #",
                    line,
                )
            yield line, vector.encode(), bool(vector)


def _read_sides(source: Source, blocks: Iterator[Block]) -> tuple[Side, ...]:
    numbers = [np.empty(0, np.int64)]
    for block in blocks:
        text = block.text
        if not _PLAIN_EDGES.fullmatch(text):
            text = "".join(_plain_edge(source, *line) for line in _lines(block) if line[2]).encode()
        for number, part in enumerate((b"P", b"Q", b"R")):
            text = text.replace(part, b"%d " % number)
        numbers.append(np.fromstring(text, np.int64, sep=" "))
    rows = np.concatenate(numbers).reshape(-1, 5)
    if not len(rows):
        raise source.error("the instance has no edges", "Write rows such as P0 Q3 -2", 1)
    return tuple(lightest_edges(rows[rows[:, 0] == part][:, [1, 3, 4]]) for part in range(3))


def _plain_edge(source: Source, line: int, shown: str, cells: list[str]) -> str:
    ends = [cell.upper() for cell in cells[:2]]
    if len(cells) != 3 or not all(map(_VERTEX.fullmatch, ends)):
        raise source.error(
            f"{_shown(shown)} is not an edge",
            "Write two vertices, each P, Q or R with a number of up to 9 digits, and a weight, "
            "as in P0 Q3 -2; or start a comment with #",
            line,
        )
    u, v = ends
    if u[0] == v[0]:
        raise source.error(f"{u} and {v} lie in one part", "Join two of P, Q and R", line)
    if not (weight := _INTEGER.match(cells[2].replace("\N{MINUS SIGN}", "-"))):
        cause = f"the weight {_shown(cells[2])} is not an integer of up to 18 digits"
        raise source.error(cause, "Scale the weights to whole numbers", line)
    return f"{u} {v} {weight[0]}\n" if u[0] + v[0] in _SIDES else f"{v} {u} {weight[0]}\n"
