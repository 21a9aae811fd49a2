"""What every measure does around its algorithm: open a searcher, and put labels on the answer."""

from collections.abc import Callable
from dataclasses import replace
from numbers import Real
from typing import cast

from mmgraph.errors import RequestError
from mmgraph.graph import MultimodeGraph, internals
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
    search = Searcher(internals(graph).layout, settings)
    search.meter.has_witness = lambda: bounds.witness is not None
    try:
        with search:
            algorithm(search, bounds)
    except OutOfTime:
        return replace(_result(graph, bounds, method, search), timed_out=not bounds.done)
    except KeyboardInterrupt:
        raise Interrupted(_result(graph, bounds, method, search)) from None
    return _result(graph, bounds, method, search)


def _result(graph: MultimodeGraph, bounds: Bounds, method: str, search: Searcher) -> Result:
    inner, pair, mode, stops = internals(graph), None, None, []
    if bounds.witness:
        sweep, vertex, _ = bounds.witness
        pair = inner.labels[sweep.source], inner.labels[vertex]
        if vertex != sweep.source and (route := sweep.route(vertex)):
            mode, stops = inner.modes[route.mode], inner.named(route.vertices)
        if sweep.reverse:
            pair, stops = (pair[1], pair[0]), stops[::-1]
    return Result(
        problem=bounds.problem,
        value=inner.value(bounds.value),
        lower=inner.value(bounds.lower),
        upper=inner.value(bounds.upper),
        exact=bool(bounds.lower == bounds.upper),
        witness=pair,
        mode=mode,
        route=tuple(stops),
        method=method,
        searches=search.meter.searches,
        ran=tuple(search.meter.ran),
    )
