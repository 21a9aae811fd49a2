import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Ids, Lengths, Mask, Offsets
from mmgraph.storage.layout import Adjacency

FORWARD: int
BACKWARD: int
BOTH: int

class Builder:
    def __init__(
        self,
        n: int,
        edge_starts: Offsets,
        tails: Ids,
        heads: Ids,
        kept_loops: Mask | None,
        cancel: NDArray[np.uint8],
    ) -> None: ...
    def members(self, modes: tuple[int, int]) -> Ids: ...
    def number_slots(self, slot_vertex: Ids) -> Offsets: ...
    def fill(
        self,
        direction: int,
        edge_weights: Lengths | None,
        adjacency: Adjacency,
        modes: tuple[int, int],
    ) -> int: ...
