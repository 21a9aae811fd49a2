from mmgraph._core.bounding.lanetree import Tree
from mmgraph.storage.arrays import Ids

class Walk:
    source_place: int
    target_place: int
    closed_count: int
    work: int
    finished: bool
    def __init__(self, sources: Tree, targets: Tree) -> None: ...
    def run(self, threshold: int, allowance: int, closed: Ids | None = None) -> None: ...
