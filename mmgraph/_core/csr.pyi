from mmgraph.arrays import Ids, Lengths, Mask, Offsets

FORWARD: int
BACKWARD: int
BOTH: int

class Builder:
    def __init__(
        self, n: int, edge_starts: Offsets, tails: Ids, heads: Ids, kept_loops: Mask | None
    ) -> None: ...
    def members(self, first: int, last: int) -> Ids: ...
    def number_slots(self, slot_vertex: Ids) -> Offsets: ...
    def fill(
        self,
        first: int,
        last: int,
        direction: int,
        edge_weights: Lengths | None,
        starts: Offsets,
        heads: Ids,
        weights: Lengths | None,
    ) -> int: ...
