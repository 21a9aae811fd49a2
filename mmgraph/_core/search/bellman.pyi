import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Ids, Lengths, Offsets

def potentials(
    starts: Offsets, heads: Ids, weights: Lengths, found: Lengths, cancel: NDArray[np.uint8]
) -> list[int]: ...
