"""GraphML, read as a stream. Nested graphs are flattened, and entities are never expanded."""

import json
from xml.parsers import expat

from mmgraph.errors import InputError, LimitError, warn
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.attributes import AttributedGraph, Edge
from mmgraph.io.text.cells import quoted
from mmgraph.io.text.source import Source, line_too_long
from mmgraph.machine.limits import MAX_LINE_BYTES, MAX_NESTING
from mmgraph.storage.table import EdgeTable

#: The graph attribute that lists the modes as JSON, where some of them have no edge.
MODES_KEY = "mmgraph_modes"

_DIRECTIONS = {
    **dict.fromkeys(("directed", "true", "1"), True),
    **dict.fromkeys(("undirected", "false", "0"), False),
}
_PARENTS = {
    "graph": ("graphml", "node", "edge"),
    "node": ("graph",),
    "edge": ("graph",),
    "hyperedge": ("graph",),
    "key": ("graphml",),
    "default": ("key",),
    "data": ("graph", "node", "edge"),
}


def read_graphml(source: Source, options: ReadOptions) -> EdgeTable:
    reader = _Reader(source, options)
    size = 0
    try:
        for block in source.blocks():
            reader.parser.Parse(block.text)
            size += len(block.text)
            # The parser scans an unfinished tag again with each block.
            if size - reader.parser.CurrentByteIndex > MAX_LINE_BYTES:
                raise line_too_long(source.name, reader.parser.CurrentLineNumber)
        reader.parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise source.error(
            f"the XML is broken or truncated ({expat.ErrorString(error.code)})",
            "Copy the file again, or mend it",
            error.lineno,
        ) from None
    return reader.table()


class _Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self.graph = AttributedGraph(source, options, "GraphML")
        #: The open elements, each with the attributes that its ``data`` children add to.
        self.open: list[tuple[str, dict[str, str]]] = []
        #: The default direction of each open graph.
        self.directions: list[bool] = []
        self.top: tuple[bool, dict[str, str]] | None = None
        self.key_names: dict[str, str] = {}
        self.text: list[str] = []
        # The source has decoded the text already, whatever the XML declaration says.
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self.refuse_entity

    def error(self, cause: str, remedy: str) -> InputError:
        return self.source.error(cause, remedy, self.parser.CurrentLineNumber)

    def refuse_entity(self, name: str, *_: object) -> None:
        cause = f"the file uses the XML entity {quoted(name)}, and entities are never expanded"
        raise self.error(cause, "Write out its text, and remove the DOCTYPE")

    def start(self, tag: str, given: dict[str, str]) -> None:
        line, name = self.parser.CurrentLineNumber, tag.rpartition(":")[2]
        if len(self.open) >= MAX_NESTING:
            cause = f"the XML nests deeper than the limit of {MAX_NESTING} levels"
            raise LimitError(cause, "Flatten the graph", self.source.name, line)
        if not self.open and name != "graphml":
            raise self.error(f"the XML is {quoted(tag)}, not GraphML", "Export it as GraphML")
        parent = self.open[-1][0] if self.open else None
        if parent is not None and parent not in _PARENTS.get(name, ()):
            if name in ("node", "edge") and parent in ("graphml", "node", "edge"):
                raise self.error(f"the <{name}> is not directly inside a <graph>", "Move it")
            # Descriptions, ports, and the drawings that editors keep inside data.
            self.open.append(("", given))
            return
        attributes: dict[str, str] = {}
        try:
            if name in ("data", "default"):
                self.text.clear()
                self.parser.CharacterDataHandler = self.text.append
                attributes = given
            elif name == "edge":
                directed = self.direction(given.get("directed"), self.directions[-1])
                self.graph.add_edge(
                    Edge(given["source"], given["target"], directed, line, attributes)
                )
            elif name == "node":
                self.graph.add_node(given["id"], attributes, line)
            elif name == "key":
                self.key_names[given["id"]] = given.get("attr.name", given["id"])
                attributes = given
            elif name == "graph":
                self.start_graph(given, attributes)
            elif name == "hyperedge":
                raise self.error("a hyperedge has no length between two ends", "Split it in edges")
        except KeyError as error:
            raise self.error(f"the <{name}> has no {error.args[0]}", "Add it") from None
        self.open.append((name, attributes))

    def start_graph(self, given: dict[str, str], attributes: dict[str, str]) -> None:
        if self.top and not self.directions:
            raise self.error("a second graph starts here", "Save each in a file of its own")
        if "edgedefault" not in given and not self.top:
            warn(
                f"{self.source.name}: the graph has no edgedefault, so it is read as undirected. "
                "Give --directed if it is not."
            )
        inherited = bool(self.directions) and self.directions[-1]
        self.directions.append(self.direction(given.get("edgedefault"), inherited))
        self.top = self.top or (self.directions[0], attributes)

    def direction(self, word: str | None, default: bool) -> bool:
        if word is None:
            return default
        if (directed := _DIRECTIONS.get(word.strip().lower())) is None:
            raise self.error(f"{quoted(word)} is not a direction", "Mend it")
        return directed

    def end(self, tag: str) -> None:
        name, given = self.open.pop()
        if name == "graph":
            self.directions.pop()
        elif name in ("data", "default"):
            self.parser.CharacterDataHandler = None
            value, owner = "".join(self.text), self.open[-1][1]
            if given.get("xml:space") != "preserve" and not (value := value.strip()):
                return
            if name == "data":
                key = given.get("key", "")
                owner[self.key_names.get(key, key)] = value
            elif owner.get("for", "all") in ("edge", "all"):
                self.graph.defaults[self.key_names[owner["id"]]] = value

    def table(self) -> EdgeTable:
        if self.top is None:
            raise self.source.error("the file holds no <graph>", "Export it again")
        directed, attributes = self.top
        # Ids n0, n1, ... are the exporter's own; the names that people gave are in an attribute.
        made_up = all(key == f"n{number}" for number, key in enumerate(self.graph.nodes))
        naming = ("name", "label", "id") if made_up else ()
        listed = attributes.get(MODES_KEY, "[]")
        try:
            modes = json.loads(listed)
        except (ValueError, RecursionError):
            modes = None
        if not isinstance(modes, list) or not all(isinstance(mode, str) for mode in modes):
            raise self.source.error(f"the attribute {MODES_KEY} is damaged", "Remove it")
        return self.graph.table(naming, directed and not self.graph.edges, modes)
