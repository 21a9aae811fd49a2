import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Ids, Lengths, Offsets

def nearest_first(
    starts: Offsets, heads: Ids, weights: Lengths | None, core: Ids, cancel: NDArray[np.uint8]
) -> tuple[Ids, NDArray[np.float64]]: ...
def after_parents(starts: Offsets, children: Ids, roots: Ids, parents: Ids) -> Ids: ...
