"""One journey: a line of its legs, beside a map if the graph says where its vertices lie."""

from collections.abc import Hashable, Sequence
from itertools import cycle
from typing import Any

import mmgraph
from mmgraph.cli.journey import Found, describe_rules, has_journeys
from mmgraph.cli.output import count
from mmgraph.cli.plots import itinerary, network_map
from mmgraph.cli.plots.canvas import GREY, INK
from mmgraph.cli.plots.units import length_text

_RIDE_COLORS = ("#1f6fb5", "#d9541e", "#1b8a5a", "#8e44ad", "#b07d05", "#c2337a", "#0f8b99")
# In inches.
_HEADING, _MARGIN, _MAP_HEIGHT, _MAP_WIDTH, _LEGS_WIDTH = 0.95, 0.25, 5.4, 5.6, 4.6


def paint(
    figure: Any,
    graph: "mmgraph.MultimodeGraph",
    title: str,
    ends: Sequence[Hashable],
    found: Found,
) -> None:
    """``ends`` is empty if there is no pair to show."""
    rides = dict.fromkeys(leg.mode for leg in found.legs if not leg.walk)
    colors = {leg.mode: GREY for leg in found.legs} | dict(zip(rides, cycle(_RIDE_COLORS)))
    mapped = network_map.can_show(graph, [*ends, *(leg.route[0] for leg in found.legs)])
    inner = max(itinerary.height(found.legs), _MAP_HEIGHT * mapped)
    left = _MARGIN + _MAP_WIDTH * mapped
    width, height = max(left + _LEGS_WIDTH, 7), inner + _HEADING + _MARGIN
    figure.set_layout_engine("none")
    figure.set_size_inches(width, height)

    def panel(start: float, span: float) -> Any:
        axes = figure.add_axes((start / width, _MARGIN / height, span / width, inner / height))
        axes.set_axis_off()
        return axes

    if mapped:
        network_map.draw(
            panel(_MARGIN, _MAP_WIDTH), (_MAP_WIDTH, inner), graph, ends, found.legs, colors
        )
    itinerary.draw(
        panel(left, width - left), (width - left, inner), graph, ends, found.legs, colors
    )
    length = length_text(found.value, graph)
    inches = {"transform": figure.dpi_scale_trans}
    figure.text(
        _MARGIN, height - 0.42, f"{title}: {length}", size=15, weight="bold", color=INK, **inches
    )
    figure.text(_MARGIN, height - 0.7, _rules(graph, found), size=10, color=GREY, **inches)


def _rules(graph: "mmgraph.MultimodeGraph", found: Found) -> str:
    rules = f"Journeys {describe_rules(graph)}" if has_journeys(graph) else "Paths in one mode"
    if graph.changes and graph.change_cost:
        rules += f", at {length_text(graph.change_cost, graph)} each"
    if graph.changes and found.legs:
        rules += f". This one has {count(found.changes or 0, 'change')}"
    if isinstance(found, mmgraph.Result) and not found.exact:
        rules += f". The longest takes at most {length_text(found.upper, graph)}"
    return f"{rules}."
