"""GDF: a table of nodes under ``nodedef>``, and one of edges under ``edgedef>``."""

import re

from mmgraph.intake.messages import counted, quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.nodes_and_edges import AttributedGraph
from mmgraph.io.readers.walking import lines_of
from mmgraph.io.text.source import Source
from mmgraph.storage.table import EdgeTable

_HEADING = r"""(?i)"?(node|edge)def>(.*)"""
_TYPE = r"(varchar|string|char|text|boolean|bool|double|float|(tiny|big)?int(eger)?|long|date\w*)"
_COLUMN = rf"(?i)(.*?)(?:\s+{_TYPE}(?:\s*\(\d+\))?)?(?:\s+default\s+(?P<default>.*))?"
_LONGEST_COLUMN = 200


def read_gdf(source: Source, options: ReadOptions) -> EdgeTable:
    graph = AttributedGraph(source, options, "GDF")
    kind, separator = "", ","
    columns: list[str] = []
    for line, text in lines_of(source.blocks()):
        if "def>" in text[:10].lower() and (heading := re.match(_HEADING, text)):
            kind, separator = heading[1].lower(), max(",;\t", key=text.count)
            declared = [_column(cell) for cell in _cells(heading[2], separator)]
            columns = [name for name, _ in declared]
            if kind == "edge":
                graph.defaults = {name: value for name, value in declared[2:] if value}
            continue
        cells = _cells(text, separator)
        if not cells or (text[0] == "#" and (not kind or text[1:2] in ("", " "))):
            continue
        if not kind:
            cause = f"{quoted(text)} comes before `nodedef>` or `edgedef>`"
            raise source.error(cause, "Start the file with `nodedef>name VARCHAR`", line)
        ids = 1 if kind == "node" else 2
        if not ids <= len(cells) <= len(columns) or not all(cells[:ids]):
            cause = f"the row has {counted(len(cells), 'cell')}, or lacks an id, and its heading"
            remedy = "Mend it, and put quotes around a value that holds a comma"
            raise source.error(f"{cause} has {len(columns)}", remedy, line)
        values = {
            name: cell for name, cell in zip(columns[ids:], cells[ids:], strict=False) if cell
        }
        if kind == "node":
            graph.add_node(cells[0], values, line)
        else:
            graph.add_edge(cells[0], cells[1], None, line, values)
    graph.add_ends()
    return graph.table((), directed=False, unit_weight=True)


def _column(cell: str) -> tuple[str, str]:
    """The name and the default of ``weight DOUBLE default 1``."""
    found = re.fullmatch(_COLUMN, " ".join(cell[:_LONGEST_COLUMN].split()))
    assert found, "every part of the pattern may be empty"
    return found[1].strip("'\""), (found["default"] or "").strip("'\"")


def _cells(text: str, separator: str) -> list[str]:
    """Either kind of quote will do. Empty cells at the end are dropped."""
    if "'" not in text and '"' not in text:
        cells = [cell.strip() for cell in text.split(separator)]
    else:
        inside = r"""'((?:[^'\\]|''|\\.)*+)'|"((?:[^"\\]|""|\\.)*+)\""""
        pattern = rf" *+(?:(?:{inside}) *+|([^{separator}]*+)){separator}"
        cells = [
            re.sub(r"""(['"])\1|\\(['"])""", r"\1\2", single or double) or bare.strip()
            for single, double, bare in re.findall(pattern, text + separator)
        ]
    while cells and not cells[-1]:
        cells.pop()
    return cells
