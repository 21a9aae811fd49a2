"""The pair cover of one block of sources and targets: which pairs does no landmark bound?"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.bounding.cover import Walk
from mmgraph._core.bounding.lanetree import Tree, far_lane
from mmgraph.bounding.landmarks import Landmark
from mmgraph.storage.arrays import Ids, Length, Lengths

# Doubles become whole multiples of the threshold over this, rounded up.
_FLOAT_STEPS = 2.0**44
_SAMPLE = 256
_CLOSED_AT_ONCE = 4096
# A run of the walk lasts some tens of milliseconds, between checks for Ctrl-C.
_RUN_COST = 20_000_000
# The golden ratio spreads a sample over the pairs without a random generator.
_GOLDEN = (math.sqrt(5) - 1) / 2


class Pair(NamedTuple):
    source: int
    target: int
    #: Whether the target seems to be in more open pairs than the source.
    blame_target: bool


class Cover:
    """With no ``targets``, the pairs are unordered pairs of sources, and one tree holds them.

    ``handicap[u]`` is added to the distances from u, which gives each source its own threshold.
    """

    def __init__(
        self, sources: Ids, targets: Ids | None, threshold: Length, handicap: Lengths | None = None
    ) -> None:
        self._unit = max(threshold / _FLOAT_STEPS, 1e-290) if isinstance(threshold, float) else 0
        bits = next((bits for bits in (8, 16, 32) if self._steps(threshold) < far_lane(bits)), 64)
        self._far = far_lane(bits)
        self._sources = Tree(sources, bits)
        self._targets = self._sources if targets is None else Tree(targets, bits)
        self._handicap = None if handicap is None else self._lanes(handicap, math.inf)
        self._walk = Walk(self._sources, self._targets)
        self.threshold = threshold

    @property
    def finished(self) -> bool:
        return self._walk.finished

    def aim(self, threshold: Length) -> bool:
        """Set the threshold; False if the lanes are too narrow for it."""
        if threshold < self.threshold:
            self._walk.restart()
        self.threshold = threshold
        return self._steps(threshold) < self._far

    def catch_up(self, landmarks: list[Landmark]) -> None:
        """Take in the landmarks that are new since the last call."""
        for tree in (self._sources, self._targets):
            tree.widen(len(landmarks))
        for inward, outward in landmarks[self._sources.columns :]:
            lanes = self._lanes(inward.values, inward.missing)
            if self._handicap is not None:
                lanes = np.minimum(lanes + self._handicap, self._far, dtype=lanes.dtype)
            self._sources.add_column(lanes)
            if self._targets is not self._sources:
                self._targets.add_column(self._lanes(outward.values, outward.missing))

    def close(self, vertex: int, as_target: bool) -> None:
        tree = self._targets if as_target else self._sources
        for place in np.flatnonzero(tree.ids == vertex).tolist():
            tree.close(place)

    def find_pair(self) -> tuple[Pair | None, float]:
        """Walk on for a while: an open pair if it met one, and what the walk cost."""
        cost = self._run(None)
        if self._walk.source_place < 0:
            return None, cost
        a, b = self._walk.source_place, self._walk.target_place
        source_blame = self._blame(self._sources.rows[a], self._targets)
        target_blame = self._blame(self._targets.rows[b], self._sources)
        source, target = int(self._sources.ids[a]), int(self._targets.ids[b])
        return Pair(source, target, target_blame > source_blame), cost

    def close_sources(self) -> tuple[Ids, float]:
        """Walk on for a while, closing a source of each open pair; the caller must sweep them."""
        closed = np.empty(_CLOSED_AT_ONCE, np.int32)
        cost = self._run(closed)
        return closed[: self._walk.closed_count].copy(), cost

    def open_sources(self) -> Ids:
        """The sources that no single landmark covers against all targets."""
        tree, threshold = self._sources, self._steps(self.threshold)
        is_open = tree.ids >= 0
        for column, farthest in enumerate(self._targets.maximum[: tree.columns].tolist()):
            if farthest <= threshold:
                is_open &= tree.rows[:, column] > threshold - farthest
        return tree.ids[is_open]

    def open_share(self) -> float:
        """The share of open pairs in a sample."""
        count = np.arange(8 * _SAMPLE)
        ours = (count * len(self._sources.ids)) // len(count)
        theirs = (count * _GOLDEN % 1 * len(self._targets.ids)).astype(np.int64)
        bounds = (self._sources.rows[ours] + self._targets.rows[theirs]).min(axis=1)
        both_open = (self._sources.ids[ours] >= 0) & (self._targets.ids[theirs] >= 0)
        return float(np.mean(both_open & (bounds > self._steps(self.threshold))))

    def _run(self, closed: Ids | None) -> float:
        row_cost = 4 + self._sources.rows[0].nbytes / 24
        self._walk.run(self._steps(self.threshold), int(_RUN_COST / row_cost), closed)
        return self._walk.work * row_cost

    def _blame(self, row: NDArray[Any], partners: Tree) -> tuple[int, float]:
        """About how many open pairs have this row; and its mean bound, to break ties."""
        step = len(partners.ids) // _SAMPLE + 1
        bounds = (partners.rows[::step] + row).min(axis=1)
        is_open = (bounds > self._steps(self.threshold)) & (partners.ids[::step] >= 0)
        return step * int(is_open.sum()), float(bounds.mean())

    def _steps(self, threshold: Length) -> int:
        return int(min(threshold / self._unit, 2.0**63)) if self._unit else int(threshold)

    def _lanes(self, values: Lengths, missing: Length) -> NDArray[Any]:
        lane_type = self._sources.rows.dtype
        if self._unit:
            useful = values < self._far / 2 * self._unit
            steps = np.ceil(np.where(useful, values, 0) / self._unit)
            return np.where(useful, steps.astype(lane_type), lane_type.type(self._far))
        if missing >= self._far:
            cap = min(self._far, np.iinfo(values.dtype).max)
            return np.minimum(values, cap).astype(lane_type, copy=False)
        lanes = values.astype(lane_type)
        lanes[values == missing] = self._far
        return lanes
