"""Under ``max_memory``, a measure's arrays stay near the limit, or it refuses before it starts."""

import tracemalloc
from contextlib import suppress

import numpy as np
import pytest

import mmgraph
from mmgraph.graph import internals
from mmgraph.search.searcher import Searcher, Settings

N = 100_000
MEASURES = {
    "eccentricities": lambda g, **more: mmgraph.eccentricity_bounds(g, time_limit=0.2, **more),
    "stats": lambda g, **more: mmgraph.stats(g, sample=8, **more),
    "closeness": lambda g, **more: mmgraph.estimate_closeness(g, 40, **more),
    "apsp": lambda g, **more: mmgraph.apsp_rows(g, **more).__next__(),
}


@pytest.fixture(scope="module")
def graph():
    return mmgraph.MultimodeGraph.from_edges(np.arange(N), (np.arange(N) + 1) % N)


@pytest.mark.parametrize("name", MEASURES)
def test_the_peak_is_near_the_limit_on_many_threads(graph, name):
    MEASURES[name](mmgraph.generate("regular", n=50))  # the imports
    answered = []
    for limit in (9e6, 40e6):
        tracemalloc.start()
        with suppress(mmgraph.LimitError):
            MEASURES[name](graph, max_memory=int(limit), threads=16)
            answered.append(limit)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert peak + internals(graph).layout.nbytes < 1.25 * limit
    assert 40e6 in answered


def test_threads_give_way_before_the_work_is_refused(graph):
    search = Searcher(internals(graph).layout, Settings(threads=16, max_memory="50M"))
    before = search.pool.threads
    search.reserve(40 * 2**20, "this")
    assert 16 > before > search.pool.threads == 1
    with pytest.raises(mmgraph.LimitError, match="that needs"):
        search.reserve(10 * 2**20, "that")
