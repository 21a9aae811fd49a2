"""The radii of one test of the two-mode diameter, and exact comparisons with them."""

import math
from fractions import Fraction
from typing import NamedTuple

from mmgraph.search.reach import Reach
from mmgraph.storage.arrays import Length, Mask

#: Radii are quarters of distances: fractions where those are integers, and otherwise doubles.
Radius = Fraction | float


class Gap(NamedTuple):
    """A test finds a pair farther apart than ``near``, or proves that none is beyond ``far``."""

    near: Radius
    far: Radius
    #: The radius of the balls that a sample covers.
    ball: Radius
    #: Whether rims lie inside the balls, so that vertices bound the work, not edges.
    dense: bool = False

    @property
    def spare(self) -> Radius:
        """How far an end of a far pair can be from its vertex of the rim."""
        return (self.far - self.near) / 2

    @property
    def rim(self) -> Radius:
        """The least depth of a rim: that of the ball, less the heaviest weight if ``dense``."""
        return self.near - self.spare


def exactly(length: Length) -> Radius:
    return length if isinstance(length, float) else Fraction(length)


def rounded_down(radius: Radius) -> Length:
    return radius if isinstance(radius, float) else math.floor(radius)


def rounded_up(radius: Radius) -> Length:
    return radius if isinstance(radius, float) else math.ceil(radius)


def within(reach: Reach, radius: Radius) -> Mask:
    """The closed ball."""
    return reach.distances <= min(rounded_down(radius), reach.layout.longest)


def inside(reach: Reach, radius: Radius) -> Mask:
    """The open ball."""
    return reach.distances < min(rounded_up(radius), reach.layout.infinity)
