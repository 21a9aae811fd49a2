from mmgraph.storage.arrays import Ids, Lengths
from mmgraph.storage.layout import Adjacency

def trace(opposite: Adjacency, span: slice, slots: Ids, lengths: Lengths, place: int) -> Ids: ...
def anchors(
    opposite: Adjacency, span: slice, slots: Ids, lengths: Lengths, depth: Lengths
) -> Ids: ...
