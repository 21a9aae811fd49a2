"""Do two modes join every pair? A linear test on their two topological orders.

If every pair is joined, the orders run against each other, since no pair may go backwards in
both. Neighbouring red components inside one blue component form a *layer*, which blue joins. From
an earlier layer to a later one only red can help, and that needs an arc from every sink of each
layer to every source of the next. The same test with the colours swapped settles the other pairs.
"""

import math

import numpy as np

from mmgraph.connectivity.orders import Order, mode_orders
from mmgraph.search.bounds import Bounds
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Ids


def finite_orders(search: Searcher, bounds: Bounds) -> list[Order]:
    """The two modes' orders; or none, once the bounds have a witness of an infinite diameter."""
    if bounds.observe(search.sweep(0)).length == math.inf:
        return []
    orders = mode_orders(search.layout)
    if pair := unjoined_pair(*orders):
        bounds.observe(search.sweep(pair[0]))
        return []
    return orders


def unjoined_pair(red: Order, blue: Order) -> tuple[int, int] | None:
    return _forwards(red, blue) or _forwards(blue, red)


def _forwards(red: Order, blue: Order) -> tuple[int, int] | None:
    """Settle the pairs that do not go backwards in red."""
    highest, lowest = np.zeros(red.size, np.int32), np.full(red.size, blue.size, np.int32)
    np.maximum.at(highest, red.rank, blue.rank)
    np.minimum.at(lowest, red.rank, blue.rank)

    def pair(start: int, end: int) -> tuple[int, int]:
        top = (red.rank == start) & (blue.rank == highest[start])
        bottom = (red.rank == end) & (blue.rank == lowest[end])
        return int(top.argmax()), int(bottom.argmax())

    if (aligned := lowest[:-1] < highest[1:]).any():
        component = int(aligned.argmax())
        return pair(component + 1, component)
    layer = np.zeros(red.size, np.int32)
    np.cumsum(highest[:-1] != lowest[1:], out=layer[1:])
    missing = _missing_arc(red, layer)
    return missing and pair(*missing)


def _missing_arc(red: Order, layer: Ids) -> tuple[int, int] | None:
    """A sink of one layer and a source of the next that no arc joins."""
    climb = layer[red.heads] - layer[red.tails]
    sink, source = np.ones((2, red.size), np.bool_)
    sink[red.tails[climb == 0]] = source[red.heads[climb == 0]] = False
    tails, heads = red.tails[climb == 1], red.heads[climb == 1]
    bridges = sink[tails] & source[heads]
    links = red._replace(tails=tails[bridges], heads=heads[bridges], weights=None).sorted()
    distinct = (np.diff(links.tails, prepend=-1) | np.diff(links.heads, prepend=-1)) != 0
    found = np.bincount(links.tails[distinct], minlength=red.size)
    needed = np.bincount(layer[source], minlength=layer[-1] + 2)[layer + 1]
    if not (short := sink & (found < needed)).any():
        return None
    start = int(short.argmax())
    source[links.heads[links.tails == start]] = False
    return start, int((source & (layer == layer[start] + 1)).argmax())
