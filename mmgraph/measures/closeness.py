"""Harmonic closeness."""

from collections.abc import Hashable
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from mmgraph.allpairs import census, harmonic, top
from mmgraph.errors import RequestError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures.opening import searcher
from mmgraph.measures.options import Running, running_options
from mmgraph.search.searcher import Settings

# The sums of the batches that are under way, and the answer as Python numbers.
_BYTES_PER_VERTEX = 130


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
def top_closeness(
    graph: MultimodeGraph, n: int, *, normalized: bool = False, **running: Unpack[Running]
) -> list[tuple[Hashable, float]]:
    """The ``n`` vertices of highest :func:`closeness`, best first, as (label, closeness).

    It is exact, and bounds spare it most sweeps. Vertices that tie come in the graph's order.

    >>> top_closeness(MultimodeGraph.from_edges(["a", "b"], ["b", "c"]), 2)
    [('b', 2.0), ('a', 1.5)]
    """
    if not isinstance(n, int | np.integer) or n < 1:
        raise RequestError(f"--top must be a whole number from 1 up, not {n!r}.")
    with searcher(graph, Settings(**running)) as search:
        vertices, sums = top.closest(search, int(n))
    values = _in_units(graph, sums, normalized).tolist()
    return list(zip(internals(graph).named(vertices), values, strict=True))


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
    with searcher(graph, settings) as search:
        targets = census.draw_sources(search, sample)
        search.reserve(_BYTES_PER_VERTEX * graph.n_vertices, "the closeness of every vertex")
        if targets is None:
            values, errors = harmonic.of_all(search), np.zeros(graph.n_vertices)
        else:
            values, errors = harmonic.sampled(search, targets)
    return _in_units(graph, values, normalized), _in_units(graph, errors, normalized)


def _in_units(
    graph: MultimodeGraph, sums: NDArray[np.float64], normalized: bool
) -> NDArray[np.float64]:
    others = max(graph.n_vertices - 1, 1) if normalized else 1
    return sums * 10.0 ** internals(graph).scale / others
