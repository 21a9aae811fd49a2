import numpy as np
from numpy.typing import NDArray

from mmgraph._core.batches.tally import Tally
from mmgraph._core.batches.wave import WaveSpace
from mmgraph.storage.arrays import Ids

def harmonic(
    space: WaveSpace, sources: Ids, lanes: Ids, floor: int, sums: NDArray[np.float64]
) -> None: ...
def tally(
    space: WaveSpace, sources: Ids, slot_modes: Ids, multiples: Ids, found: Tally
) -> None: ...
