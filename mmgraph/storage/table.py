"""The edge table: a graph as plain columns, which readers and generators make and writers take."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from mmgraph.storage.arrays import Coordinates, Ids, Mask
from mmgraph.storage.weights import Weights

DEFAULT_MODE = "1"


class Expectation(NamedTuple):
    """A claim that a file makes about itself, such as ``diameter >= 7``."""

    measure: str
    relation: str
    value: int | float


def _no_ids() -> Ids:
    return np.empty(0, np.int32)


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """Edge i runs from ``labels[tails[i]]`` to ``labels[heads[i]]`` in ``modes[mode_ids[i]]``.

    Loops, parallel edges, isolated vertices and empty modes are all allowed. ``labels`` may be
    any sequence, so that a million of them need not become Python strings.
    """

    labels: Sequence[Hashable]
    modes: Sequence[Hashable]
    tails: Ids
    heads: Ids
    mode_ids: Ids
    weights: Weights | None = None
    directed: bool = False
    sources: Ids = field(default_factory=_no_ids)
    targets: Ids = field(default_factory=_no_ids)
    expectations: tuple[Expectation, ...] = ()
    #: How each file was read, as JSON-ready facts for ``mmgraph info``.
    origins: tuple[dict[str, Any], ...] = ()
    #: The names of the modes that the input declares to be walks.
    walk: tuple[Hashable, ...] = ()
    coordinates: Coordinates | None = None


def with_edges(table: EdgeTable, index: Any) -> EdgeTable:
    """Only the edges that a mask or an array of places picks. Vertices and modes stay."""
    return replace(
        table,
        tails=table.tails[index],
        heads=table.heads[index],
        mode_ids=table.mode_ids[index],
        weights=table.weights and table.weights.take(index),
    )


def with_reversed(table: EdgeTable, back: EdgeTable) -> EdgeTable:
    """A directed table that also has the edges of ``back``, each turned round."""
    weights = table.weights
    if weights and back.weights:
        weights = Weights(np.concatenate([weights.values, back.weights.values]), weights.scale)
    return replace(
        table,
        tails=np.concatenate([table.tails, back.heads]),
        heads=np.concatenate([table.heads, back.tails]),
        mode_ids=np.concatenate([table.mode_ids, back.mode_ids]),
        weights=weights,
        directed=True,
    )


def mirrored(table: EdgeTable, undirected: Mask | None = None) -> EdgeTable:
    """A directed table in which the ``undirected`` edges, by default all, also run backwards."""
    return with_reversed(table, table if undirected is None else with_edges(table, undirected))
