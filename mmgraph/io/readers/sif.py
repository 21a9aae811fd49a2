"""Cytoscape's SIF: ``source relation target...``, or a lone vertex. Relations are modes."""

import re

import numpy as np

from mmgraph.intake import names as usual
from mmgraph.intake.messages import quoted
from mmgraph.intake.values import Row, are_numbers, has_fractions, is_number
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import Collector
from mmgraph.io.readers.edgelist import read_edge_list
from mmgraph.io.readers.edgelist.sample import split
from mmgraph.io.readers.walking import lines_of
from mmgraph.io.text.labels import Numbering
from mmgraph.io.text.source import Block, Source
from mmgraph.machine.limits import require_memory
from mmgraph.storage.table import EdgeTable

_REMEDY = "Write rows `source relation target`, or give --format edgelist"
_SAMPLE_ROWS = 200


def read_sif(source: Source, options: ReadOptions) -> EdgeTable:
    if options.columns and not options.several:
        return read_edge_list(source, options)
    blocks, separator = _whole(source, options.budget)
    edges, vertices, modes = Collector(source, options), Numbering(), Numbering()
    held = sum(len(block.text) for block in blocks)
    sample: list[Row] = []
    for block in blocks:
        names: list[str] = []
        relations: list[str] = []
        #: The place among the names of each edge's two ends.
        tails: list[int] = []
        heads: list[int] = []
        for line, text in lines_of([block]):
            if text.startswith("# "):
                continue
            cells = _cells(text, separator)
            if len(cells) == 2:
                cause = f"the row {quoted(text)} has a relation but no target, or no relation"
                raise source.error(cause, _REMEDY, line)
            is_header = not sample and _is_header(source, cells, block, line)
            if cells and len(sample) < _SAMPLE_ROWS:
                sample.append(cells)
            if cells and not is_header:
                tails += [len(names)] * (len(cells) - 2)
                heads += range(len(names) + 1, len(names) + len(cells) - 1)
                relations += cells[1:2] * (len(cells) - 2)
                names += [cells[0], *cells[2:]]
        numbers = vertices.add(names)
        edges.add(
            numbers[np.array(tails, int)], numbers[np.array(heads, int)], modes.add(relations)
        )
        edges.require(len(vertices), edges.count, block.line, held + vertices.peak_bytes)
    _check_numbers(source, sample)
    labels = vertices.labels()
    if len(labels) and not edges.count and re.search("[,;|]", labels[0]):
        raise source.error("no row has a space or a tab, which separate cells in SIF", _REMEDY)
    return edges.table(labels, modes.labels(), separator="tab" if separator == "\t" else None)


def _is_header(source: Source, cells: Row, block: Block, line: int) -> bool:
    """The extended SIF of Pathway Commons has one, and further columns that are no targets."""
    if len(cells) < 3 or usual.ends_by_name(cells[:3]) != [(0, 2)]:
        return False
    sure = usual.usual_ends(cells[:3]) is not None
    if not sure and (
        not usual.hints_at("mode", cells[1]) or block.text.count(cells[1].encode()) > 1
    ):
        return False
    place = source.place.at(line)
    columns = place.columns(f"u={cells[0]},mode={cells[1]},v={cells[2]}")
    if len(cells) > 3:
        cause = f"the header names further columns, such as {quoted(cells[3])}, and SIF has none"
        raise place.error(cause, f"Give {columns} to read the file as a table")
    if not sure:
        remedy = f"Confirm it with {columns}; if it is an edge, move it down"
        place.warn(f"{quoted(' '.join(cells))} is taken as a header", remedy)
    return True


def _check_numbers(source: Source, rows: list[Row]) -> None:
    """A score after each edge would be a second target."""
    fourths = [row[3] for row in rows if len(row) > 3]
    numbered = any(is_number(end) for row in rows for end in row[:3:2])
    if has_fractions(fourths) or (are_numbers(fourths) and not numbered):
        source.place.warn(
            f"numbers such as {quoted(fourths[0])} in the fourth column are read as vertices",
            "If they are weights, give --columns u,mode,v,weight; to skip them, --columns u,mode,v",
        )


def _whole(source: Source, budget: int) -> tuple[list[Block], str]:
    """One tab between two names, anywhere, makes spaces part of the names."""
    blocks, size = [], 0
    for block in source.blocks():
        blocks.append(block)
        size += len(block.text)
        require_memory(2 * size, budget, "the text up to here", source.name, block.line)
    tabbed = any(b"\t" in text and re.search(rb"\S *+\t[ \t]*+\S", text) for text, _ in blocks)
    return blocks, "\t" if tabbed else " "


def _cells(text: str, separator: str) -> list[str]:
    found = split(text, separator) if '"' in text else text.split(separator)
    return [name for cell in found if (name := cell.strip(" \t"))]
