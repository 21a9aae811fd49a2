"""Opens the searcher that suits a graph. This is where journeys and the paper's paths part."""

from typing import TYPE_CHECKING

from mmgraph.graph import MultimodeGraph, internals
from mmgraph.search.searcher import Searcher, Settings

if TYPE_CHECKING:
    from mmgraph.search.journeys.searcher import JourneySearcher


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
