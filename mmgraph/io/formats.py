"""The one table of file formats."""

import importlib
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from mmgraph.errors import InputError, RequestError, did_you_mean
from mmgraph.io.options import ReadOptions
from mmgraph.io.text.decoding import PARQUET_START
from mmgraph.io.text.source import Folder, Source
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
    #: For a format of several files: the one that marks an archive or a folder as such. The
    #: reader is given the folder that holds it.
    member: str | None = None
    #: Others, of which any three show that the ``member`` is missing. The reader then says so.
    siblings: tuple[str, ...] = ()

    def read(self, source: Source | Folder, options: ReadOptions) -> EdgeTable:
        return _load(self.reader)(source, options)

    def write(self, table: EdgeTable, path: str | None) -> None:
        assert self.writer, "the caller chose a format that can be written"
        _load(self.writer)(table, path)


def _below(comments: str, pattern: str) -> str:
    """The pattern, on the first line that is neither blank nor a comment."""
    return rf"(?:\s++|(?:{comments}).*+)*+(?:{pattern})"


#: Opens an ``.edges`` file that is not named so.
EDGES_COLUMNS = "# mmgraph: columns mode u v weight\n"
_CELL = r"[^;,\t\n]"
_FILE_END = r'\.(edges|edgelist|txt|csv|tsv|dat)"? *'
# A row `edges;label;layout`. Saved with another separator, it must name its layout as such.
_CONFIGURATION = "(?i)" + _below(
    "#|sep=",
    r'[^;\n]{1,300}\.edges"? *;[^;\n]*+;'
    rf"|[^;\n]{{1,300}}{_FILE_END};[^;\n]*+;[^;\n]{{1,300}}{_FILE_END}[;\t]*(\n|$)"
    rf"|{_CELL}{{1,300}}{_FILE_END}[,\t]{_CELL}*+[,\t]{_CELL}{{0,300}}(layout|nodes){_FILE_END}[,\t]*(\n|$)",
)
_EDGE_LIST = "readers.edgelist:read_edge_list"

# Signatures are tried first, in this order, and then suffixes. Anything else is an edge list.
FORMATS = (
    Format(
        "parquet",
        "readers.parquet:read_parquet",
        (".parquet", ".pq"),
        writer="writers.parquet:write_parquet",
    ),
    Format("xlsx", "readers.workbook:read_workbook", member="workbook.xml"),
    Format(
        "gtfs",
        "readers.gtfs:read_gtfs",
        member="stop_times.txt",
        siblings=("agency.txt", "calendar.txt", "routes.txt", "stops.txt", "trips.txt"),
    ),
    Format(
        "matrix-market",
        "readers.matrix_market:read_matrix_market",
        (".mtx",),
        r"(?i)\s*%%? ?MatrixMarket",
        clue="matrixmarket",
    ),
    Format(
        "gexf",
        "readers.gexf:read_gexf",
        (".gexf",),
        r"(?s)\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>]*>\s*)*+<(\w+:)?gexf[\s>]",
        clue="gexf",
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
        "json",
        "readers.node_link:read_node_link",
        (".json", ".cyjs"),
        r'\s*(\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*+"\s*:',
        clue="{",
    ),
    Format(
        "ntriples",
        "readers.ntriples:read_ntriples",
        (".nt",),
        _below("#", r'(<[^>\s]*+>|_:\S++)[ \t]*<[^>\s:]*+:[^>\s]*+>[ \t]*[<_"].*\.[ \t]*(#|\n|$)'),
        clue="<",
    ),
    Format(
        "tntp",
        "readers.tntp:read_tntp",
        (".tntp",),
        _below("~", r"(?i:<NUMBER OF (ZONES|NODES|LINKS)>)"),
        clue="<number of",
    ),
    Format(
        "gdf", "readers.gdf:read_gdf", (".gdf",), _below("#", "(?i:(node|edge)def>)"), clue="def>"
    ),
    Format(
        "ucinet",
        "readers.ucinet:read_ucinet",
        (".dl",),
        r"(?i)\s*DL[\s,]+(N|NM|NR|NC|FORMAT)(\s*=|\s(?s:.*?)\bDATA\s*:)",
        clue="dl",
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
        signature=r"(?ims).*?^[ \t]*+\*(multilayer|multiplex|intra|inter|links|bipartite)[ \t\d]*$",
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
        _below("--", r"#(TYPE[\s,;]+(?i:multi)|(VERSION|LAYERS|ACTORS|[A-Z]+ ATTRIBUTES)[ ,;]*\n)"),
        clue="#",
    ),
    Format("metis", "readers.metis:read_metis", (".graph", ".metis")),
    Format("sif", "readers.sif:read_sif", (".sif",)),
    Format("muxviz-config", "readers.multiplex:read_configuration", (), _CONFIGURATION, clue="."),
    Format("muxviz", "readers.multiplex:read_muxviz"),
    Format("edges", "readers.multiplex:read_edges", (".edges",), None, "writers.edges:write_edges"),
    Format("csv", _EDGE_LIST, (".csv",), None, "writers.delimited:write_csv"),
    Format("tsv", _EDGE_LIST, (".tsv",), None, "writers.delimited:write_tsv"),
    Format("edgelist", _EDGE_LIST, (), None, "writers.delimited:write_edge_list"),
)
BY_NAME = {row.name: row for row in FORMATS}
_ALIASES = {
    "mtx": "matrix-market",
    "matrixmarket": "matrix-market",
    "n-triples": "ntriples",
    "node-link": "json",
}

# Without its signature, a file with such a name is a plain table, as TNTP's flows are.
_EDGE_LISTS_TOO = ("parquet", "tntp")
# Files that would pass for an edge list, and be misread.
_DOT = r"\s*(strict )?(di)?graph\b[^\n{]*\{[ \t]*\n"
_FOREIGN_SUFFIXES = (".adjlist", ".g6", ".gw", ".lgl", ".s6", ".tgf", ".ttl")


def choose_format(source: Source, name: str | None) -> Format:
    """The format that ``--format`` names, or else the one that the source looks like."""
    if name is not None:
        if (row := format_named(name, "--format")).member:
            cause = f"the file is not a zip archive, so it is not {row.name}"
            raise source.error(cause, "Leave out --format")
        return row
    if source.start.startswith(PARQUET_START):
        return BY_NAME["parquet"]
    head, lowered = source.head, source.head.lower()
    # What mmgraph wrote says so itself, whatever its name and labels look like.
    if head.startswith("#") and re.match(r"(#.*\n)*?# mmgraph:", head):
        multiplex = source.suffix == ".edges" or head.startswith(EDGES_COLUMNS)
        return BY_NAME["edges" if multiplex else "edgelist"]
    for row in FORMATS:
        if row.signature and row.clue in lowered and re.match(row.signature, head):
            return row
    is_dot = "{" in head and re.match(_DOT, head)
    if is_dot or source.suffix in _FOREIGN_SUFFIXES:
        raise source.error(
            f"mmgraph does not read {'DOT' if is_dot else source.suffix} files",
            "Export it as GraphML or an edge list, or give --format edgelist if it is one",
        )
    row = format_of_suffix(source.suffix)
    # People save edge lists as .net too, and Pajek would have shown a heading by now.
    mistaken = row.name == "pajek" and not re.search(r"(?m)^[ \t]*+\*", head)
    mistaken |= row.name in _EDGE_LISTS_TOO
    return BY_NAME["edgelist"] if mistaken or row.reader == _EDGE_LIST else row


def is_configuration(source: Source) -> bool:
    """Whether the file lists others, which then are no graphs of their own."""
    return re.match(_CONFIGURATION, source.head) is not None


def format_of_folder(folder: Folder, name: str | None) -> tuple[Format, Folder] | None:
    """The format that all the files make together, if any, and the folder that holds them."""
    wanted = None if name is None else format_named(name, "--format")
    members = folder.members()
    for row in FORMATS if wanted is None else [wanted]:
        marks = [member for member in members if member.rpartition("/")[2] == row.member]
        if len(marks) > 1:
            cause = f"there are {len(marks):,} files named {row.member}"
            raise InputError(cause, "Name the folder of one, after unpacking", folder.name)
        if marks:
            return row, folder.around(marks[0])
        others = [member for member in members if member.rpartition("/")[2] in row.siblings]
        if len(others) > 2:
            return row, folder.around(others[0])
    if wanted and wanted.member:
        cause = f"there is no {wanted.member}, so this is not {wanted.name}"
        raise InputError(cause, "Leave out --format", folder.name)
    return None


def format_named(name: str, option: str) -> Format:
    word = name.lower()
    for row in FORMATS:
        if _ALIASES.get(word, word) == row.name or f".{word}" in row.suffixes:
            return row
    known = sorted(BY_NAME)
    raise RequestError(
        f"{option} {name!r} is not known.{did_you_mean(name, known)} Use one of {', '.join(known)}."
    )


def format_of_suffix(suffix: str) -> Format:
    return next((row for row in FORMATS if suffix in row.suffixes), BY_NAME["edgelist"])


def _load(place: str) -> Callable[..., Any]:
    module, function = place.split(":")
    return getattr(importlib.import_module(f"mmgraph.io.{module}"), function)
