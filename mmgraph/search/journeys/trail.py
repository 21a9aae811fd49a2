"""What a journey search remembers, so that it can say how it got to a vertex."""

from typing import NamedTuple

from mmgraph.search.reach import Route, lengths_along
from mmgraph.storage.arrays import Ids, as_ids
from mmgraph.storage.journeys import Journeys


class Step(NamedTuple):
    #: The slot by which each vertex's label fell in this step, or -1.
    via: Ids
    #: The slot before each slot whose label fell, or -1 where it was entered.
    parents: Ids


def trace(
    journeys: Journeys, steps: list[Step], vertex: int, rides: int | None = None
) -> list[Route]:
    """The rides and walks to a vertex. With ``rides``, the last step holds that many."""
    found: list[Route] = []
    for via, parents in reversed(steps):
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
