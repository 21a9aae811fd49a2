"""Graphs that are written as nodes and edges with attributes: GraphML, GML, GEXF, GDF, JSON."""

from collections.abc import Sequence

import numpy as np

from mmgraph.errors import RequestError, did_you_mean
from mmgraph.intake.messages import quoted
from mmgraph.intake.values import BOTH_WAYS, FORWARD
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.attributes import EdgeAttributes, with_attributes
from mmgraph.io.readers.collect import distinct
from mmgraph.io.text.source import Source
from mmgraph.machine.limits import require_memory
from mmgraph.storage.arrays import Ids, as_ids
from mmgraph.storage.table import EdgeTable

# What a node or an edge takes as Python objects, roughly, and how often that is checked.
_ITEM_BYTES = 600
_CHECKED_EVERY = 2**12
_NAMING = ("label", "name", "Label", "Name")


class AttributedGraph:
    """Takes nodes and edges in any order."""

    def __init__(self, source: Source, options: ReadOptions, format_name: str) -> None:
        if options.columns and options.columns.positions and not options.several:
            raise RequestError(
                f"{source.name} is read as {format_name}, whose attributes have names and no "
                "positions. Write --columns like mode=line,weight=length."
            )
        self.source = source
        self.options = options
        self.nodes: dict[str, dict[str, str]] = {}
        # An object for each edge would make the garbage collector's pauses long.
        self.tails: list[str] = []
        self.heads: list[str] = []
        self._directed: list[bool | None] = []
        self._lines: list[int | None] = []
        self._attributes: list[dict[str, str]] = []
        #: The values of the edges that do not give one.
        self.defaults: dict[str, str] = {}

    def add_node(self, key: str, attributes: dict[str, str], line: int | None) -> None:
        if key in self.nodes:
            cause = f"two nodes have the id {quoted(key)}"
            raise self.source.error(cause, "Give each node an id of its own", line)
        self.nodes[key] = attributes
        self._check_memory()

    def add_edge(
        self, tail: str, head: str, directed: bool | None, line: int | None, values: dict[str, str]
    ) -> None:
        """``directed`` is None if the edge is as the graph is."""
        self.tails.append(tail)
        self.heads.append(head)
        self._directed.append(directed)
        self._lines.append(line)
        self._attributes.append(values)
        self._check_memory()

    def add_ends(self) -> None:
        """For a file that need not list its nodes."""
        for ends in zip(self.tails, self.heads, strict=True):
            for key in ends:
                self.nodes.setdefault(key, {})

    def table(
        self,
        naming: Sequence[str],
        directed: bool,
        modes: Sequence[str] = (),
        *,
        unit_weight: bool = False,
        mode: str | None = None,
    ) -> EdgeTable:
        """``naming`` lists the node attributes that may give the labels, best first.

        ``directed`` is the graph's own word. ``EdgeAttributes`` describes the rest.
        """
        present = {name for node in self.nodes.values() for name in node}
        label = self._label_attribute(naming, present)
        labels = [node.get(label or "") or key for key, node in self.nodes.items()]
        facts = {"label_attribute": label, "other_labels": None if label else self._other_labels()}
        size, modes = len(self.tails), list(dict.fromkeys(modes))
        table = EdgeTable(
            distinct(labels, list(self.nodes), self.source.name, "nodes"),
            *(modes, *self._ends(), np.zeros(size, np.int32)),
            directed=directed,
            origins=({name: fact for name, fact in facts.items() if fact},),
        )
        items = self._attributes
        for name, value in self.defaults.items():
            for item in items:
                item.setdefault(name, value)
        lines, numbers = self._lines, np.arange(size, dtype=np.int32)
        attributes = EdgeAttributes(items, lines, numbers, unit_weight, mode, modes)
        arcs = [directed if own is None else own for own in self._directed]
        ways = np.where(arcs, FORWARD, BOTH_WAYS).astype(np.int8)
        return with_attributes(table, attributes, self.source.place, self.options, ways)

    def _ends(self) -> tuple[Ids, Ids]:
        numbers = {key: number for number, key in enumerate(self.nodes)}
        try:
            tails = as_ids([numbers[key] for key in self.tails])
            return tails, as_ids([numbers[key] for key in self.heads])
        except KeyError as error:
            key = error.args[0]
            line = self._lines[
                min(ends.index(key) for ends in (self.tails, self.heads) if key in ends)
            ]
            cause = f"the edge ends at {quoted(key)}, which is the id of no node"
            raise self.source.error(cause, "Declare that node, or mend the edge", line) from None

    def _label_attribute(self, naming: Sequence[str], present: set[str]) -> str | None:
        """``--columns u=NAME`` names the node attribute that gives the labels."""
        asked = self.options.columns.names.get("u") if self.options.columns else None
        if asked in present:
            return asked
        if asked not in (None, "source", "id") and not self.options.several:
            cause = f"no node has the attribute {quoted(asked or '')}"
            remedy = f"{did_you_mean(asked, present)} Name another in --columns, or leave out u="
            raise self.source.error(cause, remedy.lstrip())
        return None if asked == "id" else next((name for name in naming if name in present), None)

    def _other_labels(self) -> str | None:
        """An attribute by which people may know the nodes, though their ids are used."""
        nodes = self.nodes.items()
        return next((n for n in _NAMING if any(at.get(n, key) != key for key, at in nodes)), None)

    def _check_memory(self) -> None:
        if (items := len(self.nodes) + len(self.tails)) % _CHECKED_EVERY == 0:
            what = f"reading {items:,} nodes and edges"
            require_memory(items * _ITEM_BYTES, self.options.budget, what, self.source.name)
