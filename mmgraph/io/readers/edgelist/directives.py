"""Comments of the form ``# mmgraph: ...``, by which an edge list describes itself."""

import math
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mmgraph.errors import InputError, RequestError
from mmgraph.intake.messages import quoted
from mmgraph.intake.request import parse_columns
from mmgraph.io.text.cells import Cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.source import Source
from mmgraph.machine.limits import require_memory
from mmgraph.storage.arrays import Ids
from mmgraph.storage.table import EdgeTable, Expectation

_CHECKED_EVERY = 4096
_DIRECTIVE_BYTES = 200
_NAMING = ("vertex", "mode", "source", "target", "walk")
_DIRECTIVE = re.compile(rb"[#% \t]*\w+:[ \t]*([^\s,;]*)[ \t]*([^\r\n]*)")
_EXPECTATION = r"([\w-]+)\s*(>=|<=|=|<|>)\s*(inf|-?\d{1,40}|-?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)"
_KNOWN = "Use directed, undirected, columns, vertex, mode, walk, source, target or expect"


class Directive(NamedTuple):
    word: str
    #: A name, or the columns with one space between them.
    text: str
    expectation: Expectation | None
    line: int
    #: The rows of its block that come before it, and its offset there.
    row: int
    offset: int


class Declarations:
    """What the directives of one file have said so far."""

    def __init__(self, source: Source, budget: int) -> None:
        self.columns: str | None = None
        self.directed: bool | None = None
        self._source = source
        self._budget = budget
        #: The members of each set, and the line that first names each.
        self._sets: dict[str, dict[str, int]] = {"source": {}, "target": {}, "walk": {}}
        self._expectations: list[Expectation] = []
        self._count = 0

    def obey(self, directive: Directive, declare: Callable[[str, str], None]) -> None:
        """``declare`` is given each vertex and mode, since they are numbered among the rows."""
        word, text, expectation, line, *_ = directive
        self._count += 1
        if not self._count % _CHECKED_EVERY:
            needed, what = self._count * _DIRECTIVE_BYTES, "keeping the directives up to here"
            require_memory(needed, self._budget, what, self._source.name, line)
        if word in ("vertex", "mode"):
            declare(word, text)
        elif word in self._sets:
            self._sets[word].setdefault(text, line)
        elif expectation:
            self._expectations.append(expectation)
        elif word == "columns":
            self.columns = text
        else:
            self.directed = word == "directed"

    def applied(self, table: EdgeTable) -> EdgeTable:
        """The table with what was said of the whole graph."""
        return replace(
            table,
            sources=self._find("source", "vertex", table.labels),
            targets=self._find("target", "vertex", table.labels),
            walk=tuple(table.modes[mode] for mode in self._find("walk", "mode", table.modes)),
            expectations=tuple(self._expectations),
        )

    def _find(self, word: str, kind: str, known: Sequence[Hashable]) -> Ids:
        names = list(self._sets[word])
        numbers = Labels.of(known).find(names) if names else np.empty(0, np.int32)
        if (missing := numbers < 0).any():
            name = names[int(missing.argmax())]
            raise self._source.error(
                f"the {word} {quoted(name)} is not a {kind} of the graph",
                f"Check its spelling, or declare it with '# mmgraph: {kind} NAME'",
                self._sets[word][name],
            )
        return numbers


def directives_in(cells: Cells) -> Iterator[Directive]:
    for row, offset, line in cells.directives.tolist():
        line += cells.block.line
        match = _DIRECTIVE.match(cells.block.text, offset)
        assert match, "the tokenizer reports only comments that start like this"
        # A spreadsheet fills a comment up to the width of the table.
        word, text = match[1].decode().lower(), match[2].decode().rstrip(" \t,;")
        try:
            yield Directive(word, *_parse(word, text), line, row, offset)
        except InputError as error:
            raise InputError(error.cause, error.remedy, cells.file, line) from None


def _parse(word: str, text: str) -> tuple[str, Expectation | None]:
    if word in _NAMING:
        return _name(word, text), None
    if word == "expect":
        return text, _expectation(text)
    if word == "columns":
        return _columns(text), None
    if word not in ("directed", "undirected"):
        raise InputError(f"the directive {quoted(word)} is not known", _KNOWN)
    if text:
        raise InputError(f"{quoted(text)} follows '{word}'", "Put each directive on its own line")
    return text, None


def _name(word: str, text: str) -> str:
    if text.startswith('"'):
        if len(text) > 1 and text.endswith('"') and '"' not in text[1:-1].replace('""', ""):
            return text[1:-1].replace('""', '"')
    elif text and " " not in text and "\t" not in text:
        return text
    raise InputError(
        f"'{word}' takes one name, and has {quoted(text)}",
        'Give each name its own line, in double quotes if it holds spaces, with "" for a quote',
    )


def _columns(text: str) -> str:
    columns = " ".join(text.replace(",", " ").split())
    try:
        if parse_columns(columns).positions:
            return columns
    except RequestError:
        pass
    raise InputError(
        f"the columns {quoted(text)} are not u, v and any of mode, weight and _",
        "Write it like '# mmgraph: columns u v mode weight'",
    )


def _expectation(text: str) -> Expectation:
    if not (match := re.fullmatch(_EXPECTATION, text[:200])) or len(text) > 200:
        raise InputError(
            f"the expectation {quoted(text)} cannot be read",
            "Write it like '# mmgraph: expect diameter = 4' or 'expect radius >= 7'",
        )
    measure, relation, number = match.groups()
    if number.lstrip("-").isdigit():
        return Expectation(measure, relation, int(number))
    return Expectation(measure, relation, math.inf if number == "inf" else float(number))
