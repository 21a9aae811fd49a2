import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Lengths
from mmgraph.storage.layout import Layout

class Meeting:
    def __init__(self, layout: Layout, cancel: NDArray[np.uint8]) -> None: ...
    def path(self, source: int, target: int, best: Lengths) -> list[int]: ...
