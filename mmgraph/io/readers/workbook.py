"""Excel workbooks. Each sheet is read as an edge list is, and several are like several files."""

import datetime
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from mmgraph.errors import InputError, import_extra
from mmgraph.intake.messages import Place, counted, listed, quoted
from mmgraph.io.archives import Archive
from mmgraph.io.background import in_background
from mmgraph.io.merging import read_as_modes
from mmgraph.io.options import ReadOptions
from mmgraph.io.parts import read_parts
from mmgraph.io.readers.edgelist import read_edge_list
from mmgraph.io.text.decoding import as_stream
from mmgraph.io.text.source import Folder, Source
from mmgraph.machine.limits import require_memory
from mmgraph.storage.table import EdgeTable

# The library keeps a sheet as a full rectangle, and once more while it builds that.
_CELL_BYTES = 170
_ADDRESS = rb"""\br\s*=\s*["']([A-Za-z]*+)(\d{1,9})["'][^<>]*(?<!/)>"""
# An error, or a formula without a result. A result that is the empty text has a type.
_VALUELESS = (
    rb'<c (?:[^<>]*\bt="e"|(?![^<>]*\bt="str")[^<>]*+><f>[^<]*+</f>(?:<v ?/>|<v></v>)?</c>)'
)
_DATES = {datetime.date, datetime.datetime}
_TAG_BYTES = 512
_EXACT_IN_DOUBLE = 2**53


def read_workbook(folder: Archive, options: ReadOptions) -> EdgeTable:
    def read_sheet(source: Source, own: ReadOptions) -> EdgeTable:
        table = read_edge_list(source, own)
        _check_dates(table, workbook.dates, source.place)
        return replace(table, origins=(table.origins[0] | {"file": source.name},))

    workbook = _Workbook(folder)
    if workbook.hidden and options.part is None:
        cause = f"left out the hidden sheets {listed(workbook.hidden)}"
        Place(workbook.name).warn(cause, "To read one, name it after the file and a /")
    if options.part:
        workbook.sheets += workbook.hidden
    return read_parts(workbook, options, read_sheet, together=read_as_modes)


class _Workbook(Folder):
    def __init__(self, archive: Archive) -> None:
        super().__init__(archive.file_name, "utf-8", archive.budget)
        self._library = import_extra("python_calamine", "xlsx")
        if valueless := _survey(archive):
            Place(self.name).warn(
                f"an error such as #N/A, or a formula that was never computed, is read as empty "
                f"in {counted(valueless, 'cell')}",
                "Mend those in a spreadsheet, and save the workbook again",
            )
        archive.file.seek(0)
        with self._explained():
            self._book = in_background(lambda: self._library.load_workbook(archive.file))
        tables = [
            at
            for at in self._book.sheets_metadata
            if at.typ == self._library.SheetTypeEnum.WorkSheet
        ]
        visible = self._library.SheetVisibleEnum.Visible
        self.sheets = [sheet.name for sheet in tables if sheet.visible == visible]
        self.hidden = [sheet.name for sheet in tables if sheet.visible != visible]
        self._loaded: tuple[str, Any] | None = None
        #: The text of each cell so far that a spreadsheet holds as a date.
        self.dates: set[str] = set()

    def members(self) -> list[str]:
        return self.sheets

    def name_of(self, member: str) -> str:
        return f"{self.name}/{member}"

    @contextmanager
    def open(self, member: str) -> Iterator[Source]:
        """The sheet as tab-separated text, with a line for each of its rows."""
        stream = as_stream(self._lines(member))
        source = Source(stream, self.name_of(member), None, self.encoding, self.budget)
        source.separator, source.suffix = "\t", ""
        yield source

    def _lines(self, member: str) -> Iterator[bytes]:
        with self._explained():
            if self._loaded is None or self._loaded[0] != member:
                self._loaded = member, in_background(lambda: self._book.get_sheet_by_name(member))
            if self._loaded[1].start is not None:
                for row in _unmerged(self._loaded[1]):
                    if not _DATES.isdisjoint(map(type, row)):
                        self.dates.update(_text(cell) for cell in row if type(cell) in _DATES)
                    yield _line(row).encode()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (KeyboardInterrupt, GeneratorExit, SystemExit):
            raise
        # A panic of the library is no Exception.
        except BaseException as error:
            cause = f"the workbook is damaged ({error})"
            raise InputError(
                cause, "Open it in a spreadsheet and save it again", self.name
            ) from None


def _unmerged(sheet: Any) -> Iterator[list[Any]]:
    """A cell that is merged downwards holds for each of its rows, as pandas writes an index."""
    starts: dict[int, list[tuple[int, int]]] = {}
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if left == right and sheet.start[1] <= left <= sheet.end[1]:
            starts.setdefault(top, []).append((left - sheet.end[1] - 1, bottom))
    #: For a column, counted from the right: the last row of its merged cell, and the value.
    merged: dict[int, tuple[int, Any]] = {}
    for number, row in enumerate(sheet.iter_rows()):
        for column, bottom in starts.get(number, ()):
            merged[column] = bottom, row[column]
        if merged and row.count("") < len(row):
            for column, (bottom, value) in merged.items():
                if number <= bottom:
                    row[column] = value
        yield row


def _check_dates(table: EdgeTable, dates: set[str], place: Place) -> None:
    """A spreadsheet turns a name such as MARCH1 or 1-2 into a date as it is typed."""
    found = [str(label) for label in table.labels if label in dates] if dates else []
    if found and 4 * len(found) <= len(table.labels) + 1:
        place.warn(
            f"most labels are no dates, but {quoted(found[0])} is one",
            "If the spreadsheet made it of a name, format the column as text and type it again",
        )


def _survey(archive: Archive) -> int:
    """Expand every part once, since the library neither counts bytes nor minds a far-off cell.

    Returns the number of cells that it will show as empty, though they are not.
    """
    valueless = 0
    for member in archive.members():
        if not member.endswith((".xml", ".rels")):
            continue
        columns: set[bytes] = set()
        height, tail = 0, b""
        for chunk in archive.chunks(member):
            # Cells that are only formatted close their own tag, and take no room.
            cells = [at for at in re.findall(_ADDRESS, tail + chunk) if at[0]]
            columns.update(column.upper() for column, _ in cells)
            height = max([height, *(int(row) for _, row in cells)])
            if member.rpartition("/")[0].endswith("worksheets"):
                found = re.finditer(_VALUELESS, tail + chunk)
                valueless += sum(at.end() > len(tail) for at in found)
            tail = chunk[-_TAG_BYTES:]
        width = max(map(_column_number, columns), default=0)
        what = f"a sheet of {height:,} rows and {width:,} columns"
        require_memory(_CELL_BYTES * height * width, archive.budget, what, archive.file_name)
    return valueless


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**at for at, letter in enumerate(letters[:9][::-1]))


def _line(row: list[Any]) -> str:
    cells = list(map(_text, row))
    # Alone in its row, a text may be a comment or a directive. Beside others it is a label.
    if cells and cells[0][:1] in ("#", "%") and any(cells[1:]):
        cells[0] = f'"{cells[0]}"'
    return "\t".join(cells) + "\n"


def _text(cell: Any) -> str:
    if isinstance(cell, str):
        text = cell.strip()
        if text.isprintable() and '"' not in text:
            return text
        return text if text.startswith("# mmgraph:") else '"' + text.replace('"', '""') + '"'
    if isinstance(cell, float):
        # A spreadsheet shows 15 digits, so the sum of 0.1 and 0.2 is 0.3 to its user.
        whole = cell.is_integer() and abs(cell) <= _EXACT_IN_DOUBLE
        return str(int(cell)) if whole else f"{cell:.15g}"
    return cell.isoformat() if isinstance(cell, datetime.date | datetime.time) else str(cell)
