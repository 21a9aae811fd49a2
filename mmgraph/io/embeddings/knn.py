"""Nearest-neighbour graphs: one mode for each embedding of the same items."""

import operator
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import InputError, RequestError, warn
from mmgraph.graph import MultimodeGraph
from mmgraph.intake.interop import relabelled
from mmgraph.io.embeddings.arrays import (
    LABEL_BYTES,
    Embedding,
    Index,
    as_embedding,
    from_frame,
    is_frame,
    read_array,
)
from mmgraph.io.embeddings.ids import IdColumn
from mmgraph.io.embeddings.neighbours import nearest, squared_distances
from mmgraph.io.embeddings.points import read_table
from mmgraph.io.text.decoding import checked_encoding
from mmgraph.io.text.source import open_source
from mmgraph.machine.limits import memory_budget, require_memory
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import weights_from_numbers

METRICS = ("euclidean", "cosine")


def knn(
    embeddings: Any,
    *,
    neighbors: int = 10,
    metric: str = "euclidean",
    weighted: bool = False,
    directed: bool = False,
    labels: Any = None,
    id_column: str | int | None = None,
    encoding: str | None = None,
    threads: int | None = None,
    max_memory: int | str | None = None,
) -> MultimodeGraph:
    """Join each item to its ``neighbors`` nearest items, in one mode for each embedding.

    ``embeddings`` is a list or dict of arrays or data frames with one row per item, or of paths
    to ``.npy`` files, tables and word vectors. Rows are matched by their ids: a frame's index, or
    the column that ``id_column`` gives by name or by number from 1. By default that column is
    found, and ``"none"`` matches rows by position. ``metric`` is ``"euclidean"`` or ``"cosine"``.
    Edges have length 1, since embeddings seldom share a scale; ``weighted`` gives them the
    metric's distance. Needs the ``knn`` extra.

    >>> import mmgraph
    >>> g = mmgraph.knn({"x": [[0], [1], [3]], "y": [[0], [9], [1]]}, neighbors=1)
    >>> sorted(g.edges())
    [(0, 1, 'x', 1), (0, 2, 'y', 1), (1, 2, 'x', 1), (1, 2, 'y', 1)]
    """
    if metric not in METRICS:
        raise RequestError(f"there is no metric {metric!r}. Use {' or '.join(METRICS)}.")
    budget = memory_budget(max_memory)
    named = _load(embeddings, id_column, checked_encoding(encoding), budget)
    items, spaces = _aligned(named)
    n, k = len(items), len(spaces)
    if not isinstance(neighbors, int | np.integer) or not 1 <= neighbors < n:
        raise RequestError(
            f"--neighbors must be a whole number from 1 to {n - 1}, one less than the number "
            f"of items, not {neighbors!r}."
        )
    per_mode = n * int(neighbors)
    sizes = [space.nbytes for space in spaces]
    reordered = sum(map(operator.is_not, spaces, (found.points for found in named.values())))
    # Beside all embeddings, one is held about its centre, and first scaled twice for the cosine.
    copies = reordered + (3 if metric == "cosine" else 1)
    needed = graph_bytes(n, k * per_mode, weighted) + sum(sizes) + copies * max(sizes)
    needed += LABEL_BYTES * n * sum(bool(found.labels) for found in named.values())
    require_memory(needed, budget, f"a graph of {k * per_mode:,} edges between neighbours")
    heads, lengths = [], []
    for name, space in zip(named, spaces, strict=True):
        points = _on_unit_sphere(space, name, items) if metric == "cosine" else space
        heads.append(nearest(points, int(neighbors), threads))
        if weighted:
            squares = squared_distances(points, np.arange(n), heads[-1])
            lengths.append(squares / 2 if metric == "cosine" else np.sqrt(squares))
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


def _load(
    embeddings: Any, id_column: IdColumn, encoding: str | None, budget: int
) -> dict[Hashable, Embedding]:
    """Each embedding under the name of its mode: its key, its file's name, or its position."""
    alone = getattr(embeddings, "ndim", 0) == 2 or is_frame(embeddings)
    if alone or isinstance(embeddings, str | os.PathLike):
        embeddings = [embeddings]
    if isinstance(embeddings, Iterable) and not isinstance(embeddings, Mapping):
        given = list(embeddings)
        paths = [os.fspath(item) for item in given if isinstance(item, str | os.PathLike)]
        choices: list[Any] = [[Path(path).stem for path in paths], paths, range(len(given))]
        names = next(names for names in choices if len(set(names)) == len(given))
        embeddings = dict(zip(names, given, strict=True))
    if not isinstance(embeddings, Mapping) or not embeddings:
        raise RequestError("no embedding was given. Pass a list or dict of arrays or files.")

    def load(name: Hashable, item: Any, budget: int) -> Embedding:
        if is_frame(item):
            return from_frame(item, id_column, f"embedding {name!r}")
        if not isinstance(item, str | os.PathLike):
            return as_embedding(item, f"embedding {name!r}")
        if os.fspath(item).lower().endswith(".npy"):
            return read_array(os.fspath(item), budget)
        with open_source(item, encoding, budget) as source:
            return read_table(source, budget, id_column)

    named = {}
    for name, item in embeddings.items():
        named[name] = load(name, item, max(budget, 1))
        budget -= named[name].points.nbytes
    return named


def _aligned(named: dict[Hashable, Embedding]) -> tuple[Any, list[NDArray[np.float64]]]:
    """The items, and each embedding's rows in their order. Rows with labels match by label."""
    if len({len(found.points) for found in named.values()}) > 1:
        sizes = ", ".join(f"{name} has {len(found.points)}" for name, found in named.items())
        raise InputError(
            f"the embeddings differ in their number of rows: {sizes}", "Give each one row per item"
        )
    numbers = range(len(next(iter(named.values())).points))
    first = next((found for found in named.values() if _names_items(found)), None)
    if first is None or first.labels is None:
        return numbers, [found.points for found in named.values()]
    return first.labels, [_in_order(found, first.labels, name) for name, found in named.items()]


def _names_items(found: Embedding) -> bool:
    return bool(found.labels) and found.labels != list(range(len(found.points)))


def _in_order(found: Embedding, items: Sequence[Hashable], name: Hashable) -> NDArray[np.float64]:
    if not found.labels or found.labels == items:
        return found.points
    # A file spells as text the ids that a frame holds as numbers.
    rows = {str(label): row for row, label in enumerate(found.labels)}
    order = [rows.get(str(item), -1) for item in items]
    if -1 not in order:
        if order != sorted(order) and not _names_items(found):
            warn(
                f"the index of embedding {name!r} only counts its rows, and is matched with "
                "another's ids. To match by position, pass id_column='none'."
            )
        return found.points[order]
    absent = items[order.index(-1)]
    if not isinstance(found.labels, Index):
        raise InputError(f"embedding {name!r} has no row {absent!r}", "Give each the same items")
    if _names_items(found):
        warn(f"the index of embedding {name!r} has no {absent!r}, so rows are matched by position.")
    return found.points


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
