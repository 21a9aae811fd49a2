"""The pair cover of one block of sources and targets: which pairs does no landmark bound?"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.bounding.cover import Walk
from mmgraph._core.bounding.lanetree import Tree, far_lane
from mmgraph.bounding.landmarks import Column, Landmark
from mmgraph.storage.arrays import Ids, Length, Lengths
from mmgraph.storage.layout import Layout

# Doubles become whole multiples of the threshold over this, rounded up.
_FLOAT_STEPS = 2.0**44
_SAMPLE = 256
_CLOSED_AT_ONCE = 4096
_WINNOWING_LANDMARKS = 8
# What it costs to visit a row, and to write one lane of it.
_ROW_COST, _LANE_COST = 4, 3
# A run of the walk lasts a few milliseconds, between checks of the allowance and for Ctrl-C.
_RUN_COST = 4_000_000
# The golden ratio spreads a sample over the pairs without a random generator.
_GOLDEN = (math.sqrt(5) - 1) / 2


class Blame(NamedTuple):
    """About how many open pairs of a cover have a vertex; and its mean bound, to break ties."""

    pairs: int
    mean_bound: float


class Pair(NamedTuple):
    source: int
    target: int
    source_blame: Blame
    target_blame: Blame


class Rows:
    """A tree over some vertices, with their distances to or from each landmark.

    The lanes are just wide enough for ``threshold``.
    """

    _handicap: Column | None = None

    def __init__(self, vertices: Ids, threshold: Length, inward: bool) -> None:
        self._unit = max(threshold / _FLOAT_STEPS, 1e-290) if isinstance(threshold, float) else 0
        bits = next((bits for bits in (8, 16, 32) if self.steps(threshold) < far_lane(bits)), 64)
        self.tree = Tree(vertices, bits)
        self._inward = inward

    def steps(self, threshold: Length) -> int:
        return int(min(threshold / self._unit, 2.0**63)) if self._unit else int(threshold)

    def catch_up(self, landmarks: list[Landmark]) -> float:
        """Take in the landmarks that are new since the last call, and return the cost."""
        if not (new := landmarks[self.tree.columns :]):
            return 0
        columns = [mark.inward if self._inward else mark.outward for mark in new]
        self.tree.add_columns(columns, self._unit, self._handicap)
        return len(self.tree.ids) * (_ROW_COST + _LANE_COST * len(new))

    def close(self, vertex: int) -> None:
        for place in (self.tree.ids == vertex).nonzero()[0].tolist():
            self.tree.close(place)


class OwnRows(Rows):
    """Sources with their ``own`` thresholds. What each lacks of a common one goes in its row."""

    def __init__(self, layout: Layout, sources: Ids, common: Length, own: Lengths) -> None:
        super().__init__(sources, common, inward=True)
        self._sources, self._own = sources, own
        # A threshold that is lost in rounding beside the common one must cover nothing.
        top = common * (1 + 2.0**-50) if layout.tolerance else common
        self._handicap = Column(np.empty(layout.n, layout.dtype), layout.infinity)
        self._handicap.values[sources] = np.maximum(top - own, 0)

    def threshold_of(self, source: int) -> Length:
        return self._own[self._sources == source].item()


class Cover:
    """``sources`` and ``targets`` were made for ``threshold``; ``landmarks`` may grow.

    If they are one object, the pairs are unordered. Other covers may share the targets.
    """

    def __init__(
        self, sources: Rows, targets: Rows, threshold: Length, landmarks: list[Landmark]
    ) -> None:
        self.sources, self.targets, self._landmarks = sources, targets, landmarks
        self._sources, self._targets = sources.tree, targets.tree
        self._walk = Walk(self._sources, self._targets)
        self._unpaid = 0.0
        self.threshold = threshold

    @property
    def finished(self) -> bool:
        return self._walk.finished

    def aim(self, threshold: Length) -> bool:
        """Raise the threshold; False if it is lower, or the lanes are too narrow for it."""
        if threshold < self.threshold or self.sources.steps(threshold) >= far_lane(
            self._sources.bits
        ):
            return False
        self.threshold = threshold
        return True

    def find_pair(self) -> tuple[Pair | None, float]:
        """Walk on for a while: an open pair if it met one, and what the walk cost."""
        cost = self._run(None)
        if self._walk.source_place < 0:
            return None, cost
        a, b = self._walk.source_place, self._walk.target_place
        source_blame = self._blame(self._sources.rows[a], self._targets)
        target_blame = self._blame(self._targets.rows[b], self._sources)
        source, target = int(self._sources.ids[a]), int(self._targets.ids[b])
        return Pair(source, target, source_blame, target_blame), cost

    def close_sources(self) -> tuple[Ids, float]:
        """Walk on for a while, closing a source of each open pair; the caller must sweep them."""
        closed = np.empty(_CLOSED_AT_ONCE, np.int32)
        cost = self._run(closed)
        return closed[: self._walk.closed_count].copy(), cost

    def open_sources(self) -> Ids:
        """The sources that no single landmark covers against all targets."""
        tree, threshold = self._sources, self._catch_up()
        is_open = tree.ids >= 0
        for column, farthest in enumerate(self._targets.maximum[: tree.columns].tolist()):
            if farthest <= threshold:
                is_open &= tree.rows[:, column] > threshold - farthest
        return tree.ids[is_open]

    def open_pairs(self, least: float) -> float:
        """About how many ordered pairs are open, from a sample; 0 if plainly under ``least``."""
        if (pairs := len(self._sources.ids) * len(self._targets.ids)) < least:
            return 0
        threshold, count = self._catch_up(), np.arange(8 * _SAMPLE)
        ours = (count * len(self._sources.ids)) // len(count)
        theirs = (count * _GOLDEN % 1 * len(self._targets.ids)).astype(np.int64)
        bounds = (self._sources.rows[ours] + self._targets.rows[theirs]).min(axis=1)
        both_open = (self._sources.ids[ours] >= 0) & (self._targets.ids[theirs] >= 0)
        share = np.count_nonzero(both_open & (bounds > threshold)) / len(count)
        return float(share * pairs)

    def _run(self, closed: Ids | None) -> float:
        threshold = self._catch_up()
        row_cost = 4 + self._sources.rows[0].nbytes / 24
        self._walk.run(threshold, int(_RUN_COST / row_cost), closed)
        cost, self._unpaid = self._unpaid + self._walk.work * row_cost, 0
        return cost

    def _blame(self, row: NDArray[Any], partners: Tree) -> Blame:
        step = len(partners.ids) // _SAMPLE + 1
        bounds = (partners.rows[::step] + row).min(axis=1)
        is_open = (bounds > self.sources.steps(self.threshold)) & (partners.ids[::step] >= 0)
        return Blame(step * int(np.count_nonzero(is_open)), float(bounds.mean()))

    def _catch_up(self) -> int:
        """Bring both trees up to date, and return the threshold in their steps."""
        self._unpaid += sum(rows.catch_up(self._landmarks) for rows in (self.sources, self.targets))
        return self.sources.steps(self.threshold)


def winnow(
    sources: Ids, targets: Ids | None, threshold: Length, landmarks: list[Landmark]
) -> tuple[Ids, Ids]:
    """Drop each vertex that one landmark covers against the whole other side.

    That spares most rows of a tree. With no ``targets``, the pairs are those within the sources.
    """
    for inward, outward in landmarks[:_WINNOWING_LANDMARKS]:
        if targets is None:
            sources = inward.beyond(sources, threshold - inward.farthest(sources))
        else:
            sources = inward.beyond(sources, threshold - outward.farthest(targets))
            targets = outward.beyond(targets, threshold - inward.farthest(sources))
    return sources, sources if targets is None else targets
