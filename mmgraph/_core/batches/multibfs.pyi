from mmgraph._core.wave import WaveSpace
from mmgraph.arrays import Ids, Offsets

def eccentricities(
    space: WaveSpace, sources: Ids, ignored: Ids, largest: Offsets, reach: Offsets
) -> None: ...
