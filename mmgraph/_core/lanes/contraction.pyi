from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Ids, Lengths

VERTEX: np.dtype[Any]

def contract(
    lists: NDArray[Any],
    heads: Ids,
    weights: Lengths,
    used: int,
    tentative: Lengths,
    most_arcs: int,
    cancel: NDArray[np.uint8],
) -> Ids: ...
