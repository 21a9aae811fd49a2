import numpy as np
from numpy.typing import NDArray

from mmgraph._core.search.traversal import Traversal
from mmgraph.storage.layout import Adjacency, Layout

class Bfs(Traversal):
    bottom_up_levels: int
    def __init__(
        self, layout: Layout, adjacency: Adjacency, opposite: Adjacency, cancel: NDArray[np.uint8]
    ) -> None: ...
