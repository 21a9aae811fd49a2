"""Matrix Market: a sparse adjacency matrix, one entry ``row column [value]`` to a line."""

from dataclasses import replace

import numpy as np

from mmgraph.intake.messages import quoted
from mmgraph.io.background import in_background
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import Collector, check_promise, refuse_columns
from mmgraph.io.readers.walking import counts, header_line
from mmgraph.io.text.cells import Shape, read_cells
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.source import Source
from mmgraph.storage.table import EdgeTable, mirrored

_FIELDS = ("pattern", "integer", "unsigned-integer", "real", "double")
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def read_matrix_market(source: Source, options: ReadOptions) -> EdgeTable:
    refuse_columns(source, options, "Matrix Market")
    field, symmetry = _banner(source)
    header = header_line(source, "%")
    n, columns, entries = counts(source, header, header.text.split(), "rows columns entries")
    if n != columns:
        raise source.error(
            f"the matrix has {n:,} rows and {columns:,} columns, so it is no adjacency matrix",
            "Give it one row and one column for each vertex",
            header.number,
        )
    edges = Collector(source, options)
    edges.require(n, entries, header.number)
    width = 2 if field == "pattern" else 3
    remedy = f"Mend the row, or the word {field} in the first line"
    shape = Shape(tuple(range(width)), comments="%", least=width, most=width, remedy=remedy)
    for cells in read_cells(source, source.blocks(), shape, options.threads):
        edges.add_pairs(cells, 1, n, 0, False)
    check_promise(source, edges.count, entries, "entries", header.number)
    table = edges.table(Labels.counting(1, n), first_id=1, matrix=f"{field} {symmetry}")
    if table.weights:
        _check_repeats(table, source)
    if symmetry == "general":
        return replace(table, directed=True)
    if symmetry == "skew-symmetric":
        table = mirrored(table)
        if table.weights:
            table.weights.values[edges.count :] *= -1
        return table
    return mirrored(table) if options.directed else table


def _check_repeats(table: EdgeTable, source: Source) -> None:
    for major, minor in ((table.heads, table.tails), (table.tails, table.heads)):
        keys = major.astype(np.int64) << 32 | minor
        if (keys[1:] > keys[:-1]).all():
            return
    in_background(keys.sort)
    if len(repeats := keys[1:][keys[1:] == keys[:-1]]):
        row, column = divmod(int(repeats[0]), 2**32)
        source.place.warn(
            f"the entry {row + 1} {column + 1} is given more than once. As with parallel edges, "
            "the least counts, though SciPy and MATLAB add repeats up",
            "To have them added, pass the matrix to from_scipy; or else keep one of each",
        )


def _banner(source: Source) -> tuple[str, str]:
    line = header_line(source, "")
    match line.text.lower().lstrip("%").split():
        case ["matrixmarket", "matrix", "coordinate", field, symmetry] if (
            field in _FIELDS and symmetry in _SYMMETRIES
        ):
            return field, symmetry
        case ["matrixmarket", "matrix", _, "complex", _]:
            cause, remedy = "the matrix is complex", "Save one whose entries are real lengths"
        case ["matrixmarket", "matrix", "array", *_]:
            cause = "the matrix is a dense array, which does not say which entries are edges"
            remedy = "Save it as a sparse matrix, or pass it to from_scipy"
        case _:
            cause = f"{quoted(line.text)} is not a Matrix Market banner"
            remedy = (
                "Start with a line like `%%MatrixMarket matrix coordinate real general`, "
                "or give --format edgelist if the file is a plain list of edges"
            )
    raise source.error(cause, remedy, line.number)
