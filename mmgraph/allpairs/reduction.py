"""The paper's reduction of the diameter and the radius to those of an ordinary graph.

Keep the vertices, add a copy of each mode, and link each vertex to its copies at a weight W that is
longer than any path. Changing mode then never pays, and two vertices at distance d are 2 W + d
apart. A hub at W / 2 from every copy caps that at 3 W, and keeps all other pairs within 2 W. For
the radius, one more vertex at 2 W from the originals keeps the added ones from being the centre.
"""

from typing import Any, NamedTuple

import numpy as np

from mmgraph.allpairs import all_sources
from mmgraph.errors import LimitError
from mmgraph.machine.limits import MAX_DISTANCE, MAX_FLOAT_DISTANCE, MAX_VERTICES, require_memory
from mmgraph.search.bounds import Bounds, HandOver
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Length, as_ids
from mmgraph.storage.layout import Edges, Layout, build_layout, graph_bytes

# Rounding beside the offset may cost about this share of it.
ROUNDING = 2.0**-44


class Reduced(NamedTuple):
    """Vertex v keeps its number, and its copy in mode i is ``(i + 1) n + v``. The rest follow."""

    n: int
    edges: Edges
    link: Length


def reduced(layout: Layout, for_radius: bool, memory: int) -> Reduced:
    n, copies = layout.n, layout.n * max(layout.k, 1)
    hub, size = n + copies, n + copies + 1 + for_radius
    link = _link_weight(layout)
    half = link / 2 if layout.tolerance else link // 2
    added = (2 * copies + n * for_radius) * (1 + layout.directed)
    if size > MAX_VERTICES:
        raise LimitError(
            f"the reduction has {size:,} vertices; the limit is 2^31", "Use fewer modes"
        )
    require_memory(graph_bytes(size, layout.arcs + added, True), memory, "the reduction")
    tails, heads, modes, weights = layout.edges()
    places = np.arange(copies)
    parts: list[tuple[Any, Any, Any]] = [
        (places % n, n + places, link),
        (n + places, np.full(copies, hub), half),
    ]
    if for_radius:
        parts.append((np.arange(n), np.full(n, hub + 1), 2 * link))
    parts += [(head, tail, weight) for tail, head, weight in parts if layout.directed]
    shift = n * (modes.astype(np.int64) + 1)
    parts.append((tails + shift, heads + shift, 1 if weights is None else weights))
    starts, ends = (as_ids(np.concatenate([part[side] for part in parts])) for side in (0, 1))
    wide = f"{layout.dtype.kind}8"
    lengths = np.concatenate([np.full(len(tail), weight, wide) for tail, _, weight in parts])
    return Reduced(size, Edges(starts, ends, np.zeros(len(lengths), np.int32), lengths), link)


def _link_weight(layout: Layout) -> Length:
    """Above n times the largest weight; even for integers, and in scale with doubles."""
    longest = layout.n * layout.heaviest
    link = 2 * longest if layout.tolerance and longest else 2 * (longest // 2 + 1)
    if 4 * link > (MAX_FLOAT_DISTANCE if layout.tolerance else MAX_DISTANCE):
        raise LimitError(
            "the reduction's distances would pass the limit, as they are 3.5 n times the largest "
            "weight",
            "Write the weights in a larger unit, or use another method",
        )
    return link


def diameter(search: Searcher, bounds: Bounds) -> None:
    _solve(search, bounds, for_radius=False)


def radius(search: Searcher, bounds: Bounds) -> None:
    _solve(search, bounds, for_radius=True)


def _solve(search: Searcher, bounds: Bounds, for_radius: bool) -> None:
    layout = search.layout
    # Where the answer is 0 or infinite, added vertices may tie, and any vertex is a witness.
    bounds.observe(search.sweep(0))
    size, edges, link = reduced(layout, for_radius, search.memory)
    ordinary = search.on(build_layout(size, 1, edges, layout.directed, search.pool.threads))
    inner = type(bounds)()
    (all_sources.radius if for_radius else all_sources.diameter)(ordinary, inner)
    if inner.witness and inner.witness.sweep.source < layout.n:
        bounds.observe(search.sweep(inner.witness.sweep.source))
    if layout.tolerance and link * ROUNDING > bounds.value * layout.tolerance:
        raise HandOver
    bounds.settle()
