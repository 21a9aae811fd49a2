"""GraphML, read as a stream. Nested graphs are flattened."""

import json

from mmgraph.intake.messages import quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.markup import Markup
from mmgraph.io.readers.nodes_and_edges import AttributedGraph
from mmgraph.io.text.source import Source
from mmgraph.storage.table import EdgeTable

#: The graph attribute that lists the modes as JSON, where some of them have no edge.
MODES_KEY = "mmgraph_modes"

_DIRECTIONS = {
    **dict.fromkeys(("directed", "true", "1"), True),
    **dict.fromkeys(("undirected", "false", "0"), False),
}
_OF_ENDS = ("source", "target", "sourceport", "targetport")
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
    reader.parse()
    return reader.table()


class _Reader(Markup):
    def __init__(self, source: Source, options: ReadOptions) -> None:
        super().__init__(source)
        self.graph = AttributedGraph(source, options, "GraphML")
        #: The open elements, each with the attributes that its ``data`` children add to.
        self.open: list[tuple[str, dict[str, str]]] = []
        #: The default direction of each open graph.
        self.directions: list[bool] = []
        self.top: tuple[bool, dict[str, str]] | None = None
        self.undeclared = False
        self.key_names: dict[str, str] = {}
        #: The node whose label a drawing is about to spell.
        self.drawn: dict[str, str] | None = None

    def start(self, name: str, given: dict[str, str]) -> None:
        line = self.line
        if not self.open and name != "graphml":
            cause = f"the XML is {quoted(name)}, not GraphML"
            raise self.error(cause, "Export it as GraphML or GEXF")
        parent = self.open[-1][0] if self.open else None
        if parent is not None and parent not in _PARENTS.get(name, ()):
            if name in ("node", "edge") and parent in ("graphml", "node", "edge"):
                raise self.error(f"the <{name}> is not directly inside a <graph>", "Move it")
            # Descriptions, ports, and the drawings that editors keep inside data.
            if name == "NodeLabel":
                self.start_drawn_label()
            self.open.append(("", given))
            return
        attributes: dict[str, str] = {}
        try:
            if name in ("data", "default"):
                self.start_text()
                attributes = given
            elif name == "edge":
                directed = self.direction(given.pop("directed", None), self.directions[-1])
                # Editors put more on the element itself than the standard allows.
                attributes = {k: v for k, v in given.items() if k not in _OF_ENDS and v}
                self.graph.add_edge(given["source"], given["target"], directed, line, attributes)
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

    def start_drawn_label(self) -> None:
        """yEd keeps the name of a node only in its drawing."""
        owners = [(name, values) for name, values in self.open if name in ("node", "edge")]
        if owners and owners[-1][0] == "node":
            self.drawn = owners[-1][1]
            self.start_text()

    def start_graph(self, given: dict[str, str], attributes: dict[str, str]) -> None:
        if self.top and not self.directions:
            raise self.error("a second graph starts here", "Save each in a file of its own")
        self.undeclared |= "edgedefault" not in given and not self.top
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
        if tag == "NodeLabel" and self.drawn is not None:
            if label := " ".join(self.take_text().split()):
                self.drawn.setdefault("label", label)
            self.drawn = None
        elif name == "graph":
            self.directions.pop()
        elif name in ("data", "default"):
            value, owner = self.take_text(), self.open[-1][1]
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
        table = self.graph.table(naming, directed, modes)
        if self.undeclared and not table.directed and self.graph.options.directed is None:
            cause = "the graph has no edgedefault, so it is read as undirected"
            self.source.place.warn(cause, "Give --directed or --undirected")
        return table
