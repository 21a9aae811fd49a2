import numpy as np
from numpy.typing import NDArray

def encode_plain(
    page: NDArray[np.uint8], tokens: NDArray[np.uint64], heap: NDArray[np.uint64], used: int
) -> tuple[int, int]: ...
def unpack(page: NDArray[np.uint8], bits: int, numbers: NDArray[np.uint32]) -> None: ...
def look_up(
    places: NDArray[np.uint32],
    dictionary: NDArray[np.uint64],
    tokens: NDArray[np.uint64],
    first_row: int,
) -> None: ...
