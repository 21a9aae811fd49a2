"""Checks an edge table against the limits, and lays it out for the kernels."""

import numpy as np

from mmgraph.errors import InputError, LimitError
from mmgraph.machine.limits import (
    MAX_DISTANCE,
    MAX_FLOAT_DISTANCE,
    MAX_MODES,
    MAX_VERTICES,
    require_memory,
)
from mmgraph.storage.arrays import Ids, Lengths, as_ids
from mmgraph.storage.internals import Internals
from mmgraph.storage.layout import Edges, build_layout, graph_bytes, integer_type
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import Weights


def laid_out(table: EdgeTable, threads: int | None, budget: int) -> Internals:
    n, k = len(table.labels), len(table.modes)
    _check_size(table, budget)
    weights, scale = _narrowest(table.weights, n)
    edges = Edges(
        _checked(table.tails, n), _checked(table.heads, n), _checked(table.mode_ids, k), weights
    )
    return Internals(
        layout=build_layout(n, k, edges, table.directed, threads),
        scale=scale,
        labels=table.labels,
        modes=tuple(table.modes),
        rows=len(table.tails),
        sources=_checked(table.sources, n),
        targets=_checked(table.targets, n),
        expectations=table.expectations,
        origins=table.origins,
        walk=table.walk,
        coordinates=table.coordinates,
    )


def _check_size(table: EdgeTable, budget: int) -> None:
    n, k, m = len(table.labels), len(table.modes), len(table.tails)
    if not n:
        raise InputError("the graph has no vertices", "Give it at least one edge or vertex")
    if n > MAX_VERTICES:
        raise LimitError(f"the graph has {n:,} vertices; the limit is 2^31", "Use a part of it")
    if k > MAX_MODES:
        raise LimitError(
            f"the graph has {k:,} modes; the limit is 2^20",
            "Check with --columns that the mode column is the right one",
        )
    weights = table.tails if table.weights is None else table.weights.values
    if not m == len(table.heads) == len(table.mode_ids) == len(weights):
        raise InputError("the edge columns differ in length", "Give each one entry per edge")
    needed = graph_bytes(n, m, table.weights is not None)
    require_memory(needed, budget, f"a graph of {n:,} vertices and {m:,} edges")


def _checked(numbers: Ids, count: int) -> Ids:
    """The kernels index with these unchecked. Seen as unsigned, a negative number is too large."""
    ids = as_ids(numbers)
    if len(ids) and ids.view(np.uint32).max() >= count:
        raise InputError("an edge names a vertex or mode that does not exist", "Declare it")
    return ids


def _narrowest(weights: Weights | None, n: int) -> tuple[Lengths | None, int]:
    """The weights in the narrowest type that holds every distance, and their scale."""
    if weights is None:
        return None, 0
    values, scale = weights = weights.reduced()
    if not scale and (values == 1).all():
        return None, 0
    longest = weights.largest() * max(n - 1, 1)
    if weights.exact and longest > 2**29:
        longest = min(longest, _total_magnitude(values))
    if weights.exact and longest <= MAX_DISTANCE:
        return np.ascontiguousarray(values, integer_type(longest)), scale
    if scale or (not weights.exact and longest <= MAX_FLOAT_DISTANCE):
        # Adding zero turns -0.0 into 0.0, so that the bits of a distance order like its value.
        return weights.as_doubles().values + 0.0, 0
    raise LimitError(
        "with weights this large a distance could pass the limit of "
        + ("2^62" if weights.exact else f"{MAX_FLOAT_DISTANCE:g}"),
        "Write the weights in a larger unit, or ignore them with --unweighted",
    )


def _total_magnitude(values: Lengths) -> int:
    """The exact sum of the absolute values, taken in halves so that it cannot overflow."""
    sizes = np.abs(values.astype(np.int64, copy=False))
    return (int((sizes >> 31).sum()) << 31) + int((sizes & (2**31 - 1)).sum())
