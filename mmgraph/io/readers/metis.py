"""METIS: a header, and then line i lists the neighbours of vertex i. An empty line is a vertex."""

import numpy as np

from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import Collector, check_promise, refuse_columns
from mmgraph.io.readers.walking import counts, header_line, some_rows, words
from mmgraph.io.text.cells import Cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.source import Source
from mmgraph.storage.arrays import Mask
from mmgraph.storage.table import EdgeTable

_REMEDY = "Mend it, or give --format edgelist if the file is a plain list of edges"


def read_metis(source: Source, options: ReadOptions) -> EdgeTable:
    refuse_columns(source, options, "METIS")
    header = header_line(source, "%")
    given = counts(source, header, header.text.split(), "vertices edges [fmt] [ncon]")
    n, m, flags, constraints = [*given, 0, 0][:4]
    if flags > 111 or set(str(flags)) - {"0", "1"}:
        cause = f"the METIS format code {flags} is not three digits of 0 or 1"
        raise source.error(cause, _REMEDY, header.number)
    sized, loaded, weighted = (digit == "1" for digit in f"{flags:03}")
    skipped = sized + loaded * min(constraints or 1, 2**31)
    edges = Collector(source, options)
    edges.require(n, 2 * m, header.number)
    lines, ended = 0, True
    for block in source.blocks():
        cells, kept = words(source, block, b"%")
        owners = (np.cumsum(kept) + lines)[cells.offsets]
        lines, ended = lines + int(kept.sum()), block.text.endswith((b"\n", b"\r"))
        if len(cells) and owners[-1] > n:
            cause = f"the METIS header promises {n:,} vertices, but more lines follow"
            raise source.error(cause, _REMEDY, cells.line(int(owners.searchsorted(n + 1))))
        is_head, is_weight = _roles(source, cells, skipped, weighted)
        heads = some_rows(cells, is_head)
        weights = cells.column(0).take(is_weight) if weighted else None
        neighbours = heads.integers(0, 1, n, "the neighbour")
        edges.add(owners[is_head], neighbours, 0, False, weights, heads.line)
    # Without a final line end, an isolated last vertex leaves no trace.
    lines += ended and not skipped and lines == n - 1
    check_promise(source, min(lines, n), n, "lines of vertices", header.number)
    table = edges.table(Labels.counting(1, n), first_id=1)
    check_promise(source, (edges.count + _loops(table)) // 2, m, "edges", header.number)
    _check_both_ends(source, table)
    return table


def _roles(source: Source, cells: Cells, skipped: int, weighted: bool) -> tuple[Mask, Mask]:
    """Which words are neighbours and which their weights; each line's first few are neither."""
    sizes = np.bincount(cells.offsets)
    if (bad := (sizes > 0) & ((sizes < skipped) | ((sizes - skipped) % (1 + weighted) > 0))).any():
        cause = "the line has too few numbers for the weights that the METIS header announces"
        raise source.error(cause, _REMEDY, cells.block.line + int(bad.argmax()))
    places = np.arange(len(cells)) - (np.cumsum(sizes) - sizes + skipped)[cells.offsets]
    odd = (places & weighted).astype(bool)
    return (places >= 0) & ~odd, (places >= 0) & odd


def _loops(table: EdgeTable) -> int:
    return int(np.count_nonzero(table.tails == table.heads))


def _check_both_ends(source: Source, table: EdgeTable) -> None:
    """An edge that only one end lists betrays another format, or a lost empty line."""
    tails, heads = table.tails.astype(np.int64), table.heads.astype(np.int64)
    up, down = (tails << 32 | heads)[tails < heads], (heads << 32 | tails)[tails > heads]
    if np.array_equal(np.sort(up), np.sort(down)):
        return
    if len(lone := np.setxor1d(up, down)):
        u, v = divmod(int(lone[0]), 2**32)
        cause = f"METIS lists an edge at both ends, but only one lists the edge {u + 1} {v + 1}"
        raise source.error(cause, _REMEDY)
