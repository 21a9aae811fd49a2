import numpy as np
from numpy.typing import NDArray

from mmgraph.connectivity.components import Components
from mmgraph.storage.arrays import Ids, Lengths, Offsets
from mmgraph.storage.layout import Layout

def strong(starts: Offsets, heads: Ids) -> tuple[Ids, int]: ...
def weak(
    starts: Offsets, heads: Ids, symmetric: bool, firsts: Ids | None = None
) -> tuple[Ids, int]: ...
def best_members(components: Components, chosen: Ids, merits: Lengths) -> Ids: ...
def inner_arcs(
    starts: Offsets, heads: Ids, of_node: Ids, chosen: NDArray[np.uint8]
) -> tuple[Offsets, Offsets]: ...
def all_arcs_return(
    layout: Layout, weights: Lengths | None, opposite_weights: Lengths | None
) -> bool: ...
