"""The one table of file formats."""

import importlib
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from mmgraph.errors import RequestError
from mmgraph.io.options import ReadOptions
from mmgraph.io.text.source import Source
from mmgraph.storage.table import EdgeTable


class Format(NamedTuple):
    name: str
    #: ``module:function`` under ``mmgraph.io``, imported only when a file needs it.
    reader: str
    suffixes: tuple[str, ...] = ()
    #: A pattern that the start of such a file matches, and that of no other.
    signature: str | None = None
    writer: str | None = None
    #: Text that the signature needs, in lower case. It saves compiling most of the patterns.
    clue: str = ""

    def read(self, source: Source, options: ReadOptions) -> EdgeTable:
        return _load(self.reader)(source, options)

    def write(self, table: EdgeTable, path: str | None) -> None:
        assert self.writer, "the caller chose a format that can be written"
        _load(self.writer)(table, path)


def _below(comments: str, pattern: str) -> str:
    """The pattern, on the first line that is neither blank nor a comment."""
    return rf"(?:\s++|(?:{comments}).*+)*+(?:{pattern})"


#: Opens an ``.edges`` file that is not named so.
EDGES_COLUMNS = "# mmgraph: columns mode u v weight\n"
_EDGE_LIST = "readers.edgelist:read_edge_list"

# Signatures are tried first, in this order, and then suffixes. Anything else is an edge list.
FORMATS = (
    Format(
        "parquet",
        "readers.parquet:read_parquet",
        (".parquet", ".pq"),
        writer="writers.parquet:write_parquet",
    ),
    Format(
        "matrix-market",
        "readers.matrix_market:read_matrix_market",
        (".mtx",),
        r"(?i)\s*%%? ?MatrixMarket",
        clue="matrixmarket",
    ),
    Format(
        "graphml",
        "readers.graphml:read_graphml",
        (".graphml",),
        r"\s*<(\?xml\s|!--|!DOCTYPE\s|(\w+:)?graphml[\s>])",
        "writers.graphml:write_graphml",
        clue="<",
    ),
    Format(
        "gml",
        "readers.gml:read_gml",
        (".gml",),
        r'(\s|#.*+|(Creator|[Vv]ersion|comment)\s+("[^"]*"|\S+))*+graph\s*\[',
        clue="[",
    ),
    Format(
        "dimacs",
        "readers.dimacs:read_dimacs",
        (".gr", ".dimacs"),
        _below(r"c\b", r"p[ \t]+(sp|edges?|col|tw|max|min)[ \t]+\d+[ \t]+\d+[ \t]*(\n|$)"),
        "writers.dimacs:write_dimacs",
        clue="p",
    ),
    Format(
        "konect",
        "readers.konect:read_konect",
        signature=r"% ?(sym|asym|bip)[ \t]+\w*(weighted|signed|positive|dynamic)\b",
        clue="%",
    ),
    Format(
        "snap",
        "readers.snap:read_snap",
        signature=r"(#.*\n)*?# (Nodes:\s*\d+\s+Edges:\s*\d+|(Und|D)irected graph\b.*:)",
        clue="# ",
    ),
    Format(
        "infomap",
        "readers.pajek:read_infomap",
        signature=r"(?ims).*?^[ \t]*+\*(multilayer|multiplex|intra|inter|links)[ \t\d]*$",
        clue="*",
    ),
    Format(
        "pajek",
        "readers.pajek:read_pajek",
        (".net", ".paj"),
        r"(?ims).*?^[ \t]*+\*(vertices[ \t\d]*(%[^\n]*)?|(arcs|edges)(list)?[ \t]*)$",
        clue="*",
    ),
    Format(
        "multinet",
        "readers.multinet:read_multinet",
        (".mpx",),
        _below("--", r"#(TYPE[\s,]+(?i:multi)|(VERSION|LAYERS|ACTORS|[A-Z]+ ATTRIBUTES)[ ,]*\n)"),
        clue="#",
    ),
    Format("metis", "readers.metis:read_metis", (".graph", ".metis")),
    Format("muxviz", "readers.multiplex:read_muxviz"),
    Format("edges", "readers.multiplex:read_edges", (".edges",), None, "writers.edges:write_edges"),
    Format("csv", _EDGE_LIST, (".csv",), None, "writers.delimited:write_csv"),
    Format("tsv", _EDGE_LIST, (".tsv",), None, "writers.delimited:write_tsv"),
    Format("edgelist", _EDGE_LIST, (), None, "writers.delimited:write_edge_list"),
)
BY_NAME = {row.name: row for row in FORMATS}
_ALIASES = {"mtx": "matrix-market", "matrixmarket": "matrix-market"}

# Files that would pass for an edge list, and be misread: a clue, a pattern, what it is, a remedy.
_NOT_EDGE_LISTS = (
    (
        ".edges;",
        r"[^;\n]+\.edges;[^;\n]*;",
        "a muxViz configuration, which only lists other files",
        "Name the .edges files that it lists",
    ),
    (
        "id",
        r"(?i)(node|layer)ID[ \t]+(node|layer)(?!ID)[a-z]{2}",
        "a list of nodes or layers, not of edges",
        "Name the .edges file that it belongs to",
    ),
    (
        "{",
        r'\s*(strict )?(di)?graph\b[^\n{]*\{[ \t]*\n|\s*\{\s*"',
        "DOT or JSON, which mmgraph does not read",
        "Export the graph as GraphML or as an edge list",
    ),
)
# Only their names tell these from edge lists.
_FOREIGN_SUFFIXES = (".adjlist", ".dl", ".g6", ".gdf", ".gw", ".lgl", ".s6", ".tgf")


def choose_format(source: Source, name: str | None) -> Format:
    """The format that ``--format`` names, or else the one that the source looks like."""
    if name is not None:
        return format_named(name, "--format")
    head, lowered = source.head, source.head.lower()
    # What mmgraph wrote says so itself, whatever its name and labels look like.
    if head.startswith("#") and re.match(r"(#.*\n)*?# mmgraph:", head):
        multiplex = source.suffix == ".edges" or head.startswith(EDGES_COLUMNS)
        return BY_NAME["edges" if multiplex else "edgelist"]
    for row in FORMATS:
        if row.signature and row.clue in lowered and re.match(row.signature, head):
            return row
    for clue, pattern, kind, remedy in _NOT_EDGE_LISTS:
        if clue in lowered and re.match(pattern, head):
            raise source.error(f"the file is {kind}", f"{remedy}, or give --format edgelist")
    if source.suffix in _FOREIGN_SUFFIXES:
        raise source.error(
            f"mmgraph does not read {source.suffix} files",
            "Export it as GraphML or as an edge list, or give --format edgelist if it is one",
        )
    row = format_of_suffix(source.suffix)
    # People save edge lists as .net too, and Pajek would have shown a heading by now.
    mistaken = row.name == "pajek" and not re.search(r"(?m)^[ \t]*+\*", head)
    return BY_NAME["edgelist"] if mistaken or row.reader == _EDGE_LIST else row


def format_named(name: str, option: str) -> Format:
    word = name.lower()
    for row in FORMATS:
        if _ALIASES.get(word, word) == row.name or f".{word}" in row.suffixes:
            return row
    raise RequestError(f"{option} {name!r} is not known. Use one of {', '.join(sorted(BY_NAME))}.")


def format_of_suffix(suffix: str) -> Format:
    return next((row for row in FORMATS if suffix in row.suffixes), BY_NAME["edgelist"])


def _load(place: str) -> Callable[..., Any]:
    module, function = place.split(":")
    return getattr(importlib.import_module(f"mmgraph.io.{module}"), function)
