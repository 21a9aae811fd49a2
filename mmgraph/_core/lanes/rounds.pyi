import numpy as np
from numpy.typing import NDArray

from mmgraph._core.lanes.space import LaneSpace
from mmgraph.search.lanes.hierarchy import Ends
from mmgraph.storage.arrays import Lengths

def ride(
    space: LaneSpace,
    boarding: Ends,
    first: int,
    end: int,
    cost: Lengths,
    tolerance: float,
    fresh: NDArray[np.uint8],
    fallen: NDArray[np.uint8],
) -> None: ...
