"""What a journey search remembers, so that it can say how it got to a vertex."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from mmgraph.machine.limits import require_memory
from mmgraph.search.reach import Route, lengths_along
from mmgraph.storage.arrays import Ids, as_ids
from mmgraph.storage.journeys import Journeys

#: A trail keeps at least so many. A round has up to two, and one may come before the first.
FEW_STEPS = 4
_MOST_REPEATS = 16


class Step(NamedTuple):
    #: The slot by which each vertex's label fell in this step, or -1.
    via: Ids
    #: The slot before each slot whose label fell, or -1 where it was entered.
    parents: Ids


def step_bytes(journeys: Journeys) -> int:
    return 4 * (journeys.layout.n + journeys.layout.slots)


class Trail:
    """The last steps of a search. Repeating it brings back earlier ones, ``room`` bytes at a time.

    A proof holds many searches and traces one at a time, so only a ``long`` trail fills the room.
    """

    def __init__(self, journeys: Journeys, room: int, long: bool = False) -> None:
        self.room, self._step_bytes = room, step_bytes(journeys)
        most = max(room // self._step_bytes if long else 0, FEW_STEPS)
        self.steps: deque[Step] = deque(maxlen=most)
        #: With the forgotten ones.
        self.length = 0

    @property
    def forgotten(self) -> int:
        return self.length - len(self.steps)

    def add(self, step: Step) -> None:
        self.steps.append(step)
        self.length += 1
        if (at_a_time := self.length // _MOST_REPEATS) > FEW_STEPS:
            needed = at_a_time * self._step_bytes
            require_memory(needed, self.room, "remembering the routes of so many changes")

    def cut(self, length: int) -> None:
        """Take back the steps after so many."""
        while self.steps and self.length > length:
            self.steps.pop()
            self.length -= 1
        self.length = length


def trace(
    journeys: Journeys, last_first: Iterable[Step], vertex: int, rides: int | None = None
) -> list[Route]:
    """The rides and walks to a vertex. With ``rides``, the last step holds that many."""
    found: list[Route] = []
    for via, parents in last_first:
        while via[vertex] >= 0 and rides != 0:
            slots = [int(via[vertex])]
            while (parent := parents.item(slots[-1])) >= 0:
                slots.append(parent)
            found.append(_stretch(journeys, as_ids(slots[::-1])))
            vertex = int(found[-1].vertices[0])
            if rides is None:
                break
            rides -= slots[0] < journeys.walk_start
        rides = None
    return found[::-1]


def _stretch(journeys: Journeys, slots: Ids) -> Route:
    layout = journeys.layout
    mode = layout.modes_of(slots[0]).item()
    return Route(mode, layout.slot_vertex[slots], lengths_along(layout, slots))
