"""The distance between two vertices, searched from both ends in each mode that has both."""

from functools import partial

import numpy as np

from mmgraph._core.search.meeting import Meeting
from mmgraph.search.reach import Route, lengths_along
from mmgraph.search.searcher import Searcher
from mmgraph.storage.arrays import Lengths, as_ids


def best_route(search: Searcher, potentials: Lengths | None, u: int, v: int) -> Route | None:
    """A shortest path between distinct vertices, in the first mode that has one."""
    layout = search.layout
    from_u, from_v = layout.slots_of(u), layout.slots_of(v)
    modes, ours, theirs = np.intersect1d(
        layout.modes_of(from_u), layout.modes_of(from_v), assume_unique=True, return_indices=True
    )
    if not len(modes):
        return None
    meeting, route = Meeting(layout, search.pool.cancel), None
    for mode, source, target in zip(modes.tolist(), from_u[ours], from_v[theirs], strict=True):
        # A later mode must beat the best so far, which cuts its search short.
        limit = layout.infinity
        if route is not None:
            best = route.lengths[-1].item()
            gain = 0 if potentials is None else (potentials[source] - potentials[target]).item()
            limit = min(best - layout.tolerance * abs(best) + gain, limit)
        path = partial(meeting.path, source, target, np.array([limit], layout.dtype))
        slots = as_ids(*search.side_by_side([path]))
        search.meter.searches += 1
        if len(slots):
            lengths = lengths_along(layout, slots)
            if potentials is not None:
                lengths += potentials[slots] - potentials[source]
            route = Route(mode, layout.slot_vertex[slots], lengths)
    return route
