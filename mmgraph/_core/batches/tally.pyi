from mmgraph.storage.arrays import Offsets

BIN_COUNT: int

class Tally:
    exponent: int
    total: float
    def __init__(self, modes: int, exponent: int) -> None: ...
    def arrays(self) -> tuple[Offsets, Offsets, Offsets]: ...
