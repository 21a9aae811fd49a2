from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

ABSENT_TAG: int
INTEGER_TAG: int
LONG_TAG: int

def encode(texts: Sequence[str]) -> tuple[NDArray[np.uint64], NDArray[np.uint64]]: ...
def encode_packed(
    text: NDArray[np.uint8],
    offsets: NDArray[np.int32] | NDArray[np.int64],
    tokens: NDArray[np.uint64],
    heap: NDArray[np.uint64],
    used: int,
) -> int: ...
def decode(tokens: NDArray[np.uint64], heap: NDArray[np.uint64]) -> list[str]: ...
