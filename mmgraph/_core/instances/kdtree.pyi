import numpy as np
from numpy.typing import NDArray

class Tree:
    def __init__(
        self,
        points: NDArray[np.float64],
        names: NDArray[np.int32],
        axes: NDArray[np.int32],
        cuts: NDArray[np.float64],
    ) -> None: ...
    def split(self, depth: int) -> None: ...
    def nearest(self, first: int, last: int, neighbors: NDArray[np.int32]) -> None: ...
