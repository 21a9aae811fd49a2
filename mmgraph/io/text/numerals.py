"""Weights from text: exact decimals where they fit, with a decimal point or a decimal comma."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.text import numerals
from mmgraph._core.text.numerals import COMMA, MAYBE_GROUPED, POINT
from mmgraph.errors import InputError, LimitError, warn
from mmgraph.intake.messages import quoted
from mmgraph.io.text.cells import Cells
from mmgraph.io.text.labels import Labels
from mmgraph.machine.limits import MAX_DISTANCE
from mmgraph.storage.weights import MAX_SCALE, Weights, weights_from_numbers

_REMEDY = "Give every edge a finite number, or ignore the weights with --unweighted"
_POWERS = 10 ** np.arange(MAX_SCALE + 1)
# Digits in threes, and perhaps decimals after another mark.
_GROUPED = r"([-+]?[1-9]\d{0,2}([,. '\u2019])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?"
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


def read_typed_numerals(texts: Labels) -> Numerals:
    """Also reads numbers as spreadsheets show them: ``1,250.5``, ``1 250,5``, a true minus sign."""
    found = read_numerals(texts)
    rows = np.flatnonzero(found.scales == numerals.NOT_A_NUMBER)
    if len(rows):
        plain = read_numerals(Labels.of(list(map(_plain_number, texts.take(rows)))))
        found.values[rows], found.scales[rows], found.marks[rows] = plain
    return found


def _plain_number(text: str) -> str:
    # Other compatibility forms, such as a raised 2, are not digits of the number.
    text = re.sub("[\xa0\u2009\u202f\uff0b-\uff19]", lambda sign: normalize("NFKC", sign[0]), text)
    text = text.replace("\N{MINUS SIGN}", "-").strip()
    if not (match := re.fullmatch(_GROUPED, text)):
        return text
    whole, grouping, mark, decimals = match.groups("")
    if not mark and grouping in ",." and whole.count(grouping) == 1:
        return text
    # Grouping by one mark shows that the other is the decimal one, which the column must keep to.
    mark = mark or {",": ".", ".": ","}.get(grouping, "")
    return whole.replace(grouping, "") + mark + decimals


class WeightColumn:
    """Gathers a file's weights. Between semicolons, a comma is surely a decimal one."""

    def __init__(self, file: str, separator: str = " ", remedy: str = _REMEDY) -> None:
        self._file = file
        self._separator = separator
        self._remedy = remedy
        self._parts: list[tuple[NDArray[np.int64], NDArray[np.int8]]] = []
        self._typed: list[NDArray[Any]] = []
        #: The first weight with each kind of decimal mark, and its line.
        self._examples: dict[int, tuple[str, int | None]] = {}

    def add(self, cells: Cells, index: int) -> None:
        self.add_texts(cells.column(index), cells.line)

    def add_texts(self, texts: Labels, line_of: Callable[[int], int | None]) -> None:
        values, scales, marks = read_typed_numerals(texts)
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

    def add_numbers(self, values: NDArray[Any], line_of: Callable[[int], int | None]) -> None:
        """For a file that stores numbers as such. A column has only these, or only texts."""
        whole = values.dtype.kind != "f"
        fits = (
            (values >= -MAX_DISTANCE) & (values <= MAX_DISTANCE) if whole else np.isfinite(values)
        )
        if not fits.all():
            # As text, it gets the usual error.
            row = int(fits.argmin())
            self.add_texts(Labels.of([values[row]]), lambda _: line_of(row))
        self._typed.append(values)

    def finish(self) -> Weights:
        if self._typed:
            return weights_from_numbers(np.concatenate(self._typed))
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
            cause = f"the weights {comma[0]} and {point[0]} disagree on the decimal mark"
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
