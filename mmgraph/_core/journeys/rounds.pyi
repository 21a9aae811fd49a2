import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Ids, Lengths
from mmgraph.storage.layout import Layout

def ride(
    layout: Layout,
    first_mode: int,
    end_mode: int,
    steps: Lengths,
    fresh: NDArray[np.uint8],
    best: Lengths,
    aboard: Lengths,
    parents: Ids,
    cancel: NDArray[np.uint8],
) -> None: ...
def alight(
    slot_vertex: Ids,
    first: int,
    end: int,
    tolerance: float,
    aboard: Lengths,
    best: Lengths,
    via: Ids,
) -> None: ...
