import numpy as np
from numpy.typing import NDArray

def count_lines(text: bytes) -> int: ...

class Splitter:
    def __init__(
        self,
        slots: NDArray[np.int32],
        separator: int,
        comments: bytes,
        header: bytes,
        least: int,
        most: int,
        rest: int,
        optional: int,
    ) -> None: ...
    def split(
        self,
        text: memoryview,
        tokens: NDArray[np.uint64],
        heap: NDArray[np.uint64],
        lines: NDArray[np.int32],
        directives: NDArray[np.int32],
    ) -> tuple[int, int, int, int, tuple[str | None, int, int, int]]: ...
