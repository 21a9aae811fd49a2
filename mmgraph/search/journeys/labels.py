"""One search for journeys: round by round, or with any number of changes at once."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.journeys import roam, rounds
from mmgraph.search.journeys.trail import Step, Trail, trace
from mmgraph.search.reach import Route
from mmgraph.storage.arrays import Ids, Length, as_ids, distinct, members
from mmgraph.storage.journeys import Journeys

#: With doubles, a journey of more legs must be shorter by this share, which rounding is not.
ROUNDING = 1e-12
#: So many rounds cost about as much as a search with any number of changes.
FEW_ROUNDS = 4
# Breadth-first rounds are far cheaper than that search.
_FEW_BREADTH_FIRST = 12
_TASKS = 8

#: Runs some kernels, perhaps side by side.
Spread = Callable[[list[Callable[[], None]]], None]


def in_turn(tasks: Iterable[Callable[[], None]]) -> None:
    for task in tasks:
        task()


class Labels:
    """The distances from some vertices; or with a ``mode``, from one vertex and aboard that mode.

    Given a ``trail``, it can tell its routes.
    """

    def __init__(
        self,
        journeys: Journeys,
        origin: Ids,
        cancel: NDArray[np.uint8],
        mode: int | None = None,
        trail: Trail | None = None,
        spread: Spread = in_turn,
    ) -> None:
        self.journeys, self._origin, self._mode = journeys, origin, mode
        self._cancel, self._trail, self._spread = cancel, trail, spread

    def solve(self, by_rounds: bool = False) -> bool:
        """Search in the quickest way. False if the limit forced rounds where they are slow.

        ``by_rounds`` says that it did so for another origin, and likely will for this one.
        """
        journeys, limit = self.journeys, self.journeys.limit
        few = _FEW_BREADTH_FIRST if journeys.unit else FEW_ROUNDS
        if by_rounds or journeys.unit or (limit is not None and limit < few):
            for changes in self.rounds():
                if changes == few and not by_rounds:
                    break
            else:
                return not by_rounds
        self.roam()
        if limit is None or self.most_changes(enough=limit) <= limit:
            return True
        for _ in self.rounds():
            pass
        return False

    def rounds(self) -> Iterator[int]:
        """Yield 0, 1, ... as ``best`` comes to allow that many changes, while it falls."""
        journeys, layout = self.journeys, self.journeys.layout
        fresh, changes = self._start(), 0
        modes = (0, len(journeys.ridden)) if self._mode is None else (self._mode, self._mode + 1)
        while True:
            fresh = self._step(modes, fresh, journeys.cost if changes else 0)
            if not changes and self._mode is not None:
                fresh[self._origin] = True
            fresh |= self._walk(fresh)
            if changes and not fresh.any():
                return
            np.maximum(self._rides, fresh * np.int32(changes + 2) - 1, out=self._rides)
            yield changes
            if changes == journeys.limit or self._cancel[0] or not layout.slots:
                return
            modes, changes = (0, len(journeys.ridden)), changes + 1

    def roam(self) -> None:
        """Allow any number of changes."""
        journeys, layout = self.journeys, self.journeys.layout
        on_foot = self._start()
        if self._mode is None:
            self._seeds = members(on_foot[layout.slot_vertex[: journeys.walk_start]])
        else:
            self._seeds = layout.find_slots(self._mode, self._origin)
        self._seed_labels = self.aboard[self._seeds] = self.best[layout.slot_vertex[self._seeds]]
        if self._mode is not None:
            self.best[self._origin] = layout.infinity
        self._walked, self._roamed, self._counted = self.best.copy(), True, False
        if layout.slots:
            cost = np.array([journeys.cost], layout.dtype)
            arrays = cost, self._seeds, self.best, self.aboard, self._cancel
            self._spread([partial(roam.roam, layout, journeys.walk_start, *arrays)])

    @property
    def rides(self) -> Ids:
        """The fewest rides of a shortest journey to each vertex; -1 where there is none."""
        if not self._counted:
            self._count_rides()
        return self._rides

    def most_changes(self, enough: int = 0) -> int:
        """The most that a vertex needs; or, if that is quicker, a bound of at most ``enough``."""
        if self.journeys.cost and (bound := self.depth // self.journeys.cost + 1) <= enough:
            return int(bound)
        return max(int(self.rides.max()) - 1, 0)

    @property
    def depth(self) -> Length:
        return self.journeys.layout.largest_finite(self.best)

    def boarded(self) -> NDArray[np.int64]:
        """How many slots of each mode have a label."""
        layout = self.journeys.layout
        labelled, fences = self.aboard < layout.infinity, distinct(layout.mode_starts)
        if len(fences) > _TASKS:
            return np.add.reduceat(labelled, fences[:-1], dtype=np.int64)
        return np.array([np.count_nonzero(labelled[a:b]) for a, b in pairwise(fences)], np.int64)

    def stretches(self, vertex: int) -> list[Route]:
        """A shortest journey of the fewest rides, to a vertex that has one."""
        rides = int(self.rides[vertex])
        return trace(
            self.journeys, self._steps_backwards(), vertex, rides if self._roamed else None
        )

    def move_to(self, cancel: NDArray[np.uint8]) -> None:
        """From now on it runs its kernels itself, on a thread of the pool that has this flag."""
        self._cancel, self._spread = cancel, in_turn

    def _steps_backwards(self) -> Iterator[Step]:
        trail = self._trail
        assert trail is not None
        while not self._cancel[0]:
            yield from reversed(trail.steps)
            if not (wanted := trail.forgotten):
                return
            trail = Trail(self.journeys, trail.room, long=True)
            again = Labels(
                self.journeys, self._origin, self._cancel, self._mode, trail, self._spread
            )
            for _ in again.rounds():
                if trail.length >= wanted:
                    break
            trail.cut(wanted)

    def _start(self) -> NDArray[np.bool_]:
        """Walk from the origin, unless it is aboard. Returns the vertices that have a label."""
        layout = self.journeys.layout
        #: For each vertex, and for each slot.
        self.best = np.full(layout.n, layout.infinity, layout.dtype)
        self.aboard = np.full(layout.slots, layout.infinity, layout.dtype)
        if self._trail:
            self._trail.cut(0)
        self._roamed, self._counted = False, True
        fresh = np.zeros(layout.n, np.bool_)
        self.best[self._origin], fresh[self._origin] = 0, True
        if self._mode is None:
            fresh |= self._walk(fresh)
        self._rides = fresh.astype(np.int32) - 1
        return fresh

    def _walk(self, fresh: NDArray[np.bool_]) -> NDArray[np.bool_]:
        journeys = self.journeys
        return (
            self._step((len(journeys.ridden), journeys.layout.k), fresh, 0)
            if journeys.walks
            else fresh
        )

    def _step(
        self, modes: tuple[int, int], fresh: NDArray[np.bool_], cost: Length
    ) -> NDArray[np.bool_]:
        """Enter these modes at the fresh vertices. Returns the vertices that fell."""
        layout = self.journeys.layout
        step = Step(np.full(layout.n, -1, np.int32), np.empty(layout.slots, np.int32))
        weights = np.array([cost, self.journeys.unit], layout.dtype)
        arrays = weights, fresh.view(np.uint8), self.best, self.aboard, step.parents, self._cancel
        first, end = modes
        size = max(end - first, 1) if self._spread is in_turn else (end - first) // _TASKS + 1
        self._spread(
            [
                partial(rounds.ride, layout, mode, min(mode + size, end), *arrays)
                for mode in range(first, end, size)
            ]
        )
        slots = layout.mode_starts[first], layout.mode_starts[end]
        rounds.alight(layout.slot_vertex, *slots, ROUNDING, self.aboard, self.best, step.via)
        if self._trail:
            self._trail.add(step)
        return step.via >= 0

    def _count_rides(self) -> None:
        journeys, layout = self.journeys, self.journeys.layout
        slack = 1 + ROUNDING if layout.tolerance else 1
        on_foot = (self._walked < layout.infinity) & (self._walked <= self.best * slack)
        self._rides, via = on_foot.astype(np.int32) - 1, np.full(layout.n, -1, np.int32)
        seeds = as_ids(self._seeds[self._seed_labels <= self.aboard[self._seeds] * slack])
        cost = np.array([journeys.cost], layout.dtype)

        def count() -> None:
            parents = roam.fewest_rides(
                *(layout, journeys.walk_start, cost, ROUNDING, seeds, self.best, self.aboard),
                *(self._rides, via, self._cancel),
            )
            if self._trail:
                self._trail.add(Step(via, parents))

        self._spread([count])
        self._counted = True
