"""The diameter of two directed modes, and the radius of two DAGs, within a factor of n - 1.

Both bisect for the least weight t whose arcs make the answer finite. Some path then needs an arc
as heavy as t, and none needs more than n - 1 arcs of that weight.
"""

import math
from bisect import bisect_left

from mmgraph.connectivity.orders import mode_orders
from mmgraph.connectivity.reaching_all import in_two_dags
from mmgraph.connectivity.two_orders import finite_orders, unjoined_pair
from mmgraph.search.bounds import Bounds
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Length, Mask, distinct
from mmgraph.storage.layout import Layout


def diameter(search: Searcher, bounds: Bounds) -> None:
    layout = search.layout
    if not finite_orders(search, bounds):
        return
    weights, pairs = _distinct_weights(layout), []

    def joins_all(heaviest: Length) -> bool:
        search.meter.poll()
        pair = unjoined_pair(*mode_orders(layout.with_arcs(lambda arcs: arcs.up_to(heaviest))))
        if pair:
            pairs.append(pair)
        return pair is None

    least = weights[bisect_left(weights, True, hi=len(weights) - 1, key=joins_all)]
    # The last pair found belongs to the next lighter weight, so its paths all have an arc of t.
    if pairs:
        bounds.observe(search.sweep(pairs[-1][0]))
    bounds.prove((layout.n - 1) * least)


def dag_radius(search: Searcher, bounds: Bounds) -> None:
    layout = search.layout
    bounds.observe(search.sweep(0))
    red, blue = (order.by_tail() for order in mode_orders(layout))
    centres: list[Mask] = [in_two_dags(red, blue)]
    if not centres[0].any():
        bounds.prove(math.inf)
        return
    weights = _distinct_weights(layout)

    def has_centre(heaviest: Length) -> bool:
        search.meter.poll()
        found = in_two_dags(red.up_to(heaviest), blue.up_to(heaviest))
        if found.any():
            centres.append(found)
        return found is centres[-1]

    bounds.prove(weights[bisect_left(weights, True, hi=len(weights) - 1, key=has_centre)])
    bounds.observe(search.sweep(int(centres[-1].argmax())))


def _distinct_weights(layout: Layout) -> list[Length]:
    weights = layout.forward.weights
    return [1] if weights is None or not len(weights) else distinct(weights).tolist()
