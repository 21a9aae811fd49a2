"""Harmonic closeness."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph.allpairs import census
from mmgraph.graph import MultimodeGraph
from mmgraph.measures.running import layout_of
from mmgraph.results import Progress
from mmgraph.search.searcher import Searcher, Settings


def closeness(
    graph: MultimodeGraph,
    *,
    normalized: bool = False,
    threads: int | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
    scheduler: Any = None,
) -> NDArray[np.float64]:
    """Each vertex's sum of 1 / distance to the others, in the order of ``graph.labels``.

    A vertex that is unreached, or at distance 0, adds nothing. ``normalized`` divides by n - 1.

    >>> closeness(MultimodeGraph.from_edges(["a", "b"], ["b", "c"])).tolist()
    [1.5, 2.0, 1.5]
    """
    settings = Settings(threads, 0, max_memory, None, progress, scheduler)
    return _closeness(graph, None, normalized, settings)[0]


def estimate_closeness(
    graph: MultimodeGraph,
    sample: int,
    *,
    normalized: bool = False,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
    scheduler: Any = None,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Unbiased estimates of :func:`closeness` from ``sample`` sweeps, and their standard errors.

    >>> values, errors = estimate_closeness(MultimodeGraph.from_edges(["a", "b"], ["b", "c"]), 3)
    >>> values.tolist(), errors.tolist()
    ([1.5, 2.0, 1.5], [0.0, 0.0, 0.0])
    """
    settings = Settings(threads, seed, max_memory, None, progress, scheduler)
    return _closeness(graph, sample, normalized, settings)


def _closeness(
    graph: MultimodeGraph, sample: int | None, normalized: bool, settings: Settings
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    with Searcher(layout_of(graph), settings) as search:
        targets = census.draw_sources(search, sample)
        if targets is None:
            values, errors = census.harmonic(search), np.zeros(graph.n_vertices)
        else:
            values, errors = census.sampled_harmonic(search, targets)
    unit, others = 10.0**graph._scale, max(graph.n_vertices - 1, 1) if normalized else 1
    return values * unit / others, errors * unit / others
