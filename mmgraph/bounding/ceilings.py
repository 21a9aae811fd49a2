"""Upper bounds on the distances from each slot, which fall as searches come in.

**Invariant.** If slot s reaches v in its mode, and no path between them passes a pivot, their
distance in that mode is at most s's ceiling. Where only some targets matter, v is one of them.
docs/bounding.md proves that each rule keeps this.
"""

import numpy as np

from mmgraph._core.connectivity import condensed
from mmgraph.connectivity.components import Components
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.search.worker import Eccentricities
from mmgraph.storage.arrays import Ids, Lengths, Mask, members


class Ceilings:
    """``pivots`` marks the strong components whose pairs are left to the pair cover."""

    def __init__(self, search: Searcher, components: Components, pivots: Mask) -> None:
        self._layout = layout = search.layout
        self.components, self._pivots = components, pivots
        #: The components that have a root: all but the pivots and single slots, if memory allows.
        self.rooted: Mask = ~pivots & (components.sizes > 1)
        #: What this holds, beyond the graph.
        self.nbytes = (3 * layout.slots + layout.n) * layout.dtype.itemsize
        inner_bytes = layout.nbytes * layout.directed
        rootless = self.rooted & (self.nbytes + inner_bytes > search.memory)
        self.rooted &= ~rootless
        self.nbytes += inner_bytes * bool(self.rooted.any())
        self._inside = search.on(components.inner_arcs(self.rooted))
        self._roots = components.members[components.starts[:-1]]
        #: Each slot's distance to the root of its component, and from it.
        self.to_root: Lengths = np.zeros(layout.slots, layout.dtype)
        if rootless.any():
            self.to_root[rootless[components.of_slot]] = layout.infinity
        self._from_root = self.to_root.copy() if layout.directed else self.to_root
        self.of_slot: Lengths = np.full(layout.slots, layout.infinity, layout.dtype)
        #: The largest ceiling of each vertex's slots, as of the last ``tighten``.
        self.of_vertex: Lengths = np.empty(layout.n, layout.dtype)
        self.tighten(components.hubs(members(self.rooted)))

    def learn(self, sweep: Reach) -> None:
        """A slot's own eccentricity is a ceiling. That of its vertex, over all modes, is not."""
        if not sweep.reverse:
            self._lower(sweep.slots[sweep.offsets], sweep.depths)

    def learn_batch(self, batch: Eccentricities) -> None:
        """A batch does not tell the modes apart, so only a source with one slot counts."""
        starts = self._layout.vertex_starts
        alone = starts[batch.sources + 1] - starts[batch.sources] == 1
        self._lower(self._layout.vertex_slots[starts[batch.sources[alone]]], batch.largest[alone])

    def tighten(self, new_roots: Ids) -> None:
        """Move the roots to these slots, and pass what is known upstream, in one pass."""
        owners, first = np.unique(self.components.of_slot[new_roots], return_index=True)
        moved = self.rooted[owners]
        if len(roots := new_roots[first[moved]]):
            self._roots[owners[moved]] = roots
            found = self._inside.from_slots(roots)
            for reach, distances in zip(found, (self._from_root, self.to_root), strict=False):
                slots, lengths = reach.visited()
                distances[slots] = lengths
        condensed.lower_ceilings(
            *(self._layout, self.components, self._pivots.view(np.uint8), self._roots),
            *(self._from_root, self.to_root, self.of_slot, self.of_vertex),
        )

    def _lower(self, slots: Ids, lengths: Lengths) -> None:
        self.of_slot[slots] = np.minimum(self.of_slot[slots], lengths)
