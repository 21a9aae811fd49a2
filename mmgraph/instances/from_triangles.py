"""The constructions that start from a negative-triangle instance.

P, Q and R are each cut into g groups, where g^3 <= k, and each choice of three groups is a mode.
It lays its triangles out as paths a-b-c-d, where a and d are two copies of the group of P. With
10M added to every weight, M being the largest magnitude, a shortest path has three edges.
"""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from mmgraph.errors import LimitError
from mmgraph.instances.arguments import integer_root
from mmgraph.instances.blueprint import (
    PIECE,
    Arcs,
    Blueprint,
    Gap,
    Piece,
    complete,
    complete_except,
)
from mmgraph.instances.problems import Side, largest_weight, part_size
from mmgraph.machine.limits import MAX_DISTANCE
from mmgraph.storage.arrays import Mask, Offsets


def negtri2apsp(plan: Blueprint, *sides: Side, k: int) -> Gap:
    _, paths, unit = _paths(plan, sides, k)
    plan.mode(paths, count=k)
    return Gap(yes=(27 * unit, 30 * unit - 1), no=(30 * unit, inf))


def negtri2radius(plan: Blueprint, *sides: Side, k: int) -> Gap:
    """Each a is just under 30M from all but its own d. Only they reach x, so one is the centre."""
    (a, b, c, d), paths, unit = _paths(plan, sides, k)
    size, near = len(a), 30 * unit - 1
    u, v = sides[0][:, 0], sides[0][:, 1]
    # The a-b edges that the first mode has already are lighter, and must stay.
    lighter = (u * size + v)[(u < size) & (v < size)]
    known = np.append(lighter, size * size)

    def exists(i: Offsets, j: Offsets) -> Mask:
        return known[known.searchsorted(i * size + j)] == i * size + j

    spokes = [
        complete_except(a, a, size * (size + 1) // 2, np.greater_equal),
        complete_except(a, b, len(lighter), exists),
        complete(a, c),
        complete_except(a, d, size, np.equal),
        complete(a, plan.vertices("x")),
    ]
    plan.mode(paths, *(arcs.weighing(near) for arcs in spokes), count=k)
    return Gap(yes=(near, near), no=(30 * unit, inf))


def _paths(plan: Blueprint, sides: Sequence[Side], k: int) -> tuple[list[range], Arcs, int]:
    """The vertices a, b, c and d, the edges of all modes, and M."""
    groups = integer_root(k, 3)
    size = -(-part_size(sides) // groups)
    layers = [plan.vertices(role, size) for role in "abcd"]
    unit = max(1, *map(largest_weight, sides))
    if 30 * unit * 4 * size > MAX_DISTANCE:
        raise LimitError(
            f"with weights as large as {unit:,} a distance could pass the limit of 2^62",
            "Use smaller weights",
        )
    strides = [groups**2, groups, 1]

    def pieces() -> Iterator[Piece]:
        for here, side in enumerate(sides):
            for first in range(0, len(side), PIECE):
                u, v, weights = side[first : first + PIECE].T
                modes = u // size * strides[here] + v // size * strides[(here + 1) % 3]
                tails, heads = layers[here].start + u % size, layers[here + 1].start + v % size
                for third in range(groups):
                    own = modes + third * strides[here - 1]
                    yield Piece(tails, heads, weights + 10 * unit, own)

    return layers, Arcs(groups * sum(map(len, sides)), pieces), unit
