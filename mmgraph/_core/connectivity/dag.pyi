import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Ids, Length, Lengths, Offsets

def carry_largest(tails: Ids, heads: Ids, own: Ids) -> Ids: ...
def halve(
    starts: Offsets, heads: Ids, weights: Lengths, distances: Lengths, cancel: NDArray[np.uint8]
) -> tuple[int, Length]: ...
def earliest(
    starts: Offsets, heads: Ids, steps: int, nearby: Ids, cancel: NDArray[np.uint8]
) -> None: ...
def disjoint_pair(
    ahead: Ids, behind: Ids, first_hit: Ids, last_hit: Ids, cancel: NDArray[np.uint8]
) -> int: ...
