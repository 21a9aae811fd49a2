"""What the measures that accept negative weights do first."""

from mmgraph.allpairs import potentials
from mmgraph.errors import NegativeCycleError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Lengths

_SHOWN = 12


def without_negatives(graph: MultimodeGraph, search: Searcher) -> tuple[Searcher, Lengths | None]:
    """A searcher of the reweighted graph with its potentials, unless a cycle is negative."""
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
