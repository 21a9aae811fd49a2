"""The interval that a method narrows. It is valid at every moment, so work can stop at any."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from typing import NamedTuple

from mmgraph.search.reach import Reach
from mmgraph.storage.arrays import Length, Mask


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
    #: The vertices that a distance may end at; None for all.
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
    targets: Mask

    def __init__(self, sources: Mask, targets: Mask, factor: float = 1) -> None:
        super().__init__(False, factor)
        self.sources, self.targets = sources, targets

    def observe(self, sweep: Reach) -> Witness:
        """A sweep from a vertex of neither set shows nothing, and gives a pair at distance 0."""
        best = Witness(sweep, sweep.source, 0)
        for reverse in [sweep.reverse] if sweep.layout.directed else [False, True]:
            own, others = (self.targets, self.sources) if reverse else (self.sources, self.targets)
            if own[sweep.source]:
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
