"""Which trips run on a date."""

import datetime
import re

import numpy as np

from mmgraph.errors import InputError, RequestError
from mmgraph.intake.messages import quoted
from mmgraph.io.readers.gtfs.tables import Table, Tables
from mmgraph.io.text.labels import Labels
from mmgraph.storage.arrays import Ids, Mask

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ADDED, _REMOVED = 1, 2


def running_on(date: datetime.date, tables: Tables, trips: Table) -> Mask:
    """For each row of ``trips.txt``."""
    day, weekday = date.toordinal(), _DAYS[date.weekday()]
    weekly = _read(tables, "calendar.txt", ["service_id", weekday, "start_date", "end_date"])
    changes = _read(tables, "calendar_dates.txt", ["service_id", "date", "exception_type"])
    if not weekly.rows + changes.rows:
        raise InputError(
            "the GTFS feed has no calendar.txt or calendar_dates.txt with rows, so it has no dates",
            "Add one, or leave out --date",
            tables.folder.name,
        )
    trips.require("service_id")
    services = trips.cells("service_id")
    starts, ends = _days(weekly, "start_date"), _days(weekly, "end_date")
    dates, kinds = _days(changes, "date"), changes.whole("exception_type", _ADDED, _REMOVED).at()
    usual = (weekly.whole(weekday, 0, 1).at() == 1) & (starts <= day) & (day <= ends)
    regular, changed = _among(services, weekly), _among(services, changes)

    def marked(places: Ids) -> Mask:
        return np.isin(np.arange(len(services)), places)

    running = marked(regular[usual]) | marked(changed[(dates == day) & (kinds == _ADDED)])
    running &= ~marked(changed[(dates == day) & (kinds == _REMOVED)])
    if (row := trips.first_row("service_id", ~marked(regular) & ~marked(changed))) is not None:
        trips.place(row).warn(
            f"the service_id {quoted(trips.text('service_id', row))} is in no calendar, so its "
            "trips never run",
            "Add it to calendar.txt or calendar_dates.txt",
        )
    if not running.any():
        known = [
            starts[regular >= 0],
            ends[regular >= 0],
            dates[(changed >= 0) & (kinds == _ADDED)],
        ]
        raise _no_service(date, np.concatenate(known).tolist(), tables.folder.name)
    return running[trips.codes("service_id")]


def _read(tables: Tables, name: str, columns: list[str]) -> Table:
    table = tables.read_if_present(name, columns)
    table.require(*columns)
    return table


def _among(services: Labels, table: Table) -> Ids:
    """The service of each row, or -1 if no trip has it."""
    return services.find(table.cells("service_id"))[table.codes("service_id")]


def _days(table: Table, column: str) -> Ids:
    return table.parsed(column, _day, "a date as YYYYMMDD").at()


def _day(cell: str) -> int | None:
    match = re.fullmatch(r"([0-9]{4})-?([0-9]{2})-?([0-9]{2})(?:\.0)?", cell)
    try:
        return datetime.date(*map(int, match.groups())).toordinal() if match else None
    except ValueError:
        return None


def _no_service(date: datetime.date, known: list[int], feed: str) -> RequestError:
    cause = f"no trip of {feed} runs on {_DAYS[date.weekday()].title()} {date}."
    if not known:
        return RequestError(f"{cause} Leave out --date.")
    first, last = map(datetime.date.fromordinal, (min(known), max(known)))
    return RequestError(f"{cause} Give another --date: its calendar covers {first} to {last}.")
