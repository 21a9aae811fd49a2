"""Holds the statistics and the closeness of a case to the oracle's."""

from collections import Counter
from itertools import permutations
from math import inf, isclose

import numpy as np
import pytest

import mmgraph
from tests import oracle
from tests.cases import at_most, same


def check_stats(case):
    found, matrix = mmgraph.stats(case.graph), case.distances
    joined = [(u, v) for u, v in permutations(range(case.n), 2) if matrix[u][v] < inf]
    lengths = sorted(matrix[u][v] for u, v in joined)
    mixed = oracle.distances(case.n, [(u, v, 0, 1) for u, v, *_ in case.edges], case.directed)
    assert (found.pairs, found.connected_pairs) == (case.n * (case.n - 1), len(joined))
    assert found.extra_mixed_pairs == np.isfinite(mixed).sum() - case.n - len(joined)
    reciprocals = sum(1 / d for d in lengths if d)
    assert isclose(found.efficiency, reciprocals / max(found.pairs, 1))
    if not joined:
        assert (found.mean, found.effective_diameter, found.histogram) == (None, None, {})
        return
    assert isclose(found.mean, sum(lengths) / len(lengths))
    effective = lengths[-(-9 * len(lengths) // 10) - 1]
    if found.bin_width is None:
        assert same(found.effective_diameter, effective)
        assert found.histogram == Counter(map(float, lengths))
    else:
        assert at_most(effective, found.effective_diameter)
        assert at_most(found.effective_diameter - found.bin_width, effective)
        assert found.bin_width <= (lengths[-1] or 2) / 2**14
        starts = [start for start, pairs in found.histogram.items() for _ in range(pairs)]
        for start, length in zip(starts, lengths, strict=True):
            assert at_most(start, length)
            assert at_most(length, start + found.bin_width)
    if case.graph.changes or case.graph.walk:
        assert found.per_mode == ()
        return
    for share, own in zip(found.per_mode, case.mode_distances, strict=True):
        best = sum(own[u][v] < inf and same(own[u][v], matrix[u][v]) for u, v in joined)
        only = sum(
            own[u][v] < inf and sum(other[u][v] < inf for other in case.mode_distances) == 1
            for u, v in joined
        )
        assert (share.best, share.only) == (best / len(joined), only / len(joined))


def check_closeness(case):
    expected = [float(sum(1 / d for d in row if 0 < d < inf)) for row in case.distances]
    assert mmgraph.closeness(case.graph).tolist() == pytest.approx(expected, rel=1e-9, abs=0)
