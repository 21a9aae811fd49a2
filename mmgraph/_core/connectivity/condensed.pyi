import numpy as np
from numpy.typing import NDArray

from mmgraph.connectivity.components import Components
from mmgraph.storage.arrays import Ids, Lengths, Offsets
from mmgraph.storage.layout import Layout

def lower_ceilings(
    layout: Layout,
    components: Components,
    pivots: NDArray[np.uint8],
    roots: Ids,
    from_root: Lengths,
    to_root: Lengths,
    of_slot: Lengths,
    of_vertex: Lengths,
) -> None: ...
def spread_bits(givers: Ids, takers: Ids, bits: NDArray[np.uint64]) -> None: ...

class ReachCounter:
    work: int
    def __init__(
        self,
        layout: Layout,
        components: Components,
        successors: tuple[Offsets, Ids],
        component_above: NDArray[np.uint64],
        vertex_above: NDArray[np.uint64],
    ) -> None: ...
    def count(
        self, sources: Ids, below: NDArray[np.uint64], sizes: Offsets, allowance: int
    ) -> int: ...
