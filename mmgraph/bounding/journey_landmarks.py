"""Landmarks and regions for journeys. Like ``landmarks.py``, this is part of the proof.

A landmark splits a journey inside a ride of mode i, at z. If the way from u to z has at most a
changes and ends in mode i, and the way on to v has at most J - a and starts in it, the two make one
journey of at most J changes. So each *split* a is a landmark of the ordinary kind.
"""

import math
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from mmgraph.bounding.effort import Effort
from mmgraph.bounding.landmarks import Column, Landmark, Landmarks
from mmgraph.bounding.regions import Block, Regions
from mmgraph.connectivity.components import strong_components
from mmgraph.search.journeys.labels import FEW_ROUNDS, Labels
from mmgraph.search.journeys.searcher import JourneySearcher
from mmgraph.search.reach import Reach
from mmgraph.search.worker import Eccentricities
from mmgraph.storage.arrays import Ids, Lengths, Mask, members
from mmgraph.storage.layout import Adjacency

Answer = TypeVar("Answer")
_SWEEPS_HELD = 3


class Place(NamedTuple):
    mode: int
    vertex: int
    #: The changes on the way to it that matter most; None keeps what a pivot needs.
    changes: int | None


class _Side(NamedTuple):
    """The distances to or from a place. A column holds for its number of changes, and for more."""

    columns: dict[int, Column]
    #: The slots of the place's own mode that the first ride reaches; None if there was no limit.
    first_ride: Mask | None

    def within(self, changes: int) -> Column | None:
        allowed = [own for own in self.columns if own <= changes]
        return self.columns[max(allowed)] if allowed else None


class JourneyLandmarks(Landmarks):
    _search: JourneySearcher

    def __init__(self, search: JourneySearcher, effort: Effort) -> None:
        search.reserve(_SWEEPS_HELD * search.sweep_bytes, "bounding journeys")
        super().__init__(search, effort)
        self._limit = search.journeys.limit
        self.symmetric = self._limit is None
        self._places: set[Place] = set()
        self._by_rounds = False

    def add_places(self, places: Iterable[Place]) -> None:
        """Search from each new one, side by side."""
        if self._limit is None or self._limit < FEW_ROUNDS:
            places = (place._replace(changes=0) for place in places)
        new = [place for place in dict.fromkeys(places) if place not in self._places]
        if new and not self.full:
            self._places.update(new)
            for sides in self._sides(new):
                self._add_splits(*sides)

    def add_pivot(self, place: Place) -> tuple[list[Landmark], Mask]:
        """Its landmarks, and slots such that they join the ends of every journey through one."""
        layout = self._search.layout
        ((inward, outward),) = self._sides([place._replace(changes=None)])
        marks = self._add_splits(inward, outward)
        if inward.first_ride is None or outward.first_ride is None:
            (mark,) = marks
            both = (mark.inward.values < mark.inward.missing) & (
                mark.outward.values < mark.outward.missing
            )
            return marks, both[layout.slot_vertex]
        return marks, inward.first_ride & outward.first_ride

    def _sides(self, places: list[Place]) -> list[tuple[_Side, _Side]]:
        search, limit = self._search, self._limit
        ways = [True, False] if search.layout.directed else [False]
        starts = [(place.mode, place.vertex, reverse) for place in places for reverse in ways]
        self._effort.charge_sweeps(len(starts))

        def both_ways(found: list[Answer]) -> list[tuple[Answer, Answer]]:
            return list(zip(found[:: len(ways)], found[len(ways) - 1 :: len(ways)], strict=True))

        if limit is None or (limit >= FEW_ROUNDS and not self._by_rounds):
            free = both_ways(search.up_to(None).aboard(starts, partial(_without_limit, limit)))
            if limit is None or all(a + b <= limit for (_, a), (_, b) in free):
                return [(inward, outward) for (inward, _), (outward, _) in free]
            self._by_rounds = True
        wanted = None
        if None not in (asked := [place.changes for place in places]):
            near = range(limit + 1) if limit < FEW_ROUNDS else [limit // 2, *filter(None, asked)]
            wanted = {*near, *(limit - changes for changes in near)}
        return both_ways(search.aboard(starts, partial(_by_rounds, wanted)))

    def _add_splits(self, inward: _Side, outward: _Side) -> list[Landmark]:
        """For each column in, the best column out; unless a later column in can have that too."""
        best: dict[int, Landmark] = {}
        for changes, column in sorted(inward.columns.items()):
            if (other := outward.within((self._limit or 0) - changes)) is not None:
                best[id(other)] = Landmark(column, other)
        columns = {id(column): column for mark in best.values() for column in mark}
        self._bytes += sum(column.values.nbytes for column in columns.values())
        self.all += best.values()
        return list(best.values())


def _without_limit(limit: int | None, labels: Labels) -> tuple[_Side, int]:
    """With a bound on the changes that it takes, if there is a limit to hold them against."""
    labels.solve()
    side = _Side({0: Column.of_distances(labels.journeys.layout, labels.best)}, None)
    return side, 0 if limit is None else labels.most_changes(enough=limit // 2)


def _by_rounds(wanted: set[int] | None, labels: Labels) -> _Side:
    """The columns that are wanted and the last; or with none named, each that reaches further."""
    layout, rides = labels.journeys.layout, labels.journeys.walk_start
    columns: dict[int, Column] = {}
    first_ride, reached = np.zeros(layout.slots, np.bool_), 0
    for changes in labels.rounds():
        if wanted is None and not changes:
            first_ride[:rides] = labels.aboard[:rides] < layout.infinity
        before, reached = reached, int(np.count_nonzero(labels.best < layout.infinity))
        if reached > before if wanted is None else changes in wanted:
            columns[changes] = Column.of_distances(layout, labels.best)
    if changes not in columns:
        columns[changes] = Column.of_distances(layout, labels.best)
    return _Side(columns, first_ride)


class Remainder:
    """Ceilings: each vertex's finite eccentricity without the arcs of some slots."""

    def __init__(self, search: JourneySearcher, gone: Mask) -> None:
        def without(arcs: Adjacency) -> Adjacency:
            return arcs.only(~(gone[arcs.tails()] | gone[arcs.heads]))

        layout = search.layout.with_arcs(without)
        self.of_vertex: Lengths = np.zeros(layout.n, layout.dtype)
        leaving = np.zeros(layout.n, np.bool_)
        leaving[layout.slot_vertex[np.diff(layout.forward.starts) > 0]] = True
        for batch in search.under(search.journeys.on(layout)).eccentricities(members(leaving)):
            self.of_vertex[batch.sources] = batch.largest

    def learn(self, sweep: Reach) -> None:
        """They are as low as they get."""

    def learn_batch(self, batch: Eccentricities) -> None: ...

    def tighten(self, new_roots: Ids) -> None: ...


def find_regions(search: JourneySearcher, landmarks: JourneyLandmarks, effort: Effort) -> Regions:
    """A journey that passes a *pivot* has its ends in a block, and any other has a ceiling."""
    layout = search.layout
    gone = np.zeros(layout.slots, np.bool_)
    blocks: list[Block] = []
    for hub in _pivots(search, effort) if landmarks.bound_on_all_pairs() == math.inf else ():
        if gone[hub] or landmarks.full:
            continue
        place = Place(layout.modes_of(hub).item(), int(layout.slot_vertex[hub]), None)
        marks, slots = landmarks.add_pivot(place)
        gone |= slots
        for mark in marks:
            sources = mark.inward.vertices()
            same = mark.inward is mark.outward
            blocks.append(Block(sources, sources if same else mark.outward.vertices(), mark.span))
    if (widest := landmarks.bound_on_all_pairs()) < math.inf:
        vertices = np.arange(layout.n, dtype=np.int32)
        return Regions([Block(vertices, vertices, widest)])
    return Regions(blocks, Remainder(search, gone))


def _pivots(search: JourneySearcher, effort: Effort) -> list[int]:
    """A slot of each strong component that is ridden and large. Any choice would be right."""
    components = strong_components(search.layout)
    ridden = components.members[components.starts[:-1]] < search.journeys.walk_start
    return components.hubs(effort.worth_a_block(components.sizes * ridden)).tolist()
