"""Which column of a table or a frame names the items, and which others hold no coordinates."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import InputError, RequestError, did_you_mean, warn
from mmgraph.intake.messages import quoted
from mmgraph.intake.values import is_number

Label = TypeVar("Label")
#: A column's name, its number from 1, or ``"none"``. None leaves it to be found.
IdColumn: TypeAlias = str | int | None

LABEL_NAMES = ("", "id", "index", "item", "label", "name", "word")
# These could name a feature too, so they count only over distinct whole numbers.
_LIKELY_NAMES = (
    r"(?i:(.*[^a-z])?(id|idx|index|key|no|nr|number)|(item|node|user|doc|row|sample|u|g|uu)id"
    r"|node|vertex|row|sample|unnamed: \d+|__index_level_0__|#)|.*[a-z]I[dD]"
)
# Beside this many columns of fractions, a first one of distinct whole numbers is no coordinate.
_CONVINCING_COLUMNS = 8
_LEAST_COUNTED = 6


class Roles(NamedTuple):
    ids: int | None
    coordinates: list[int]


def choose_roles(
    names: list[str], sample: Sequence[list[str]], id_column: IdColumn, where: str
) -> Roles:
    """``sample`` has the first cells of each column. ``names`` is empty if there is no header."""
    others = [
        place
        for place, cells in enumerate(sample)
        if _holds_no_coordinates(names[place] if place < len(names) else None, cells, place)
    ]
    if id_column is not None:
        ids = _named(id_column, names, len(sample), where)
    elif others:
        ids = next((place for place in others if _are_distinct(sample[place])), others[0])
    else:
        ids = 0 if _leads_fractions(names, sample) else None
    ignored = [str(place + 1) for place in others if place != ids]
    if ignored and id_column is None:
        more = f" Nor do {len(ignored) - 1} more." * (len(ignored) > 1)
        warn(
            f"{where}: column {ignored[0]} holds no coordinates, so it is ignored.{more} "
            f"If it names the items, give --id-column {ignored[0]}."
        )
    return Roles(ids, sorted(set(range(len(sample))) - {ids, *others}))


def warn_of_unnamed_ids(points: NDArray[np.float64], names: list[str], where: str) -> None:
    """For a table in which no column was taken for ids."""
    first = points[:, 0]
    if len(first) < 3 or points.shape[1] < 2 or _names_coordinates(names) or (first % 1).any():
        return
    counts_up = (np.diff(first) == 1).all()
    fractions = (points[:1000, 1:] % 1).any()
    distinct = len(np.unique(first)) == len(first)
    if (distinct and fractions) or (counts_up and len(first) >= _LEAST_COUNTED):
        looks = "counts up" if counts_up else "holds distinct whole numbers"
        warn(
            f"{where}: the first column {looks}, but is read as a coordinate. "
            "If it holds ids, give --id-column 1; if not, --id-column none."
        )


def check_distinct(labels: list[Label], place: int, where: str) -> list[Label]:
    if len(set(labels)) < len(labels):
        twice = str(Counter(labels).most_common(1)[0][0])
        raise InputError(
            f"column {place + 1} is read as labels, but {quoted(twice)} occurs twice",
            "Give each item a label of its own, or choose with --id-column NAME or none",
            where,
        )
    return labels


def is_numeric(cell: str) -> bool:
    """Whether the cell is meant as a number, however it is spelled."""
    return is_number(cell) or (any(map(str.isdigit, cell)) and not any(map(str.isalpha, cell)))


def is_fraction(cell: str) -> bool:
    return is_number(cell) and re.search(r"[.,]\d*[1-9]", cell) is not None


def _holds_no_coordinates(name: str | None, cells: list[str], place: int) -> bool:
    if not any(map(is_numeric, cells)):
        return True
    # One word among fractions is a damaged coordinate.
    mixed = place == 0 and not all(map(is_numeric, cells[:3]))
    if mixed and 2 * sum(map(is_fraction, cells)) <= len(cells):
        return True
    if name is None:
        return False
    likely = re.fullmatch(_LIKELY_NAMES, name[:100]) and _are_whole_and_distinct(cells)
    return name.lower() in LABEL_NAMES or bool(likely)


def _leads_fractions(names: list[str], sample: Sequence[list[str]]) -> bool:
    first, *rest = sample
    return (
        len(rest) >= _CONVINCING_COLUMNS
        and len(first) > 2
        and not _names_coordinates(names)
        and _are_whole_and_distinct(first)
        and all(any(map(is_fraction, cells)) for cells in rest)
    )


def _names_coordinates(names: list[str]) -> bool:
    """Whether the first name is one of a series, such as ``x, y`` or ``dim1, dim2``."""
    stems = [name.lower().rstrip("0123456789") for name in names[:2]]
    made_up = stems in (["v", "v"], ["", ""], ["column_", "column_"], ["column", "column"])
    return len(stems) == 2 and not made_up and (stems[0] == stems[1] or stems == ["x", "y"])


def _are_distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def _are_whole_and_distinct(cells: list[str]) -> bool:
    return all(cell.removesuffix(".0").isdigit() for cell in cells) and _are_distinct(cells)


def _named(id_column: str | int, names: list[str], width: int, where: str) -> int | None:
    text = str(id_column)
    if text.lower() == "none" and text not in names:
        return None
    if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= width:
        return int(text) - 1
    if text in names[:width]:
        return names.index(text)
    remedy = f" Give a name from its header, a number from 1 to {width}, or none."
    raise RequestError(
        f"--id-column names {text!r}, which {where} does not have."
        f"{did_you_mean(text, names) or remedy}"
    )
