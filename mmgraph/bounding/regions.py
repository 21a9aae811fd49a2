"""Splits the pairs that matter into blocks for the pair cover, and bounds the rest outright."""

from typing import NamedTuple

import numpy as np

from mmgraph._core.connectivity import condensed
from mmgraph.bounding.landmarks import Landmarks
from mmgraph.connectivity.components import Components, strong_components
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask, as_ids
from mmgraph.storage.layout import Layout

_MIN_BLOCK = 8


class Block:
    """All pairs of a source and a target. Where distances are symmetric, the sets are equal."""

    def __init__(self, sources: Ids, targets: Ids) -> None:
        self.sources, self.targets = sources, targets


class Regions(NamedTuple):
    """Each pair (u, v) that matters is in a block, or within ``ceiling[u]``."""

    blocks: list[Block]
    ceiling: Lengths | None
    #: A bound on all those pairs.
    widest: Length

    def between(self, sources: Mask, targets: Mask | None = None) -> "Regions":
        """Only the pairs that start at these sources, and end at these targets if any are given."""
        blocks = [
            Block(
                block.sources[sources[block.sources]],
                block.targets if targets is None else block.targets[targets[block.targets]],
            )
            for block in self.blocks
        ]
        ceiling = None if self.ceiling is None else np.where(sources, self.ceiling, 0)
        return Regions(blocks, ceiling, self.widest)


def all_pairs(layout: Layout, landmarks: Landmarks) -> Regions:
    vertices = np.arange(layout.n, dtype=np.int32)
    return Regions([Block(vertices, vertices)], None, landmarks.bound_on_all_pairs())


class JoinedPairs:
    """The pairs that some mode joins, found through the strong components of the modes.

    A large component is a *pivot*: whatever reaches it reaches all that it reaches, which is a
    block. Any other joined pair has a shortest path that avoids the pivots, and so a ceiling.
    """

    def __init__(self, search: Searcher) -> None:
        self._layout = layout = search.layout
        self._components = components = strong_components(layout)
        self._roots = _hubs(layout, components)
        self._depths = None if layout.directed else _depths(search, self._roots)
        self._across, self._slot_ceiling = self._bound(np.zeros(components.count, np.bool_))

    def most_remote(self) -> int | None:
        """The vertex with the highest ceiling, which is a good start for a sweep."""
        if not self._layout.slots:
            return None
        return int(self._layout.slot_vertex[self._slot_ceiling.argmax()])

    def regions(self, landmarks: Landmarks, harmless: Length, most_blocks: int) -> Regions:
        """``harmless`` is a distance that needs no proof."""
        layout, sizes = self._layout, self._components.sizes
        # In a directed graph a path goes on through other components, so less is harmless.
        deep = self._across > (harmless / 2 if layout.directed else harmless)
        pivots = np.flatnonzero(deep & (sizes >= _MIN_BLOCK))
        pivots = pivots[np.argsort(-sizes[pivots], kind="stable")][:most_blocks]
        removed = np.zeros(len(sizes), np.bool_)
        blocks = []
        widest: Length = 0
        for pivot in pivots:
            if landmarks.full:
                break
            root = self._roots[pivot]
            mark = landmarks.at(layout.modes_of(root).item(), int(layout.slot_vertex[root]))
            blocks.append(Block(mark.inward.vertices(), mark.outward.vertices()))
            widest = max(widest, mark.span)
            removed[pivot] = True
        ceiling = np.zeros(layout.n, layout.dtype)
        np.maximum.at(ceiling, layout.slot_vertex, self._bound(removed)[1])
        return Regions(blocks, ceiling, max(widest, layout.length(ceiling.max())))

    def _bound(self, removed: Mask) -> tuple[Lengths, Lengths]:
        """Bounds inside each component, and from each slot on paths that avoid the removed."""
        layout, components = self._layout, self._components
        across, onward = np.zeros((2, components.count), layout.dtype)
        if self._depths is None:
            weights = across[:0] if layout.forward.weights is None else layout.forward.weights
            condensed.longest_paths(
                layout, components, removed.view(np.uint8), weights, across, onward
            )
            return across, onward[components.of_slot]
        np.maximum.at(across, components.of_slot, self._depths)
        through_root = self._depths + across[components.of_slot]
        through_root[removed[components.of_slot]] = 0
        return 2 * across, np.minimum(through_root, layout.infinity)


def _hubs(layout: Layout, components: Components) -> Ids:
    """The slot with most arcs in each component."""
    ranks = np.diff(layout.forward.starts) << 31 | np.arange(layout.slots)
    best = np.zeros(components.count, np.int64)
    np.maximum.at(best, components.of_slot, ranks)
    return as_ids(best & (2**31 - 1))


def _depths(search: Searcher, roots: Ids) -> Lengths:
    """Each slot's distance from its component's root. One search serves all roots of a mode."""
    slots, lengths = search.from_slots(roots).visited()
    depths = np.empty_like(lengths)
    depths[slots] = lengths
    return depths
