"""Reads an edge list: directives as they come, and rows a section at a time.

Files that were joined with cat may change their columns or direction on the way. Each such
change starts a new section, and the sections are merged like several files.
"""

from contextlib import closing
from dataclasses import replace

import numpy as np

from mmgraph.io.merging import merge_tables
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist.directives import Directive, directives_in
from mmgraph.io.readers.edgelist.plan import Layouts, Planner
from mmgraph.io.readers.edgelist.section import Section
from mmgraph.io.text.cells import RowSplitter, Shape, quoted, read_cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.source import Source
from mmgraph.machine.limits import require_memory
from mmgraph.storage.arrays import Ids
from mmgraph.storage.table import EdgeTable, Expectation

WITH_MODES = {2: "u v", 3: "u v mode", 4: "u v mode weight"}
ONE_MODE = {2: "u v", 3: "u v weight"}
MULTIPLEX = ONE_MODE | {4: "mode u v weight", 5: "u mode v head_mode weight"}
# Any row at all is a fault in this shape, so it stops where the comments end.
_NO_ROWS = Shape((0,), least=0, most=0)
_COMMENT_BYTES = 4096
_DIRECTIVE_BYTES = 200


def read_edge_list(
    source: Source, options: ReadOptions, layouts: Layouts | None = None
) -> EdgeTable:
    """``layouts`` replaces the usual meaning of columns that nothing names."""
    # igraph writes `u v weight` to files named .ncol.
    one_mode = options.several or source.suffix == ".ncol"
    return _Reader(source, options, layouts or (ONE_MODE if one_mode else WITH_MODES)).read()


def read_edges(source: Source, options: ReadOptions) -> EdgeTable:
    """A file named ``*.edges``, as multiplex data sets have them."""
    return read_edge_list(source, options, MULTIPLEX)


class _Reader:
    def __init__(self, source: Source, options: ReadOptions, layouts: Layouts) -> None:
        self._source = source
        self._options = options
        self._layouts = layouts
        self._columns: str | None = None
        self._directed: bool | None = None
        self._ends: dict[str, dict[str, int]] = {"source": {}, "target": {}}
        self._expectations: list[Expectation] = []
        self._directives = 0

    def read(self) -> EdgeTable:
        tables, undeclared, more = [], 0, True
        while more:
            section = Section(self._source, self._options)
            comment = self._read_comments(section)
            more = self._read_rows(section, comment)
            tables.append(section.finish(self._directed))
            if self._directed is None:
                undeclared += 1
            elif undeclared:
                # The first word on direction also holds for the rows above it.
                tables[:undeclared] = [
                    replace(table, directed=self._directed or table.directed)
                    for table in tables[:undeclared]
                ]
                undeclared = 0
        table = merge_tables(tables, self._options)
        rows = sum(origin["rows"] for origin in table.origins)
        return replace(
            table,
            modes=table.modes or [self._options.default_mode],
            sources=self._find("source", table),
            targets=self._find("target", table),
            expectations=tuple(self._expectations),
            origins=(table.origins[0] | {"rows": rows},),
        )

    def _read_comments(self, section: Section) -> str:
        """Obey the directives above the first row, and return the last line above it."""
        split, last = RowSplitter(self._source.name, _NO_ROWS), b""
        for block in self._source.blocks():
            cells = split(block)
            section.note_comments(cells)
            for directive in directives_in(cells):
                self._obey(directive, section)
            end = cells.fault.offset if cells.fault.kind else len(block.text)
            if above := block.text[max(end - _COMMENT_BYTES, 0) : end].strip():
                last = above.splitlines()[-1]
            if cells.fault.kind:
                self._source.unread([block.after(end)])
                break
        return last.decode(errors="ignore")

    def _read_rows(self, section: Section, comment: str) -> bool:
        """Whether another section follows."""
        source = self._source
        plan = Planner(source, self._options, self._layouts).plan(self._columns, comment)
        section.start(plan)
        rest = None
        with closing(read_cells(source, source.blocks(), plan.shape, self._options.threads)) as run:
            for cells in run:
                section.note_comments(cells)
                done = 0
                for directive in directives_in(cells):
                    section.add(cells, done, directive.row)
                    done = directive.row
                    if self._ends_section(directive):
                        rest = cells.block.after(directive.offset)
                        break
                    self._obey(directive, section)
                if rest:
                    break
                section.add(cells, done, len(cells))
        source.unread([rest] if rest else [])
        return rest is not None

    def _ends_section(self, directive: Directive) -> bool:
        if directive.word == "columns":
            return directive.text != self._columns
        opposite = "undirected" if self._directed else "directed"
        return self._directed is not None and directive.word == opposite

    def _obey(self, directive: Directive, section: Section) -> None:
        word, text, expectation, line, *_ = directive
        self._directives += 1
        if not self._directives % _COMMENT_BYTES:
            needed, what = self._directives * _DIRECTIVE_BYTES, "keeping the directives up to here"
            require_memory(needed, self._options.budget, what, self._source.name, line)
        if word in ("vertex", "mode"):
            section.declare(word, text)
        elif word in self._ends:
            self._ends[word].setdefault(text, line)
        elif expectation:
            self._expectations.append(expectation)
        elif word == "columns":
            self._columns = text
        else:
            self._directed = word == "directed"

    def _find(self, word: str, table: EdgeTable) -> Ids:
        names = list(self._ends[word])
        numbers = Labels.of(table.labels).find(names) if names else np.empty(0, np.int32)
        if (missing := numbers < 0).any():
            name = names[int(missing.argmax())]
            raise self._source.error(
                f"the {word} {quoted(name)} is not a vertex of the graph",
                "Check its spelling, or declare it with '# mmgraph: vertex NAME'",
                self._ends[word][name],
            )
        return numbers
