from mmgraph._core.batches.wave import WaveSpace
from mmgraph.storage.arrays import Ids, Offsets

def eccentricities(
    space: WaveSpace, sources: Ids, ignored: Ids, largest: Offsets, reach: Offsets
) -> None: ...
