"""Reads an edge list: directives as they come, and rows a section at a time.

Files that were joined with cat may change their columns or direction on the way. Each such
change starts a new section, and the sections are merged like several files.
"""

from contextlib import closing
from dataclasses import replace

from mmgraph.intake.request import ONE_MODE, WITH_MODES, Layouts
from mmgraph.io.merging import merge_tables
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist.counts import with_counts
from mmgraph.io.readers.edgelist.directives import Declarations, Directive, directives_in
from mmgraph.io.readers.edgelist.plan import Planner
from mmgraph.io.readers.edgelist.section import Section
from mmgraph.io.text.cells import RowSplitter, Shape, read_cells
from mmgraph.io.text.source import BLOCK_BYTES, Source
from mmgraph.storage.table import EdgeTable

# Any row at all is a fault in this shape, so it stops where the comments end.
NO_ROWS = Shape((0,), least=0, most=0)
_COMMENT_BYTES = 4096
# Of unknown length, a stream that fills a block is taken to be this long.
_STREAM_BYTES = 2**26


def read_edge_list(
    source: Source, options: ReadOptions, layouts: Layouts | None = None
) -> EdgeTable:
    """``layouts`` replaces the usual meaning of columns that nothing names."""
    # igraph writes `u v weight` to files named .ncol.
    one_mode = options.several or source.suffix == ".ncol"
    return _Reader(source, options, layouts or (ONE_MODE if one_mode else WITH_MODES)).read()


class _Reader:
    def __init__(self, source: Source, options: ReadOptions, layouts: Layouts) -> None:
        self._source = source
        self._options = options
        self._layouts = layouts
        self._declared = Declarations(source, options.budget)

    def read(self) -> EdgeTable:
        tables, undeclared, more = [], 0, True
        while more:
            section = Section(self._source.place, self._options, self._expected_bytes())
            comment = self._read_comments(section)
            planner = Planner(self._source, self._options, self._layouts)
            plan = planner.plan(self._declared.columns, comment)
            section.start(plan)
            more = self._read_rows(section, plan.shape)
            directed = self._declared.directed
            table = section.finish(directed)
            if not plan.declared:
                table = with_counts(table, plan, self._source.place, self._options.budget)
            tables.append(table)
            if directed is None:
                undeclared += 1
            elif undeclared:
                # The first word on direction also holds for the rows above it.
                tables[:undeclared] = [
                    replace(table, directed=directed or table.directed)
                    for table in tables[:undeclared]
                ]
                undeclared = 0
        table = merge_tables(tables, self._options)
        rows = sum(origin["rows"] for origin in table.origins)
        modes = table.modes or [self._options.default_mode]
        origins = (table.origins[0] | {"rows": rows},)
        return self._declared.applied(replace(table, modes=modes, origins=origins))

    def _expected_bytes(self) -> int:
        source = self._source
        if source.size and not source.facts()["compression"]:
            return source.size
        return 0 if len(source.peek().text) < BLOCK_BYTES // 2 else _STREAM_BYTES

    def _read_comments(self, section: Section) -> str:
        """Obey the directives above the first row, and return the last line above it."""
        split, last = RowSplitter(self._source.name, NO_ROWS), b""
        for block in self._source.blocks():
            cells = split(block)
            section.note_comments(cells)
            for directive in directives_in(cells):
                self._declared.obey(directive, section.declare)
            end = cells.fault.offset if cells.fault.kind else len(block.text)
            if above := block.text[max(end - _COMMENT_BYTES, 0) : end].strip():
                last = above.splitlines()[-1]
            if cells.fault.kind:
                self._source.unread([block.after(end)])
                break
        return last.decode(errors="ignore")

    def _read_rows(self, section: Section, shape: Shape) -> bool:
        """Whether another section follows."""
        source = self._source
        rest = None
        with closing(read_cells(source, source.blocks(), shape, self._options.threads)) as run:
            for cells in run:
                section.note_comments(cells)
                done = 0
                for directive in directives_in(cells):
                    section.add(cells, done, directive.row)
                    done = directive.row
                    if self._ends_section(directive):
                        rest = cells.block.after(directive.offset)
                        break
                    self._declared.obey(directive, section.declare)
                if rest:
                    break
                section.add(cells, done, len(cells))
        source.unread([rest] if rest else [])
        return rest is not None

    def _ends_section(self, directive: Directive) -> bool:
        if directive.word == "columns":
            return directive.text != self._declared.columns
        opposite = "undirected" if self._declared.directed else "directed"
        return self._declared.directed is not None and directive.word == opposite
