"""Nearest-neighbour graphs: one mode for each embedding of the same items."""

import os
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import InputError, RequestError, import_extra
from mmgraph.graph import MultimodeGraph
from mmgraph.intake.interop import relabelled
from mmgraph.io.embeddings.points import Embedding, as_embedding, read_embedding
from mmgraph.io.text.decoding import checked_encoding
from mmgraph.machine.limits import memory_budget, require_memory
from mmgraph.machine.threads import Pool
from mmgraph.storage.arrays import Ids, as_ids
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import weights_from_numbers

METRICS = ("euclidean", "cosine")
# Coordinates compared in one task, at worst: a fraction of a second, so that Ctrl-C is prompt.
_TASK_WORK = 2**29


def knn(
    embeddings: Any,
    *,
    neighbors: int = 10,
    metric: str = "euclidean",
    weighted: bool = False,
    directed: bool = False,
    labels: Any = None,
    encoding: str | None = None,
    threads: int | None = None,
    max_memory: int | str | None = None,
) -> MultimodeGraph:
    """Join each item to its ``neighbors`` nearest items, in one mode for each embedding.

    ``embeddings`` is a list or dict of arrays with one row per item, or of paths to ``.npy`` and
    ``.csv`` files. ``metric`` is ``"euclidean"`` or ``"cosine"``. Edges have length 1, since
    embeddings seldom share a scale; ``weighted`` gives them the metric's distance. Needs the
    ``knn`` extra.

    >>> import mmgraph
    >>> g = mmgraph.knn({"x": [[0], [1], [3]], "y": [[0], [9], [1]]}, neighbors=1)
    >>> sorted(g.edges())
    [(0, 1, 'x', 1), (0, 2, 'y', 1), (1, 2, 'x', 1), (1, 2, 'y', 1)]
    """
    if metric not in METRICS:
        raise RequestError(f"there is no metric {metric!r}. Use {' or '.join(METRICS)}.")
    budget = memory_budget(max_memory)
    named = _load(embeddings, checked_encoding(encoding), budget)
    items, spaces = _aligned(named)
    n, k = len(items), len(spaces)
    if not isinstance(neighbors, int | np.integer) or not 1 <= neighbors < n:
        raise RequestError(
            f"--neighbors must be a whole number from 1 to {n - 1}, one less than the number "
            f"of items, not {neighbors!r}."
        )
    per_mode = n * int(neighbors)
    needed = graph_bytes(n, k * per_mode, weighted) + 3 * max(space.nbytes for space in spaces)
    require_memory(needed, budget, f"a graph of {k * per_mode:,} edges between neighbours")
    heads, lengths = [], []
    for name, space in zip(named, spaces, strict=True):
        points = _on_unit_sphere(space, name, items) if metric == "cosine" else space
        heads.append(_nearest(points, int(neighbors), threads))
        if weighted:
            chords = _distances(points, heads[-1])
            lengths.append(chords**2 / 2 if metric == "cosine" else chords)
    table = EdgeTable(
        labels=items,
        modes=list(named),
        tails=np.tile(np.arange(n, dtype=np.int32).repeat(neighbors), k),
        heads=np.concatenate(heads).ravel(),
        mode_ids=np.arange(k, dtype=np.int32).repeat(per_mode),
        weights=weights_from_numbers(np.concatenate(lengths).ravel()) if weighted else None,
        directed=bool(directed),
    )
    return MultimodeGraph(table if labels is None else relabelled(table, labels), threads, budget)


def _load(embeddings: Any, encoding: str | None, budget: int) -> dict[Hashable, Embedding]:
    """Each embedding under the name of its mode: its key, its file's name, or its position."""
    if isinstance(embeddings, str | os.PathLike) or getattr(embeddings, "ndim", 0) == 2:
        embeddings = [embeddings]
    if isinstance(embeddings, Iterable) and not isinstance(embeddings, Mapping):
        given = list(embeddings)
        paths = [os.fspath(item) for item in given if isinstance(item, str | os.PathLike)]
        choices: list[Any] = [[Path(path).stem for path in paths], paths, range(len(given))]
        names = next(names for names in choices if len(set(names)) == len(given))
        embeddings = dict(zip(names, given, strict=True))
    if not isinstance(embeddings, Mapping) or not embeddings:
        raise RequestError("no embedding was given. Pass a list or dict of arrays or files.")
    return {
        name: read_embedding(item, encoding, budget)
        if isinstance(item, str | os.PathLike)
        else as_embedding(item, f"embedding {name!r}")
        for name, item in embeddings.items()
    }


def _aligned(named: dict[Hashable, Embedding]) -> tuple[Any, list[NDArray[np.float64]]]:
    """The items, and each embedding's rows in their order. Rows with labels match by label."""
    if len({len(points) for points, _ in named.values()}) > 1:
        sizes = ", ".join(f"{name} has {len(points)}" for name, (points, _) in named.items())
        raise InputError(
            f"the embeddings differ in their number of rows: {sizes}", "Give each one row per item"
        )
    items = next((labels for _, labels in named.values() if labels), None)
    spaces = []
    for name, (points, labels) in named.items():
        if items and labels and labels != items:
            rows = {label: row for row, label in enumerate(labels)}
            if absent := [item for item in items if item not in rows]:
                raise InputError(
                    f"embedding {name!r} has no row {absent[0]!r}", "Give each the same items"
                )
            points = points[[rows[item] for item in items]]
        spaces.append(points)
    return items or range(len(spaces[0])), spaces


def _on_unit_sphere(points: NDArray[np.float64], name: Hashable, items: Any) -> NDArray[np.float64]:
    """There, the cosine distance is half the square of the Euclidean one."""
    largest = np.abs(points).max(axis=1, keepdims=True)
    if not largest.all():
        raise InputError(
            f"in embedding {name!r}, item {items[largest.argmin()]!r} is the zero vector, "
            "which has no cosine distance",
            "Leave that item out, or use --metric euclidean",
        )
    scaled = points / largest
    return scaled / np.linalg.norm(scaled, axis=1, keepdims=True)


def _nearest(points: NDArray[np.float64], count: int, threads: int | None) -> Ids:
    """Row i lists the ``count`` points nearest to point i, other than i itself."""
    search = import_extra("sklearn.neighbors", "knn").NearestNeighbors(n_neighbors=count + 1)
    native = import_extra("threadpoolctl", "knn").ThreadpoolController()
    # The search expands |a - b|^2 into products, which cancel badly far from the origin.
    points = points - np.median(points[:: len(points) // 100 + 1], axis=0)
    index = search.fit(points)
    step = max(_TASK_WORK // points.size, 64)

    def query(first: int) -> Ids:
        with native.limit(limits=1, user_api="openmp"):
            found = index.kneighbors(points[first : first + step], return_distance=False)
        # Among equal points, a point need not be the first in its own list, nor in it at all.
        own = found == np.arange(first, first + len(found))[:, None]
        own[~own.any(axis=1), -1] = True
        return as_ids(found[~own].reshape(-1, count))

    # Fixed tasks, each on one thread, break ties alike for any number of threads.
    with native.limit(limits=1, user_api="blas"), Pool(threads) as pool:
        return np.concatenate(list(pool.map(query, range(0, len(points), step))))


def _distances(points: NDArray[np.float64], nearest: Ids) -> NDArray[np.float64]:
    return np.column_stack([np.linalg.norm(points - points[rank], axis=1) for rank in nearest.T])
