"""Edge weights: exact scaled integers where they fit, doubles otherwise."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from mmgraph.errors import InputError, LimitError
from mmgraph.machine.limits import MAX_DISTANCE
from mmgraph.storage.arrays import Lengths

MAX_SCALE = 18
# Every decimal of up to 15 digits survives a trip through a double.
_EXACT_IN_DOUBLE = 10**15
_SAMPLE = 64


class Weights(NamedTuple):
    """Weight i is ``values[i] / 10**scale``. The values are int64, or float64 with scale 0."""

    values: Lengths
    scale: int = 0

    @property
    def exact(self) -> bool:
        return self.values.dtype.kind == "i"

    def take(self, index: Any) -> "Weights":
        return Weights(self.values[index], self.scale)

    def largest(self) -> int | float:
        """The largest magnitude among the values."""
        return max(self.values.max(initial=0).item(), -self.values.min(initial=0).item())

    def as_doubles(self) -> "Weights":
        """Each weight as the double nearest to it."""
        doubles = self.values / 10.0**self.scale
        if self.scale:
            # A value that a double cannot hold was rounded before the division as well as after.
            long = np.abs(self.values) > 2**53
            doubles[long] = self.values[long].astype(object) / 10**self.scale
        return Weights(doubles)

    def reduced(self) -> "Weights":
        """The same weights at the least scale, so that ``1.0`` is the integer 1."""
        values, scale = self
        while scale and not (values[:_SAMPLE] % 10).any() and not (values % 10).any():
            values, scale = values // 10, scale - 1
        return Weights(values, scale)


def join_weights(parts: Sequence[Weights]) -> Weights:
    """Concatenate at a common scale, or as doubles if there is none."""
    scale = max(part.scale for part in parts)
    factors = [10 ** (scale - part.scale) for part in parts]
    scaled = list(zip(parts, factors, strict=True))
    if all(
        part.exact and (factor == 1 or part.largest() * factor <= MAX_DISTANCE)
        for part, factor in scaled
    ):
        return Weights(np.concatenate([part.values * factor for part, factor in scaled]), scale)
    return Weights(np.concatenate([part.as_doubles().values for part in parts]))


def weights_from_numbers(numbers: Any) -> Weights:
    """Weights from Python or NumPy numbers. A float such as 0.1 stands for that decimal."""
    values = _numeric(numbers)
    if values.dtype.kind in "biu":
        return Weights(values.astype(np.int64))
    if not (finite := np.isfinite(values)).all():
        edge = int(finite.argmin())
        raise InputError(
            f"the weight of edge {edge} is {values[edge]}",
            "Give every edge a finite weight, and leave out the edges that do not exist",
        )
    for scale in range(MAX_SCALE + 1):
        if (
            _scaled(values[:_SAMPLE], scale) is not None
            and (scaled := _scaled(values, scale)) is not None
        ):
            return Weights(scaled, scale)
    return Weights(values.astype(np.float64))


def _numeric(numbers: Any) -> Lengths:
    values = np.asarray(numbers)
    # NumPy turns a list of integers into doubles when one of them passes 2^63.
    if isinstance(numbers, list | tuple) and all(isinstance(item, int) for item in numbers):
        _check_integer_range(max(map(abs, numbers), default=0))
    if values.dtype.kind in "iu" and values.size:
        _check_integer_range(Weights(values).largest())
    if values.dtype.kind in "biuf":
        return values
    items = values.tolist()
    if items and all(isinstance(item, int) for item in items):
        return _numeric(items)
    try:
        return values.astype(np.float64, casting="unsafe" if values.dtype.kind != "c" else "safe")
    except (TypeError, ValueError) as error:
        raise InputError(f"a weight is not a number ({error})", "Pass real numbers") from None


def _check_integer_range(largest: int | float) -> None:
    if largest > MAX_DISTANCE:
        raise LimitError(
            f"the weight {largest} passes the limit of 2^62 on distances",
            "Use a larger unit, or pass the weights as floats",
        )


def _scaled(values: Lengths, scale: int) -> Lengths | None:
    """The values times ``10**scale`` as integers, if dividing gives the same floats back."""
    if np.abs(values).max(initial=0).item() >= _EXACT_IN_DOUBLE / 10**scale:
        return None
    scaled = np.rint(values.astype(np.float64) * 10.0**scale)
    restored = (scaled / 10.0**scale).astype(values.dtype)
    return scaled.astype(np.int64) if np.array_equal(restored, values) else None
