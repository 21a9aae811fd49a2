"""GEXF, Gephi's format. An edge's ``kind`` is its mode, and nested nodes are flattened."""

from mmgraph.intake.messages import quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.markup import Markup
from mmgraph.io.readers.nodes_and_edges import AttributedGraph
from mmgraph.io.text.source import Source
from mmgraph.storage.table import EdgeTable

# The short words are those of GEXF 1.0.
_DIRECTED = {"directed": True, "dir": True} | dict.fromkeys(
    ("undirected", "mutual", "mixed", "sim", "dou"), False
)
_TIMES = ("start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals")


def read_gexf(source: Source, options: ReadOptions) -> EdgeTable:
    reader = _Reader(source, options)
    reader.parse()
    if reader.directed is None:
        raise source.error("the file holds no <graph>", "Export it again")
    if reader.first_timed:
        source.place.at(reader.first_timed).warn(
            "edges have times, and all are read as if they were there at once",
            "To ask about one moment, export only that",
        )
    return reader.graph.table(("label",), reader.directed, unit_weight=True, mode="kind")


class _Reader(Markup):
    def __init__(self, source: Source, options: ReadOptions) -> None:
        super().__init__(source)
        self.graph = AttributedGraph(source, options, "GEXF")
        self.directed: bool | None = None
        self.first_timed: int | None = None
        #: The title of each attribute, by its class and id; and the one that is being declared.
        self.titles: dict[tuple[str, str], str] = {}
        self.declaring = ("", "")
        #: The open nodes and edges, each with its attributes.
        self.owners: list[tuple[str, dict[str, str]]] = []
        self.started = False

    def start(self, name: str, given: dict[str, str]) -> None:
        if not self.started and name != "gexf":
            raise self.error(f"the XML is {quoted(name)}, not GEXF", "Export it as GEXF or GraphML")
        self.started = True
        try:
            if name == "attvalue" and self.owners:
                kind, attributes = self.owners[-1]
                key = given.get("for") or given["id"]
                if value := given["value"].strip():
                    attributes[self.titles.get((kind, key), key)] = value
            elif name == "edge":
                self.start_edge(given)
            elif name == "node":
                self.owners.append((name, given))
                self.graph.add_node(given.pop("id"), given, self.line)
            elif name == "attributes":
                self.declaring = given.get("class", "node"), ""
            elif name == "attribute":
                self.declaring = self.declaring[0], given["id"]
                self.titles[self.declaring] = given.get("title", given["id"])
            elif name == "default":
                self.start_text()
            elif name == "graph":
                if self.directed is not None:
                    raise self.error("a second graph starts here", "Save each in a file of its own")
                self.directed = bool(self.direction(given.get("defaultedgetype")))
            elif name in ("spell", "slice") and self.owners and self.owners[-1][0] == "edge":
                self.first_timed = self.first_timed or self.line
        except KeyError as error:
            raise self.error(f"the <{name}> has no {error.args[0]}", "Add it") from None

    def start_edge(self, given: dict[str, str]) -> None:
        ends, directed = (given.pop("source"), given.pop("target")), given.pop("type", None)
        attributes = {name: text for name, text in given.items() if text and name not in _TIMES}
        if len(attributes) < len(given) and any(name in given for name in _TIMES):
            self.first_timed = self.first_timed or self.line
        self.owners.append(("edge", attributes))
        # NetworkX writes an attribute named `type` here, whatever it holds.
        if directed and directed.lower() not in _DIRECTED:
            attributes["type"], directed = directed, None
        self.graph.add_edge(*ends, self.direction(directed), self.line, attributes)

    def direction(self, word: str | None) -> bool | None:
        if word and word.strip().lower() not in _DIRECTED:
            raise self.error(f"{quoted(word)} is not a direction", "Write directed or undirected")
        return _DIRECTED[word.strip().lower()] if word else None

    def end(self, tag: str) -> None:
        if tag in ("node", "edge"):
            self.owners.pop()
        elif tag == "default":
            value = self.take_text().strip()
            if value and self.declaring[0] == "edge" and self.declaring in self.titles:
                self.graph.defaults[self.titles[self.declaring]] = value
