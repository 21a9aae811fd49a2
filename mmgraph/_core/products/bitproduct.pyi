import numpy as np
from numpy.typing import NDArray

STRIP: int
ROWS: int

def multiply_block(
    left_words: NDArray[np.uint64],
    right: NDArray[np.uint64],
    result: NDArray[np.uint64],
    first_row: int,
    first_word: int,
    cancel: NDArray[np.uint8],
) -> None: ...
