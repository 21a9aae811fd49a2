"""The legs of a journey down one line, as a journey planner shows them. Units are inches."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

import mmgraph
from mmgraph.cli.output import count
from mmgraph.cli.plots.canvas import GREY, INK, shortened
from mmgraph.cli.plots.units import in_seconds, length_text

_MOST_LEGS, _MOST_DOTS = 10, 40
_LINE, _TEXT, _PADDING = 0.35, 0.6, 0.3
_LEAST_LEG, _USUAL_LEG = 0.6, 0.85
_LETTERS_AN_INCH = 10


class _Stretch(NamedTuple):
    """A leg, or a gap that stands for several or for none."""

    end: Hashable
    text: str
    leg: "mmgraph.Leg | None" = None


def height(legs: Sequence["mmgraph.Leg"]) -> float:
    return 2 * _PADDING + max(_USUAL_LEG * min(len(legs), _MOST_LEGS + 1), 1.6)


def draw(
    axes: Any,
    size: tuple[float, float],
    graph: "mmgraph.MultimodeGraph",
    ends: Sequence[Hashable],
    legs: Sequence["mmgraph.Leg"],
    colors: Mapping[Hashable, str],
) -> None:
    axes.set(xlim=(0, size[0]), ylim=(size[1], 0))
    if not ends:
        return
    letters = int((size[0] - _TEXT) * _LETTERS_AN_INCH)
    stretches = _stretches(graph, ends, legs)
    # Each has room for its text, and they share the rest by length.
    lengths = np.array([abs(float(own.leg.length)) if own.leg else 0 for own in stretches])
    lengths += not lengths.any()
    shares = lengths / lengths.sum()
    spare = size[1] - 2 * _PADDING - _LEAST_LEG * len(stretches)
    levels = _PADDING + np.append(0, np.cumsum(_LEAST_LEG + spare * shares))
    for stretch, top, bottom in zip(stretches, levels, levels[1:], strict=False):
        color = colors[stretch.leg.mode] if stretch.leg else GREY
        _draw_line(axes, stretch.leg, top, bottom, color)
        place = {"xy": (_TEXT, (top + bottom) / 2), "va": "center", "size": 10}
        if stretch.leg:
            mode = shortened(stretch.leg.mode, max(letters - len(stretch.text), 10))
            badge = axes.annotate(mode, **place, **badge_style(stretch.leg, color))
            place |= {"xy": (1, 0.5), "xycoords": badge, "xytext": (9, 0)}
            place["textcoords"] = "offset points"
        axes.annotate(stretch.text, **place, color=GREY)
    stops = [ends[0], *(stretch.end for stretch in stretches)]
    for number, (stop, level) in enumerate(zip(stops, levels, strict=True)):
        axes.plot(_LINE, level, **stop_style(number in (0, len(stretches))))
        axes.text(_TEXT - 0.04, level, shortened(stop, letters), va="center", size=11, color=INK)


def line_style(leg: "mmgraph.Leg", color: str) -> dict[str, Any]:
    if leg.walk:
        return {"color": color, "linewidth": 2.5, "dashes": (0.01, 1.8), "dash_capstyle": "round"}
    return {"color": color, "linewidth": 4.5, "solid_capstyle": "round"}


def stop_style(is_end: bool) -> dict[str, Any]:
    face = INK if is_end else "white"
    return {"marker": "o", "markersize": 9, "mfc": face, "mec": INK, "mew": 1.6, "zorder": 4}


def badge_style(leg: "mmgraph.Leg", color: str) -> dict[str, Any]:
    face, ink = ("white", color) if leg.walk else (color, "white")
    box = {"boxstyle": "round,pad=0.28", "facecolor": face, "edgecolor": color, "linewidth": 0.8}
    return {"color": ink, "weight": "normal" if leg.walk else "bold", "bbox": box}


def _stretches(
    graph: "mmgraph.MultimodeGraph", ends: Sequence[Hashable], legs: Sequence["mmgraph.Leg"]
) -> list[_Stretch]:
    if not legs:
        return [_Stretch(ends[1], "not joined")] * (ends[0] != ends[1])
    stretches = []
    for leg in legs:
        text = "length " * (not in_seconds(graph)) + length_text(leg.length, graph)
        text += "" if leg.walk else f", {count(len(leg.route) - 1, 'stop')}"
        stretches.append(_Stretch(leg.route[-1], text, leg))
    if (hidden := len(legs) - _MOST_LEGS) > 1:
        half = _MOST_LEGS // 2
        stretches[half:-half] = [_Stretch(legs[-half].route[0], f"{hidden:,} more legs")]
    return stretches


def _draw_line(axes: Any, leg: "mmgraph.Leg | None", top: float, bottom: float, color: str) -> None:
    if leg is None:
        axes.plot([_LINE] * 2, [top, bottom], color=color, linewidth=0.8, dashes=(5, 5))
        return
    axes.plot([_LINE] * 2, [top, bottom], **line_style(leg, color))
    if not leg.walk and len(leg.route) <= _MOST_DOTS * (bottom - top) / 2:
        levels = np.linspace(top, bottom, len(leg.route))[1:-1]
        axes.plot([_LINE] * len(levels), levels, "o", color="white", markersize=2, mew=0)
