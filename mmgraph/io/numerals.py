"""Weights from text: exact decimals where they fit, with a decimal point or a decimal comma."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core import numerals
from mmgraph._core.numerals import COMMA, MAYBE_GROUPED, POINT
from mmgraph.errors import InputError, LimitError, warn
from mmgraph.io.cells import Cells, quoted
from mmgraph.io.labels import Labels
from mmgraph.limits import MAX_DISTANCE
from mmgraph.weights import MAX_SCALE, Weights

_REMEDY = "Give every edge a finite number, or ignore the weights with --unweighted"
_POWERS = 10 ** np.arange(MAX_SCALE + 1)
_MARKS = (POINT, POINT | MAYBE_GROUPED, COMMA, COMMA | MAYBE_GROUPED)


class Numerals(NamedTuple):
    """Text i is ``values[i] / 10**scales[i]``. The kernel lists what a negative scale means."""

    values: NDArray[np.int64]
    scales: NDArray[np.int8]
    marks: NDArray[np.uint8]


def read_numerals(texts: Labels) -> Numerals:
    size = len(texts)
    found = Numerals(np.zeros(size, np.int64), np.zeros(size, np.int8), np.zeros(size, np.uint8))
    numerals.parse(texts.tokens, texts.heap, *found)
    return found


class WeightColumn:
    """Gathers a file's weights. Between semicolons, a comma is surely a decimal one."""

    def __init__(self, file: str, separator: str = " ", remedy: str = _REMEDY) -> None:
        self._file = file
        self._separator = separator
        self._remedy = remedy
        self._parts: list[tuple[NDArray[np.int64], NDArray[np.int8]]] = []
        #: The first weight with each kind of decimal mark, and its line.
        self._examples: dict[int, tuple[str, int | None]] = {}

    def add(self, cells: Cells, index: int) -> None:
        self.add_texts(cells.column(index), cells.line)

    def add_texts(self, texts: Labels, line_of: Callable[[int], int | None]) -> None:
        values, scales, marks = read_numerals(texts)
        if scales.min(initial=0) < numerals.DOUBLE:
            row = int((scales < numerals.DOUBLE).argmax())
            weight, place = f"the weight {quoted(texts[row])}", (self._file, line_of(row))
            if scales[row] == numerals.NOT_A_NUMBER:
                raise InputError(f"{weight} is not a finite number", self._remedy, *place)
            raise LimitError(
                f"{weight} is out of range: the limit is 2^62 for whole numbers, and that of a "
                "double for others",
                "Write the weights in another unit, or ignore them with --unweighted",
                *place,
            )
        for mark in _MARKS if marks.any() else ():
            if mark not in self._examples and (hits := marks == mark).any():
                row = int(hits.argmax())
                self._examples[mark] = quoted(texts[row]), line_of(row)
        self._parts.append((values, scales))

    def finish(self) -> Weights:
        self._check_marks()
        parts, self._parts = self._parts, []
        scale = max((int(scales.max(initial=0)) for _, scales in parts), default=0)
        exact = all(_fits(values, scales, scale) for values, scales in parts)
        end = sum(len(values) for values, _ in parts)
        joined = np.empty(end, np.int64 if exact else np.float64)
        while parts:
            values, scales = parts.pop()
            start = end - len(values)
            if not exact:
                joined[start:end] = _doubles(values, scales)
            else:
                joined[start:end] = values * _POWERS[scale - scales] if scale else values
            end = start
        return Weights(joined, scale if exact else 0)

    def _check_marks(self) -> None:
        sure_point, grouped_point, sure_comma, grouped_comma = map(self._examples.get, _MARKS)
        point, comma = sure_point or grouped_point, sure_comma or grouped_comma
        remedy = "Write the weights with a decimal point and no thousands separator"
        if point and comma:
            cause = f"the weight {comma[0]} has a comma, but {point[0]} has a point"
            raise InputError(cause, remedy, self._file, comma[1])
        if self._separator != ";" and grouped_comma and not sure_comma:
            cause = f"the comma in the weight {grouped_comma[0]} could mark decimals or thousands"
            raise InputError(cause, remedy, self._file, grouped_comma[1])
        if self._separator == ";" and grouped_point and not sure_point:
            warn(
                f"{self._file}:{grouped_point[1]}: the point in the weight {grouped_point[0]} is "
                "read as a decimal point. If it groups thousands, remove it."
            )


def parse_weights(
    texts: Sequence[str], file: str, lines: Sequence[int] | None = None, remedy: str = _REMEDY
) -> Weights:
    column = WeightColumn(file, remedy=remedy)
    column.add_texts(Labels.of(texts), lambda row: None if lines is None else int(lines[row]))
    return column.finish()


def _fits(values: NDArray[np.int64], scales: NDArray[np.int8], scale: int) -> bool:
    if scales.min(initial=0) < 0:
        return False
    if Weights(values).largest() * 10**scale <= MAX_DISTANCE:
        return True
    return bool((np.abs(values) <= (MAX_DISTANCE // _POWERS)[scale - scales]).all())


def _doubles(values: NDArray[np.int64], scales: NDArray[np.int8]) -> NDArray[np.float64]:
    powers = _POWERS[np.maximum(scales, 0)]
    doubles = values / powers
    # A value that a double cannot hold would be rounded before the division as well as after.
    long = np.abs(values) > 2**53
    doubles[long] = values[long].astype(np.longdouble) / powers[long]
    return np.where(scales == numerals.DOUBLE, values.view(np.float64), doubles)
