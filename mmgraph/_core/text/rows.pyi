import numpy as np
from numpy.typing import NDArray

SPARE_BYTES: int

class Speller:
    def add_texts(
        self, indices: NDArray[np.int32], letters: bytes, starts: NDArray[np.int64]
    ) -> None: ...
    def add_integers(self, values: NDArray[np.int64], scale: int, infinity: int) -> None: ...
    def add_doubles(self, values: NDArray[np.float64]) -> None: ...
    def spell(
        self, row: int, rows: int, separator: int, out: NDArray[np.uint8], goal: int
    ) -> tuple[int, int]: ...
