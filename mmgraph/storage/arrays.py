"""Names for the array types, and the array helpers that several layers share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.storage import grouping

Ids: TypeAlias = NDArray[np.int32]
"""Numbers of vertices, slots or modes."""
Offsets: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Lengths: TypeAlias = NDArray[Any]
"""Weights or distances in a graph's own units: int32, int64 or float64."""
Length: TypeAlias = int | float
"""One distance in a graph's own units, with ``math.inf`` for no path."""
Coordinates: TypeAlias = NDArray[np.float64]
"""A row (longitude or x, latitude or y) for each vertex, with NaN where it is not known."""

#: An odd multiplier that spreads numbers over all 64 bits, for hashes.
SCATTER = np.uint64(0x9E3779B97F4A7C15)


def as_ids(values: Any) -> Ids:
    return np.ascontiguousarray(values, dtype=np.int32)


def members(mask: Mask) -> Ids:
    return as_ids(np.flatnonzero(mask))


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """In order. ``np.unique`` hashes integers, which is 20 times slower where few repeat."""
    ordered = np.sort(values)
    first = np.ones(len(ordered), np.bool_)
    first[1:] = ordered[1:] != ordered[:-1]
    return ordered[first]


def split(values: NDArray[Any], size: int) -> list[NDArray[Any]]:
    return [values[first : first + size] for first in range(0, len(values), size)]


def group_starts(keys: Ids, groups: int) -> Offsets:
    """Where each key's run starts once the keys are sorted; one extra entry ends the last."""
    starts = np.zeros(groups + 1, np.int64)
    grouping.count(keys, starts[1:])
    return np.cumsum(starts, out=starts)


def group_by(keys: Ids, starts: Offsets, values: NDArray[Any]) -> NDArray[Any]:
    """The 4- or 8-byte ``values`` in stable order of their keys, in linear time."""
    grouped = np.empty_like(values)
    bits = f"i{values.itemsize}"
    grouping.scatter(keys, starts[:-1].copy(), values.view(bits), grouped.view(bits))
    return grouped


def ranges(starts: NDArray[Any], stops: NDArray[Any]) -> Offsets:
    """The concatenation of ``arange(start, stop)`` for each pair."""
    sizes = stops - starts
    return np.repeat(starts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
