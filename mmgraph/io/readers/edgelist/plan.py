"""Decides from the first rows how an edge list is read: separator, title, header and columns."""

from typing import Any, NamedTuple

from mmgraph.intake import roles
from mmgraph.intake.messages import quoted
from mmgraph.intake.request import ONE_MODE, Layouts, parse_columns
from mmgraph.intake.roles import Roles
from mmgraph.intake.values import Fields, Row, are_numbers, has_fractions
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist import header
from mmgraph.io.readers.edgelist.header import Evidence
from mmgraph.io.readers.edgelist.misfits import misfit
from mmgraph.io.readers.edgelist.sample import (
    Sample,
    attribute_separator,
    choose_separator,
    column,
    split,
    usual_width,
)
from mmgraph.io.readers.walking import is_count
from mmgraph.io.text.cells import SEPARATOR_NAMES, Shape
from mmgraph.io.text.source import Block, Source

#: Every role that a column can have, in the order that the reader keeps them.
ALL_ROLES = ("u", "v", "mode", "head_mode", "direction", "attributes", "weight", "reverse")
_TAB = "\t"
_QUOTE_LABELS = "Put a label that holds the separator in double quotes"


class Plan(NamedTuple):
    shape: Shape
    roles: Roles
    facts: dict[str, Any]
    #: Whether a directive vouches that every row is an edge.
    declared: bool = False
    #: The line of the first row, and the numbers above the edges that seem to count something.
    line: int | None = None
    counts: tuple[int, ...] = ()
    #: Whether a row may end before its weight.
    optional_weight: bool = False

    @property
    def kept(self) -> list[str]:
        """The role of each of the shape's columns."""
        return in_order(self.roles)


def in_order(given: Roles) -> list[str]:
    return [role for role in ALL_ROLES if role in given.places]


class Planner:
    """Consumes the title and the header, and leaves the source at the first edge."""

    def __init__(self, source: Source, options: ReadOptions, layouts: Layouts) -> None:
        self._source = source
        self._options = options
        self._request = options.request(layouts)
        source.peek()
        self._block = next(source.blocks(), Block(b"", 1))
        self._sample = Sample(self._block)
        self._place = source.place.at(self._block.line)
        self._separator = " "
        self._rows: list[Row] = []
        self._names: Row | None = None
        self._header_line = b""
        self._title: list[str] = []
        self._counts: tuple[int, ...] = ()

    def plan(self, declared: str | None, comment: str) -> Plan:
        """``declared`` is the text of a columns directive; ``comment`` is above the first row."""
        given = self._request.columns
        rule = None if declared else self._sample.drop_rule()
        dictionaries = None if declared else attribute_separator(self._sample)
        self._separator = dictionaries or self._source.separator or self._find_separator(declared)
        self._rows = self._sample.rows(self._separator)
        if declared:
            self._names = declared.split()
        elif not dictionaries:
            self._find_header(comment)
            if rule and self._header_line and not self._title:
                self._block = self._sample.past(rule)
        self._source.unread([self._block])

        if given.positions:
            return self._finish(Roles(given.positions), None)
        if dictionaries:
            return self._with_attributes()
        if declared and not given.names:
            plan = self._finish(Roles(parse_columns(declared).positions), len(declared.split()))
            return plan._replace(declared=True)
        if self._names is not None:
            return self._by_names(self._names)
        if given.names:
            cause = "--columns gives names, but the file has no header"
            raise self._place.error(cause, "Give positions")
        return self._by_count()

    def _find_separator(self, declared: str | None) -> str:
        records = self._sample.records
        if not records:
            return next((mark for mark in ",;" if mark.encode() in self._block.text[:80]), " ")
        if separator := self._sample.declared_separator():
            self._block = self._sample.after(0)
            del records[0]
            return separator
        by_position = bool(self._request.columns.positions or declared)
        separator, rival = choose_separator(
            self._sample, self._options.mode_separator, by_position, self._source.suffix
        )
        if rival and not declared:
            self._place.warn(
                f"rows are split at white space, though each also has a {SEPARATOR_NAMES[rival]}",
                f"If that is the separator, give --format {'tsv' if rival == _TAB else 'csv'}",
            )
        return separator

    def _find_header(self, comment: str) -> None:
        rows, records = self._rows, self._sample.records
        wanted = {name.lower() for name in self._request.columns.names.values()}
        index, evidence = header.find_header(rows, self._separator, wanted)
        if evidence is not Evidence.SURE:
            names = header.names_in_comment(comment, rows, self._separator, wanted)
            if names and (evidence is Evidence.NONE or len(names) > 4):
                self._names, evidence = names, Evidence.NONE
            elif wanted and evidence is Evidence.NONE and header.could_be_header(rows):
                evidence = Evidence.SURE
        if evidence is Evidence.NONE:
            self._find_counts()
            return
        self._place = self._place.at(self._sample.start(index).line)
        self._block = self._sample.after(index)
        self._title = [record.text for record in records[:index]]
        self._header_line = records[index].text.lstrip(" ").encode()
        self._names, self._rows = rows[index], rows[index + 1 :]
        if self._has_row_names(index):
            self._names = ["", *self._names]
        if evidence is Evidence.LIKELY:
            self._place.warn(
                f"{quoted(records[index].text)} is taken as a header",
                "If it is an edge, put a line such as '# mmgraph: columns u v mode' above it",
            )
        if any(len(row) == usual_width(self._rows) for row in rows[:index]):
            cause = "the lines above this header are taken as a title, not as edges"
            self._place.warn(cause, "To confirm, start each with #")

    def _find_counts(self) -> None:
        """Lines such as ``n`` or ``n m``, which are too short or too long to be edges."""
        rows, given = self._rows, self._request.columns.positions
        # A short first row is an edge if the columns that are wanted allow it.
        enough = max(given.values()) + 1 if given else 2 if self._has_optional_weight() else None
        if rows and enough and len(rows[0]) >= enough:
            return
        for size in (2, 1):
            above, below = rows[:size], rows[size:]
            numbers = [cell for row in above for cell in row]
            widths = set(map(len, below))
            apart = len(widths) == 1 and widths.isdisjoint([1, *map(len, above)])
            # Of three, the first two are the sides of a square matrix.
            few = len(numbers) < 3 or (
                len(above[0]) == len(numbers) == 3 and rows[0][0] == rows[0][1]
            )
            if apart and few and all(map(is_count, numbers)):
                self._counts, self._rows = tuple(map(int, numbers[-2:])), below
                self._block = self._sample.after(size - 1)
                return

    def _has_optional_weight(self) -> bool:
        """Infomap's header ends in ``[weight]``."""
        return [name.lower() for name in self._names or ()][-1:] == ["[weight]"]

    def _has_row_names(self, index: int) -> bool:
        """R, and pandas between spaces, write row numbers but no name for that column."""
        if not self._rows or any(len(row) != len(self._names or ()) + 1 for row in self._rows):
            return False
        names, first = (record.text for record in self._sample.records[index : index + 2])
        numbers = column(self._rows, 0)
        if names[0] == first[0] == '"':
            return len(set(numbers)) == len(numbers) and all(map(str.isdigit, numbers))
        return names[0] == " " and numbers == [str(row) for row in range(len(numbers))]

    def _by_names(self, names: Row) -> Plan:
        fields = Fields.of_rows(names, self._rows, self._sample.is_whole)
        # A comment may be prose, so its unknown words count for less than those of a header.
        if not self._header_line and roles.count_agrees(fields, self._request):
            found = roles.roles_by_count(list(range(len(names))), names, self._request, self._place)
        else:
            found = roles.roles_of_columns(fields, self._request, self._place)
        optional = self._has_optional_weight() and found.places.get("weight") == len(names) - 1
        return self._finish(found, len(names), optional)

    def _by_count(self) -> Plan:
        rows, request = self._rows, self._request
        if found := misfit(rows):
            index, cause, remedy = found
            skipped = len(self._sample.records) - len(rows)
            raise self._source.error(cause, remedy, self._sample.start(skipped + index).line)
        # A last row that is short is more likely to be cut off.
        ragged = set(map(len, rows)) == {2, 3} and 2 in map(len, rows[:-1])
        if ragged and 3 in request.layouts and are_numbers(column(rows, 2)):
            self._place.warn(
                "only some rows have a third column, so it is read as a weight that is 1 if absent",
                "To confirm, put the line '# source target [weight]' above the rows",
            )
            return self._finish(Roles({"u": 0, "v": 1, "weight": 2}), 3, optional_weight=True)
        # Below a lone count there may be numbered triples, as knowledge graphs have them.
        thirds = column(rows, 2) if self._counts and usual_width(rows) == 3 else []
        if are_numbers(thirds) and (len(self._counts) > 1 or has_fractions(thirds)):
            request = request._replace(layouts=ONE_MODE)
        columns = self._filled_columns()
        remedy = f". Rows are split at {SEPARATOR_NAMES[self._separator]}. {_QUOTE_LABELS}"
        counted = roles.roles_by_count(columns, [], request, self._place, remedy)
        return self._finish(counted, max(columns) + 1)

    def _filled_columns(self) -> list[int]:
        """All columns, but for empty ones on the left of a spreadsheet."""
        width = usual_width([row for row in self._rows if len(row) > 1]) or 2
        first = 0
        while self._separator != " " and first < width - 2 and not column(self._rows, first):
            first += 1
        return list(range(first, width))

    def _with_attributes(self) -> Plan:
        text = self._sample.records[0].text
        if len(split(text[: text.find("{")], self._separator)) != 2:
            raise self._place.error(
                "the row does not have exactly two labels before its attributes",
                "If labels hold spaces, have NetworkX write the file with delimiter='\\t'",
            )
        return self._finish(Roles({"u": 0, "v": 1, "attributes": 2}), 3)

    def _finish(self, found: Roles, width: int | None, optional_weight: bool = False) -> Plan:
        places = roles.checked(found, self._place).places
        columns = tuple(places[role] for role in in_order(found))
        optional = tuple(
            at
            for role, at in places.items()
            if role == "direction" or (role == "weight" and optional_weight)
        )
        least = max(set(columns) - set(optional)) + 1
        if width and self._separator == " ":
            # With white space, a missing cell shifts all later ones.
            least = width - optional_weight
        remedy = (
            f"Give every row the same columns, or pick some with --columns. {_QUOTE_LABELS}, "
            "start a remark with #, and declare a lone vertex with '# mmgraph: vertex NAME'"
        )
        shape = Shape(
            *(columns, self._separator, "#%", least, width, places.get("attributes")),
            *(self._header_line, remedy),
            "Fill it in or remove the row, or choose other columns with --columns",
            optional,
        )
        facts: dict[str, Any] = {
            "separator": None if self._source.separator else SEPARATOR_NAMES[self._separator],
            "columns": ",".join(found.spec),
            "header": self._names if self._header_line else None,
        }
        facts |= {"title": self._title} if self._title else {}
        return Plan(shape, found, facts, False, self._place.line, self._counts, optional_weight)
