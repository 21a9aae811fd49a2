"""A journey over a map of the whole network."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

import mmgraph
from mmgraph.cli.plots.canvas import GREY, INK, shortened
from mmgraph.cli.plots.itinerary import badge_style, line_style, stop_style
from mmgraph.graph import internals
from mmgraph.storage.arrays import Coordinates, distinct

_KILOMETRES_A_DEGREE = 111.195
_NETWORK = "#c5cad3"
# The view is at most so many times as wide as the journey, however large the network is.
_WIDEST_VIEW = 5
_LETTER_INCHES = 0.075
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (0.8, 1), (-0.8, 1), (0.8, -1), (-0.8, -1))
_MOST_VECTORS, _MOST_DOTS, _MOST_BADGES = 20_000, 1500, 8


def can_show(graph: "mmgraph.MultimodeGraph", stops: Sequence[Hashable]) -> bool:
    inner = internals(graph)
    if inner.coordinates is None or not stops:
        return False
    if np.isnan(inner.coordinates[inner.vertices(stops, "stops")]).any():
        return False
    # Some files fill the columns with one number.
    return bool((np.nanmin(inner.coordinates, 0) < np.nanmax(inner.coordinates, 0)).any())


def draw(
    axes: Any,
    inches: tuple[float, float],
    graph: "mmgraph.MultimodeGraph",
    ends: Sequence[Hashable],
    legs: Sequence["mmgraph.Leg"],
    colors: Mapping[Hashable, str],
) -> None:
    inner = internals(graph)
    assert inner.coordinates is not None
    places, on_earth = _projected(inner.coordinates, inner.vertices(ends, "ends"))

    def located(stops: Sequence[Hashable]) -> Coordinates:
        rows = places[inner.vertices(stops, "stops")]
        return rows[np.isfinite(rows[:, 0])]

    routes = [located(leg.route) for leg in legs]
    middle, size = _view(places, np.concatenate([located(ends), *routes]), inches[0] / inches[1])
    low, high = middle - size / 2, middle + size / 2
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    _draw_network(axes, graph, places)
    for leg, route in zip(legs, routes, strict=True):
        color = colors[leg.mode]
        axes.plot(*route.T, **line_style(leg, color), zorder=3)
        axes.plot(*route[0], **stop_style(False) | {"markersize": 7})
        long_enough = np.hypot(*np.ptp(route, axis=0)) > size.max() / 6
        if not leg.walk and long_enough and len(legs) <= _MOST_BADGES:
            text, style = shortened(leg.mode, 12), badge_style(leg, color)
            [spot] = _along(route, [0.5])
            axes.text(*spot, text, ha="center", va="center", size=9, zorder=5, **style)
    steps = np.linspace(0, 1, 100)
    inked = np.concatenate([located(ends), *(_along(route, steps) for route in routes)])
    taken = (inked - low) / size * inches
    for label, place in dict(zip(ends, located(ends), strict=True)).items():
        axes.plot(*place, **stop_style(True))
        covered = _name(axes, shortened(label, 28), (place - low) / size * inches, inches, taken)
        taken = np.concatenate([taken, covered])
    if on_earth:
        _draw_scale(axes, low, size)


def _projected(coordinates: Coordinates, ends: Any) -> tuple[Coordinates, bool]:
    """Degrees become kilometres around the journey. Anything else is a plane already."""
    if (np.nanmax(np.abs(coordinates), axis=0) > (180, 90)).any():
        return coordinates, False
    longitudes, latitude = np.radians(coordinates[ends, 0]), coordinates[ends, 1].mean()
    meridian = math.degrees(math.atan2(np.sin(longitudes).sum(), np.cos(longitudes).sum()))
    east = ((coordinates[:, 0] - meridian + 180) % 360 - 180) * math.cos(math.radians(latitude))
    return np.column_stack([east, coordinates[:, 1] - latitude]) * _KILOMETRES_A_DEGREE, True


def _view(places: Coordinates, journey: Coordinates, shape: float) -> tuple[Any, Any]:
    """The middle and the size of what is shown."""
    centre = (journey.min(axis=0) + journey.max(axis=0)) / 2
    reach = _WIDEST_VIEW * np.ptp(journey, axis=0).max() / 2 or math.inf
    near = places[(np.abs(places - centre) <= reach).all(axis=1)]
    # A few strays, such as stops at 0, 0, must not shrink all the rest.
    low, high = np.quantile(near, [0.02, 0.98], axis=0)
    usual = (np.abs(near - (low + high) / 2) <= 0.9 * (high - low).max()).all(axis=1)
    near = np.concatenate([near[usual], journey])
    width, height = np.ptp(near, axis=0)
    height = 1.12 * max(height, width / shape) or 1
    return (near.min(axis=0) + near.max(axis=0)) / 2, np.array([height * shape, height])


def _draw_network(axes: Any, graph: "mmgraph.MultimodeGraph", places: Coordinates) -> None:
    """Each pair once. Walks are left out, since they would hide the lines."""
    tails, heads, modes, _ = internals(graph).stored.layout.edges()
    ridden = ~np.isin(modes, [graph.modes.index(mode) for mode in graph.walk])
    pairs = np.minimum(tails, heads).astype(np.int64) << 32 | np.maximum(tails, heads)
    starts, stops = (places[end] for end in np.divmod(distinct(pairs[ridden]), 2**32))
    # One line with gaps draws far faster than many.
    points = np.stack([starts, stops, np.full_like(starts, np.nan)], axis=1).reshape(-1, 2)
    dense = len(starts) > _MOST_DOTS
    style = {"color": _NETWORK, "rasterized": len(starts) > _MOST_VECTORS}
    axes.plot(*points.T, linewidth=0.5 if dense else 1.2, **style)
    if not dense:
        axes.plot(*places.T, "o", markersize=min(30 / len(places) ** 0.4, 5), mew=0, **style)


def _along(route: Coordinates, shares: Any) -> Coordinates:
    """The points at these shares of its length."""
    along = np.append(0, np.cumsum(np.hypot(*np.diff(route, axis=0).T)))
    return np.column_stack([np.interp(along[-1] * np.array(shares), along, xs) for xs in route.T])


def _name(axes: Any, text: str, spot: Any, inches: Any, taken: Coordinates) -> Coordinates:
    """Write it on the side of the spot that covers least. All is in inches from the corner.

    Returns some points that it covers.
    """
    half = np.array([len(text) * _LETTER_INCHES + 0.1, 0.2]) / 2

    def harm(middle: Any) -> int:
        outside = (middle < half).any() or (middle > inches - half).any()
        return len(taken) * outside + int((np.abs(taken - middle) < half + 0.04).all(axis=1).sum())

    middle = min((spot + (half + 0.08) * side for side in _SIDES), key=harm)
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0, "alpha": 0.8}
    style = {"ha": "center", "va": "center", "size": 9, "color": INK, "bbox": box, "zorder": 6}
    axes.text(*middle / inches, text, transform=axes.transAxes, **style)
    return middle + np.linspace(-1, 1, 30)[:, None] * (half[0], 0)


def _draw_scale(axes: Any, low: Any, size: Any) -> None:
    """Not for a continent, across which the scale varies."""
    if size.max() > 1500:
        return
    power = 10.0 ** math.floor(math.log10(size[0] / 5))
    length = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= size[0] / 5)
    x, y = low + size * 0.02
    axes.plot([x, x + length], [y, y], color=GREY, linewidth=1.2, marker="|")
    text = f"{length:g} km" if length >= 1 else f"{1000 * length:g} m"
    axes.text(x + length / 2, y + size[1] * 0.012, text, ha="center", size=8, color=GREY)
