"""Twins: vertices with the same neighbours in every mode, at the same weights.

They are equally far from every other vertex, so one can be swept for all. In social data half of
the vertices may be twins, such as the followers of one account who did nothing else.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph.storage.arrays import SCATTER, Ids, Mask, as_ids, members, ranges
from mmgraph.storage.layout import Adjacency, Edges, Layout, build_layout


class Folded(NamedTuple):
    """Two vertices of each class of twins are kept, which shows the distance between twins too."""

    layout: Layout
    #: How many vertices each stands for as a source, and as a target.
    as_source: Ids
    as_target: Ids


def first_twins(layout: Layout) -> Ids:
    """Each vertex's lowest twin, which may be itself. Hashes propose, and the arcs decide."""
    directions = [layout.forward, layout.backward] if layout.directed else [layout.forward]
    hashes = np.zeros(layout.n, np.uint64)
    for arcs in directions:
        hashes *= SCATTER
        np.add.at(hashes, layout.slot_vertex[arcs.tails()], _arc_hashes(arcs))
    _, firsts, classes = np.unique(hashes, return_index=True, return_inverse=True)
    first = as_ids(firsts[classes])
    for arcs in directions:
        mistaken = members(_differs(layout, arcs, first))
        first[mistaken] = mistaken
    return first


def folded(layout: Layout, threads: int) -> Folded:
    first = first_twins(layout)
    sizes = np.bincount(first, minlength=layout.n)
    last = np.zeros(layout.n, np.int32)
    np.maximum.at(last, first, np.arange(layout.n, dtype=np.int32))
    as_target = np.minimum(sizes, 1)
    as_target[last[sizes > 1]] = sizes[sizes > 1] - 1
    kept = as_target > 0
    if not kept.all():
        tails, heads, modes, weights = layout.edges()
        stays, number = kept[tails] & kept[heads], as_ids(np.cumsum(kept) - 1)
        weights = None if weights is None else weights[stays]
        edges = Edges(number[tails[stays]], number[heads[stays]], modes[stays], weights)
        layout = build_layout(int(kept.sum()), layout.k, edges, layout.directed, threads)
    return Folded(layout, as_ids(sizes[kept]), as_ids(as_target[kept]))


def _arc_hashes(arcs: Adjacency) -> NDArray[np.uint64]:
    bits: NDArray[Any] = (arcs.heads.astype(np.uint64) + 1) * SCATTER
    if arcs.weights is not None:
        bits ^= arcs.weights.view(f"u{arcs.weights.itemsize}")
    for _ in range(2):
        bits = (bits ^ (bits >> 29)) * SCATTER
    return bits ^ (bits >> 32)


def _differs(layout: Layout, arcs: Adjacency, first: Ids) -> Mask:
    """The vertices whose arcs are not those of their proposed twin."""
    tails = layout.slot_vertex[arcs.tails()]
    involved = members((np.bincount(first, minlength=layout.n) > 1)[first][tails])
    order = involved[np.lexsort((arcs.heads[involved], tails[involved]))]
    degrees = np.bincount(tails[order], minlength=layout.n)
    starts, differs = np.cumsum(degrees) - degrees, degrees != degrees[first]
    compared = members(~differs)
    ours, theirs = (
        order[ranges(starts[vertices], starts[vertices] + degrees[vertices])]
        for vertices in (compared, first[compared])
    )
    for column in arcs[1:]:
        if column is not None:
            differs[tails[ours[column[ours] != column[theirs]]]] = True
    return differs
