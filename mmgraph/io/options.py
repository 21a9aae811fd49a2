"""The checked reading options that every reader is given."""

from typing import NamedTuple

from mmgraph.intake.request import WITH_MODES, Columns, Layouts, Request
from mmgraph.storage.table import DEFAULT_MODE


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

    def request(self, layouts: Layouts = WITH_MODES) -> Request:
        columns = self.columns or Columns({}, {})
        return Request(columns, layouts, self.directed, self.unweighted, has_mode=self.several)
