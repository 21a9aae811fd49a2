"""The statistics of all pairs: how far apart they are, and by which modes."""

from itertools import pairwise
from typing import Any

import mmgraph
from mmgraph.cli.plots.canvas import BLUE, ORANGE, shortened
from mmgraph.cli.statistics import bars, leading_modes, rounded

_BARS, _MODES, _NAME_LENGTH = 60, 12, 24


def paint(figure: Any, found: "mmgraph.Stats") -> None:
    if not found.per_mode:
        return _draw_histogram(figure.subplots(), found)
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    _draw_histogram(left, found)
    return _draw_modes(right, found)


def _draw_histogram(axes: Any, found: "mmgraph.Stats") -> None:
    source = (
        f"\nestimated from {found.sample:,} sources, ± one standard error" if found.sample else ""
    )
    axes.set_title(f"{found.connected_pairs:,.0f} of {found.pairs:,} pairs are joined{source}")
    axes.set(xlabel="distance", ylabel="ordered pairs")
    if not found.histogram:
        return
    shown, width = bars(found, _BARS)
    starts, pairs, errors = zip(*shown, strict=True)
    step = width or 0.85 * min((b - a for a, b in pairwise(starts)), default=1)
    middles = [start + (width or 0) / 2 for start in starts]
    whiskers = errors if found.errors else None
    axes.bar(middles, pairs, step, color=BLUE, yerr=whiskers, error_kw={"linewidth": 0.7})
    marks = [
        ("mean", found.mean, "black"),
        ("effective diameter", found.effective_diameter, ORANGE),
    ]
    for name, value, color in marks:
        axes.axvline(value, ymax=0.85, color=color, label=f"{name} {rounded(value or 0, 4)}")
    axes.legend(frameon=False, loc="upper right")
    axes.margins(y=0.2)
    axes.locator_params("x", integer=all(isinstance(start, int) for start in found.histogram))
    axes.locator_params("y", integer=True)
    axes.yaxis.set_major_formatter("{x:,.0f}")


def _draw_modes(axes: Any, found: "mmgraph.Stats") -> None:
    modes, total = leading_modes(found, _MODES), len(found.per_mode)
    axes.set_title("Modes" if total <= _MODES else f"The leading {_MODES} of {total:,} modes")
    kinds = (("best", "is best", BLUE, -0.2), ("only", "is the only one", ORANGE, 0.2))
    for name, label, color, shift in kinds:
        values, errors = (
            figures and [getattr(figures.per_mode[mode], name) for mode in modes]
            for figures in (found, found.errors)
        )
        places = [place + shift for place in range(len(modes))]
        axes.barh(places, values, 0.4, color=color, label=label, xerr=errors)
    short = [shortened(found.per_mode[mode].name, _NAME_LENGTH) for mode in modes]
    axes.set_yticks(range(len(modes)), short)
    axes.set(xlabel="share of the joined pairs", xlim=(0, None))
    axes.set_ylim(len(modes) - 0.4 + 0.16 * max(len(modes), 3), -0.6)
    axes.xaxis.set_major_formatter(lambda share, _: f"{100 * share:.3g}%")
    axes.legend(frameon=False, loc="lower right", ncols=2)
