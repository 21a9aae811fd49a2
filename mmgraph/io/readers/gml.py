"""GML: nested lists of ``key value``, with ``node [ id .. ]`` and ``edge [ source .. ]``."""

import re
from collections.abc import Iterator

from mmgraph.errors import LimitError
from mmgraph.intake.messages import quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.nodes_and_edges import AttributedGraph
from mmgraph.io.readers.walking import unescaped
from mmgraph.io.text.source import Source, line_too_long
from mmgraph.machine.limits import MAX_LINE_BYTES, MAX_NESTING
from mmgraph.storage.table import EdgeTable

_TOKEN = r'\n|"[^"]*+"?|#[^\n]*+|[\[\]]|[^\s\[\]"]++'


def read_gml(source: Source, options: ReadOptions) -> EdgeTable:
    graph = AttributedGraph(source, options, "GML")
    root: dict[str, str] = {}
    top: dict[str, str] | None = None
    #: The open lists: each one's key, first line, and plain values.
    stack = [("", 1, root)]
    key, line = None, 1
    for line, token in _tokens(source):
        if key is None and token == "]" and len(stack) > 1:
            name, start, values = stack.pop()
            if len(stack) == 2 and stack[1][0] == "graph" and name in ("node", "edge"):
                _add(graph, name, values, start)
        elif key is None:
            if not (token[0].isalpha() or token[0] == "_"):
                cause = f"{quoted(token)} stands where GML needs a key"
                raise source.error(cause, "Put text in double quotes, and match the brackets", line)
            key = token
        elif token == "[":
            if len(stack) > MAX_NESTING:
                cause = f"the lists nest deeper than the limit of {MAX_NESTING} levels"
                raise LimitError(cause, "Flatten them", source.name, line)
            stack.append((key, line, {}))
            if key == "graph" and len(stack) == 2:
                if top is not None:
                    cause = "a second graph starts here"
                    raise source.error(cause, "Save each in a file of its own", line)
                top = stack[1][2]
            key = None
        elif token == "]":
            raise source.error(f"the key {quoted(key)} has no value", "Give it one", line)
        else:
            value = unescaped(token[1:-1]) if token[0] == '"' else token
            values = stack[-1][2]
            # A repeated key is a list. Joined, it can pass for no one of its values.
            values[key] = f"{values[key][:100]}, {value}" if key in values else value
            key = None
    if key is not None or len(stack) > 1:
        raise source.error("the file ends in the middle of a list", "Copy it again", line)
    if top is None:
        raise source.error("the file holds no `graph [ ... ]`", "Check that it is GML")
    if (directed := top.get("directed", "0")) not in ("0", "1"):
        raise source.error(f"`directed` is {quoted(directed)}", "Write 0 or 1")
    # For igraph a label is only for display; for NetworkX it is what identifies a node.
    naming = ("name", "label") if "igraph" in root.get("Creator", "") else ("label", "name")
    return graph.table(naming, directed == "1")


def _add(graph: AttributedGraph, name: str, values: dict[str, str], line: int) -> None:
    try:
        if name == "node":
            graph.add_node(values.pop("id"), values, line)
        else:
            graph.add_edge(values.pop("source"), values.pop("target"), None, line, values)
    except KeyError as error:
        raise graph.source.error(f"the {name} has no {error.args[0]}", "Add it", line) from None


def _tokens(source: Source) -> Iterator[tuple[int, str]]:
    """Keys, values and brackets with their lines. A string may run over several blocks."""
    line, unclosed = 1, ""
    for block in source.blocks():
        text = unclosed + block.text.decode().replace("\r\n", "\n").replace("\r", "\n")
        tokens, unclosed = re.findall(_TOKEN, text), ""
        if tokens and tokens[-1][0] == '"' and tokens[-1].count('"') == 1:
            unclosed = tokens.pop()
        for token in tokens:
            if token == "\n":
                line += 1
            elif token[0] != "#":
                yield line, token
                line += token.count("\n")
        if len(unclosed) > MAX_LINE_BYTES:
            raise line_too_long(source.name, line)
    if unclosed:
        raise source.error("a string is never closed", "Copy the file again, or close it", line)
