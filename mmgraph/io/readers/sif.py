"""Cytoscape's SIF: ``source relation target...``, or a lone vertex. Relations are modes."""

import re

import numpy as np

from mmgraph.intake.messages import quoted
from mmgraph.intake.names import usual_ends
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


def read_sif(source: Source, options: ReadOptions) -> EdgeTable:
    if options.columns and not options.several:
        return read_edge_list(source, options)
    blocks, separator = _whole(source, options.budget)
    edges, vertices, modes = Collector(source, options), Numbering(), Numbering()
    first, held = True, sum(len(block.text) for block in blocks)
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
            is_header, first = first and len(cells) == 3 and usual_ends(cells) == (0, 2), False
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
    labels = vertices.labels()
    if len(labels) and not edges.count and re.search("[,;|]", labels[0]):
        raise source.error("no row has a space or a tab, which separate cells in SIF", _REMEDY)
    return edges.table(labels, modes.labels(), separator="tab" if separator == "\t" else None)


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
