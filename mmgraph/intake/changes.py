"""Checks the rules for changing mode, and puts a graph under them."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from mmgraph.errors import LimitError, RequestError, did_you_mean
from mmgraph.machine.limits import MAX_DISTANCE, MAX_FLOAT_DISTANCE
from mmgraph.storage.arrays import Length, as_ids
from mmgraph.storage.internals import Internals
from mmgraph.storage.journeys import Journeys
from mmgraph.storage.layout import Adjacency, Layout, build_layout, integer_type
from mmgraph.storage.weights import Weights, weights_from_numbers

ANY = "any"


def checked_changes(changes: Any) -> int | str:
    if isinstance(changes, str) and changes.strip().lower() == ANY:
        return ANY
    if isinstance(changes, str) and changes.strip().isdecimal():
        return int(changes)
    if isinstance(changes, bool) or not isinstance(changes, int | np.integer) or changes < 0:
        raise RequestError(f"--changes must be a whole number from 0 up, or any; not {changes!r}.")
    return int(changes)


def checked_cost(cost: Any) -> int | float:
    number = isinstance(cost, Real | Decimal) and not isinstance(cost, bool)
    if not number or (isinstance(cost, Decimal) and cost.is_nan()) or not 0 <= cost < math.inf:
        raise RequestError(
            f"--change-cost must be a number from 0 up, in the unit of the weights; not {cost!r}."
        )
    if isinstance(cost, float | np.floating):
        # As in a weight, a float32 stands for the decimal that it prints as.
        return float(str(cost))
    if cost > MAX_DISTANCE:
        raise RequestError(
            "--change-cost passes the limit of 2^62 on distances. Write it and the weights in a "
            "larger unit."
        )
    return int(cost) if cost == int(cost) else float(cost)


def checked_walk(walk: Any, modes: Sequence[Hashable]) -> tuple[Hashable, ...]:
    """The modes, as the graph has them. A text that names no mode is split at its commas."""
    known, names = {mode: mode for mode in modes}, []
    for item in [walk] if isinstance(walk, str) or not isinstance(walk, Iterable) else walk:
        whole = not isinstance(item, str) or item in known
        names += [item] if whole else [name.strip() for name in item.split(",") if name.strip()]

    def mode_of(name: Any) -> Hashable:
        try:
            return known[name]
        except (KeyError, TypeError):
            examples = ", ".join(map(repr, islice(known, 3)))
            remedy = did_you_mean(name, known) or f" Name one of its modes, such as {examples}."
            raise RequestError(f"--walk: the graph has no mode {name!r}.{remedy}") from None

    return tuple(dict.fromkeys(map(mode_of, names)))


def under_rules(
    inner: Internals, changes: int | str | None, cost: int | float, walk: tuple[Hashable, ...]
) -> Internals:
    """The rules are checked. With no change and no walk, distances stay the paper's."""
    stored = replace(inner.stored, changes=changes, change_cost=cost, walk=walk)
    if not changes and not walk:
        return stored
    # No shortest journey comes to a vertex twice.
    limit = (
        None if isinstance(changes, str) or (changes or 0) >= stored.layout.n - 2 else changes or 0
    )
    layout, scale, toll, unit = _in_common_units(stored, cost if limit != 0 else 0)
    ridden = np.array([name not in walk for name in stored.modes], np.bool_)
    journeys = Journeys(
        _walks_last(layout, ridden), as_ids(np.flatnonzero(ridden)), limit, toll, unit
    )
    return replace(stored, layout=layout, scale=scale, journeys=journeys, unscaled=stored)


def _in_common_units(inner: Internals, cost: int | float) -> tuple[Layout, int, Length, int]:
    """The layout with weights, their scale, the cost in their type, and the common weight or 0."""
    layout, toll = inner.layout, weights_from_numbers([cost])
    scale = max(inner.scale, toll.scale)
    factor, given = 10 ** (scale - inner.scale), layout.forward.weights
    # The type must hold the factor itself, and negative weights until a search refuses them.
    heaviest = 1 if given is None else max(Weights(given).largest(), 1)
    exact_toll = toll.values.item() * 10 ** (scale - toll.scale)
    # A search that starts aboard may pass each vertex twice.
    longest = 2 * layout.n * (heaviest * factor + exact_toll)
    exact = toll.exact and layout.dtype.kind == "i" and longest <= MAX_DISTANCE
    whole = toll.exact and layout.dtype.kind == "i" and not scale
    if not exact and (whole or longest / 10**scale > MAX_FLOAT_DISTANCE):
        raise LimitError(
            "with weights and a cost this large, a journey could pass the limit of "
            + ("2^62" if whole else f"{MAX_FLOAT_DISTANCE:g}"),
            "Write them in a larger unit",
        )
    dtype = integer_type(longest) if exact else np.dtype(np.float64)

    def converted(arcs: Adjacency) -> Adjacency:
        weights = np.ones(len(arcs.heads), dtype) if arcs.weights is None else arcs.weights
        if not exact:
            return arcs._replace(weights=Weights(weights, inner.scale).as_doubles().values)
        weights = weights.astype(dtype, copy=False)
        return arcs._replace(weights=weights * factor if factor > 1 else weights)

    found = layout.with_arcs(converted)
    if not exact:
        return found, 0, float(cost), 0
    return found, scale, exact_toll, 0 if layout.weighted else factor


def _walks_last(layout: Layout, ridden: Any) -> Layout:
    rides = int(ridden.sum())
    if layout.k - rides <= 1 and ridden[:rides].all():
        return layout
    edges = layout.edges()
    numbers = as_ids(np.where(ridden, np.cumsum(ridden) - 1, rides))
    edges = edges._replace(modes=numbers[edges.modes])
    return build_layout(layout.n, rides + 1, edges, layout.directed)
