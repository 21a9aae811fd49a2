"""The interval that a method narrows. It is valid at every moment, so work can stop at any."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mmgraph.search.reach import Reach
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask, members
from mmgraph.storage.layout import Layout

if TYPE_CHECKING:
    from mmgraph.search.worker import Eccentricities


class HandOver(Exception):
    """A method cannot finish, or only at more cost than `bounding`, which should take over."""


class Witness(NamedTuple):
    """A pair whose distance was measured: the sweep's source, and ``vertex``."""

    sweep: Reach
    vertex: int
    length: Length


class Bounds(ABC):
    """One end is witnessed by a sweep; the other follows from a method's proof."""

    problem: str
    #: The vertices that a distance may start at, and end at; None for all.
    sources: Mask | None = None
    targets: Mask | None = None

    def __init__(self, finite: bool = False, factor: float = 1) -> None:
        #: Whether pairs that no mode joins are left out.
        self.finite = bool(finite)
        #: The request is met once ``upper <= factor * lower``.
        self.factor = factor
        self.witness: Witness | None = None

    @property
    @abstractmethod
    def lower(self) -> Length: ...

    @property
    @abstractmethod
    def upper(self) -> Length: ...

    @property
    @abstractmethod
    def value(self) -> Length:
        """The witnessed end."""

    @abstractmethod
    def offer(self, witness: Witness) -> None:
        """Keep the witness if it is better than the last."""

    @abstractmethod
    def prove(self, bound: Length) -> None:
        """Tighten the end that has no witness."""

    def observe(self, sweep: Reach) -> Witness:
        """Offer a sweep's source with a vertex farthest from it, and return them."""
        witness = Witness(sweep, *sweep.farthest(self.finite))
        self.offer(witness)
        return witness

    def settle(self) -> None:
        """Declare the witness optimal."""
        self.prove(self.value)

    @property
    def done(self) -> bool:
        return self.upper <= stretch(self.lower, self.factor)


class DiameterBounds(Bounds):
    problem = "diameter"
    _proved: Length = math.inf

    @property
    def value(self) -> Length:
        return self.witness.length if self.witness else 0

    lower = value

    @property
    def upper(self) -> Length:
        return max(self._proved, self.value)

    def offer(self, witness: Witness) -> None:
        if self.witness is None or witness.length > self.value:
            self.witness = witness

    def prove(self, bound: Length) -> None:
        self._proved = min(self._proved, bound)


class StBounds(DiameterBounds):
    """The largest distance from a source to a target. Neither set is empty."""

    problem = "st-diameter"
    sources: Mask
    targets: Mask

    def __init__(
        self, sources: Mask, targets: Mask, factor: float = 1, finite: bool = False
    ) -> None:
        super().__init__(finite, factor)
        self.sources, self.targets = sources, targets

    def observe(self, sweep: Reach) -> Witness:
        """A sweep that meets no pair of the two sets gives its source, at distance 0."""
        best = Witness(sweep, sweep.source, 0)
        for reverse in [sweep.reverse] if sweep.layout.directed else [False, True]:
            own, others = (self.targets, self.sources) if reverse else (self.sources, self.targets)
            if self.finite:
                others = others & (sweep.distances < sweep.layout.infinity)
            if own[sweep.source] and others.any():
                witness = Witness(replace(sweep, reverse=reverse), *sweep.farthest_of(others))
                self.offer(witness)
                best = max(best, witness, key=lambda found: found.length)
        return best


class RadiusBounds(Bounds):
    """Observe only forward sweeps; under ``finite``, only from vertices of the greatest reach."""

    problem = "radius"
    _proved: Length = 0

    @property
    def value(self) -> Length:
        return self.witness.length if self.witness else math.inf

    upper = value

    @property
    def lower(self) -> Length:
        return min(self._proved, self.value)

    def offer(self, witness: Witness) -> None:
        if self.witness is None or witness.length < self.value:
            self.witness = witness

    def prove(self, bound: Length) -> None:
        self._proved = max(self._proved, bound)


class EccentricityIntervals:
    """An interval around each vertex's eccentricity. ``layout.infinity`` stands for ``inf``."""

    def __init__(self, layout: Layout, finite: bool = False, factor: float = 1) -> None:
        self.finite, self.factor = bool(finite), factor
        self._layout = layout
        #: The largest distance seen from each vertex.
        self.lower: Lengths = np.zeros(layout.n, layout.dtype)
        self._proved: Lengths = np.full(layout.n, layout.infinity, layout.dtype)

    @property
    def upper(self) -> Lengths:
        return np.maximum(self._proved, self.lower)

    def prove(self, vertices: Ids | slice, bounds: Lengths | Length) -> None:
        self._proved[vertices] = np.minimum(self._proved[vertices], bounds)

    def raise_to(self, distances: Lengths) -> None:
        """Take in every vertex's distance to one target."""
        counts = distances < self._layout.infinity if self.finite else True
        np.maximum(self.lower, distances, out=self.lower, where=counts)

    def settle(self, vertices: Ids, eccentricities: Lengths | Length) -> None:
        self.lower[vertices] = np.maximum(self.lower[vertices], eccentricities)
        self._proved[vertices] = self.lower[vertices]

    def take_batch(self, batch: "Eccentricities") -> None:
        counts = self.finite | (batch.reach == self._layout.n)
        self.settle(batch.sources, np.where(counts, batch.largest, self._layout.infinity))

    def may_be_largest(self) -> Ids:
        upper, best = self.upper, self.lower.max().item()
        return members((upper == best) | (upper > self._layout.just_below(best)))

    def unsettled(self) -> Mask:
        """The vertices whose interval is still wider than the factor allows."""
        allowed = stretch_all(self.lower, self.factor, self._layout.longest)
        return self._proved > np.maximum(allowed, self.lower)


def stretch_all(lengths: Lengths, factor: float, limit: Length) -> Lengths:
    """Each length's ``stretch``, up to a limit. Huge products may fall short in the 15th digit."""
    numerator, denominator = factor.as_integer_ratio()
    if factor == 1:
        return np.minimum(lengths, limit)
    if lengths.dtype.kind == "f":
        return np.minimum(np.minimum(lengths, limit / factor * 2) * factor, limit)
    if numerator * int(lengths.max(initial=1)) + numerator < 2**63:
        stretched = lengths.astype(np.int64) * numerator // denominator
    else:
        rounded = np.minimum(lengths * (factor * (1 - 2.0**-50)), 2.0**62)
        stretched = np.maximum(rounded.astype(np.int64), lengths)
    return np.minimum(stretched, limit).astype(lengths.dtype)


def stretch(length: Length, factor: float) -> Length:
    """``factor * length``; for an integer length, exactly and rounded down."""
    if isinstance(length, float):
        return length * factor
    numerator, denominator = factor.as_integer_ratio()
    return length * numerator // denominator


def shrink(length: Length, factor: float) -> Length:
    """A least length whose ``stretch`` reaches this one."""
    if isinstance(length, float):
        part = length / factor
        return part if part * factor >= length else math.nextafter(part, math.inf)
    numerator, denominator = factor.as_integer_ratio()
    return -(-length * denominator // numerator)
