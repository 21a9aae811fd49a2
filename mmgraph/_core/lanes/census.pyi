from mmgraph._core.batches.tally import Tally
from mmgraph._core.lanes.space import LaneSpace
from mmgraph.storage.arrays import Ids

def tally(space: LaneSpace, groups: Ids, tolerance: float, found: Tally) -> None: ...
