"""Distances on the Earth, and all the pairs of places that are near each other."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import Coordinates, Ids, as_ids, members, ranges

EARTH_RADIUS = 6_371_000
# With cells of at least 8 metres, a cell's three numbers fit in one word.
_SMALLEST_CELL, _AXIS_BITS = 8, 21
_BATCH_PAIRS = 2**18


def metres_between(these: Coordinates, those: Coordinates) -> NDArray[np.float64]:
    """Along a great circle, by the haversine formula."""
    (lon, lat), (other_lon, other_lat) = np.radians(these).T, np.radians(those).T
    across = np.cos(lat) * np.cos(other_lat) * np.sin((other_lon - lon) / 2) ** 2
    haversine = np.sin((other_lat - lat) / 2) ** 2 + across
    return 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def near_pairs(
    coordinates: Coordinates, radius: float
) -> Iterator[tuple[Ids, Ids, NDArray[np.float64]]]:
    """Batches of the ordered pairs within ``radius`` metres, with their distances.

    Places go in a grid of cubes, which has no seam at the poles or at the date line. A chord is
    shorter than its arc, so a near place lies in one of the 27 cubes around.
    """
    placed = members(~np.isnan(coordinates[:, 0]))
    lon, lat = np.radians(coordinates[placed]).T
    directions = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
    # The extra metre covers rounding.
    scale = EARTH_RADIUS / max(radius + 1, _SMALLEST_CELL)
    x, y, z = (((axis + 1) * scale).astype(np.int64) + 1 for axis in directions)
    cells = (x << _AXIS_BITS | y) << _AXIS_BITS | z
    order = np.argsort(cells, kind="stable")
    placed, cells = placed[order], cells[order]
    for step_x, step_y in product((-1, 0, 1), repeat=2):
        # Three cubes along z lie side by side in this order.
        middles = cells + (((step_x << _AXIS_BITS) + step_y) << _AXIS_BITS)
        starts, stops = cells.searchsorted(middles - 1), cells.searchsorted(middles + 2)
        sizes = stops - starts
        cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // _BATCH_PAIRS, prepend=-1))
        for first, last in pairwise([*cuts.tolist(), len(cells)]):
            tails = np.repeat(placed[first:last], sizes[first:last])
            heads = placed[ranges(starts[first:last], stops[first:last])]
            metres = metres_between(coordinates[tails], coordinates[heads])
            near = (metres <= radius) & (tails != heads)
            yield as_ids(tails[near]), as_ids(heads[near]), metres[near]
