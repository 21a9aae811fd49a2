"""Opens the searcher that suits a graph. This is where journeys and the paper's paths part."""

from typing import TYPE_CHECKING

from mmgraph.errors import NegativeCycleError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.search.searcher import Searcher, Settings
from mmgraph.storage.arrays import Lengths

if TYPE_CHECKING:
    from mmgraph.search.journeys.searcher import JourneySearcher

_SHOWN = 12


def searcher(graph: MultimodeGraph, settings: Settings) -> Searcher:
    """For distances alone. Where changes are free, they are those of one mode with all edges."""
    inner = internals(graph)
    if inner.journeys is None:
        return Searcher(inner.layout, settings)
    if inner.journeys.free and not inner.layout.negative:
        return Searcher(inner.journeys.union, settings)
    return journey_searcher(graph, settings)


def route_searcher(graph: MultimodeGraph, settings: Settings) -> Searcher:
    """It can also tell modes or changes. Without journeys, it accepts negative weights."""
    if internals(graph).journeys is None:
        return Searcher(internals(graph).layout, settings, signed=True)
    return journey_searcher(graph, settings)


def journey_searcher(graph: MultimodeGraph, settings: Settings) -> "JourneySearcher":
    from mmgraph.search.journeys.searcher import JourneySearcher

    journeys = internals(graph).journeys
    assert journeys is not None
    return JourneySearcher(journeys, settings)


def without_negatives(graph: MultimodeGraph, search: Searcher) -> tuple[Searcher, Lengths | None]:
    """A searcher of the reweighted graph with its potentials, unless a cycle is negative."""
    from mmgraph.allpairs import potentials

    try:
        return potentials.reweighted(search)
    except potentials.NegativeCycle as found:
        layout = search.layout
        mode = graph.modes[layout.modes_of(found.slots[0]).item()]
        cycle = tuple(internals(graph).named(layout.slot_vertex[found.slots]))
    stops = [str(label) for label in cycle]
    if len(stops) > _SHOWN:
        stops[_SHOWN:] = [f"({len(stops) - _SHOWN:,} more)"]
    remedy = "Correct its weights, or leave the mode out with --modes"
    if not graph.directed:
        remedy = "A negative edge can be walked back and forth; if it is one-way, use --directed"
    raise NegativeCycleError(
        f"the mode {mode} has a negative cycle, {' > '.join(stops)} > {cycle[0]}, so some "
        f"distances do not exist. {remedy}.",
        mode,
        cycle,
    )
