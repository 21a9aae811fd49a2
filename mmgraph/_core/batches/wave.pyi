import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.layout import Adjacency, Layout

BATCH: int

def bytes_needed(layout: Layout) -> int: ...

class WaveSpace:
    def __init__(
        self, layout: Layout, adjacency: Adjacency, opposite: Adjacency, cancel: NDArray[np.uint8]
    ) -> None: ...
