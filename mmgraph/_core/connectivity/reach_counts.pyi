import numpy as np
from numpy.typing import NDArray

from mmgraph.connectivity.reach_sizes import Condensation
from mmgraph.storage.arrays import Ids, Offsets
from mmgraph.storage.layout import Layout

def bytes_needed(layout: Layout, dag: Condensation) -> int: ...

class ReachCounter:
    def __init__(self, layout: Layout, dag: Condensation, cancel: NDArray[np.uint8]) -> None: ...
    def count(self, sources: Ids, pivots: int) -> Offsets: ...
