"""How many vertices each vertex reaches, mostly without searching."""

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.connectivity import condensed
from mmgraph.connectivity.components import Components, strong_components
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import SCATTER, Ids, Mask, Offsets, group_by, group_starts, members

_PIVOTS = 64
_STEPS_AT_ONCE = 1_000_000
# Past this many steps for each source, relative to the graph's size, bit-parallel BFS is faster.
_STEPS_PER_SLOT = 1 / 16


def greatest_reach(search: Searcher) -> tuple[Mask, int]:
    """The vertices that reach the most vertices, and how many that is."""
    layout = search.layout
    components = strong_components(layout)
    # A vertex in one mode alone reaches less than a vertex that reaches it from outside.
    entered = np.zeros(components.count, np.bool_)
    entered[components.condensation[1]] = True
    outdone = np.zeros(layout.n, np.bool_)
    outdone[layout.slot_vertex[entered[components.of_slot]]] = True
    outdone &= np.diff(layout.vertex_starts) == 1
    sizes = reach_sizes(search, components, members(~outdone))
    return sizes == sizes.max(), int(sizes.max())


def reach_sizes(search: Searcher, components: Components, sources: Ids) -> Offsets:
    """For each source, how many vertices it reaches, itself included; 0 for other vertices."""
    layout = search.layout
    tails, heads = components.condensation
    starts = group_starts(tails, components.count)
    tails, heads = group_by(tails, starts, tails), group_by(tails, starts, heads)
    above = np.zeros(components.count, np.uint64)
    pivots = np.argsort(-components.sizes, kind="stable")[:_PIVOTS]
    above[pivots] = np.uint64(1) << np.arange(len(pivots), dtype=np.uint64)
    below = above.copy()
    condensed.spread_bits(tails, heads, above)
    condensed.spread_bits(heads[::-1].copy(), tails[::-1].copy(), below)
    vertex_below = _by_vertex(components, below)
    counter = condensed.ReachCounter(
        layout, components, (starts, heads), above, _by_vertex(components, above)
    )
    # Bring together the sources with the same pivots, and then those with the same components.
    signatures = _by_vertex(components, np.arange(components.count, dtype=np.uint64) * SCATTER)
    order = (vertex_below * SCATTER) >> 32 << 32 | (signatures * SCATTER) >> 32
    sources = sources[np.argsort(order[sources], kind="stable")]
    sizes = np.zeros(layout.n, np.int64)
    done = 0
    while done < len(sources):
        if counter.work > _STEPS_AT_ONCE + layout.slots * (done + _PIVOTS) * _STEPS_PER_SLOT:
            for batch in search.on(layout.unweighted()).eccentricities(np.sort(sources[done:])):
                sizes[batch.sources] = batch.reach
            break
        done += counter.count(sources[done:], vertex_below, sizes, _STEPS_AT_ONCE)
        search.meter.poll()
    return sizes


def _by_vertex(components: Components, bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Combine the bits of each vertex's components."""
    combined = np.zeros(components.layout.n, np.uint64)
    np.bitwise_or.at(combined, components.layout.slot_vertex, bits[components.of_slot])
    return combined
