from mmgraph._core.lanes.space import LaneSpace
from mmgraph.storage.arrays import Ids

def sweep(space: LaneSpace, rows: Ids, lanes: Ids, most_work: int = ...) -> None: ...
