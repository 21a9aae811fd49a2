import numpy as np
from numpy.typing import NDArray

from mmgraph._core.lanes.space import LaneSpace
from mmgraph.storage.arrays import Offsets

def eccentricities(space: LaneSpace, reach: Offsets) -> None: ...
def harmonic(space: LaneSpace, sums: NDArray[np.float64], floor: float) -> None: ...
def columns(
    space: LaneSpace, unit: float, sums: NDArray[np.float64], squares: NDArray[np.float64]
) -> None: ...
