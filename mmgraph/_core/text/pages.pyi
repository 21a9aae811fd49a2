import numpy as np
from numpy.typing import NDArray

def encode_plain(
    page: NDArray[np.uint8], tokens: NDArray[np.uint64], heap: NDArray[np.uint64], used: int
) -> tuple[int, int]: ...
def look_up(
    page: NDArray[np.uint8], bits: int, dictionary: NDArray[np.uint64], tokens: NDArray[np.uint64]
) -> None: ...
