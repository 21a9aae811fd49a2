import random

import numpy as np
import pytest
from hypothesis import given

from mmgraph.connectivity import reach_sizes
from mmgraph.connectivity.components import strong_components
from mmgraph.graph import internals
from mmgraph.search.searcher import Searcher, Settings
from tests.cases import Case, cases


def reach_by_sets(case):
    heads = {}
    for u, v, mode, _ in case.edges:
        heads.setdefault((mode, u), []).append(v)
        if not case.directed:
            heads.setdefault((mode, v), []).append(u)

    def reached(source, mode):
        found, waiting = {source}, [source]
        while waiting:
            new = set(heads.get((mode, waiting.pop()), ())) - found
            found |= new
            waiting += new
        return found

    return [len(set().union(*(reached(v, m) for m in range(case.k)))) for v in range(case.n)]


def check(case, truth, **settings):
    """Returns the number of searches."""
    layout = internals(case.graph).layout
    with Searcher(layout, Settings(**settings)) as search:
        everyone = np.arange(case.n, dtype=np.int32)
        found = reach_sizes.reach_sizes(search, strong_components(layout), everyone)
        assert found.tolist() == truth
        greatest, most = reach_sizes.greatest_reach(search)
        assert (greatest.tolist(), most) == ([size == max(truth) for size in truth], max(truth))
    return search.meter.searches


@given(cases(weights=("unit",)))
def test_small_graphs(case):
    check(case, reach_by_sets(case))


@pytest.mark.parametrize(("k", "directed"), [(1, True), (3, True), (3, False)])
def test_many_components_in_several_batches(k, directed, simd_path, monkeypatch):
    rng, n = random.Random(k), 1100
    edges = []
    for mode in range(k):
        order = rng.sample(range(n), n)
        for u in rng.choices(range(n), k=3 * n // 2 if directed else n // 2):
            edges.append((order[u], order[(u + rng.randint(-6, 14)) % n], mode, 1))
    case = Case(n, k, edges, directed)
    truth = reach_by_sets(case)
    monkeypatch.setattr(reach_sizes, "_SLOTS_WORTH_THREADS", 0)
    assert check(case, truth, threads=3) == 0
    assert check(case, truth, max_memory=1) > 0
    monkeypatch.setattr(reach_sizes, "BATCH", 3)  # so that a batch shares its pivots
    check(case, truth)
