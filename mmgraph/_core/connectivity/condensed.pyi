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
def arcs_between(layout: Layout, components: Components) -> tuple[Offsets, Ids]: ...
def spread_bits(
    starts: Offsets, heads: Ids, down: NDArray[np.uint64], up: NDArray[np.uint64]
) -> None: ...
def count_ways(starts: Offsets, heads: Ids, member_starts: Offsets, most: int) -> Offsets: ...
