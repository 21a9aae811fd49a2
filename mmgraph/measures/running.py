"""What every measure does around its algorithm: open a searcher, and put labels on the answer."""

import math
from collections.abc import Callable
from dataclasses import replace
from numbers import Real
from typing import cast

from mmgraph.errors import RequestError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures import legs
from mmgraph.measures.opening import searcher
from mmgraph.results import Interrupted, Progress, Result
from mmgraph.search.bounds import Bounds
from mmgraph.search.meter import OutOfTime
from mmgraph.search.searcher import Searcher, Settings

# Beyond this every factor behaves alike, and infinity has no integer ratio.
_LARGEST_FACTOR = 2.0**64


def checked_factor(approx: float | None) -> float:
    if approx is None:
        return 1.0
    if not isinstance(cast(object, approx), Real) or not approx >= 1:
        raise RequestError(
            f"--approx must be a number from 1 up, not {approx!r}. "
            "It bounds upper / lower: use 1.1 for 10%, or leave it out for the exact answer."
        )
    return float(min(approx, _LARGEST_FACTOR))


def narrow(
    graph: MultimodeGraph,
    bounds: Bounds,
    method: str,
    algorithm: Callable[[Searcher, Bounds], None],
    settings: Settings,
) -> Result:
    """Run an algorithm until it ends, time runs out, or the user interrupts it."""
    if callable(report := settings.progress):

        def with_bounds(progress: Progress) -> None:
            lower, upper = map(internals(graph).value, (bounds.lower, bounds.upper))
            report(replace(progress, lower=lower, upper=upper))

        settings = settings._replace(progress=with_bounds)
    search = searcher(graph, settings)
    search.meter.has_witness = lambda: bounds.witness is not None
    try:
        with search:
            algorithm(search, bounds)
    except OutOfTime:
        return replace(_result(graph, bounds, method, search), timed_out=not bounds.done)
    except KeyboardInterrupt:
        raise Interrupted(_result(graph, bounds, method, search, hurried=True)) from None
    return _result(graph, bounds, method, search)


def _result(
    graph: MultimodeGraph, bounds: Bounds, method: str, search: Searcher, hurried: bool = False
) -> Result:
    """A ``hurried`` one leaves out the legs of a journey, which can take another search."""
    inner, pair, trip = internals(graph), None, legs.Trip()
    if witness := bounds.witness:
        ends = (witness.sweep.source, witness.vertex)[:: -1 if witness.sweep.reverse else 1]
        pair = inner.labels[ends[0]], inner.labels[ends[1]]
        if ends[0] == ends[1]:
            trip = legs.Trip(changes=0)
        elif witness.length < math.inf and not (hurried and inner.journeys):
            trip = legs.of_witness(inner, witness)
    return Result(
        problem=bounds.problem,
        value=inner.value(bounds.value),
        lower=inner.value(bounds.lower),
        upper=inner.value(bounds.upper),
        exact=bool(bounds.lower == bounds.upper),
        witness=pair,
        mode=trip.mode,
        route=trip.route,
        legs=trip.legs,
        changes=trip.changes,
        method=method,
        searches=search.meter.searches,
        ran=tuple(search.meter.ran),
    )
