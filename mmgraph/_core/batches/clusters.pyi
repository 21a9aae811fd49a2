from mmgraph.arrays import Ids
from mmgraph.layout import Layout

def cluster(layout: Layout, sources: Ids, size: int) -> Ids: ...
