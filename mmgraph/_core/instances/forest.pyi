import numpy as np
from numpy.typing import NDArray

def grow(
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    order: NDArray[np.int64],
    parents: NDArray[np.int32],
    taken: NDArray[np.uint8],
) -> None: ...
