"""Several files, of which some may be the pieces that a large table is saved in."""

import os
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from mmgraph.intake.messages import Place, listed
from mmgraph.intake.names import named
from mmgraph.io.merging import modes_of_files, read_as_modes
from mmgraph.io.options import ReadOptions
from mmgraph.io.text.source import plain_name
from mmgraph.storage.table import EdgeTable

# As Spark, Hadoop, Hugging Face, BigQuery, Arrow, Dask, Polars and DuckDB name them.
_PIECE = (
    r"part-([mr]-)?\d{5}\b.*|(?P<table>.*?)[_-]?(\d{5}-of-\d{5}|0{8}\d{4})(?!\d).*|"
    r"(part[.-]\d+|(?P<vague>data_\d+)|0{4}\d{4}|[0-9a-f]{32}-\d+)(\.\w+)?\.parquet"
)


class _Piece(NamedTuple):
    #: The name of its table, or its own mode if its path says one.
    mode: str
    has_mode: bool
    #: The other columns that its path holds, as ``trips/year=2024/part-0.parquet`` does.
    columns: dict[str, str]
    #: Whether a person could have named a mode's file so.
    vague: bool


def read_files(
    names: Sequence[str], read: Callable[[int, ReadOptions], EdgeTable], options: ReadOptions
) -> EdgeTable:
    """Each file is a mode, except that the pieces of one table are one together."""
    modes = modes_of_files(names)
    pieces = {at: piece for at, name in enumerate(names) if names[1:] and (piece := _piece(name))}
    tables = {(piece.mode, piece.has_mode) for piece in pieces.values()}
    alone = len(pieces) == len(names) and len(tables) == 1 and not pieces[0].has_mode
    for at, piece in pieces.items():
        modes[at] = options.default_mode if alone else piece.mode or options.default_mode

    def read_file(at: int, own: ReadOptions) -> EdgeTable:
        return read(at, options if alone else own)

    table = read_as_modes(modes, read_file, options)
    joined: dict[str, list[int]] = {}
    for at in pieces:
        joined.setdefault(modes[at], []).append(at)
    for mode, places in joined.items():
        if len(places) > 1 and mode in table.modes:
            _check([pieces[at] for at in places], Place(names[places[0]]))
    return table


def _piece(path: str) -> _Piece | None:
    if not (match := re.fullmatch(_PIECE, plain_name(path))):
        return None
    from urllib.parse import unquote

    folders, columns = path.split("/")[:-1], {}
    while folders and "=" in folders[-1]:
        name, _, value = folders.pop().partition("=")
        columns[name] = unquote(value)
    if found := named("mode", list(columns)).places:
        return _Piece(list(columns.values())[found[0]], True, {}, False)
    table = match["table"] or os.path.splitext(folders[-1] if folders else "")[0]
    return _Piece(table, False, columns, bool(match["vague"]) and not columns)


def _check(pieces: list[_Piece], place: Place) -> None:
    """Says what reading them as one mode could have lost."""
    first = pieces[0].columns
    if varied := [key for key in first if any(at.columns.get(key) != first[key] for at in pieces)]:
        place.warn(
            f"ignoring {listed(varied)}, by which the table is split into folders, so it is read "
            "as one mode",
            "To use it, save it as a column",
        )
    elif pieces[0].vague:
        place.warn(
            "the files that are numbered like this one are read as pieces of one table",
            "If each is a mode, name it after that mode",
        )
