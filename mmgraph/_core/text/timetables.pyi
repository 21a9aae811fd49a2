import numpy as np
from numpy.typing import NDArray

NOT_A_TIME: int

def parse_times(
    tokens: NDArray[np.uint64], heap: NDArray[np.uint64], seconds: NDArray[np.int32]
) -> None: ...
def find_runs(
    tokens: NDArray[np.uint64], heap: NDArray[np.uint64], starts: NDArray[np.int32]
) -> int: ...
