"""The distances between all pairs."""

from collections.abc import Generator, Hashable, Iterator, Sequence
from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import NDArray

from mmgraph.allpairs import apsp as exact
from mmgraph.errors import RequestError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures.opening import route_searcher, without_negatives
from mmgraph.measures.options import Running, running_options
from mmgraph.search.searcher import Settings
from mmgraph.search.worker import Rows
from mmgraph.storage.arrays import Ids, Lengths

Row = tuple[Hashable, Hashable, int | float, Hashable | None]
#: For each vertex: a few rows that are under way, one as columns, and the labels as text.
ROW_BYTES = 130


@running_options
def apsp(
    graph: MultimodeGraph,
    *,
    method: str = "auto",
    out: NDArray[np.float64] | None = None,
    seed: int = 0,
    **running: Unpack[Running],
) -> NDArray[np.float64]:
    """The matrix of all distances, in the order of ``graph.labels``, with ``inf`` for no path.

    ``method`` is ``search``, ``minplus`` or ``zwick``; all are exact, and ``auto`` picks by size
    and density. A directed graph may have negative weights. ``out`` is an array to fill, such as
    a memory map.

    >>> apsp(MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "air"], [2, 3])).tolist()
    [[0.0, 2.0, inf], [2.0, 0.0, 3.0], [inf, 3.0, 0.0]]
    """
    n = internals(graph).layout.n
    if out is not None and not (
        isinstance(out, np.ndarray)
        and out.shape == (n, n)
        and out.dtype == np.float64
        and out.flags.writeable
    ):
        raise RequestError(f"out does not suit. Pass a writable float64 array of shape ({n}, {n}).")
    settings = Settings(seed=seed, **running)
    for block in blocks(graph, method, settings, False, reserved=8 * n * n * (out is None)):
        out = np.empty((n, n)) if out is None else out
        internals(graph).values(block.distances, out[block.sources[0] : block.sources[-1] + 1])
    assert out is not None
    return out


@running_options
def apsp_rows(
    graph: MultimodeGraph,
    *,
    method: str = "auto",
    finite: bool = False,
    seed: int = 0,
    **running: Unpack[Running],
) -> Iterator[Row]:
    """Yield ``(u, v, distance, mode)`` for each ordered pair of distinct vertices.

    The mode is the first that gives the distance. On a graph with changes or walks, the fewest
    changes that give it take its place. ``finite`` leaves out the pairs that no mode
    joins. With ``method="search"`` memory stays linear.

    >>> next(apsp_rows(MultimodeGraph.from_edges(["a", "b"], ["b", "c"], ["bus", "air"])))
    ('a', 'b', 1, 'bus')
    """
    settings = Settings(seed=seed, **running)
    internals(graph)
    found = blocks(graph, method, settings, with_modes=True)
    return (row for block in found for row in _labelled(graph, block, finite))


def blocks(
    graph: MultimodeGraph, method: str, settings: Settings, with_modes: bool, reserved: int = 0
) -> Generator[Rows, None, None]:
    with route_searcher(graph, settings) as search:
        if search.layout.negative:
            # Before reweighting, so that a refusal is quick, and again as that widens the type.
            exact.choose(search, method, with_modes, reserved)
        search, potentials = without_negatives(graph, search)
        search.reserve(ROW_BYTES * graph.n_vertices * with_modes, "streaming rows of distances")
        method = exact.choose(search, method, with_modes, reserved)
        yield from exact.rows(search, potentials, method, with_modes)


class Pairs(NamedTuple):
    """Rows of a matrix as columns, without the diagonal. A mode of -1 means none."""

    sources: Ids
    targets: Ids
    distances: Lengths
    modes: Ids

    @classmethod
    def of(cls, block: Rows, finite: bool) -> "Pairs":
        assert block.modes is not None
        wanted = block.modes >= 0 if finite else np.ones(block.modes.shape, np.bool_)
        wanted[np.arange(len(wanted)), block.sources] = False
        targets = np.broadcast_to(np.arange(wanted.shape[1], dtype=np.int32), wanted.shape)
        sources = np.repeat(block.sources, np.count_nonzero(wanted, axis=1))
        return cls(sources, targets[wanted], block.distances[wanted], block.modes[wanted])


def last_column(graph: MultimodeGraph, block: Rows) -> Sequence[Hashable]:
    """What the numbers in a block's ``modes`` stand for."""
    assert block.modes is not None
    return range(block.modes.max() + 1) if internals(graph).journeys else graph.modes


def _labelled(graph: MultimodeGraph, block: Rows, finite: bool) -> Iterator[Row]:
    labels, pairs = graph.labels, Pairs.of(block, finite)
    modes = (*last_column(graph, block), None)
    ends, values = (
        (pairs.sources.tolist(), pairs.targets.tolist()),
        internals(graph).listed(pairs.distances),
    )
    for u, v, value, mode in zip(*ends, values, pairs.modes.tolist(), strict=True):
        yield labels[u], labels[v], value, modes[mode]
