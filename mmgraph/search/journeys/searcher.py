"""The one door, for a graph whose journeys may change mode."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from mmgraph.errors import RequestError
from mmgraph.search.batcher import Batcher
from mmgraph.search.journeys.labels import FEW_ROUNDS, Labels, Spread, in_turn
from mmgraph.search.journeys.lanes import JourneyChoice
from mmgraph.search.journeys.trail import FEW_STEPS, Trail, step_bytes
from mmgraph.search.journeys.worker import JourneyWorker, Totals
from mmgraph.search.reach import Reach, Route
from mmgraph.search.searcher import Query, Searcher, Settings
from mmgraph.search.worker import Rows, Workers
from mmgraph.storage.arrays import Ids, Length, Lengths, as_ids
from mmgraph.storage.journeys import Journeys

Answer = TypeVar("Answer")

_ARCS_WORTH_A_THREAD = 40_000


@dataclass(eq=False)
class JourneySweep(Reach):
    """It has distances and journeys, and no part that belongs to one mode."""

    labels: Labels

    @cached_property
    def distances(self) -> Lengths:
        return self.labels.best

    @cached_property
    def depth(self) -> Length:
        return self.labels.depth

    def farthest(self, finite: bool = False) -> tuple[int, Length]:
        vertex = int(self.distances.argmax())
        if finite and self.distance(vertex) == math.inf:
            return self.farthest_of(self.distances < self.layout.infinity)
        return vertex, self.distance(vertex)


class JourneySearcher(Searcher):
    """Its sweeps and batches measure journeys. ``on`` gives a searcher of the paper's paths."""

    journeys: Journeys

    def __init__(self, journeys: Journeys, settings: Settings) -> None:
        if journeys.layout.negative:
            raise RequestError(
                "journeys that change mode or walk need weights from 0 up, and some are negative. "
                "Ignore them with --unweighted; or without --changes and walk modes, use apsp "
                "or distance."
            )
        super().__init__(journeys.layout, settings)
        self.journeys = journeys
        self._by_rounds = False

    def under(self, journeys: Journeys) -> "JourneySearcher":
        """As ``on``, for related journeys."""
        other = self._sibling(JourneySearcher, journeys.layout)
        other.journeys, other._by_rounds = journeys, False
        return other

    def up_to(self, limit: int | None) -> "JourneySearcher":
        """With another limit on changes."""
        return (
            self
            if limit == self.journeys.limit
            else self.under(replace(self.journeys, limit=limit))
        )

    def reversed(self) -> "JourneySearcher":
        return self.under(self.journeys.reversed)

    def simplified(self) -> "JourneySearcher":
        layout = self.layout
        two_way = layout.directed and layout.two_way
        return self.under(self.journeys.on(layout.undirected())) if two_way else self

    @property
    def sweep_bytes(self) -> int:
        """With its trail."""
        journeys, limit = self.journeys, self.journeys.limit
        steps = FEW_STEPS if limit is None or journeys.walks else min(limit + 1, FEW_STEPS)
        return super().sweep_bytes + steps * step_bytes(journeys)

    def run(self, *queries: Query) -> list[Reach]:
        assert all(query.mode is None and query.limit == math.inf for query in queries)

        def solve(query: Query, spread: Spread) -> tuple[Labels, bool]:
            # Lanes may hold most of the memory by the time that a route is traced.
            trail = Trail(self.journeys, self.memory // 4)
            labels = self._labels(as_ids(query.origin), query.reverse, None, trail, spread)
            return labels, labels.solve(self._by_rounds)

        found = self._together([partial(solve, query) for query in queries])
        self._by_rounds |= not all(quick for _, quick in found)
        return [self._sweep_of(q, labels) for q, (labels, _) in zip(queries, found, strict=True)]

    def journey(self, source: int, target: int) -> list[Route] | None:
        """A shortest one of the fewest rides; None if there is none."""
        labels = self._with_long_trail(source)
        labels.solve()
        return labels.stretches(target) if labels.best[target] < self.layout.infinity else None

    def stretches(self, sweep: JourneySweep, vertex: int) -> list[Route]:
        sweep.labels.move_to(self.pool.cancel)
        return self.side_by_side([partial(sweep.labels.stretches, vertex)])[0]

    def tradeoffs(self, source: int, target: int) -> Iterator[list[Route]]:
        """The journey of each number of changes that is shorter than all those of fewer."""
        labels = self._with_long_trail(source)
        shortest = self.layout.infinity
        for _ in labels.rounds():
            if labels.best[target] < shortest:
                shortest = labels.best[target]
                yield labels.stretches(target)
            self.meter.poll()

    def aboard(
        self, starts: Sequence[tuple[int, int, bool]], work: Callable[[Labels], Answer]
    ) -> list[Answer]:
        """What ``work`` makes of a search from each ``(mode, vertex, reverse)``, side by side."""

        def answer(mode: int, vertex: int, reverse: bool, spread: Spread) -> tuple[Answer, int]:
            labels = self._labels(as_ids([vertex]), reverse, mode, None, spread)
            return work(labels), int(np.count_nonzero(labels.boarded()))

        found = self._together([partial(answer, *start) for start in starts])
        self.meter.searches += sum(searches for _, searches in found)
        return [answer for answer, _ in found]

    @cached_property
    def many(self) -> Batcher:
        return self._batcher(self._choice(by_rounds=self.journeys.limit is not None))

    def rows(
        self, sources: Ids, potentials: Lengths | None = None, with_modes: bool = False
    ) -> Iterator[Rows]:
        """The rows have the number of changes in place of a mode."""
        return (self._in_rounds if with_modes else self.many).rows(sources, None, with_modes)

    def totals(self, sources: Ids, each_round: bool) -> Iterator[Totals]:
        """Of distinct sources, in any order. ``each_round`` has a row for each round, not one."""
        many = self._in_rounds if each_round else self.many
        return many.ask(sources, "totals", each_round=each_round)

    @cached_property
    def _in_rounds(self) -> Batcher:
        return self.many if self.journeys.limit is not None else self._batcher(self._choice(True))

    def _choice(self, by_rounds: bool) -> JourneyChoice:
        return JourneyChoice(self.journeys, by_rounds, self.pool, self.memory, self._workers)

    @cached_property
    def _workers(self) -> Workers:
        return Workers(partial(JourneyWorker, self.journeys), self.pool, self.memory)

    def _labels(
        self, origin: Ids, reverse: bool, mode: int | None, trail: Trail | None, spread: Spread
    ) -> Labels:
        journeys = self.journeys.reversed if reverse else self.journeys
        return Labels(journeys, origin, self.pool.cancel, mode, trail, spread)

    def _with_long_trail(self, source: int) -> Labels:
        trail = Trail(self.journeys, self.memory, long=True)
        return self._labels(as_ids([source]), False, None, trail, self._spread)

    def _together(self, works: list[Callable[[Spread], Answer]]) -> list[Answer]:
        """Several searches get a thread each, and a lone one spreads its modes over them."""
        if len(works) == 1 and self.layout.arcs >= _ARCS_WORTH_A_THREAD:
            return [works[0](self._spread)]
        return self.side_by_side([partial(work, in_turn) for work in works])

    def _spread(self, tasks: list[Callable[[], None]]) -> None:
        self.side_by_side(tasks)

    def _sweep_of(self, query: Query, labels: Labels) -> JourneySweep:
        boarded, limit = labels.boarded(), self.journeys.limit
        self.meter.searches += int(np.count_nonzero(boarded))
        counts = boarded * (2 if limit is None else min(limit + 1, FEW_ROUNDS))
        none = as_ids([])
        return JourneySweep(
            *(self.layout, as_ids(query.origin), query.reverse, none, counts[:0], counts),
            *(none, none, labels),
        )
