"""The checked reading options that every reader is given."""

import math
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from mmgraph.errors import RequestError, did_you_mean
from mmgraph.intake.request import WITH_MODES, Columns, Layouts, Request
from mmgraph.storage.table import DEFAULT_MODE

if TYPE_CHECKING:
    import datetime

_CHOICES = {"mode_by": ("route", "type", "agency", "pattern"), "labels": ("name", "id")}


class FeedOptions(NamedTuple):
    """The options that only a GTFS feed takes. Each is None unless it was given."""

    mode_by: str | None = None
    labels: str | None = None
    walk_radius: float | None = None
    date: "datetime.date | None" = None

    def given(self) -> list[str]:
        return [_option(name) for name, value in self._asdict().items() if value is not None]


def feed_options(mode_by: Any, labels: Any, walk_radius: Any, date: Any) -> FeedOptions:
    for name, value in (("mode_by", mode_by), ("labels", labels)):
        if value is not None and not (isinstance(value, str) and value in _CHOICES[name]):
            raise RequestError(
                f"{_option(name)} {value!r} is not known.{did_you_mean(value, _CHOICES[name])} "
                f"Use one of {', '.join(_CHOICES[name])}."
            )
    return FeedOptions(
        *(mode_by, labels),
        None if walk_radius is None else _metres(walk_radius),
        None if date is None else _date(date),
    )


def _option(keyword: str) -> str:
    return f"--{keyword.replace('_', '-')}"


def _metres(given: Any) -> float:
    if isinstance(given, bool) or not isinstance(given, Real) or not 0 <= float(given) < math.inf:
        raise RequestError(f"--walk-radius must be a number of metres, 0 or more, not {given!r}.")
    return float(given)


def _date(given: Any) -> "datetime.date":
    import datetime

    if isinstance(given, datetime.date):
        return datetime.date.fromordinal(given.toordinal())
    try:
        return datetime.date.fromisoformat(given)
    except (TypeError, ValueError):
        raise RequestError(f"--date {given!r} is not a date. Write it as YYYY-MM-DD.") from None


class ReadOptions(NamedTuple):
    #: Bytes of memory.
    budget: int
    threads: int = 1
    columns: Columns | None = None
    encoding: str | None = None
    #: Applied to the table afterwards; a reader only needs it to tell it from a column separator.
    mode_separator: str | None = None
    #: If not None, it replaces the table's direction afterwards.
    directed: bool | None = None
    #: The weights are dropped afterwards, so a reader need not parse them.
    unweighted: bool = False
    #: Whether this file is one of several.
    several: bool = False
    #: What to call the mode of a file that names none.
    default_mode: str = DEFAULT_MODE
    #: The one file of an archive, or sheet of a workbook, that is wanted.
    part: str | None = None
    feed: FeedOptions = FeedOptions()

    def request(self, layouts: Layouts = WITH_MODES) -> Request:
        columns = self.columns or Columns({}, {})
        return Request(columns, layouts, self.directed, self.unweighted, has_mode=self.several)
