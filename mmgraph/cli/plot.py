"""Draws the statistics of all pairs with matplotlib."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import mmgraph
from mmgraph.cli.output import plain
from mmgraph.cli.statistics import bars, leading_modes, rounded
from mmgraph.errors import RequestError, import_extra
from mmgraph.io.target import open_target

_FORMATS = ("png", "svg", "pdf")
_BARS, _MODES, _NAME_LENGTH = 60, 12, 24
_BLUE, _ORANGE = "#3b75af", "#e8973a"
# Labels stay text, and the same statistics give the same file.
_STYLE = {"text.parse_math": False, "text.usetex": False, "svg.hashsalt": "mmgraph"}
_UNDATED = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def open_plot(path: str) -> Iterator[Callable[["mmgraph.Stats"], None]]:
    """Check the request and open the file; the value draws into it."""
    kind = os.path.splitext(path)[1].lower().lstrip(".")
    if kind not in _FORMATS:
        raise RequestError(
            f"cannot tell the picture format of {path}. End it in .png, .svg or .pdf."
        )
    matplotlib = import_extra("matplotlib", "plot")
    from matplotlib.figure import Figure

    def draw(found: "mmgraph.Stats") -> None:
        with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")
            figure = Figure((10, 4.2), dpi=130, layout="constrained")
            left, right = figure.subplots(1, 2, width_ratios=(3, 2))
            _draw_histogram(left, found)
            _draw_modes(right, found)
            for axes in (left, right):
                axes.spines[["top", "right"]].set_visible(False)
            figure.savefig(stream, format=kind, metadata=_UNDATED[kind])

    with open_target(path) as stream:
        yield draw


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
    axes.bar(middles, pairs, step, color=_BLUE, yerr=whiskers, error_kw={"linewidth": 0.7})
    marks = [
        ("mean", found.mean, "black"),
        ("effective diameter", found.effective_diameter, _ORANGE),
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
    kinds = (("best", "is best", _BLUE, -0.2), ("only", "is the only one", _ORANGE, 0.2))
    for name, label, color, shift in kinds:
        values, errors = (
            figures and [getattr(figures.per_mode[mode], name) for mode in modes]
            for figures in (found, found.errors)
        )
        places = [place + shift for place in range(len(modes))]
        axes.barh(places, values, 0.4, color=color, label=label, xerr=errors)
    names = (plain(found.per_mode[mode].name) for mode in modes)
    short = [
        name if len(name) <= _NAME_LENGTH else name[: _NAME_LENGTH - 1] + "…" for name in names
    ]
    axes.set_yticks(range(len(modes)), short)
    axes.set(xlabel="share of the joined pairs", xlim=(0, None))
    axes.set_ylim(len(modes) - 0.4 + 0.16 * max(len(modes), 3), -0.6)
    axes.xaxis.set_major_formatter(lambda share, _: f"{100 * share:.3g}%")
    axes.legend(frameon=False, loc="lower right", ncols=2)
