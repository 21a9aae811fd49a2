import numpy as np
from numpy.typing import NDArray

def partners(
    queries: NDArray[np.uint64], planes: NDArray[np.uint64], found: NDArray[np.int64]
) -> None: ...
