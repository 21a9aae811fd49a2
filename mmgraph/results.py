"""What the measures return and report."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, kw_only=True)
class Leg:
    """A part of a journey that stays in one mode."""

    mode: Hashable
    #: Its vertices, with both ends.
    route: tuple[Hashable, ...]
    length: int | float
    #: Whether the mode is a walk mode, which costs no change.
    walk: bool = False


@dataclass(frozen=True, kw_only=True)
class Result:
    """A diameter or a radius: ``lower <= truth <= upper``, whatever the seed.

    Where the weights are doubles, that holds within the relative 1e-9 at which distances tie.
    """

    problem: str
    #: The witnessed end of the interval: ``lower`` for a diameter, ``upper`` for a radius.
    value: int | float
    lower: int | float
    upper: int | float
    exact: bool
    #: A pair at distance ``value``; for a radius, the centre and a vertex farthest from it.
    #: None only if the work was stopped before it found one, or ``finite`` left no pair.
    witness: tuple[Hashable, Hashable] | None
    #: The mode of the witness's shortest path, or None if there is none, or it has several legs.
    mode: Hashable | None
    #: The vertices of that path.
    route: tuple[Hashable, ...]
    #: The method that was asked for, or picked.
    method: str
    #: Single-mode searches; a batch of b sources counts as b in each mode that has them.
    searches: int
    #: Whether ``time_limit`` ran out before the interval was as narrow as asked.
    timed_out: bool = False
    #: The methods that did work, in order and once each. Batches count as ``all-sources``.
    ran: tuple[str, ...] = field(default=(), compare=False)
    #: The rides and walks of that path, in order.
    legs: tuple[Leg, ...] = field(default=(), compare=False)
    #: Its rides after the first; None if there is no such path.
    changes: int | None = field(default=None, compare=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class EccentricityBounds:
    """``lower <= eccentricity <= upper`` for each vertex, as for a :class:`Result`."""

    lower: "NDArray[np.float64]"
    upper: "NDArray[np.float64]"
    searches: int
    #: Whether ``time_limit`` ran out before every interval was as narrow as asked.
    timed_out: bool


@dataclass(frozen=True, kw_only=True)
class Candidates:
    """Vertices that include all of the centre, or of the periphery."""

    #: In the order of ``graph.labels``. They are just that set, unless time ran out.
    vertices: tuple[Hashable, ...]
    searches: int
    timed_out: bool


@dataclass(frozen=True, kw_only=True)
class Progress:
    """What a ``progress=`` callback is told, several times a second."""

    done: int
    #: None while the amount of work is unknown.
    total: int | None
    searches: int = 0
    lower: int | float | None = None
    upper: int | float | None = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a diameter or a radius. ``result`` holds the bounds reached."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        result = self.result
        pair = " (witness: {}, {})".format(*result.witness) if result.witness else ""
        return f"the {result.problem} is between {result.lower} and {result.upper}{pair}"
