"""Edges that carry named attributes, from which they take their modes, weights and directions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from mmgraph.intake.assembly import Ways, assembled, ways_of
from mmgraph.intake.messages import Place, quoted
from mmgraph.intake.roles import roles_of_attributes
from mmgraph.intake.values import BOTH_WAYS, FORWARD, UNSAID, Fields
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import MIXED
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.io.text.numerals import WeightColumn
from mmgraph.storage.arrays import Ids
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import Weights

_SAMPLED_EDGES = 20_000


class EdgeAttributes(NamedTuple):
    """Edge i has ``items[numbers[i]]``, which first appears on ``lines[numbers[i]]``."""

    items: Sequence[Mapping[str, str]]
    lines: Sequence[int | None]
    numbers: Ids
    #: Whether the format says that a missing weight is 1.
    unit_weight: bool = False
    #: An attribute that the format makes the mode.
    mode: str | None = None
    #: Modes that come first, even if they have no edge.
    modes: Sequence[str] = ()


def with_attributes(
    table: EdgeTable,
    attributes: EdgeAttributes,
    place: Place,
    options: ReadOptions,
    ways: Ways | None = None,
) -> EdgeTable:
    """``ways`` says how each edge runs if no attribute does. By default it runs as the table's."""
    fields = _sample(table, attributes)
    request = options.request()
    if attributes.mode in fields.names and "mode" not in request.columns.names:
        asked = request.columns.names | {"mode": str(attributes.mode)}
        request = request._replace(columns=request.columns._replace(names=asked))
    found = roles_of_attributes(fields, request, place, table.directed) if len(table.tails) else {}
    if options.unweighted and "reverse" not in found:
        found.pop("weight", None)
    column = _Columns(attributes, place)
    if "mode" in found:
        table = column.with_modes(table, found["mode"])
    elif not len(table.modes):
        table = replace(table, modes=[options.default_mode])
    if "weight" in found:
        table = replace(table, weights=column.weights(found["weight"]))
    if "direction" in found and (request.follows_directions or ways is not None):
        said = ways_of(column.texts(found["direction"]), place, attributes.lines.__getitem__)
        said = said[attributes.numbers]
        ways = said if ways is None else np.where(said == UNSAID, ways, said)
    facts: dict[str, Any] = {f"{role}_attribute": name for role, name in found.items()}
    facts["unused_attributes"] = sorted(set(fields.names) - {"", *found.values()})
    if ways is not None and (ways == FORWARD).any() and (ways == BOTH_WAYS).any():
        facts["direction"] = MIXED
    origin = table.origins[0] | {name: fact for name, fact in facts.items() if fact}
    reverse = column.weights(found["reverse"]) if "reverse" in found else None
    if reverse and "direction" not in found and not table.directed:
        ways = None
    one_way = bool(options.directed) and not {"direction", "reverse"}.isdisjoint(found)
    table = replace(table, origins=(origin,))
    return assembled(table, place, ways=ways, reverse=reverse, one_way=one_way)


def _sample(table: EdgeTable, attributes: EdgeAttributes) -> Fields:
    """Every name, and the values of the first edges and of some spread over the rest."""
    size = len(table.tails)
    rows = np.arange(min(size, _SAMPLED_EDGES))
    if size > len(rows):
        rows = np.union1d(rows, np.linspace(0, size - 1, _SAMPLED_EDGES // 10).astype(np.int64))
    tails, heads = (list(map(str, ends[rows].tolist())) for ends in (table.tails, table.heads))
    edges = [attributes.items[number] for number in attributes.numbers[rows].tolist()]
    names = {name for item in attributes.items for name in item}
    return Fields.of_edges(tails, heads, edges, names, whole=size == len(rows))


class _Columns:
    def __init__(self, attributes: EdgeAttributes, place: Place) -> None:
        self.attributes = attributes
        self.place = place

    def texts(self, name: str, default: str = "") -> list[str]:
        return [item.get(name, default) for item in self.attributes.items]

    def lacking(self, name: str) -> tuple[int, Place]:
        """How many edges have no such attribute, and where the first is."""
        items, lines, numbers, *_ = self.attributes
        without = numbers[np.array([name not in item for item in items], np.bool_)[numbers]]
        return len(without), self.place.at(lines[without[0]] if len(without) else None)

    def with_modes(self, table: EdgeTable, name: str) -> EdgeTable:
        count, place = self.lacking(name)
        if count and name != self.attributes.mode:
            raise place.error(
                f"the edge has no attribute {quoted(name)}, which holds the mode of the others",
                f"Give every edge a mode, or name another with {place.columns('mode=NAME')}",
            )
        used, numbers = np.unique(self.attributes.numbers, return_inverse=True)
        modes = Numbering()
        modes.add(self.attributes.modes)
        texts = self.texts(name, f"no {name}")
        mode_ids = modes.add([texts[number] for number in used.tolist()])[numbers]
        return replace(table, modes=modes.labels(), mode_ids=mode_ids)

    def weights(self, name: str) -> Weights:
        count, place = self.lacking(name)
        if count and not (self.attributes.unit_weight and name.lower() == "weight"):
            cause = f"edges that have no {quoted(name)} get the length 1; the file has {count:,}"
            place.warn(f"{cause} of them", "Give each one, or ignore them all with --unweighted")
        column = WeightColumn(place.file or "")
        texts = Labels.of([text.strip() for text in self.texts(name, "1")])
        column.add_texts(texts, self.attributes.lines.__getitem__)
        return column.finish().take(self.attributes.numbers)
