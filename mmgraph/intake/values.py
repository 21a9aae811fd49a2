"""What the cells of a column look like. All are text, and a missing one is empty."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice, pairwise
from typing import Any, NamedTuple

Row = list[str]
Column = Sequence[str]

#: How an edge may be travelled. An empty cell leaves that to the graph.
BOTH_WAYS, FORWARD, BACKWARD, UNSAID = 0, 1, -1, 2
WAYS = {
    **dict.fromkeys(["directed", "true", "t", "yes", "y", "1", "forward"], FORWARD),
    **dict.fromkeys(["undirected", "mutual", "false", "f", "no", "n", "0", "both"], BOTH_WAYS),
    **dict.fromkeys(["-1", "reverse", "reversed", "backward"], BACKWARD),
    "": UNSAID,
}

_NUMBER = r"(?i)[+-]?((\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?|inf|infinity|nan|na|n/a|null)"
_FRACTION = r"[+-]?\d*[.,]\d*[1-9]\d*([eE][+-]?\d+)?"
_CLOCK = r"\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[AaPp][Mm]|Z| ?[+-]\d\d:?\d\d)?"
_TIME = rf"{_CLOCK}|(\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{{4}})([ T]{_CLOCK})?"
# Seconds, or a thousandth, millionth or billionth of one, since 1970; or a date as 20240131.
_STAMP = r"([6-9]\d{8}|1\d{9})(\d{3}){0,3}(\.\d+)?|(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d{6})?"
_LOOKED_AT = 200
_LONGEST = 400


class Fields(NamedTuple):
    """The columns of a table, or the attributes of edges, with some or all of their values."""

    #: Empty for a column that has none.
    names: Row
    columns: Sequence[Column]
    #: Whether no row is left out.
    whole: bool = True

    @classmethod
    def of_rows(cls, names: Row, rows: Sequence[Row], whole: bool) -> "Fields":
        columns = [
            [row[place] if place < len(row) else "" for row in rows] for place in range(len(names))
        ]
        return cls(names, columns, whole)

    @classmethod
    def of_edges(
        cls,
        tails: Column,
        heads: Column,
        edges: Sequence[Mapping[str, str]],
        declared: Iterable[str] = (),
        whole: bool = True,
    ) -> "Fields":
        """The two ends come first, and have no names. ``declared`` ones need no value."""
        names = sorted({*declared, *(name for edge in edges for name in edge)})
        columns = [_Attribute(edges, name) for name in names]
        return cls(["", "", *names], [tails, heads, *columns], whole)


class _Attribute(Sequence[str]):
    """A column that takes no memory, since edges may have as many attributes as there are edges."""

    def __init__(self, edges: Sequence[Mapping[str, str]], name: str) -> None:
        self._edges = edges
        self._name = name

    def __len__(self) -> int:
        return len(self._edges)

    def __getitem__(self, index: Any) -> Any:
        return self._edges[index].get(self._name, "")

    def __iter__(self) -> Iterator[str]:
        return (edge.get(self._name, "") for edge in self._edges)


def text_of(value: object) -> str:
    """A typed cell as a file would have it."""
    if isinstance(value, float):
        return "" if value != value else f"{value:.0f}" if value.is_integer() else str(value)
    return "" if value is None else str(value)


def outline(keys: Iterable[object]) -> str:
    """A cell that holds named values, as much of it as shows their names."""
    return str(dict.fromkeys(map(str, islice(keys, _LOOKED_AT))))


def is_number(cell: str) -> bool:
    """Whether the cell is a number, or one of the usual words for a missing one."""
    return _is(_NUMBER, cell)


def are_numbers(cells: Iterable[str]) -> bool:
    return _all_are(_NUMBER, cells)


def has_fractions(cells: Column) -> bool:
    return are_numbers(cells) and any(_is(_FRACTION, cell) for cell in _some(cells))


def are_times(cells: Iterable[str]) -> bool:
    """Dates or hours, written so that they can be nothing else."""
    return _all_are(_TIME, cells)


def are_stamps(cells: Iterable[str]) -> bool:
    """Numbers that could be times. Long ids look the same."""
    return _all_are(_STAMP, cells)


def is_sorted(cells: Iterable[str]) -> bool:
    """Whether these are whole numbers that never fall."""
    keys = [(len(cell), cell) if cell.isdigit() else None for cell in cells]
    return all(first and second and first <= second for first, second in pairwise(keys))


def are_row_numbers(cells: Column) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cell == str(n) for n, cell in enumerate(cells, first)) for first in (0, 1))


def count_up(texts: Collection[str]) -> bool:
    """Whether the values are exactly 0 to k - 1, or 1 to k."""
    if not all(text.isdecimal() and len(text) < 19 for text in texts):
        return False
    ordered = sorted(map(int, texts))
    return ordered[0] <= 1 and ordered == list(range(ordered[0], ordered[0] + len(ordered)))


def are_intervals(starts: Column, ends: Column) -> bool:
    return all(map(is_sorted, zip(starts, ends, strict=True)))


def are_loops(tails: Column, heads: Column) -> bool:
    """Whether at least half of several rows would be."""
    loops = sum(u == v for u, v in zip(tails, heads, strict=True))
    return len(tails) > 1 and 2 * loops >= len(tails)


def overlap(first: Column, second: Column) -> float:
    """The share of their labels that both columns have. The ends of edges have much in common."""
    pairs = [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1] and all(pair)]
    ours, theirs = ({pair[side] for pair in pairs} for side in (0, 1))
    return len(ours & theirs) / max(len(ours | theirs), 1)


def count_parallel_edges(keys: Column, tails: Column, heads: Column) -> bool:
    """Whether the keys go 0, 1, 2, ... for each pair of ends, as NetworkX makes them up."""
    seen: Counter[tuple[str, str]] = Counter()
    for key, u, v in zip(keys, tails, heads, strict=False):
        if key != str(seen[u, v]):
            return False
        seen[u, v] += 1
    return True


def _some(cells: Iterable[str]) -> list[str]:
    return list(islice(filter(None, cells), _LOOKED_AT))


def _all_are(pattern: str, cells: Iterable[str]) -> bool:
    some = _some(cells)
    return bool(some) and all(_is(pattern, cell) for cell in some)


def _is(pattern: str, cell: str) -> bool:
    # Most cells are plain digits or words, and a short run need not compile a pattern for those.
    if cell.isdigit():
        if pattern != _STAMP or len(cell) < 8:
            return pattern == _NUMBER and cell.isdecimal() and len(cell) < _LONGEST
    elif cell[:1].isalpha() and (pattern != _NUMBER or cell[0] not in "iInN"):
        return False
    return len(cell) < _LONGEST and re.fullmatch(pattern, cell) is not None
