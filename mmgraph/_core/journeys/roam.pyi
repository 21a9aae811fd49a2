import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Ids, Lengths
from mmgraph.storage.layout import Layout

def roam(
    layout: Layout,
    walk_start: int,
    cost: Lengths,
    seeds: Ids,
    best: Lengths,
    aboard: Lengths,
    cancel: NDArray[np.uint8],
) -> None: ...
def fewest_rides(
    layout: Layout,
    walk_start: int,
    cost: Lengths,
    tolerance: float,
    seeds: Ids,
    best: Lengths,
    aboard: Lengths,
    rides: Ids,
    via: Ids,
    cancel: NDArray[np.uint8],
) -> Ids: ...
