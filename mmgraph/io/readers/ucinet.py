"""UCINET's DL: keywords and labels, then ``DATA:`` with matrices or lists. Each one is a mode."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mmgraph.intake.messages import quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import Collector, distinct, refuse_columns, require_names
from mmgraph.io.readers.walking import is_count, lines_of
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.numerals import read_numerals
from mmgraph.io.text.source import Source
from mmgraph.machine.limits import MAX_MODES, require_memory
from mmgraph.storage.table import EdgeTable

_WORD = r'"([^"]*+)"|([^\s,]++)'
_KEYWORD = (
    r"(?i)(?<![^\s,])(?:(?P<list>(?:(?:row|col|column|matrix|level)\s+)?labels?)\s*"
    r"(?::|(?P<embedded>[ =]\s*embedded\b\s*:?))"
    r"|(?P<name>n|nr|nc|nm|format|diagonal)\s*=\s*(?P<value>\w+))"
)
_BARE_KEYWORD = r"(?i)\b(n|nr|nc|nm|format|diagonal)\s+(\w+)"
_FORMATS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
}
_BATCH = 2**16

Row = tuple[int, list[str]]


class _Header(NamedTuple):
    values: dict[str, str]
    #: The labels of ``row``, ``col`` and ``matrix``; and which of the first two are in the data.
    labels: dict[str, list[str]]
    embedded: set[str]


def read_ucinet(source: Source, options: ReadOptions) -> EdgeTable:
    refuse_columns(source, options, "UCINET DL")
    lines = lines_of(source.blocks())
    texts: list[str] = []
    size = 0
    for line, text in lines:
        if found := re.search(r"(?i)(?<![^\s,])data\s*:|^data$", text):
            header = _header(" ".join([*texts, text[: found.start()]]))
            first = [(line, _words(text[found.end() :]))]
            rows = (row for part in (first, ((n, _words(t)) for n, t in lines)) for row in part)
            return _Reader(source, options, header).read(row for row in rows if row[1])
        texts.append(text)
        size += len(text)
        require_memory(30 * size, options.budget, "the list of labels", source.name, line)
    raise source.error("the file has no `DATA:`", "Check that it is a whole UCINET DL file")


def _words(text: str) -> list[str]:
    if '"' not in text:
        return text.replace(",", " ").split()
    return [inside or bare for inside, bare in re.findall(_WORD, text)]


def _header(text: str) -> _Header:
    keywords = list(re.finditer(_KEYWORD, text))
    first_list = next((at.start() for at in keywords if at["list"] and not at["embedded"]), None)
    bare = re.findall(_BARE_KEYWORD, text[:first_list])
    header = _Header({name.lower(): value.lower() for name, value in bare}, {}, set())
    for keyword, stop in zip(keywords, [*(at.start() for at in keywords), None][1:], strict=False):
        if keyword["name"]:
            header.values[keyword["name"].lower()] = keyword["value"].lower()
            continue
        kind = keyword["list"].lower()[:3]
        sides = {"lab": ["row", "col"], "lev": ["matrix"], "mat": ["matrix"]}.get(kind, [kind])
        if keyword["embedded"]:
            header.embedded.update(sides)
        else:
            header.labels.update(dict.fromkeys(sides, _words(text[keyword.end() : stop])))
    return header


class _Side:
    """The rows or the columns: ``count`` vertices, which are numbered from ``first``."""

    def __init__(self, source: Source, first: int, count: int, names: list[str]) -> None:
        if len(names) > count:
            cause = f"the header declares {count:,} vertices, but has {len(names):,} labels"
            raise source.error(cause, "Put a label that holds a space in double quotes")
        self.source, self.first, self.count, self.names = source, first, count, list(names)
        # UCINET takes no notice of letter case.
        self.places = {name.lower(): place for place, name in enumerate(names)}

    def number(self, word: str, embedded: bool, line: int) -> int:
        if not embedded and is_count(word) and 1 <= int(word) <= self.count:
            return self.first + int(word) - 1
        if embedded and word.lower() not in self.places and len(self.names) < self.count:
            self.places[word.lower()] = len(self.names)
            self.names.append(word)
        if word.lower() not in self.places:
            cause = f"{quoted(word)} is not one of the {self.count:,} vertices of the header"
            raise self.source.error(cause, "Mend N, or add LABELS EMBEDDED for names", line)
        return self.first + self.places[word.lower()]

    def labels(self, prefix: str) -> list[str]:
        return [*self.names, *(f"{prefix}{at + 1}" for at in range(len(self.names), self.count))]


class _Reader:
    def __init__(self, source: Source, options: ReadOptions, header: _Header) -> None:
        self.source, self.header = source, header
        self.edges = Collector(source, options)
        word = header.values.get("format", "fullmatrix")
        word += "1" * (word in ("edgelist", "nodelist"))
        self.format = _FORMATS.get(word, word)
        if self.format not in _FORMATS.values():
            cause = f"the DL format {quoted(word)} is not read"
            raise source.error(cause, f"Save it as one of {', '.join(_FORMATS.values())}")
        n, self.matrices = self.count("n", 0), self.count("nm", 1)
        height, width = self.count("nr", n), self.count("nc", n)
        if not (height and width and 0 < self.matrices <= MAX_MODES):
            cause = "the header does not give N, or NR and NC, or its NM is out of range"
            raise source.error(cause, "Start it like `DL N=5`")
        rows, columns = (header.labels.get(side, []) for side in ("row", "col"))
        # NR and NC are also written for a square matrix whose two sides have the same labels.
        self.two_sided = height != width or self.format[-1] == "2" or (not n and rows != columns)
        self.edges.require(height + width * self.two_sided, 0)
        require_names(height + width + self.matrices, source.name, options.budget)
        self.rows = self.columns = _Side(source, 0, height, rows or columns * (not self.two_sided))
        if self.two_sided:
            self.columns = _Side(source, height, width, columns)
        self.directed = not self.two_sided and not self.format.endswith("half")
        #: Entries that wait to be added: tail, head, matrix, value and line.
        self.entries: list[tuple[int, int, int, str, int]] = []

    def count(self, name: str, default: int) -> int:
        if not is_count(word := self.header.values.get(name, str(default))):
            raise self.source.error(f"{name.upper()} is {quoted(word)}", "Write a whole number")
        return int(word)

    def read(self, rows: Iterator[Row]) -> EdgeTable:
        for entry in self.lists(rows) if "list" in self.format else self.cells(rows):
            self.entries.append(entry)
            if len(self.entries) == _BATCH:
                self.flush()
        self.flush()
        labels = self.rows.labels("R" * self.two_sided)
        labels += self.columns.labels("C") if self.two_sided else []
        names = self.header.labels.get("matrix", [])[: self.matrices]
        if names or self.matrices > 1:
            names += map(str, range(len(names) + 1, self.matrices + 1))
        table = self.edges.table(
            distinct(labels, range(1, len(labels) + 1), self.source.name, "vertices"),
            distinct(names, range(1, len(names) + 1), self.source.name, "matrices"),
            layout=self.format,
        )
        return replace(table, directed=self.directed)

    def flush(self) -> None:
        """A value of 0 is no tie."""
        if not self.entries:
            return
        tails, heads, matrices, texts, lines = zip(*self.entries, strict=True)
        self.entries, weights = [], Labels.of(texts)
        values, scales, _ = read_numerals(weights)
        ties = np.flatnonzero((values != 0) | (scales < 0))
        u, v, modes = (np.array(column)[ties] for column in (tails, heads, matrices))
        self.edges.add(u, v, modes, self.directed, weights.take(ties), lambda row: lines[ties[row]])

    def lists(self, rows: Iterator[Row]) -> Iterator[tuple[int, int, int, str, int]]:
        """A row with ``!`` or ``|`` ends a matrix."""
        by_name = [side in self.header.embedded for side in ("row", "col")]
        matrix, line = 0, None
        for line, words in rows:
            if words in (["!"], ["|"]):
                matrix += 1
                continue
            if matrix >= self.matrices:
                raise self.source.error("a list more than NM starts here", "Mend NM", line)
            tail, others, value = self.rows.number(words[0], by_name[0], line), words[1:], "1"
            if self.format.startswith("edge") and len(words) > 2:
                if len(words) > 3:
                    remedy = "Put a label that holds a space in double quotes"
                    raise self.source.error("the row is not `from to [value]`", remedy, line)
                others, value = words[1:2], words[2]
            for word in others:
                yield tail, self.columns.number(word, by_name[1], line), matrix, value, line
        if matrix + 1 < self.matrices:
            cause = (
                f"the header promises {self.matrices:,} lists, but the file holds {matrix + 1:,}"
            )
            raise self.source.error(cause, "End each with a line `!`, or mend NM", line)

    def cells(self, rows: Iterator[Row]) -> Iterator[tuple[int, int, int, str, int]]:
        """Line ends mean nothing in a matrix."""
        words = ((line, word) for line, row in rows for word in row if word not in ("!", "|"))

        def take() -> tuple[int, str]:
            if (found := next(words, None)) is None:
                cause = "the data ends before the matrices that the header promises"
                raise self.source.error(cause, "If it is truncated, copy it again; or mend N or NM")
            return found

        def vertices(side: _Side, name: str) -> Iterator[int]:
            for place in range(side.count):
                line, word = take() if name in self.header.embedded else (0, None)
                yield side.first + place if word is None else side.number(word, True, line)

        diagonal = self.header.values.get("diagonal") != "absent" or self.two_sided
        for matrix in range(self.matrices):
            heads = list(vertices(self.columns, "col"))
            for row, tail in enumerate(vertices(self.rows, "row")):
                start = row if self.format == "upperhalf" else 0
                stop = row + 1 if self.format == "lowerhalf" else len(heads)
                for column in range(start, min(stop, len(heads))):
                    if diagonal or column != row:
                        line, word = take()
                        if word != "0":
                            yield tail, heads[column], matrix, word, line
        if extra := next(words, None):
            cause = "the data goes on after the matrices that the header promises"
            raise self.source.error(cause, "Mend N, NM or FORMAT", extra[0])
