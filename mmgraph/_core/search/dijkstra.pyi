import numpy as np
from numpy.typing import NDArray

from mmgraph._core.traversal import Traversal
from mmgraph.layout import Adjacency, Layout

class Dijkstra(Traversal):
    def __init__(self, layout: Layout, adjacency: Adjacency, cancel: NDArray[np.uint8]) -> None: ...
