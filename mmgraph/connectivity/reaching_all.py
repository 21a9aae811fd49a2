"""The vertices that reach all others, in linear time, for two classes of directed graphs."""

import numpy as np

from mmgraph._core.connectivity import dag
from mmgraph.connectivity.orders import Order
from mmgraph.storage.arrays import Ids, Mask


def in_two_dags(red: Order, blue: Order) -> Mask:
    """Both orders are acyclic, with their arcs in order of tail.

    A vertex that follows another in both orders cannot reach it. The rest, the candidates, rise in
    red as they fall in blue. Each vertex rules out the candidates between the last that reaches it
    in red and the first that reaches it in blue. One that is left reaches every other candidate,
    and through those every vertex.
    """
    n = red.size
    in_red_order = np.empty(n, np.int32)
    in_red_order[red.rank] = np.arange(n, dtype=np.int32)
    blue_ranks = blue.rank[in_red_order]
    candidates = in_red_order[blue_ranks == np.minimum.accumulate(blue_ranks)]
    count = len(candidates)
    last_red = _last_to_reach(red, candidates)
    first_blue = count + 1 - _last_to_reach(blue, candidates[::-1])
    rules = last_red < first_blue
    opened = np.bincount(last_red[rules] + 1, minlength=count + 2)
    closed = np.bincount(first_blue[rules], minlength=count + 2)
    reaches_all = np.zeros(n, np.bool_)
    # Each candidate lies in its own range, which does not count.
    reaches_all[candidates] = np.cumsum(opened - closed)[1:-1] == 1
    return reaches_all


def _last_to_reach(order: Order, candidates: Ids) -> Ids:
    """For each vertex, the last candidate with a non-empty path to it, counted from 1; or 0."""
    numbers = np.zeros(order.size, np.int32)
    numbers[order.rank[candidates]] = np.arange(1, len(candidates) + 1)
    return dag.carry_largest(order.tails, order.heads, numbers)[order.rank]


def in_either_direction(order: Order) -> Mask:
    """The vertices that reach, or are reached by, every vertex of one mode."""
    return _reaches_all_later(order) & _reaches_all_later(order.mirrored())


def _reaches_all_later(order: Order) -> Mask:
    """Stepping back from any later component to its latest predecessor must land on this one."""
    latest = np.full(order.size + 1, -1, np.int32)
    latest[-1] = order.size
    np.maximum.at(latest, order.heads, order.tails)
    least_later = np.minimum.accumulate(latest[::-1])[::-1][1:]
    return least_later[order.rank] >= order.rank
