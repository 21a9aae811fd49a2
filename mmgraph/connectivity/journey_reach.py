"""How many vertices each vertex reaches, when journeys may change mode."""

import numpy as np

from mmgraph.connectivity.components import strong_components
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import SCATTER, Ids, Offsets, as_ids, members, ranges
from mmgraph.storage.layout import Layout


def simplest(search: Searcher) -> Searcher:
    """With any number of changes, the same pairs are joined as by one mode that has all edges."""
    if search.journeys and search.journeys.limit is None:
        return search.on(search.layout.unweighted().union(search.pool.threads))
    return search


def by_sweeps(search: Searcher) -> Offsets:
    """Vertices that share their strong component in every mode reach the same vertices."""
    first = _first_alike(search.layout)
    sizes = np.ones(search.layout.n, np.int64)
    has_slots = np.diff(search.layout.vertex_starts) > 0
    for batch in search.eccentricities(members((first == np.arange(len(first))) & has_slots)):
        sizes[batch.sources] = batch.reach
    return sizes[first]


def _first_alike(layout: Layout) -> Ids:
    """Hashes propose, and the components decide."""
    starts, counts = layout.vertex_starts, np.diff(layout.vertex_starts)
    components = strong_components(layout).of_slot[layout.vertex_slots]
    bits = (components.astype(np.uint64) + 1) * SCATTER
    totals = np.concatenate([np.zeros(1, np.uint64), np.cumsum((bits ^ (bits >> 29)) * SCATTER)])
    _, firsts, classes = np.unique(np.diff(totals[starts]), return_index=True, return_inverse=True)
    vertices = np.arange(layout.n)
    first = np.where(counts[firsts[classes]] == counts, firsts[classes], vertices)
    mistaken = np.repeat(vertices, counts)[
        components != components[ranges(starts[first], starts[first + 1])]
    ]
    first[mistaken] = mistaken
    return as_ids(first)
