"""The one door to the traversal kernels. Every search passes the meter.

A *search* is one BFS or Dijkstra in one mode. A *sweep* is one search from a vertex in each mode
that has the vertex.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeVar

import numpy as np

from mmgraph._core.search import traversal
from mmgraph.errors import RequestError, import_extra
from mmgraph.machine.limits import memory_budget
from mmgraph.machine.threads import Pool, thread_count
from mmgraph.results import Progress
from mmgraph.search import footprint
from mmgraph.search.batcher import Batcher
from mmgraph.search.costs import Sample
from mmgraph.search.lanes.choice import LaneChoice
from mmgraph.search.meter import Meter
from mmgraph.search.reach import Reach
from mmgraph.search.worker import Eccentricities, Rows, Worker, Workers
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask, as_ids, distinct, ranges
from mmgraph.storage.layout import Layout

if TYPE_CHECKING:
    from mmgraph.search.cluster import Cluster
    from mmgraph.storage.journeys import Journeys

Answer = TypeVar("Answer")
Kind = TypeVar("Kind", bound="Searcher")

# Below this many arcs, handing a search to a thread costs more than it saves.
_ARCS_WORTH_A_THREAD = 40_000
# Above this many, even a lone search gets a thread, so that Ctrl-C is answered.
_ARCS_PER_BATCH = 4_000_000


class Settings(NamedTuple):
    """How to run, as the public functions take it."""

    threads: int | None = None
    seed: int = 0
    max_memory: int | str | None = None
    time_limit: float | None = None
    progress: Callable[[Progress], None] | None = None
    scheduler: Any = None


class Query(NamedTuple):
    """A search from one vertex or from a set, whose members all start at distance 0."""

    origin: int | Ids
    #: None searches every mode that has some of the origin.
    mode: int | None = None
    #: Follow arcs backwards, for the distances *to* the origin.
    reverse: bool = False
    #: Vertices farther than this stay unreached.
    limit: Length = math.inf


class _Plan(NamedTuple):
    """An empty answer, the tasks that fill it, and the arcs that they may read."""

    reach: Reach
    tasks: list[Callable[[], None]]
    arcs: int


class Searcher:
    """Searches one layout. Use it as a context manager, from one thread.

    Only a ``signed`` one accepts negative weights, and it must reweight before it searches.
    """

    #: Set in the subclass whose paths may change mode, where nothing follows from one mode alone.
    journeys: "Journeys | None" = None

    def __init__(self, layout: Layout, settings: Settings, signed: bool = False) -> None:
        _check(layout, settings, signed)
        self.layout = layout
        self.settings = settings
        self.meter = Meter(settings.time_limit, settings.progress)
        self._footprint = footprint.Footprint(
            memory_budget(settings.max_memory),
            footprint.held(layout),
            footprint.scratch(layout),
            thread_count(settings.threads),
        )
        #: Bytes that an algorithm may allocate, beyond the graph and the threads' single searches.
        self.memory = self._footprint.left
        self.pool = Pool(self._footprint.threads, self.meter.poll)
        self._cluster: Cluster | None = None

    def __enter__(self) -> Self:
        if self.settings.scheduler is not None:
            import_extra("distributed", "dask")
            from mmgraph.search.cluster import Cluster

            settings = self.settings
            self._cluster = Cluster(settings.scheduler, self.meter.poll, settings.time_limit)
        return self

    def __exit__(self, *exception: object) -> None:
        self.pool.__exit__(*exception)
        if self._cluster:
            self._cluster.close()

    def reserve(self, size: int, what: str) -> None:
        """Take what cannot be done without from ``memory``, or refuse. Call it before any batch."""
        self._footprint = self._footprint.plus(size, what)
        self.memory = min(self.memory, self._footprint.left)
        self.pool.threads = min(self.pool.threads, self._footprint.threads)

    def take_half(self) -> int:
        """Bytes for a store that grows while batches run, which get the other half."""
        self.memory //= 2
        return self.memory

    @property
    def sweep_bytes(self) -> int:
        """What the answer of one sweep holds."""
        return footprint.sweep(self.layout)

    def on(self, layout: Layout) -> "Searcher":
        """A searcher of a related layout, which shares this one's threads, count and deadline."""
        return self._sibling(Searcher, layout)

    def _sibling(self, kind: type[Kind], layout: Layout) -> Kind:
        other = object.__new__(kind)
        shared = ("settings", "meter", "_footprint", "memory", "pool", "_cluster", "rng")
        vars(other).update({name: vars(self)[name] for name in shared if name in vars(self)})
        other.layout = layout
        return other

    def reversed(self) -> "Searcher":
        """A searcher whose distances from a vertex are this one's distances to it."""
        return self.on(self.layout.reversed()) if self.layout.directed else self

    def simplified(self) -> "Searcher":
        """A searcher with the same distances, which is undirected if all arcs go both ways."""
        layout = self.layout
        return self.on(layout.undirected()) if layout.directed and layout.two_way else self

    @cached_property
    def rng(self) -> "np.random.Generator":
        return np.random.default_rng(self.settings.seed)

    def sweep(self, vertex: int, reverse: bool = False, limit: Length = math.inf) -> Reach:
        return self.run(Query(vertex, None, reverse, limit))[0]

    def search(
        self, mode: int, origin: int | Ids, reverse: bool = False, limit: Length = math.inf
    ) -> Reach:
        return self.run(Query(origin, mode, reverse, limit))[0]

    def run(self, *queries: Query) -> list[Reach]:
        """Answer a few queries at once, with their modes spread over the threads."""
        return self._carry_out([self._plan(query) for query in queries])

    def from_slots(self, slots: Ids) -> list[Reach]:
        """Search each mode from its own set, and if it is directed, also to that set.

        The slots are distinct, and grouped by mode.
        """
        origin = self.layout.slot_vertex[slots]
        ways = [False, True] if self.layout.directed else [False]
        return self._carry_out([self._plan(Query(origin, None, way), slots) for way in ways])

    def stream(self, queries: Iterable[Query]) -> Iterator[Reach]:
        """Answer any number of queries in order, holding only a few answers at a time."""

        def answer(query: Query) -> Reach:
            reach, tasks, _ = self._plan(query)
            for task in tasks:
                task()
            return reach

        for reach in self.pool.map(answer, queries, small=self.layout.arcs < _ARCS_WORTH_A_THREAD):
            self.meter.searches += len(reach.modes)
            yield reach

    @cached_property
    def many(self) -> Batcher:
        """The door for work over many sources."""
        return self._batcher(LaneChoice(self.layout, self.pool, self.memory, self._workers))

    def eccentricities(self, sources: Ids, targets: Mask | None = None) -> Iterator[Eccentricities]:
        return self.many.eccentricities(sources, targets)

    def rows(
        self, sources: Ids, potentials: Lengths | None = None, with_modes: bool = False
    ) -> Iterator[Rows]:
        return self.many.rows(sources, potentials, with_modes)

    def batch_cost(self, sources: int, sample: Sample) -> float:
        """Rough nanoseconds to sweep so many sources in batches, with any preparation."""
        return self.many.choice.estimate(sources, sample)

    def side_by_side(self, works: Iterable[Callable[[], Answer]]) -> list[Answer]:
        """Run other kernels that each read about the whole graph."""
        small = self.layout.arcs < _ARCS_WORTH_A_THREAD
        return list(self.pool.map(lambda work: work(), works, small=small))

    def _batcher(self, choice: LaneChoice) -> Batcher:
        return Batcher(choice, self._workers, self.pool, self._cluster, self.meter)

    @cached_property
    def _workers(self) -> Workers:
        return Workers(partial(Worker, self.layout), self.pool, self.memory)

    def _worker(self) -> Worker:
        return self._workers.own()

    def _carry_out(self, plans: list[_Plan]) -> list[Reach]:
        tasks = [task for _, tasks, _ in plans for task in tasks]
        # A lone task needs a thread only to keep this one free for Ctrl-C.
        worth_it = _ARCS_WORTH_A_THREAD if len(tasks) > 1 else _ARCS_PER_BATCH
        small = sum(arcs for _, _, arcs in plans) < worth_it
        self.pool.run(lambda task: task(), tasks, small=small)
        self.meter.searches += sum(len(reach.modes) for reach, _, _ in plans)
        return [reach for reach, _, _ in plans]

    def _plan(self, query: Query, sources: Ids | None = None) -> _Plan:
        layout = self.layout
        origin = as_ids(query.origin)
        if sources is None:
            sources = _source_slots(layout, origin, query.mode)
        modes, source_starts, offsets, room, arcs = traversal.plan(
            layout.mode_starts, layout.forward.starts, sources
        )
        reach = Reach(
            *(layout, origin, query.reverse, modes, offsets, np.zeros(len(modes), np.int64)),
            *(np.empty(room, np.int32), np.empty(room, layout.dtype)),
        )
        limit = np.array([min(query.limit, layout.infinity)], layout.dtype)

        def task(first: int, last: int) -> Callable[[], None]:
            return lambda: traversal.search(
                self._worker().traversal(query.reverse),
                sources,
                source_starts[first : last + 1],
                limit,
                reach.offsets[first:last],
                reach.slots,
                reach.lengths,
                reach.counts[first:last],
            )

        step = len(modes) // (4 * self.pool.threads) + 1
        tasks = [task(first, first + step) for first in range(0, len(modes), step)]
        return _Plan(reach, tasks, arcs)


def _source_slots(layout: Layout, origin: Ids, mode: int | None) -> Ids:
    """The origin's distinct slots, in order."""
    if len(origin) == 1:
        slots = layout.slots_of(origin.item())
        if mode is None:
            return slots
        first, last = slots.searchsorted(layout.mode_starts[mode : mode + 2]).tolist()
        return slots[first:last]
    if mode is None:
        starts = layout.vertex_starts
        slots = layout.vertex_slots[ranges(starts[origin], starts[origin + 1])]
    else:
        slots = layout.find_slots(mode, origin)
        slots = slots[slots >= 0]
    return slots if (slots[:-1] < slots[1:]).all() else distinct(slots)


def _check(layout: Layout, settings: Settings, signed: bool) -> None:
    if layout.negative and not signed:
        raise RequestError(
            "the graph has negative weights, which only apsp and distance accept. "
            "If they are not lengths, ignore them with --unweighted."
        )
    if not isinstance(settings.seed, int | np.integer) or settings.seed < 0:
        raise RequestError(f"--seed must be a whole number from 0 up, not {settings.seed!r}.")
    if settings.progress is not None and not callable(settings.progress):
        raise RequestError("progress must be a function that takes a Progress, or None.")
    limit = settings.time_limit
    if limit is not None and not (isinstance(limit, int | float | np.number) and limit >= 0):
        raise RequestError(f"--time-limit must be a number of seconds from 0 up, not {limit!r}.")
