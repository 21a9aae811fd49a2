import numpy as np
from numpy.typing import NDArray

DOUBLE: int
NOT_A_NUMBER: int
OUT_OF_RANGE: int
POINT: int
COMMA: int
MAYBE_GROUPED: int

def parse(
    tokens: NDArray[np.uint64],
    heap: NDArray[np.uint64],
    values: NDArray[np.int64],
    scales: NDArray[np.int8],
    marks: NDArray[np.uint8],
) -> None: ...
