"""The first rows of an edge list, and the separator that they suggest."""

import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from mmgraph.intake.values import Row, is_number
from mmgraph.io.text.cells import SEPARATOR_NAMES
from mmgraph.io.text.source import HEAD_BYTES, Block

_ROWS = 200
_MAX_COLUMNS = 10_000
# Of a longer row, only the two ends are looked at.
_LONGEST = 2**20
# In order of preference. Commas turn up inside cells more often than the other two.
_DELIMITERS = "\t;,"
_PROMISED = {".csv": _DELIMITERS, ".tsv": "\t"}
_QUOTED = r'"[^"]*+(?:""[^"]*+)*+"'
#: A comment, or a row with any line ends that it has inside quotes.
RECORD = rf'[ \t]*[#%][^\r\n]*|(?:[^\r\n"]+|(?<![^\s,;|]){_QUOTED}(?![^\s,;|])|")++'
_RULE = r"[ |+:]*+--[-=+:|,; \t]*+"
_ATTRIBUTES = r"""([ \t,;])\{(?:\}|['"].*\})\s*$"""


class Record(NamedTuple):
    """One row as it is written, and where it starts and ends, in characters."""

    text: str
    span: tuple[int, int]


class Sample:
    """Rows from the start of a block, without comments, up to a change of columns."""

    def __init__(self, block: Block) -> None:
        self._block = block
        self._text = block.text.decode()
        self.records: list[Record] = []
        for match in re.finditer(RECORD, self._text):
            text = match[0].lstrip(" \t")
            if text.startswith(("#", "%")):
                if self.records and re.match(r"(?i)[#%\s]*mmgraph:\s*columns", text):
                    break
            elif text.strip(" \t,;"):
                text = match[0]
                if len(text) > _LONGEST:
                    text = text[: _LONGEST // 2] + text[-_LONGEST // 2 :]
                self.records.append(Record(text, match.span()))
                if len(self.records) == _ROWS:
                    break

    @property
    def is_whole(self) -> bool:
        """Whether these are all the rows, unless the file changes its columns further down."""
        return len(self.records) < _ROWS and len(self._block.text) < HEAD_BYTES

    def declared_separator(self) -> str | None:
        """Excel takes a first line such as ``sep=;`` as an instruction."""
        first = self.records[0].text if self.records else ""
        return first[4:] if first[:4] == "sep=" and first[4:] in SEPARATOR_NAMES else None

    def drop_rule(self) -> Record | None:
        """SQL shells and Markdown draw a line of dashes under the header."""
        is_rule = len(self.records) > 1 and re.fullmatch(_RULE, self.records[1].text)
        return self.records.pop(1) if is_rule else None

    def past(self, record: Record) -> Block:
        return self._from(record.span[1])

    def rows(self, separator: str) -> list[Row]:
        return [split(record.text, separator) for record in self.records]

    def start(self, index: int) -> Block:
        """The block from one record on."""
        return self._from(self.records[index].span[0])

    def after(self, index: int) -> Block:
        return self.past(self.records[index])

    def _from(self, offset: int) -> Block:
        return self._block.after(len(self._text[:offset].encode()))


def split(text: str, separator: str) -> Row:
    """The cells of one row as the tokenizer would find them, without empty ones at the end."""
    padding = " " if separator == "\t" else " \t"
    if separator == " ":
        cells = _matches(rf"({_QUOTED}|[^ \t]+)", text)
    elif '"' in text:
        stop = re.escape(separator)
        cells = _matches(rf"( *{_QUOTED} *|[^{stop}]*){stop}", text + separator)
    else:
        cells = text.split(separator, _MAX_COLUMNS)
    cells = [unquoted(cell.strip(padding)) for cell in cells]
    while cells and not cells[-1] and separator != " ":
        cells.pop()
    return cells


def unquoted(cell: str) -> str:
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        return cell[1:-1].replace('""', '"')
    return cell


def column(rows: list[Row], index: int) -> list[str]:
    return [row[index] for row in rows if index < len(row) and row[index]]


def usual_width(rows: list[Row]) -> int:
    """The most common width; of equally common ones, the first."""
    return Counter(map(len, rows)).most_common(1)[0][0] if rows else 0


def attribute_separator(sample: Sample) -> str | None:
    """The separator, if rows end in a dictionary as NetworkX writes them."""
    text = sample.records[0].text if sample.records else ""
    start = text.find("{")
    match = re.match(_ATTRIBUTES, text[start - 1 :]) if start > 0 else None
    return match[1] if match else None


def choose_separator(
    sample: Sample, mode_separator: str | None, by_position: bool, suffix: str = ""
) -> tuple[str, str | None]:
    """The separator that makes the most sense of the rows, and a rival if the call was close."""
    bare = [re.sub(rf"(?<![^\s,;|]){_QUOTED}", "_", text) for text, _ in sample.records]
    counts = {mark: sum(mark in text.strip() for text in bare) for mark in _DELIMITERS}
    delimiters = [mark for mark in _DELIMITERS if counts[mark]]
    words = [split(text, " ") for text in bare]
    barred = all("|" in text for text in bare) and len(bare) > max(counts.values())
    if barred and (min(map(len, words)) == 1 or all(" | " in text for text in bare)):
        return "|", None
    if not delimiters:
        return " ", None
    widths = Counter(len(row) for row in words if len(row) > 1)
    counts[" "] = max(widths.values(), default=0)
    common = [mark for mark in delimiters if 2 * counts[mark] > len(bare)]

    def belongs_in_cells(mark: str) -> bool:
        if mark == "\t":
            return _only_aligns([split(text, mark) for text in bare], words, by_position)
        ends = (row[:-1] for row in words)
        decimal = all(is_number(row[-1]) for row in words if mark in row[-1])
        if mark == "," and decimal and not any(mark in cell for row in ends for cell in row):
            return usual_width(words) > 2
        return mark == (mode_separator or "").strip()

    def merit(mark: str) -> tuple[bool, int, bool, bool, bool]:
        rows = [split(text, mark) for text in bare]
        rivals = [rival for rival in common if rival != mark]
        mixed = sum(any(rival in cell for cell in row[:2] for rival in rivals) for row in rows)
        clean = 2 * mixed <= len(rows)
        linked = _looks_like_edges(rows, mark)
        minor = mark != " " and belongs_in_cells(mark)
        return clean or linked or mark != " ", counts[mark], not minor, linked, clean

    best = max([*delimiters, " "], key=merit)
    promised = [mark for mark in _PROMISED.get(suffix, "") if counts[mark] == len(bare)]
    if best == " " and (promised := [mark for mark in promised if not belongs_in_cells(mark)]):
        return promised[0], None
    rivals = [mark for mark in delimiters if counts[mark] == len(bare)]
    rival = next((mark for mark in rivals if not belongs_in_cells(mark)), None)
    numbered = all(cell.isdigit() for row in words for cell in row[:2])
    return best, rival if best == " " and not numbered else None


def _matches(pattern: str, text: str) -> list[str]:
    return [match[1] for match in islice(re.finditer(pattern, text), _MAX_COLUMNS)]


def _only_aligns(rows: list[Row], words: list[Row], by_position: bool) -> bool:
    """Whether runs of tabs line the columns up, and do not stand for empty cells."""
    if [[cell for cell in row if cell] for row in rows] != words:
        return False
    return len(set(map(len, rows))) > 1 or (not by_position and any("" in row[:2] for row in rows))


def _looks_like_edges(rows: list[Row], separator: str) -> bool:
    """Whether two columns hold the same kind of thing: they share a label, or are all ids."""
    # Words are compared in the first two columns only, or `New York, New Haven` would count.
    width = 2 if separator == " " else min(usual_width(rows), 8)
    columns = [set(column(rows, index)) - {"_"} for index in range(width)]
    if len(set().union(*columns)) < sum(map(len, columns)):
        return True
    return all(len(row) > 1 and row[0].isdigit() and row[1].isdigit() for row in rows)
