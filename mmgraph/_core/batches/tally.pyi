from typing import Any

from numpy.typing import NDArray

BIN_COUNT: int
GROUP_COUNT: int

class Tally:
    exponent: int
    def __init__(self, groups: int, modes: int, exponent: int, integral: bool) -> None: ...
    def arrays(self) -> tuple[NDArray[Any], ...]: ...
