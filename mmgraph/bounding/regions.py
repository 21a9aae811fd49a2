"""Splits the pairs that matter into blocks for the pair cover, and bounds the rest outright."""

import math
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from mmgraph.bounding.effort import Effort
from mmgraph.bounding.landmarks import Landmark, Landmarks
from mmgraph.search.reach import Reach
from mmgraph.search.searcher import Searcher
from mmgraph.search.worker import Eccentricities
from mmgraph.storage.arrays import Ids, Length, Lengths, Mask

if TYPE_CHECKING:
    from mmgraph.connectivity.components import Components

_LEAST_PART, _MOST_PARTS = 1024, 256
_SAMPLE = 64
_LEAST_HEART, _MOST_HEARTS = 64, 4
# A heart's landmark is paid for by then, and its sources would be swept in every mode.
_HEART_SHARE = 1 / 16
_SORTING_LANDMARKS = 8


class Block:
    """All pairs of a source and a target. Where distances are symmetric, the sets are equal."""

    def __init__(self, sources: Ids, targets: Ids, widest: Length) -> None:
        self.sources, self.targets = sources, targets
        #: A bound on all these pairs.
        self.widest = widest


class Caps(Protocol):
    """Bounds on the pairs that are in no block."""

    @property
    def of_vertex(self) -> Lengths: ...
    def learn(self, sweep: Reach) -> None: ...
    def learn_batch(self, batch: Eccentricities) -> None: ...
    def tighten(self, new_roots: Ids) -> None: ...


class Regions(NamedTuple):
    """Each pair that matters is in a block, or within the largest ceiling of its source."""

    blocks: list[Block]
    ceilings: Caps | None = None
    #: The sources that matter; None for all.
    sources: Mask | None = None

    def between(self, sources: Mask, targets: Mask | None = None) -> "Regions":
        """Only the pairs that start at these sources, and end at these targets if any are given."""
        blocks = [
            Block(
                block.sources[sources[block.sources]],
                block.targets if targets is None else block.targets[targets[block.targets]],
                block.widest,
            )
            for block in self.blocks
        ]
        return Regions(blocks, self.ceilings, sources)

    def in_parts(self, landmarks: Landmarks) -> "Regions":
        """The same pairs, with each block cut into parts of near sources that share its targets."""
        marks = landmarks.all[:_SORTING_LANDMARKS]
        blocks = [
            Block(part, block.targets, block.widest)
            for block in self.blocks
            for part in _halve(block.sources, marks, len(block.sources) // _MOST_PARTS)
        ]
        return self._replace(blocks=blocks)

    def wholes(self) -> list[list[Block]]:
        """The blocks, with the parts of one together."""
        return [list(parts) for _, parts in groupby(self.blocks, lambda block: id(block.targets))]


def find_regions(search: Searcher, landmarks: Landmarks, effort: Effort) -> Regions:
    """The pairs that some mode joins. Only this looks at the components of the modes."""
    if (widest := landmarks.bound_on_all_pairs()) < math.inf:
        vertices = np.arange(search.layout.n, dtype=np.int32)
        return Regions([Block(vertices, vertices, widest)])
    return _around_pivots(search, landmarks, effort)


def _around_pivots(search: Searcher, landmarks: Landmarks, effort: Effort) -> Regions:
    """A large strong component is a *pivot*: whatever reaches it reaches all that it reaches.

    That is a block. Any other joined pair has no path through a pivot, and so a ceiling.
    """
    from mmgraph.bounding.ceilings import Ceilings  # most graphs never need these
    from mmgraph.connectivity.components import strong_components

    layout = search.layout
    components = strong_components(layout, () if layout.directed else landmarks.first_reaches())
    present: dict[int, Landmark] = {}
    for (mode, vertex), mark in sorted(landmarks.by_place.items(), key=lambda item: item[1].span):
        if (slot := layout.find_slots(mode, np.array([vertex]))[0]) >= 0:
            present.setdefault(components.of_slot[slot].item(), mark)
    pivots, blocks = np.zeros(components.count, np.bool_), []
    large = effort.worth_a_block(components.sizes).tolist()
    for pivot in dict.fromkeys(large + _hearts(components) if layout.directed else large):
        if pivot not in present:
            if landmarks.full:
                continue
            (hub,) = components.hubs(np.array([pivot]))
            present[pivot] = landmarks.at(layout.modes_of(hub).item(), int(layout.slot_vertex[hub]))
        mark = present[pivot]
        pairs = mark.inward.reached * mark.outward.reached
        if pivot not in large and pairs < _HEART_SHARE * effort.least_block():
            continue
        pivots[pivot] = True
        sources = mark.inward.vertices()
        targets = mark.outward.vertices() if layout.directed else sources
        blocks.append(Block(sources, targets, mark.span))
    ceilings = Ceilings(search, components, pivots)
    landmarks.room -= ceilings.nbytes
    return Regions(blocks, ceilings)


def _hearts(components: "Components") -> list[int]:
    """The largest component of each of a few modes. Far more pairs may pass it than it holds."""
    sizes = components.sizes
    large = np.flatnonzero(sizes >= _LEAST_HEART)
    large = large[np.argsort(-sizes[large], kind="stable")]
    modes = components.mode_starts.searchsorted(large, "right")
    return large[np.sort(np.unique(modes, return_index=True)[1])][:_MOST_HEARTS].tolist()


def _halve(sources: Ids, landmarks: list[Landmark], size: int) -> list[Ids]:
    """Cut at the median of the distance that varies most. Parts next in the list lie far apart."""
    if len(sources) <= 2 * max(size, _LEAST_PART) or not landmarks:
        return [sources]
    sample = sources[:: len(sources) // _SAMPLE + 1]
    column = max(
        (mark.inward for mark in landmarks),
        key=lambda column: np.ptp(np.minimum(column.values[sample], column.depth)).item(),
    )
    middle = len(sources) // 2
    order = column.values[sources].argsort(kind="stable")
    near, far = (_halve(sources[half], landmarks, size) for half in np.split(order, [middle]))
    # The far half is never the smaller one, so it has at least as many parts.
    return [part for pair in zip(far, near, strict=False) for part in pair] + far[len(near) :]
