"""Shows the statistics of all pairs: as a report with a histogram, or as rows."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import mmgraph
from mmgraph.cli import output

_SCALARS = (
    "pairs",
    "connected_pairs",
    "extra_mixed_pairs",
    "mean",
    "effective_diameter",
    "efficiency",
)
_BARS, _BAR_WIDTH, _MODES = 20, 36, 10


class Bar(NamedTuple):
    start: float
    pairs: float
    #: Where bins were merged, their errors are added, which can only overstate.
    error: float


def bars(found: "mmgraph.Stats", most: int) -> tuple[list[Bar], float | None]:
    """The histogram in at most about so many bars, and their width if each is a range."""
    errors = found.errors.histogram if found.errors else {}
    single = [Bar(start, pairs, errors.get(start, 0)) for start, pairs in found.histogram.items()]
    if len(single) <= most and found.bin_width is None:
        return single, None
    width = _round_width(max((single[-1].start - single[0].start) / most, found.bin_width or 0))
    first, last = (math.floor(bar.start / width + 1e-9) for bar in (single[0], single[-1]))
    merged = [Bar(place * width, 0, 0) for place in range(first, last + 1)]
    for start, pairs, error in single:
        place = math.floor(start / width + 1e-9) - first
        bar = merged[place]
        merged[place] = Bar(bar.start, bar.pairs + pairs, bar.error + error)
    return merged, width


def _round_width(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10, 20) if step * power >= least)


def leading_modes(found: "mmgraph.Stats", most: int) -> list[int]:
    """The numbers of the modes that are best most often."""
    return sorted(range(len(found.per_mode)), key=lambda mode: -found.per_mode[mode].best)[:most]


def rounded(value: float, digits: int) -> str:
    """To so many significant digits, but with every digit before the point."""
    whole = round(abs(value)) >= 10**digits or not digits
    return f"{value:,.0f}" if whole and abs(value) < 1e18 else f"{value:,.{digits or 6}g}"


def show_rows(found: "mmgraph.Stats", as_csv: bool) -> None:
    """One row for each figure. ``key`` is a distance or a mode."""
    header = ["statistic", "key", "value"]
    if found.errors is None:
        return output.show_rows(header, _figures(found), as_csv)
    pairs = zip(_figures(found), _figures(found.errors), strict=True)
    rows = ([*row, 0 if row[0] == "pairs" else errors[-1]] for row, errors in pairs)
    return output.show_rows([*header, "error"], rows, as_csv)


def _figures(found: "mmgraph.Stats") -> Iterator[tuple[str, Any, Any]]:
    yield from ((name, None, getattr(found, name)) for name in _SCALARS)
    yield from (("histogram", start, pairs) for start, pairs in found.histogram.items())
    for name in ("best", "only"):
        yield from ((name, mode.name, getattr(mode, name)) for mode in found.per_mode)


def show_report(found: "mmgraph.Stats", graph: str) -> None:
    def figure(name: str, digits: int) -> str:
        error = getattr(found.errors, name, 0)
        if not error:
            return rounded(getattr(found, name), digits)
        return f"{rounded(getattr(found, name), min(digits, 4))} ± {rounded(error, min(digits, 2))}"

    share = f" ({found.connected_pairs / found.pairs:.1%})" if found.pairs else ""
    title = f"{figure('connected_pairs', 0)} of {found.pairs:,} pairs are joined{share}"
    fields = [("if modes mixed", f"{figure('extra_mixed_pairs', 0)} more")]
    if found.histogram:
        fields.append(("mean distance", figure("mean", 6)))
        fields.append(("effective diameter", figure("effective_diameter", 6)))
        fields.append(("efficiency", figure("efficiency", 6)))
    if found.sample:
        fields.append(("sample", f"{found.sample:,} sources; ± is one standard error"))
    output.show_report(title, [*fields, ("graph", graph)])
    if found.histogram:
        _show_histogram(found)
    if found.histogram and found.per_mode:
        _show_modes(found)


def _show_histogram(found: "mmgraph.Stats") -> None:
    shown, width = bars(found, _BARS)
    tallest = max(bar.pairs for bar in shown)
    output.show_table(
        ["distance" if width is None else "distance from", "pairs", ""],
        (
            [
                f"{bar.start:,.10g}",
                f"{bar.pairs:,.0f}" + (f" ± {bar.error:,.0f}" if found.errors else ""),
                "█" * round(_BAR_WIDTH * bar.pairs / tallest),
            ]
            for bar in shown
        ),
        right=("distance", "distance from", "pairs"),
    )


def _show_modes(found: "mmgraph.Stats") -> None:
    def share(mode: int, name: str) -> str:
        error = f" ± {getattr(found.errors.per_mode[mode], name):.1%}" if found.errors else ""
        return f"{getattr(found.per_mode[mode], name):.1%}{error}"

    rows = [
        [found.per_mode[mode].name, share(mode, "best"), share(mode, "only")]
        for mode in leading_modes(found, _MODES)
    ]
    if len(found.per_mode) > _MODES:
        rows.append([f"({len(found.per_mode) - _MODES:,} more, in --json)", "", ""])
    output.show_table(["mode", "best", "only"], rows, right=("best", "only"))
