from typing import Any

from numpy.typing import NDArray

from mmgraph.bounding.landmarks import Column
from mmgraph.storage.arrays import Ids

def far_lane(bits: int) -> int: ...

class Tree:
    rows: NDArray[Any]
    ids: Ids
    bits: int
    columns: int
    maximum: NDArray[Any]
    def __init__(self, ids: Ids, bits: int) -> None: ...
    def make_room(self) -> None: ...
    def widen(self, columns: int) -> None: ...
    def add_columns(
        self, columns: list[Column], unit: float, handicap: Column | None = None
    ) -> None: ...
    def close(self, place: int) -> None: ...
