"""A graph as the package sees it: the layout, and the way between labels and numbers."""

import math
import operator
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import RequestError, did_you_mean
from mmgraph.storage.arrays import Coordinates, Ids, Length, Lengths, as_ids
from mmgraph.storage.layout import INFINITY, Layout
from mmgraph.storage.table import EdgeTable, Expectation
from mmgraph.storage.weights import Weights

if TYPE_CHECKING:
    from mmgraph.storage.journeys import Journeys

_MOST_SCANS = 2


@dataclass(eq=False, repr=False)
class Internals:
    """``mmgraph.graph.internals`` gives a graph's."""

    layout: Layout
    #: A length of the layout is a weight times ``10**scale``.
    scale: int
    labels: Sequence[Hashable]
    modes: tuple[Hashable, ...]
    #: How many edges the input had, with loops and parallel ones.
    rows: int
    sources: Ids
    targets: Ids
    expectations: tuple[Expectation, ...]
    origins: tuple[dict[str, Any], ...]
    #: The names of the walk modes.
    walk: tuple[Hashable, ...] = ()
    coordinates: Coordinates | None = None
    #: The rules for changing mode, as they were given.
    changes: int | str | None = None
    change_cost: int | float = 0
    #: None if distances are the paper's. Otherwise ``layout`` and ``scale`` suit the journeys.
    journeys: "Journeys | None" = None
    unscaled: "Internals | None" = None
    _scans: int = 0

    @property
    def stored(self) -> "Internals":
        """With the weights as they were read, for whatever shows edges and measures nothing."""
        return self.unscaled or self

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def vertex(self, label: Hashable) -> int:
        # A command asks for one or two, and a dictionary of all would outweigh a sparse graph.
        if isinstance(label, str) and self._scans < _MOST_SCANS:
            self._scans += 1
            with suppress(ValueError):
                return operator.indexOf(self.labels, label)
        try:
            return self.numbers[label]
        except (KeyError, TypeError):
            examples = ", ".join(repr(self.labels[v]) for v in range(min(3, self.layout.n)))
            remedy = did_you_mean(label, self.numbers) or (
                f" Use a label as the input spells it, such as {examples}."
            )
            others = (origin.get("other_labels") for origin in self.origins)
            if other := next(filter(None, others), None):
                remedy += f" To name vertices by their {other}, give --columns u={other}."
            raise RequestError(f"the graph has no vertex {label!r}.{remedy}") from None

    def vertices(self, labels: Iterable[Hashable], name: str) -> Ids:
        if isinstance(labels, str) or not isinstance(labels, Iterable):
            raise RequestError(f"{name} must be a list of labels. For one, pass [{labels!r}].")
        return as_ids([self.vertex(label) for label in labels])

    def named(self, vertices: NDArray[Any]) -> list[Hashable]:
        return [self.labels[vertex] for vertex in vertices.tolist()]

    def value(self, length: Length) -> int | float:
        """A distance in the layout's units, as the user wrote weights."""
        return length / 10**self.scale if self.scale else length

    def values(
        self, lengths: Lengths, out: NDArray[np.float64] | None = None
    ) -> NDArray[np.float64]:
        """Likewise for an array, as doubles with ``inf`` for no path."""
        values = np.divide(lengths, 10.0**self.scale, out=out)
        np.putmask(values, lengths >= INFINITY[lengths.dtype], math.inf)
        return values

    def listed(self, lengths: Lengths) -> list[int | float]:
        """Likewise as Python numbers, which keep every digit of an integer."""
        infinity, unit = INFINITY[lengths.dtype], 10**self.scale
        if self.scale:
            return [x / unit if x < infinity else math.inf for x in lengths.tolist()]
        return [x if x < infinity else math.inf for x in lengths.tolist()]

    def table(self) -> EdgeTable:
        tails, heads, modes, lengths = self.stored.layout.edges()
        weights = None
        if lengths is not None:
            weights = Weights(lengths.astype(f"{lengths.dtype.kind}8"), self.stored.scale)
        return EdgeTable(
            *(self.labels, self.modes, tails, heads, modes, weights, self.layout.directed),
            *(self.sources, self.targets, self.expectations, self.origins),
            walk=self.walk,
            coordinates=self.coordinates,
        )
