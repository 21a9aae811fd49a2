"""The one table of file formats."""

import importlib
from collections.abc import Callable
from typing import NamedTuple

from mmgraph.errors import RequestError
from mmgraph.io.options import ReadOptions
from mmgraph.io.source import Source
from mmgraph.table import EdgeTable


class Format(NamedTuple):
    name: str
    #: Looks at the source's name and head, and consumes nothing.
    recognises: Callable[[Source], bool]
    #: ``module:function`` under ``mmgraph.io``, imported only when a file needs it.
    reader: str

    def read(self, source: Source, options: ReadOptions) -> EdgeTable:
        module, function = self.reader.split(":")
        return getattr(importlib.import_module(f"mmgraph.io.{module}"), function)(source, options)


# The first row that recognises a file reads it.
FORMATS = (
    Format("edges", lambda source: source.suffix == ".edges", "edgelist:read_edges"),
    Format("edgelist", lambda source: True, "edgelist:read_edge_list"),
)


def choose_format(source: Source, name: str | None) -> Format:
    """The format that ``--format`` names, or else the one that the source looks like."""
    for row in FORMATS:
        if row.recognises(source) if name is None else row.name == name:
            return row
    names = ", ".join(sorted(row.name for row in FORMATS))
    raise RequestError(f"--format {name!r} is not known. Use one of {names}.")
