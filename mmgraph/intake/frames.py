"""An edge table from a data frame of pandas, Polars or Arrow. None of them is imported for it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from mmgraph.errors import InputError, RequestError, import_extra
from mmgraph.intake.assembly import assembled, ways_of
from mmgraph.intake.columns import is_missing, lengths_of, number_labels, plain, table_from_columns
from mmgraph.intake.doubts import check_guess
from mmgraph.intake.messages import Place, quoted
from mmgraph.intake.request import Columns, Request, parse_columns
from mmgraph.intake.roles import roles_of_columns
from mmgraph.intake.values import Fields, outline, text_of
from mmgraph.storage.table import EdgeTable

_SAMPLE_ROWS = 200
_PLACE = Place(style="keyword")


class _Frame(NamedTuple):
    names: list[str]
    #: The first rows of the column at a place, or all of them.
    column: Callable[[int, int | None], Any]


def table_from_frame(
    frame: Any, columns: Any, directed: bool | None, unweighted: bool
) -> EdgeTable:
    if directed not in (None, True, False):
        raise RequestError(f"directed must be True, False or None, not {directed!r}.")
    if not isinstance(columns, str | Mapping | None):
        raise RequestError(
            f"columns must be text such as 'u=from,v=to', or a dict, not {columns!r}."
        )
    given = Columns({}, {}) if columns is None else parse_columns(columns)
    request = Request(given, directed=directed, unweighted=bool(unweighted))
    names, column = _opened(frame)
    samples = [_texts(column(place, _SAMPLE_ROWS + 1)) for place in range(len(names))]
    whole = all(len(sample) <= _SAMPLE_ROWS for sample in samples)
    roles = roles_of_columns(Fields(names, samples, whole), request, _PLACE)
    found = {role: column(place, None) for role, place in roles.places.items()}
    if unweighted and "reverse" not in found:
        found.pop("weight", None)
    # The two columns of layers must share their numbers.
    modes = (
        number_labels("mode", None, found["mode"], found["head_mode"])
        if "head_mode" in found
        else None
    )
    table = table_from_columns(
        *(found["u"], found["v"], found.get("mode"), found.get("weight")),
        *(bool(directed), None, modes and modes[0]),
    )
    _check_padding("vertices", table.labels)
    _check_padding("modes", table.modes)
    if roles.guessed:
        check_guess(table, roles.spec, _PLACE, unweighted=request.unweighted)
    ways = None
    if "direction" in found and request.follows_directions:
        texts, (numbers,) = number_labels("direction", None, _texts(found["direction"]))
        ways = ways_of(map(str, texts), _PLACE)[numbers]
    table = assembled(
        table,
        _PLACE,
        ways=ways,
        reverse=lengths_of(found["reverse"]) if "reverse" in found else None,
        head_modes=modes[1][1] if modes else None,
        one_way=bool(directed),
    )
    return replace(
        table,
        weights=None if unweighted else table.weights,
        directed=table.directed if directed is None else bool(directed),
        origins=(),
    )


def _check_padding(kind: str, labels: Sequence[Hashable]) -> None:
    """pandas keeps the space of ``a, b`` in the label."""
    texts = (label for label in labels if isinstance(label, str))
    padded = {plain: text for text in texts if (plain := text.strip()) != text}
    if padded and (twin := next((label for label in labels if label in padded), None)):
        cause = f"{quoted(padded[str(twin)])} and {quoted(str(twin))} are two {kind}"
        _PLACE.warn(cause, "If they are one, strip the spaces")


def _opened(frame: Any) -> _Frame:
    if hasattr(frame, "collect_schema") and hasattr(frame, "collect"):
        frame = frame.collect()
    if hasattr(frame, "iloc") and hasattr(frame, "columns"):
        return _of_pandas(frame)
    if hasattr(frame, "to_series") and hasattr(frame, "get_columns"):
        return _Frame(list(frame.columns), lambda at, rows: frame.to_series(at)[:rows])
    if isinstance(frame, Mapping):
        if any(isinstance(part, Mapping) for part in frame.values()):
            raise InputError(
                "this is a dict of dicts, not of columns",
                "Pass a list for each column, as to_dict('list') gives, or use from_networkx",
            )
        parts = [plain(part, str(name)) for name, part in frame.items()]
        if len(set(map(len, parts))) > 1:
            raise InputError("the columns differ in length", "Pass one entry per edge")
        return _Frame(list(map(str, frame)), lambda at, rows: parts[at][:rows])
    is_column = hasattr(frame, "dtype") or hasattr(frame, "type")
    if hasattr(frame, "__arrow_c_stream__") and not (is_column or hasattr(frame, "column_names")):
        frame = import_extra("pyarrow", "parquet").RecordBatchReader.from_stream(frame).read_all()
    if hasattr(frame, "column_names") and hasattr(frame, "column"):
        return _Frame(list(frame.column_names), lambda at, rows: frame.column(at)[:rows])
    raise RequestError(
        f"a {type(frame).__name__} is not a data frame. Pass one of pandas, Polars or Arrow, or a "
        "dict of columns; mmgraph.read takes a path."
    )


def _of_pandas(frame: Any) -> _Frame:
    """The named levels of an index are columns too, as they are after ``groupby``."""
    if len(frame.columns) > 2 and frame.columns.equals(frame.index) and _is_hollow(frame):
        raise InputError(
            "the frame looks like an adjacency matrix, with the same labels on both axes",
            "Pass frame.to_numpy() to from_scipy, with labels=frame.index",
        )
    levels = [at for at, name in enumerate(frame.index.names) if name and name not in frame.columns]

    # The keys of pandas.concat have no name. They come last, where a mode would.
    keys = [at for at, name in enumerate(frame.index.names[:-1]) if name is None]
    width = len(levels) + len(frame.columns)

    def column(at: int, rows: int | None) -> Any:
        if len(levels) <= at < width:
            return frame.iloc[:rows, at - len(levels)]
        return frame.index[:rows].get_level_values(levels[at] if at < width else keys[at - width])

    names = [*(frame.index.names[at] for at in levels), *frame.columns]
    names += [f"level_{at}" for at in keys]
    return _Frame(list(map(str, names)), column)


def _is_hollow(frame: Any) -> bool:
    return all(_texts([frame.iat[at, at]])[0] in ("", "0", "False") for at in range(len(frame)))


def _texts(column: Any) -> list[str]:
    cells = plain(column, "a column")
    if isinstance(cells, np.ndarray):
        cells = cells.astype(str).tolist() if cells.dtype.kind in "mM" else cells.tolist()
    cells = (outline(cell) if isinstance(cell, dict) else cell for cell in cells)
    single = (cell if isinstance(cell, Hashable) else None for cell in cells)
    return ["" if is_missing(cell) else text_of(cell) for cell in single]
