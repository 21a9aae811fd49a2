import signal
from math import inf

import numpy as np
from hypothesis import given

from mmgraph._core.connectivity import components
from mmgraph.connectivity.components import strong_components, weak_components
from mmgraph.graph import internals
from tests import oracle
from tests.cases import cases


@given(cases(weights=("unit",)))
def test_components_are_the_classes_of_mutual_reach(case):
    layout = internals(case.graph).layout
    strong, weak = strong_components(layout), weak_components(layout)
    undirected = oracle.mode_distances(case.n, case.edges)
    for mode in range(case.k):
        span, matrix = layout.span(mode), case.mode_distances[mode]
        slots = list(zip(range(span.start, span.stop), layout.slot_vertex[span], strict=True))
        for found in (strong, weak):
            assert set(found.of_slot[span]) == set(range(*found.mode_starts[mode : mode + 2]))
        for s, u in slots:
            for t, v in slots:
                mutual = matrix[u][v] < inf and matrix[v][u] < inf
                assert (strong.of_slot[s] == strong.of_slot[t]) == mutual
                assert (weak.of_slot[s] == weak.of_slot[t]) == (undirected[mode][u][v] < inf)
    assert (strong.of_slot[layout.forward.tails()] <= strong.of_slot[layout.forward.heads]).all()


def test_a_path_and_a_cycle_of_ten_million_vertices_need_no_recursion():
    n = 10**7
    starts, heads = np.arange(n + 1), np.arange(-1, n - 1, dtype=np.int32)
    heads[0] = 0
    of_node, count = components.strong(starts, heads)
    assert count == n
    assert np.array_equal(of_node[::-1], starts[:-1])
    heads[0] = n - 1
    assert components.strong(starts, heads)[1] == 1


def test_a_long_pass_takes_signals_as_it_goes():
    n, calls = 10**7, []
    starts, heads = np.arange(n + 1), np.roll(np.arange(n, dtype=np.int32), 1)
    before = signal.signal(signal.SIGVTALRM, lambda *_: calls.append(None))
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.001, 0.001)
    try:
        components.strong(starts, heads)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert len(calls) > 3
