import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Ids, Lengths, Offsets
from mmgraph.storage.layout import Adjacency

class Traversal:
    def __init__(
        self, mode_starts: Offsets, adjacency: Adjacency, cancel: NDArray[np.uint8]
    ) -> None: ...

def plan(
    mode_starts: Offsets, starts: Offsets, sources: Ids
) -> tuple[Ids, Offsets, Offsets, int, int]: ...
def search(
    traversal: Traversal,
    sources: Ids,
    source_starts: Offsets,
    limit: Lengths,
    offsets: Offsets,
    slots: Ids,
    lengths: Lengths,
    counts: Offsets,
) -> None: ...
def fold(
    offsets: Offsets,
    counts: Offsets,
    slots: Ids,
    lengths: Lengths,
    slot_vertex: Ids,
    mode_starts: Offsets,
    distances: Lengths,
) -> None: ...
def scatter(
    slots: Ids, lengths: Lengths, mode_vertices: Ids, low: int, distances: Lengths
) -> None: ...
