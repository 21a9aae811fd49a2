"""Decides from the first rows how an edge list is read: separator, title, header and columns."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from mmgraph.errors import InputError, warn
from mmgraph.io.options import SKIPPED, Columns, ReadOptions, parse_columns
from mmgraph.io.readers.edgelist import header
from mmgraph.io.readers.edgelist.header import Evidence
from mmgraph.io.readers.edgelist.misfits import misfit
from mmgraph.io.readers.edgelist.sample import (
    Row,
    Sample,
    attribute_separator,
    choose_separator,
    column,
    is_number,
    split,
    usual_width,
)
from mmgraph.io.text.cells import SEPARATOR_NAMES, Shape, quoted
from mmgraph.io.text.source import Block, Source

Layouts = Mapping[int, str]
"""What the columns hold when nothing says so, by the number of columns."""

#: Every role that a column can have, in the order that the reader keeps them.
ALL_ROLES = ("u", "v", "mode", "head_mode", "direction", "attributes", "weight")
_TAB = "\t"
_TITLE_ROWS = 10
_LISTED = 12
_ROW_IDS = {"", "id", "index", "row", "edgeid", "linkid", "unnamed0"}
_QUOTE_LABELS = "Put a label that holds the separator in double quotes"


class Plan(NamedTuple):
    shape: Shape
    #: The role of each of the shape's columns.
    roles: tuple[str, ...]
    #: Whether only the number of columns gave the roles.
    guessed: bool
    facts: dict[str, Any]
    #: Whether a directive vouches that every row is an edge.
    declared: bool = False


class Planner:
    """Consumes the title and the header, and leaves the source at the first edge."""

    def __init__(self, source: Source, options: ReadOptions, layouts: Layouts) -> None:
        self._source = source
        self._options = options
        self._layouts = layouts
        self._given = options.columns or Columns({}, {})
        source.peek()
        self._block = next(source.blocks(), Block(b"", 1))
        self._sample = Sample(self._block)
        self._line = self._block.line
        self._separator = " "
        self._rows: list[Row] = []
        self._names: Row | None = None
        self._header_line = b""
        self._title: list[str] = []

    def plan(self, declared: str | None, comment: str) -> Plan:
        """``declared`` is the text of a columns directive; ``comment`` is above the first row."""
        dictionaries = None if declared else attribute_separator(self._sample)
        self._separator = dictionaries or self._find_separator(declared)
        self._rows = self._sample.rows(self._separator)
        if declared:
            self._names = declared.split()
        elif not dictionaries:
            self._find_header(comment)
        self._source.unread([self._block])

        if self._given.positions:
            return self._finish(self._given.positions, None)
        if dictionaries:
            return self._with_attributes()
        if declared and not self._given.names:
            plan = self._finish(parse_columns(declared).positions, len(declared.split()))
            return plan._replace(declared=True)
        if self._names is not None:
            return self._by_names(self._names)
        if self._given.names:
            raise self._error("--columns gives names, but the file has no header", "Give positions")
        if found := misfit(self._rows):
            index, cause, remedy = found
            raise self._source.error(cause, remedy, self._sample.start(index).line)
        return self._by_count(self._filled_columns())

    def _find_separator(self, declared: str | None) -> str:
        records = self._sample.records
        if not records:
            return next((mark for mark in ",;" if mark.encode() in self._block.text[:80]), " ")
        # Excel takes a first line such as `sep=;` as an instruction.
        if records[0].text[:4] == "sep=" and records[0].text[4:] in SEPARATOR_NAMES:
            self._block = self._sample.after(0)
            return records.pop(0).text[4:]
        by_position = bool(self._given.positions or declared)
        separator, rival = choose_separator(
            self._sample, self._options.mode_separator, by_position, self._source.suffix
        )
        if rival and not declared:
            self._warn(
                f"rows are split at white space, though each also has a {SEPARATOR_NAMES[rival]}. "
                f"If that is the separator, give --format {'tsv' if rival == _TAB else 'csv'}"
            )
        return separator

    def _find_header(self, comment: str) -> None:
        rows = self._rows
        index, evidence = self._header_row()
        if evidence is Evidence.NONE:
            self._names = self._names_in(comment)
            return
        records = self._sample.records
        self._line = self._sample.start(index).line
        self._block = self._sample.after(index)
        self._title = [record.text for record in records[:index]]
        self._header_line = records[index].text.lstrip(" ").encode()
        self._names, self._rows = rows[index], rows[index + 1 :]
        if self._has_row_names(index):
            self._names = ["", *self._names]
        if evidence is Evidence.LIKELY:
            self._warn(
                f"{quoted(records[index].text)} is taken as a header. If it is an edge, put "
                "a line such as '# mmgraph: columns u v mode' above it"
            )
        if any(len(row) == usual_width(self._rows) for row in rows[:index]):
            self._warn("the lines above this header are taken as a title, not as edges")

    def _header_row(self) -> tuple[int, Evidence]:
        rows, width = self._rows, usual_width(self._rows)
        wanted = {name.lower() for name in self._given.names.values()}
        for index, row in enumerate(rows[:_TITLE_ROWS]):
            above, below = rows[:index], rows[index + 1 :]
            if above and len(above[-1]) == width and _shares_labels(above[-1], below):
                break
            if wanted and wanted <= {cell.lower() for cell in row}:
                return index, Evidence.SURE
            evidence = header.weigh(row, below) if len(row) > 1 else Evidence.NONE
            # A title such as "Trains from A to B" has the words of a header, but not its width.
            fits = not below or len(row) >= usual_width(below) - 1
            if self._separator == " " and below and len(row) > usual_width(below):
                fits = False
            sure = evidence is Evidence.SURE
            if fits and (sure or (evidence is Evidence.LIKELY and width not in map(len, above))):
                if not (sure or header.usual_ends(row)) and below and header.usual_ends(below[0]):
                    continue
                return index, evidence
        return 0, Evidence.SURE if wanted and rows and not self._is_edge(0) else Evidence.NONE

    def _is_edge(self, index: int) -> bool:
        return _shares_labels(self._rows[index], self._rows[index + 1 :])

    def _names_in(self, comment: str) -> Row | None:
        """A header written as a comment, as SNAP and NumPy write it."""
        for separator in (self._separator, ",", " "):
            names = split(comment.lstrip("#% \t"), separator)
            if len(names) != usual_width(self._rows):
                continue
            wanted = set(self._given.names.values())
            if wanted and wanted <= set(names):
                return names
            ends = header.usual_ends(names) or next(iter(header.paired_ends(names)), ())
            known = {
                *ends,
                *header.named("mode", names).places,
                *header.named("weight", names).places,
            }
            # Any other word could be prose, and then the count of columns is the better guide.
            if ends and len(known) == len(names):
                return names
        return None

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
        places = {role: self._place(name, names) for role, name in self._given.names.items()}
        if {"u", "v"} <= places.keys():
            self._warn_of_unused(names, places, only_usual=True)
            return self._finish(places, len(names))

        def free() -> Row:
            return ["" if place in places.values() else name for place, name in enumerate(names)]

        if "mode" not in places and (layers := header.layer_ends(free())):
            places["mode"], places["head_mode"] = layers
        if (direction := header.direction_column(free(), self._rows)) is not None:
            places["direction"] = direction
        ends = self._ends(
            [names[p] if p in map(places.get, "uv") else n for p, n in enumerate(free())]
        )
        places = dict(zip("uv", ends, strict=False)) | places
        for role in ("mode", "weight") if len(names) > 2 else ():
            if role not in places and (place := self._named(role, free())) is not None:
                places[role] = place
        others = [place for place, name in enumerate(free()) if header.key(name) not in _ROW_IDS]
        unnamed = not ends or (others and all(header.is_placeholder(names[p]) for p in others))
        if unnamed and places.keys() <= {"u", "v"} and not self._given.names:
            return self._by_count([*ends, *others], len(names))
        for role in "uv":
            if role not in places:
                if len(others) != len({"u", "v"} - places.keys()):
                    raise self._ask(f"the header does not say which of {_listed(names)} is {role}")
                places[role] = others.pop(0)
        self._warn_of_unused(names, places, only_usual=False)
        return self._finish(places, len(names))

    def _place(self, name: str, names: Row) -> int:
        places = [place for place, other in enumerate(names) if other == name] or [
            place for place, other in enumerate(names) if other.lower() == name.lower()
        ]
        if len(places) != 1:
            raise self._error(
                f"the header has {'several columns' if places else 'no column'} named {name!r}",
                f"Give --columns positions, or names from {_listed(names)}",
            )
        return places[0]

    def _ends(self, names: Row) -> tuple[int, ...]:
        if ends := header.usual_ends(names):
            return ends
        pairs = header.paired_ends(names)
        if len(pairs) > 1:
            choices = " or ".join(f"{names[u]!r} and {names[v]!r}" for u, v in pairs[:3])
            raise self._ask(f"the ends of an edge could be {choices}")
        return pairs[0] if pairs else ()

    def _named(self, role: str, names: Row) -> int | None:
        places, likely = header.named(role, names)
        if not places:
            return None
        if role == "weight" and self._options.unweighted:
            return places[0]
        if len(places) > 1:
            raise self._ask(f"any of {_listed([names[p] for p in places])} could be the {role}")
        if likely:
            self._warn(
                f"the column {quoted(names[places[0]])} is taken as the {role}. "
                f"Confirm it with --columns {role}=NAME, or name only u and v to ignore it"
            )
        return places[0]

    def _warn_of_unused(self, names: Row, places: dict[str, int], only_usual: bool) -> None:
        """A column that is ignored matters only if it could be a missing mode or weight."""
        lacks_mode = "mode" not in places and not self._options.several
        lacks_weight = "weight" not in places and not self._options.unweighted

        def matters(place: int, name: str) -> bool:
            word, cells = header.key(name), column(self._rows, place)
            if place in places.values() or word in _ROW_IDS or not cells:
                return False
            if only_usual:
                return (
                    lacks_weight if word == "weight" else lacks_mode and word in ("mode", "layer")
                )
            return lacks_mode or (lacks_weight and all(map(is_number, cells)))

        if unused := [name for place, name in enumerate(names) if matters(place, name)]:
            self._warn(
                f"ignoring the column{'s' * (len(unused) > 1)} {_listed(unused)}. If one holds "
                "modes or weights, say so with --columns u=NAME,v=NAME,mode=NAME,weight=NAME"
            )

    def _filled_columns(self) -> list[int]:
        """All columns, but for empty ones on the left of a spreadsheet."""
        width = usual_width([row for row in self._rows if len(row) > 1]) or 2
        first = 0
        while self._separator != " " and first < width - 2 and not column(self._rows, first):
            first += 1
        return list(range(first, width))

    def _by_count(self, columns: list[int], width: int = 0) -> Plan:
        if len(columns) not in self._layouts:
            example = "u=NAME,v=NAME" if self._names else "u,v,weight or mode,_,u,_,v"
            raise self._error(
                f"rows have {len(columns)} column{'s' * (len(columns) != 1)} when split at "
                f"{SEPARATOR_NAMES[self._separator]}, and nothing says what they hold",
                f"Say it with --columns, such as {example}. {_QUOTE_LABELS}",
            )
        places = dict(zip(self._layouts[len(columns)].split(), columns, strict=True))
        return self._finish(places, max(width, max(columns) + 1))._replace(guessed=True)

    def _with_attributes(self) -> Plan:
        text = self._sample.records[0].text
        if len(split(text[: text.find("{")], self._separator)) != 2:
            raise self._error(
                "the row does not have exactly two labels before its attributes",
                "If labels hold spaces, have NetworkX write the file with delimiter='\\t'",
            )
        return self._finish({"u": 0, "v": 1, "attributes": 2}, 3)

    def _finish(self, places: Mapping[str, int], width: int | None) -> Plan:
        roles = tuple(role for role in ALL_ROLES if role in places)
        columns = tuple(places[role] for role in roles)
        if len(set(columns)) < len(columns):
            raise self._ask("one column would have two roles")
        least = max(columns) + 1
        if width and self._separator == " ":
            # With white space, a missing cell shifts all later ones.
            least = width
        remedy = (
            f"Give every row the same columns, or pick some with --columns. {_QUOTE_LABELS}, "
            "start a remark with #, and declare a lone vertex with '# mmgraph: vertex NAME'"
        )
        shape = Shape(
            *(columns, self._separator, "#%", least, width, places.get("attributes")),
            *(self._header_line, remedy),
            "Fill it in or remove the row, or choose other columns with --columns",
        )
        spec = [SKIPPED] * (max(columns) + 1)
        for role, place in places.items():
            spec[place] = role.removeprefix("head_")
        facts: dict[str, Any] = {
            "separator": SEPARATOR_NAMES[self._separator],
            "columns": ",".join(spec),
            "header": self._names if self._header_line else None,
        }
        return Plan(shape, roles, False, facts | ({"title": self._title} if self._title else {}))

    def _error(self, cause: str, remedy: str) -> InputError:
        return self._source.error(cause, remedy, self._line)

    def _ask(self, cause: str) -> InputError:
        return self._error(cause, "Choose with --columns, such as u=NAME,v=NAME,weight=NAME")

    def _warn(self, message: str) -> None:
        warn(f"{self._source.name}:{self._line}: {message}.")


def _shares_labels(row: Row, rows: list[Row]) -> bool:
    return any(cell and cell in other[:2] for cell in row[:2] for other in rows)


def _listed(names: Row) -> str:
    shown = [quoted(name) for name in names if name]
    return ", ".join(shown[:_LISTED]) + (", ..." if len(shown) > _LISTED else "")
