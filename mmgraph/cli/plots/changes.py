"""What each change of mode buys: more pairs, and shorter ways."""

import math
from typing import Any

import mmgraph
from mmgraph.cli.plots.canvas import BLUE, GREY, ORANGE
from mmgraph.cli.plots.units import in_seconds, length_text

_MOST_LABELLED = 10


def paint(figure: Any, graph: "mmgraph.MultimodeGraph", rows: list["mmgraph.ChangesRow"]) -> None:
    left, right = figure.subplots(1, 2)
    _draw_shares(left, rows)
    _draw_distances(right, graph, rows)
    cost = f", at {length_text(graph.change_cost, graph)} each" if graph.change_cost else ""
    step, last = math.ceil(len(rows) / _MOST_LABELLED), len(rows) - 1
    ticks = [*range(0, last - step + 1, step), last]
    for axes in (left, right):
        axes.set_xticks(ticks, [str(rows[tick].changes) for tick in ticks])
        axes.set(xlabel=f"changes allowed{cost}", xlim=(-0.7, last + 0.7))
        axes.grid(axis="y", color="#e5e7eb")
        axes.set_axisbelow(True)


def _draw_shares(axes: Any, rows: list["mmgraph.ChangesRow"]) -> None:
    errors = None if rows[0].share_error is None else [row.share_error for row in rows]
    shares = [row.share for row in rows]
    bars = axes.bar(range(len(rows)), shares, color=BLUE, yerr=errors, error_kw={"linewidth": 0.7})
    if len(rows) <= _MOST_LABELLED:
        axes.bar_label(bars, list(map(_percent, shares)), padding=2, size=9)
    sampled = ", from a sample, ± one standard error" if errors else ""
    axes.set(title=f"Pairs that are joined{sampled}", ylim=(0, 1.08))
    axes.yaxis.set_major_formatter("{x:.0%}")


def _percent(share: float) -> str:
    """Only all is 100%, and only none is 0%."""
    if share in (0, 1):
        return f"{share:.0%}"
    return "<0.1%" if share < 0.001 else f"{min(share, 0.999):.1%}"


def _draw_distances(
    axes: Any, graph: "mmgraph.MultimodeGraph", rows: list["mmgraph.ChangesRow"]
) -> None:
    unit, sampled = 60 if in_seconds(graph) else 1, rows[0].share_error is not None
    series = [
        ("longest seen" if sampled else "longest", [row.finite_diameter for row in rows], ORANGE),
        ("mean", [math.nan if row.mean is None else row.mean for row in rows], BLUE),
    ]
    counted, few = sum(isinstance(row.changes, int) for row in rows), len(rows) <= _MOST_LABELLED
    for name, lengths, color in series:
        values = [length / unit for length in lengths]
        # No line leads on to "any", which is not the next number.
        axes.plot(values[:counted], color=color, label=name)
        axes.plot(values, "o", color=color, markersize=5 if few else 2)
        for place, value in enumerate(values if few else []):
            axes.annotate(
                *(f"{value:,.0f}" if 100 <= value < 1e7 else f"{value:.3g}", (place, value)),
                xytext=(0, 6 if color == ORANGE else -14),
                textcoords="offset points",
                ha="center",
                size=9,
                color=GREY,
            )
    if sampled:
        errors = [(row.mean_error or 0) / unit for row in rows]
        axes.errorbar(range(len(rows)), values, errors, fmt="none", color="black", linewidth=0.7)
    axes.set(title="Distances between those pairs", ylabel="minutes" if unit > 1 else "distance")
    axes.set_ylim(0, 1.25 * max(row.finite_diameter for row in rows) / unit or 1)
    axes.legend(frameon=False, loc="upper right", ncols=2)
