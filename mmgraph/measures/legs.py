"""Puts labels and units on a route, and cuts it into legs."""

from collections.abc import Hashable
from itertools import groupby, pairwise
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph.machine.limits import memory_budget
from mmgraph.machine.threads import Pool
from mmgraph.results import Leg
from mmgraph.search.bounds import Witness
from mmgraph.search.reach import Route
from mmgraph.storage.arrays import Ids, Length
from mmgraph.storage.internals import Internals
from mmgraph.storage.layout import Layout

if TYPE_CHECKING:
    from mmgraph.storage.journeys import Journeys

_ARCS_WORTH_A_THREAD = 400_000


class Trip(NamedTuple):
    """The fields that a ``Result`` and a ``Distance`` share, and the length up to each stop."""

    mode: Hashable | None = None
    route: tuple[Hashable, ...] = ()
    legs: tuple[Leg, ...] = ()
    changes: int | None = None
    lengths: tuple[int | float, ...] = ()


class _Run(NamedTuple):
    """Edges of one mode, one after another."""

    mode: int
    edges: int
    length: Length


def of_witness(inner: Internals, witness: Witness) -> Trip:
    """The witness is a joined pair of two vertices. Its searcher may have been closed."""
    sweep, vertex, _ = witness
    if inner.journeys is None:
        route = sweep.route(vertex)
        assert route is not None
        return of_route(inner, route.backwards() if sweep.reverse else route)
    stretches = _stretches(inner.journeys, witness)
    return of_journey(
        inner, [own.backwards() for own in stretches[::-1]] if sweep.reverse else stretches
    )


def _stretches(journeys: "Journeys", witness: Witness) -> list[Route]:
    """Where changes are free, the sweep ran on the union of the modes, and knows of no legs."""
    from mmgraph.search.journeys.labels import Labels
    from mmgraph.search.journeys.trail import Trail

    sweep, vertex, _ = witness

    def find(cancel: NDArray[np.uint8]) -> list[Route]:
        if (labels := getattr(sweep, "labels", None)) is None:
            way = journeys.reversed if sweep.reverse else journeys
            labels = Labels(way, sweep.origin, cancel, trail=Trail(way, memory_budget(None)))
            labels.solve()
        labels.move_to(cancel)
        return labels.stretches(vertex)

    with Pool(1) as pool:
        return next(
            pool.map(find, [pool.cancel], small=journeys.layout.arcs < _ARCS_WORTH_A_THREAD)
        )


def of_route(inner: Internals, route: Route) -> Trip:
    """A path in one mode, of at least one edge."""
    mode, stops = inner.modes[route.mode], tuple(inner.named(route.vertices))
    lengths = tuple(map(inner.value, route.lengths.tolist()))
    return Trip(mode, stops, (Leg(mode=mode, route=stops, length=lengths[-1]),), 0, lengths)


def of_journey(inner: Internals, stretches: list[Route]) -> Trip:
    """A journey of at least one edge. A walk has a leg for each walk mode that it uses in turn."""
    assert inner.journeys is not None
    ridden, legs, rides = inner.journeys.ridden, [], 0
    walked = sorted(map(inner.modes.index, inner.walk))
    stops: list[Hashable] = inner.named(stretches[0].vertices[:1])
    reached: list[Length] = [0]
    for mode, vertices, lengths in stretches:
        walk = mode >= len(ridden)
        start = reached[-1] + (inner.journeys.cost if rides and not walk else 0)
        reached += [start + length for length in lengths[1:].tolist()]
        stops += inner.named(vertices[1:])
        rides += not walk
        modes = walked if walk else [int(ridden[mode])]
        whole = _Run(modes[0], len(vertices) - 1, lengths[-1].item())
        runs = [whole] if len(modes) == 1 else _runs(inner.layout, modes, vertices)
        legs += _legs(inner, vertices, runs, walk)
    only = legs[0].mode if len(legs) == 1 else None
    return Trip(
        only, tuple(stops), tuple(legs), max(rides - 1, 0), tuple(map(inner.value, reached))
    )


def _legs(inner: Internals, vertices: Ids, runs: list[_Run], walk: bool) -> list[Leg]:
    ends = np.cumsum([0, *(run.edges for run in runs)]).tolist()
    return [
        Leg(
            mode=inner.modes[run.mode],
            route=tuple(inner.named(vertices[first : last + 1])),
            length=inner.value(run.length),
            walk=walk,
        )
        for run, (first, last) in zip(runs, pairwise(ends), strict=True)
    ]


def _runs(layout: Layout, modes: list[int], vertices: Ids) -> list[_Run]:
    """Each step of a walk is in the first of the modes that has it at the least weight."""
    starts, heads, weights = layout.forward
    assert weights is not None
    slots = np.array([layout.find_slots(mode, vertices) for mode in modes]).T.tolist()
    steps = [
        min(
            (weights.item(arc), mode)
            for mode, tail, head in zip(modes, tails, ends, strict=True)
            if tail >= 0
            for arc in starts[tail] + np.flatnonzero(heads[starts[tail] : starts[tail + 1]] == head)
        )
        for tails, ends in pairwise(slots)
    ]
    runs = []
    for mode, run in groupby(steps, itemgetter(1)):
        # In doubles, the difference of two running totals would lose a short leg after a long one.
        lengths = [weight for weight, _ in run]
        runs.append(_Run(mode, len(lengths), sum(lengths)))
    return runs
