import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Lengths

def lower(a: Lengths, b: Lengths, c: Lengths, cancel: NDArray[np.uint8]) -> None: ...
