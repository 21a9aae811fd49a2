import numpy as np
from numpy.typing import NDArray

from mmgraph.search.lanes.hierarchy import Ends, Hierarchy, Typed
from mmgraph.storage.arrays import Ids, Lengths

BYTES_PER_ROW: int

class LaneSpace:
    labels: Lengths
    largest: Lengths
    count: int
    def __init__(
        self,
        hierarchy: Hierarchy,
        typed: Typed,
        exits: Ends,
        memory: NDArray[np.uint8],
        cancel: NDArray[np.uint8],
    ) -> None: ...
    def count_targets(self, multiples: Ids | None) -> None: ...
    @property
    def work(self) -> int: ...
    @property
    def live(self) -> int: ...
