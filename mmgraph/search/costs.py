"""What a search costs in each kernel, in rough nanoseconds of one thread.

Costs are counted and never timed, so a graph gets the same kernel, and with it the same rounding,
on any machine and with any number of threads.
"""

import math
from typing import NamedTuple

import numpy as np

from mmgraph._core.batches.wave import BATCH
from mmgraph.storage.arrays import Length
from mmgraph.storage.layout import Layout

# A slot and an arc: in a BFS, in Dijkstra, and in one level of a bit-parallel batch.
_BFS, _DIJKSTRA, _WAVE_LEVEL = (10, 1), (45, 4), (10, 2.5)
# A BFS that goes bottom up reads only a few arcs of each slot.
_MOST_BFS_ARCS = 16
# Preparing lanes: at all, for each arc, and for an arc whose slot is tried for removal.
_PREPARE, _PREPARE_ARC, _CONTRACT_ARC = 3_000_000, 130, 600
# A search in lanes: a call, a unit of its own count of work, and reducing a row.
_LANE_CALL, LANE_WORK, _LANE_ROW = 100_000, 3, 30
#: No hierarchy makes a source cheaper than this, for each slot that it reaches.
LEAST_LANE_SLOT = 0.6
# What lanes usually gain on Dijkstra; it stands in until they have been prepared.
_USUAL_GAIN = 25
#: A slot with more arcs each way stays in the core.
MOST_ARCS_REMOVED = 16


class Sample(NamedTuple):
    """What a typical sweep reaches."""

    slots: float
    depth: Length


def singly(layout: Layout, slots: float) -> float:
    """One search, or sweep, that reaches so many slots."""
    degree = layout.arcs / max(layout.slots, 1)
    if layout.weighted:
        return slots * (_DIJKSTRA[0] + _DIJKSTRA[1] * degree)
    return slots * (_BFS[0] + _BFS[1] * min(degree, _MOST_BFS_ARCS))


def without_lanes(layout: Layout, sample: Sample, sources: int) -> float:
    """Sweeping these sources singly or bit-parallel, whichever is faster."""
    single = sources * singly(layout, sample.slots)
    if layout.weighted:
        return single
    # A slot changes once for each distance that it has from the batch. That is about twice the
    # radius of a ball of so many vertices, if balls grow as a power of their radius.
    power = math.log(BATCH) / math.log(max(sample.slots, BATCH))
    levels = min(2 * sample.depth**power, sample.depth + 1)
    level = _WAVE_LEVEL[0] + _WAVE_LEVEL[1] * layout.arcs / max(layout.slots, 1)
    return min(single, math.ceil(sources / BATCH) * sample.slots * levels * level)


def least_preparing(layout: Layout) -> float:
    return _PREPARE + _PREPARE_ARC * layout.arcs * (1 + layout.directed)


def preparing(layout: Layout) -> float:
    degrees = np.diff(layout.forward.starts)
    tried = int(degrees[degrees <= MOST_ARCS_REMOVED].sum())
    return least_preparing(layout) + _CONTRACT_ARC * tried


def in_lanes(work: int, rows: int) -> float:
    """One batch, from what its kernel counted."""
    return _LANE_CALL + LANE_WORK * work + _LANE_ROW * rows


def usual_in_lanes(layout: Layout, sample: Sample) -> float:
    """A guess at one source."""
    degree = layout.arcs / max(layout.slots, 1)
    usual = (_DIJKSTRA[0] + _DIJKSTRA[1] * degree) / _USUAL_GAIN
    # Paths and trees leave no core.
    return sample.slots * min(usual, LEAST_LANE_SLOT + degree**2 / 4)
