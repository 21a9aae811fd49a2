"""Node-link JSON, as NetworkX and D3 have it; also that of Cytoscape.js, graphology and vis.js."""

import json
from collections.abc import Iterator
from typing import Any

from mmgraph.errors import LimitError
from mmgraph.intake import names
from mmgraph.intake.messages import listed, quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.nodes_and_edges import AttributedGraph
from mmgraph.io.text.source import Source
from mmgraph.machine.limits import MAX_NESTING, require_memory
from mmgraph.storage.table import EdgeTable

Item = dict[str, str]

# What a byte of JSON takes as Python objects, roughly.
_GROWTH = 16
# Where some tools keep the graph, and the attributes of a node or an edge.
_WRAPPERS = ("elements", "graph", "network", "data")
_NESTED = ("data", "attributes", "metadata", "properties")
_NAMING = ("name", "label")


def read_node_link(source: Source, options: ReadOptions) -> EdgeTable:
    graph = AttributedGraph(source, options, "node-link JSON")
    top, nodes, links = _lists(source, _parsed(source, options.budget))
    edges = list(_items(source, links, "link"))
    ends = _end_keys(source, edges[0], options) if edges else ("source", "target")
    for number, edge in enumerate(edges):
        try:
            tail, head = edge.pop(ends[0]), edge.pop(ends[1])
        except KeyError as error:
            cause = f"link {number} (counting from 0) has no {quoted(error.args[0])}"
            raise source.error(cause, "Add it") from None
        undirected = edge.pop("undirected") if edge.get("undirected") == "true" else None
        graph.add_edge(tail, head, False if undirected else None, None, edge)
    naming = _add_nodes(graph, list(_items(source, nodes, "node")))
    if not nodes:
        graph.add_ends()
    if options.columns and options.columns.names.get("u") == ends[0]:
        asked = options.columns.names | {"u": "source"}
        graph.options = options._replace(columns=options.columns._replace(names=asked))
    return graph.table(naming, _is_directed(source, top), unit_weight=True)


def _parsed(source: Source, budget: int) -> Any:
    """Every number stays text, so that a decimal is exact."""
    texts, size = [], 0
    for block in source.blocks():
        texts.append(block.text.decode())
        size += len(block.text)
        require_memory(_GROWTH * size, budget, "the JSON up to here", source.name, block.line)
    try:
        # The hook does nothing, but a call into Python lets Ctrl-C through.
        hooks: dict[str, Any] = {"parse_int": str, "parse_float": _number, "parse_constant": str}
        return json.loads("".join(texts), object_hook=lambda item: item, **hooks)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and error.doc[error.pos] == "{":
            cause = "a second JSON value starts here, as in JSON Lines"
            remedy = "Save the links as one list in [ ], or as CSV or Parquet"
            raise source.error(cause, remedy, error.lineno) from None
        cause = f"the JSON is broken or truncated ({error.msg.lower()}, column {error.colno})"
        raise source.error(cause, "Copy the file again, or mend it", error.lineno) from None
    except RecursionError:
        raise _too_deep(source) from None


def _number(text: str) -> str:
    """To JSON, 7.0 is 7."""
    return text.removesuffix(".0")


def _lists(source: Source, top: Any) -> tuple[dict[str, Any], Any, Any]:
    """The graph's own values, its nodes and its links."""
    if isinstance(top, list):
        top = {"elements": top}
    while isinstance(top, dict):
        if key := next((key for key in ("links", "edges") if key in top), None):
            return top, top.get("nodes") or [], top[key] or []
        if isinstance(elements := top.get("elements"), list):
            items = _items(source, elements, "element")
            links = [bool(names.ends_by_name(list(item))) for item in items]
            if not any(links):
                break
            kinds = list(zip(elements, links, strict=True))
            return top, [e for e, link in kinds if not link], [e for e, link in kinds if link]
        inner = [top.get(key) for key in _WRAPPERS]
        graphs = [at for at in inner if isinstance(at, dict) and at.keys() & {"links", "edges"}]
        if not graphs:
            break
        top = top | graphs[0]
    keys = (
        f"; its keys are {listed(top)}" if isinstance(top, dict) and "elements" not in top else ""
    )
    raise source.error(
        f"the JSON has no list of `links` or `edges`{keys}",
        "Write it as node-link data, as networkx.node_link_data does",
    )


def _items(source: Source, given: Any, noun: str) -> Iterator[Item]:
    """Each node or link as texts by name."""
    if isinstance(given, dict) and noun == "node":
        given = [(node if isinstance(node, dict) else {}) | {"id": k} for k, node in given.items()]
    if not isinstance(given, list):
        raise source.error(f"the {noun}s are not a list", "Write them in [ ]")
    for number, item in enumerate(given):
        if noun == "node" and isinstance(item, str):
            item = {"id": item}
        elif noun == "link" and isinstance(item, list) and len(item) == 2:
            item = {"source": item[0], "target": item[1]}
        if not isinstance(item, dict):
            cause = f"{noun} {number} (counting from 0) is not an object"
            raise source.error(cause, 'Write a link like {"source": "a", "target": "b"}')
        for key in _NESTED:
            if isinstance(item.get(key), dict):
                item = item[key] | item
        yield {
            name: value if isinstance(value, str) else _text(source, value)
            for name, value in item.items()
            if value is not None and (not isinstance(value, dict) or name in ("source", "target"))
        }


def _text(source: Source, value: Any, depth: int = 0) -> str:
    """NetworkX writes a tuple as a list, and D3 puts the node itself in place of its id."""
    if depth > MAX_NESTING:
        raise _too_deep(source)
    if isinstance(value, list):
        return f"({', '.join(_text(source, part, depth + 1) for part in value)})"
    if isinstance(value, dict):
        return _text(source, value.get("id", value.get("index", "")), depth + 1)
    return value if isinstance(value, str) else json.dumps(value)


def _end_keys(source: Source, first: Item, options: ReadOptions) -> tuple[str, str]:
    asked = options.columns.names if options.columns else {}
    if asked.get("u") in first and asked.get("v") in first:
        return asked["u"], asked["v"]
    keys = list(first)
    pairs = [("source", "target")] * ({"source", "target"} <= first.keys())
    pairs += [(keys[u], keys[v]) for u, v in names.ends_by_name(keys)]
    if not pairs:
        cause = f"nothing says which of {listed(keys)} are the ends of a link"
        raise source.error(cause, "Name them with --columns u=NAME,v=NAME")
    return pairs[0]


def _add_nodes(graph: AttributedGraph, nodes: list[Item]) -> tuple[str, ...]:
    """By whatever the links call them, and then the attributes that may give their labels."""
    ends = {*graph.tails, *graph.heads}
    shared = [key for key in ("id", "key", *_NAMING) if all(key in node for node in nodes)]
    positions = list(map(str, range(len(nodes))))
    fitting = [key for key in shared if ends <= {node[key] for node in nodes}]
    by_position = ends <= set(positions) and not (fitting and fitting[0] not in _NAMING)
    if by_position or not shared:
        keys, naming = positions, (*shared, *_NAMING)
    else:
        keys, naming = [node[(fitting or shared)[0]] for node in nodes], ()
    for key, node in zip(keys, nodes, strict=True):
        graph.add_node(key, node, None)
    return naming


def _is_directed(source: Source, top: dict[str, Any]) -> bool:
    options = top.get("options")
    if isinstance(options, dict) and "type" in options:
        return options["type"] != "undirected"
    directed = top.get("directed") or False
    if directed not in (True, False, "0", "1", "true", "false"):
        raise source.error("`directed` is neither true nor false", "Mend it")
    return directed in (True, "1", "true")


def _too_deep(source: Source) -> LimitError:
    cause = f"the JSON nests deeper than the limit of {MAX_NESTING} levels"
    return LimitError(cause, "Flatten it", source.name)
