from mmgraph.storage.arrays import Ids
from mmgraph.storage.layout import Layout

def cluster(layout: Layout, sources: Ids, size: int) -> Ids: ...
