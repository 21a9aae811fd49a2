"""Harmonic closeness."""

from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from mmgraph.allpairs import census
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures.options import Running, running_options
from mmgraph.search.searcher import Searcher, Settings


@running_options
def closeness(
    graph: MultimodeGraph, *, normalized: bool = False, **running: Unpack[Running]
) -> NDArray[np.float64]:
    """Each vertex's sum of 1 / distance to the others, in the order of ``graph.labels``.

    A vertex that is unreached, or at distance 0, adds nothing. ``normalized`` divides by n - 1.

    >>> closeness(MultimodeGraph.from_edges(["a", "b"], ["b", "c"])).tolist()
    [1.5, 2.0, 1.5]
    """
    settings = Settings(**running)
    return _closeness(graph, None, normalized, settings)[0]


@running_options
def estimate_closeness(
    graph: MultimodeGraph,
    sample: int,
    *,
    normalized: bool = False,
    seed: int = 0,
    **running: Unpack[Running],
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Unbiased estimates of :func:`closeness` from ``sample`` sweeps, and their standard errors.

    >>> values, errors = estimate_closeness(MultimodeGraph.from_edges(["a", "b"], ["b", "c"]), 3)
    >>> values.tolist(), errors.tolist()
    ([1.5, 2.0, 1.5], [0.0, 0.0, 0.0])
    """
    settings = Settings(seed=seed, **running)
    return _closeness(graph, sample, normalized, settings)


def _closeness(
    graph: MultimodeGraph, sample: int | None, normalized: bool, settings: Settings
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    with Searcher(internals(graph).layout, settings) as search:
        targets = census.draw_sources(search, sample)
        if targets is None:
            values, errors = census.harmonic(search), np.zeros(graph.n_vertices)
        else:
            values, errors = census.sampled_harmonic(search, targets)
    unit, others = 10.0 ** internals(graph).scale, max(graph.n_vertices - 1, 1) if normalized else 1
    return values * unit / others, errors * unit / others
