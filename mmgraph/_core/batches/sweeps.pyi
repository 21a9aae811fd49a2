import numpy as np
from numpy.typing import NDArray

from mmgraph._core.batches.tally import Tally
from mmgraph._core.search.traversal import Traversal
from mmgraph.storage.arrays import Ids, Length, Lengths, Offsets
from mmgraph.storage.layout import Layout

class SweepSpace:
    reached: int
    def __init__(self, traversal: Traversal, layout: Layout) -> None: ...

def eccentricities(
    space: SweepSpace, sources: Ids, best: Lengths, largest: Lengths, reach: Offsets
) -> None: ...
def harmonic(space: SweepSpace, sources: Ids, best: Lengths, sums: NDArray[np.float64]) -> None: ...
def tally(space: SweepSpace, sources: Ids, best: Lengths, multiples: Ids, found: Tally) -> None: ...
def rows(
    space: SweepSpace,
    sources: Ids,
    distances: Lengths,
    modes: Ids | None,
    potentials: Lengths | None,
) -> None: ...
def add_columns(
    distances: Lengths,
    infinity: Length,
    unit: float,
    sums: NDArray[np.float64],
    squares: NDArray[np.float64],
) -> None: ...
def excess(
    space: SweepSpace, sources: Ids, best: Lengths, limit: Length, sums: NDArray[np.float64]
) -> None: ...
def tally_row(distances: Lengths, infinity: Length, group: int, found: Tally) -> None: ...
