"""Statistics of the distances between all pairs, exact or from a sample of sources."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, Unpack

import numpy as np
from numpy.typing import NDArray

from mmgraph.allpairs import census
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.measures.opening import searcher
from mmgraph.measures.options import Running, running_options
from mmgraph.search.searcher import Settings
from mmgraph.storage.arrays import Length, Offsets

# A sample is swept in random groups, and the errors come from drawing those groups again.
_REDRAWS = 200
_ROUNDING = 1e-12

_Reduce = Callable[[NDArray[Any]], Any]


@dataclass(frozen=True, kw_only=True)
class ModeShare:
    """Shares of the joined pairs."""

    name: Hashable
    #: No mode is shorter. Modes that tie all count, so these can add up to more than 1.
    best: float
    #: No other mode joins the pair.
    only: float


@dataclass(frozen=True, kw_only=True)
class Stats:
    """A pair is ordered, and has two distinct vertices."""

    pairs: int
    connected_pairs: int | float
    #: How many more pairs would be joined if a path could change mode.
    extra_mixed_pairs: int | float
    #: Over the joined pairs; None if there is none.
    mean: float | None
    #: The least distance that 90% of the joined pairs are within; if binned, its bin's upper end.
    effective_diameter: int | float | None
    #: The pairs at each distance; if binned, from that distance up to ``bin_width`` more.
    histogram: dict[int | float, int | float]
    #: None unless the distances take too many values to count each.
    bin_width: int | float | None
    #: Empty if journeys may change mode or walk.
    per_mode: tuple[ModeShare, ...]
    #: The mean of 1 / distance over all pairs, where one unjoined or at distance 0 adds nothing.
    efficiency: float = 0.0
    #: The sources that were swept, if not all.
    sample: int | None = None
    #: For a sample, the same statistics again, with the standard error in place of each estimate.
    errors: "Stats | None" = None


class _Figures(NamedTuple):
    """With the mean and the effective diameter in bins."""

    joined: Any
    extra: Any
    reciprocals: Any
    mean: Any
    effective: Any
    bins: NDArray[Any]
    best: NDArray[np.float64]
    only: NDArray[np.float64]


@running_options
def stats(
    graph: MultimodeGraph, *, sample: int | None = None, seed: int = 0, **running: Unpack[Running]
) -> Stats:
    """How many pairs are joined, how far apart they are, and which modes serve them.

    It takes linear memory. ``sample`` estimates it all from that many random sources.

    >>> found = stats(MultimodeGraph.from_edges(list("abc"), list("bcd"), ["bus", "bus", "air"]))
    >>> found.connected_pairs, found.histogram, found.extra_mixed_pairs
    (8, {1: 6, 2: 2}, 4)
    """
    n = internals(graph).layout.n
    settings = Settings(seed=seed, **running)
    with searcher(graph, settings) as search:
        drawn = census.draw_sources(search, sample)
        found = census.count_all(search) if drawn is None else census.count_sample(search, drawn)
    table = _Table(found, n, internals(graph).layout.lightest)
    if drawn is None:
        return table.labelled(graph)
    return table.labelled(graph, len(drawn), table.errors(search.rng))


class _Table:
    """A row of counts for each group of sources."""

    def __init__(self, found: census.Census, n: int, lightest: Length) -> None:
        counts = found.counts
        self._n, self._exponent, self._sources = n, counts.exponent, found.sources
        self._bins, self._joined = counts.bins, counts.bins.sum(axis=1)
        self._extra = found.mixed - self._joined
        # Relative to the lightest edge, no square overflows.
        self._totals, self._reciprocals = counts.totals, counts.reciprocals * lightest
        self._best, self._only = counts.best, counts.only

    def figures(self) -> _Figures:
        """What the groups show, scaled up to all the sources."""
        swept, joined = int(self._sources.sum()), max(int(self._joined.sum()), 1)
        scale = 1 if swept == self._n else self._n / swept
        return self._gather(
            lambda columns: columns.sum(axis=0) * scale,
            lambda columns: columns.sum(axis=0) / joined,
            _ninetieths(np.ones((1, len(self._bins)), np.int64), self._bins).item(),
        )

    def errors(self, rng: np.random.Generator) -> _Figures:
        """How much each figure varies when the groups are drawn again, with replacement."""
        size = len(self._sources)
        times = rng.multinomial(size, np.full(size, 1 / size), _REDRAWS).astype(np.float64)
        # A redraw has a little less spread than a new sample, and a sample of all would have none.
        correction = math.sqrt(size / (size - 1) * (1 - self._sources.sum() / self._n))

        def spread(weights: NDArray[np.float64], columns: NDArray[Any]) -> Any:
            """The deviation of ``weights @ columns``, without making that product."""
            factor = np.linalg.qr(weights - weights.mean(axis=0)).R
            deviation = np.linalg.norm(factor @ columns, axis=0) / math.sqrt(_REDRAWS)
            return correction * deviation * (deviation > _ROUNDING * (weights[0] @ columns))

        return self._gather(
            partial(spread, times * self._n / (times @ self._sources)[:, None]),
            partial(spread, times / np.maximum(times @ self._joined, 1)[:, None]),
            correction * np.std(_ninetieths(times.astype(np.int64), self._bins)),
        )

    def _gather(self, of_counts: _Reduce, of_shares: _Reduce, effective: Any) -> _Figures:
        joined, extra, bins = map(of_counts, (self._joined, self._extra, self._bins))
        mean, best, only = map(of_shares, (self._totals, self._best, self._only))
        return _Figures(
            joined, extra, of_counts(self._reciprocals), mean, effective, bins, best, only
        )

    def labelled(
        self, graph: MultimodeGraph, sample: int | None = None, errors: _Figures | None = None
    ) -> Stats:
        figures, integral = self.figures(), internals(graph).layout.dtype.kind == "i"
        width: Length = (2 if integral else 2.0) ** self._exponent
        used, value = np.flatnonzero(figures.bins).tolist(), internals(graph).value
        starts = [value(place * width) for place in used]
        pairs = self._n * (self._n - 1)
        unit = 10.0 ** internals(graph).scale / internals(graph).layout.lightest

        def of(own: _Figures, effective: Length, **more: Any) -> Stats:
            modes = () if internals(graph).journeys else graph.modes
            shares = zip(modes, own.best.tolist(), own.only.tolist(), strict=bool(modes))
            return Stats(
                pairs=pairs,
                connected_pairs=np.asarray(own.joined).item(),
                extra_mixed_pairs=np.asarray(own.extra).item(),
                mean=internals(graph).value(float(own.mean) * width) if used else None,
                effective_diameter=internals(graph).value(effective) if used else None,
                histogram=dict(zip(starts, own.bins[used].tolist(), strict=True)),
                bin_width=None if integral and width == 1 else internals(graph).value(width),
                per_mode=tuple(ModeShare(name=m, best=best, only=only) for m, best, only in shares),
                efficiency=float(own.reciprocals) / max(pairs, 1) * unit,
                sample=sample,
                **more,
            )

        spread = errors and of(errors, float(errors.effective) * width)
        return of(figures, (int(figures.effective) + 1) * width - integral, errors=spread)


def _ninetieths(times: Offsets, bins: Offsets) -> Offsets:
    """For each row of multiples of the groups, the first bin by whose end 90% are counted."""
    so_far = np.cumsum(bins, axis=1)
    total = times @ so_far[:, -1]
    low, high = np.zeros(len(times), np.int64), np.full(len(times), bins.shape[1] - 1)
    while (low < high).any():
        middle = (low + high) // 2
        enough = (times * so_far[:, middle].T).sum(axis=1) >= total - total // 10
        low, high = np.where(enough, low, middle + 1), np.where(enough, middle, high)
    return low
