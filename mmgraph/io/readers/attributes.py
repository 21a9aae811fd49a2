"""Graphs whose nodes and edges carry named attributes: which of them is the mode, or the weight."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mmgraph.errors import RequestError, warn
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import Collector, distinct
from mmgraph.io.readers.edgelist import header
from mmgraph.io.text.cells import quoted
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.source import Source
from mmgraph.machine.limits import require_memory
from mmgraph.storage.table import EdgeTable

# What a node or an edge takes as Python objects, roughly, and how often that is checked.
_ITEM_BYTES = 600
_CHECKED_EVERY = 2**12
# Names that are too vague to act on, and too telling to pass over in silence.
_MAYBE = {"mode": ("interaction",), "weight": ("value", "time", "duration", "km")}


def choose_attribute(
    source: Source, options: ReadOptions, role: str, present: Collection[str]
) -> str | None:
    """The attribute that holds the mode or the weight: as asked, or by a column's usual names."""
    if role == "weight" and options.unweighted:
        return None
    asked = options.columns.names if options.columns else {}
    if role in asked:
        for name in (asked[role], *sorted(present)):
            if name in present and name.lower() == asked[role].lower():
                return name
        listed = ", ".join(map(quoted, sorted(present)[:20])) or "none"
        raise source.error(
            f"no edge has the attribute {quoted(asked[role])}; the attributes are: {listed}",
            "Name one of them in --columns",
        )
    free = sorted(set(present) - set(asked.values()))
    places, likely = header.named(role, free)
    if len(places) == 1 and not likely:
        return free[places[0]]
    possible = [free[place] for place in places] or [n for n in free if n.lower() in _MAYBE[role]]
    if possible:
        warn(
            f"{source.name}: the edge attribute {quoted(possible[0])} is not read. "
            f"If it is the {role}, give --columns {role}={possible[0]}."
        )
    return None


class Edge(NamedTuple):
    tail: str
    head: str
    directed: bool
    line: int
    attributes: dict[str, str]


class AttributedGraph:
    """Nodes and edges in any order, as GraphML and GML give them."""

    def __init__(self, source: Source, options: ReadOptions, format_name: str) -> None:
        if options.columns and options.columns.positions and not options.several:
            raise RequestError(
                f"{source.name} is read as {format_name}, whose attributes have names and no "
                "positions. Write --columns like mode=line,weight=length."
            )
        self.source = source
        self.options = options
        self.nodes: dict[str, dict[str, str]] = {}
        self.edges: list[Edge] = []
        #: The values of the edges that do not give one.
        self.defaults: dict[str, str] = {}

    def add_node(self, key: str, attributes: dict[str, str], line: int) -> None:
        if key in self.nodes:
            cause = f"two nodes have the id {quoted(key)}"
            raise self.source.error(cause, "Give each node an id of its own", line)
        self.nodes[key] = attributes
        self._check_memory()

    def add_edge(self, edge: Edge) -> None:
        self.edges.append(edge)
        self._check_memory()

    def table(self, naming: Sequence[str], directed: bool, modes: Sequence[str] = ()) -> EdgeTable:
        """``naming`` lists the node attributes that may give the labels, best first.

        ``directed`` makes every edge an arc, and ``modes`` come first even if they have no edge.
        """
        present = {*self.defaults, *(name for edge in self.edges for name in edge.attributes)}
        mode, weight = (
            choose_attribute(self.source, self.options, role, present) if self.edges else None
            for role in ("mode", "weight")
        )
        numbers = {name: number for number, name in enumerate(dict.fromkeys(modes))}
        mode_ids = [numbers.setdefault(name, len(numbers)) for name in self._modes(mode)] or 0
        collector = Collector(self.source, self.options)
        collector.add(
            *self._ends(),
            mode_ids,
            directed or np.array([edge.directed for edge in self.edges], bool),
            None if weight is None else self._weights(weight),
            lambda row: self.edges[row].line,
        )
        label = self._label_attribute(naming)
        labels = [node.get(label or "") or key for key, node in self.nodes.items()]
        table = collector.table(
            distinct(labels, list(self.nodes), self.source.name, "nodes"),
            list(numbers),
            label_attribute=label,
            mode_attribute=mode,
            weight_attribute=weight,
            unused_attributes=sorted(present - {mode, weight}),
        )
        return replace(table, directed=table.directed or directed)

    def _ends(self) -> tuple[list[int], list[int]]:
        numbers = {key: number for number, key in enumerate(self.nodes)}
        try:
            return [numbers[e.tail] for e in self.edges], [numbers[e.head] for e in self.edges]
        except KeyError as error:
            key = error.args[0]
            line = next(edge.line for edge in self.edges if key in (edge.tail, edge.head))
            cause = f"the edge ends at {quoted(key)}, which is the id of no node"
            raise self.source.error(cause, "Declare that node, or mend the edge", line) from None

    def _values(self, name: str) -> list[str | None]:
        default = self.defaults.get(name)
        return [edge.attributes.get(name, default) for edge in self.edges]

    def _modes(self, name: str | None) -> list[str]:
        values = [] if name is None else self._values(name)
        if None in values:
            raise self.source.error(
                f"the edge has no {quoted(name or '')}, which holds the mode of the others",
                "Give it one, or name another attribute with --columns mode=NAME",
                self.edges[values.index(None)].line,
            )
        return list(map(str, values))

    def _weights(self, name: str) -> Labels:
        values = self._values(name)
        if lacking := values.count(None):
            warn(
                f"{self.source.name}:{self.edges[values.index(None)].line}: edges that have no "
                f"{quoted(name)} get the length 1; the file has {lacking:,} of them."
            )
        return Labels.of(["1" if value is None else value.strip() for value in values])

    def _label_attribute(self, naming: Sequence[str]) -> str | None:
        """``--columns u=NAME`` names the node attribute that gives the labels."""
        present = {name for node in self.nodes.values() for name in node}
        asked = self.options.columns.names.get("u") if self.options.columns else None
        if asked in present:
            return asked
        if asked not in (None, "source", "id") and not self.options.several:
            cause = f"no node has the attribute {quoted(asked or '')}"
            raise self.source.error(cause, "Name another in --columns, or leave out u=")
        return None if asked == "id" else next((name for name in naming if name in present), None)

    def _check_memory(self) -> None:
        if (items := len(self.nodes) + len(self.edges)) % _CHECKED_EVERY == 0:
            what = f"reading {items:,} nodes and edges"
            require_memory(items * _ITEM_BYTES, self.options.budget, what, self.source.name)
