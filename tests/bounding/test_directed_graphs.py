"""Ceilings on graphs of many strong components, and arcs that go both ways."""

import random
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mmgraph
from mmgraph.bounding import capping, effort
from mmgraph.bounding.ceilings import Ceilings
from mmgraph.connectivity.components import strong_components
from mmgraph.graph import internals
from mmgraph.search import meter
from mmgraph.search.searcher import Searcher, Settings
from tests.bounding.test_bounding import chained_case, check_everything
from tests.cases import Case, at_most, cases

KINDS = [("unit", 1), ("unit", 3), ("mostly zero", 1), ("small", 2), ("large", 2), ("float", 1)]


def farthest_past_no_pivot(case, layout, pivot_slots):
    """For each slot, the least ceiling that the invariant allows."""
    places = list(zip(layout.slot_modes.tolist(), layout.slot_vertex.tolist(), strict=True))
    found = []
    for mode, u in places:
        d = case.mode_distances[mode]
        stops = [z for own, z in map(places.__getitem__, pivot_slots) if own == mode]
        apart = (v for v in range(case.n) if all(d[u][z] + d[z][v] == inf for z in stops))
        found.append(max((d[u][v] for v in apart if d[u][v] < inf), default=0))
    return found


@pytest.mark.parametrize(("weights", "k"), KINDS)
def test_ceilings_fall_and_never_pass_the_truth(weights, k):
    case, rng = chained_case(1, weights, k), random.Random(k)
    layout = internals(case.graph).layout
    components = strong_components(layout)
    pivots = np.zeros(components.count, np.bool_)
    pivots[rng.sample(range(components.count), k - 1)] = True
    in_pivot = pivots[components.of_slot]
    least = np.array(farthest_past_no_pivot(case, layout, np.flatnonzero(in_pivot)), object)
    with Searcher(layout, Settings()) as search:
        ceilings = Ceilings(search, components, pivots)
        first = ceilings.of_vertex.copy()
        for _ in range(12):
            ceilings.learn(search.sweep(rng.randrange(case.n), reverse=rng.random() < 0.3))
            for batch in search.eccentricities(np.array(rng.sample(range(case.n), 2), np.int32)):
                ceilings.learn_batch(batch)
            ceilings.tighten(np.array(rng.choices(range(layout.slots), k=9), np.int32))
            assert all(map(at_most, least, ceilings.of_slot.tolist()))
            assert all(map(at_most, least, ceilings.of_vertex[layout.slot_vertex].tolist()))
    assert (ceilings.of_vertex <= first).all()
    assert (ceilings.of_vertex < first).any()


@pytest.mark.parametrize(("weights", "k"), KINDS)
def test_rounds_and_batches_agree_with_the_oracle(weights, k, monkeypatch, spy):
    case = chained_case(2, weights, k)
    check_everything(case, finite=True, max_memory=1)  # no roots
    monkeypatch.setattr(capping, "_MOST_PROBED", 1)
    monkeypatch.setattr(capping, "_LEAST_BATCHES", 4)
    monkeypatch.setattr(capping, "_BATCHES_PER_PASS", 0)
    rounds, passes = spy(capping, "_open_components"), spy(Ceilings, "learn_batch")
    check_everything(case, finite=True)
    assert len(passes) > 2
    monkeypatch.setattr(effort.Effort, "of_pass", lambda self: -1e9)
    check_everything(case, finite=True)
    assert rounds


def test_a_chain_of_large_components_takes_few_searches():
    """Each ring is left half way round, so a bound from the components' sizes is far too high."""
    rng, size, rings = np.random.default_rng(0), 200, 100
    inside = np.arange(size * rings)
    ahead = [inside - inside % size + (inside + step) % size for step in (1, 7)]
    doors = np.arange(rings - 1) * size
    tails = np.concatenate([inside, inside, doors + rng.integers(size, size=rings - 1)])
    heads = np.concatenate([*ahead, doors + size])
    for u, v in ((tails, heads), (heads, tails)):
        graph = mmgraph.MultimodeGraph.from_edges(u, v, directed=True)
        found = mmgraph.diameter(graph, finite=True)
        assert found.value == mmgraph.diameter(graph, finite=True, method="all-sources").value
        assert found.searches < 100


@settings(max_examples=settings().max_examples // 3)
@given(cases(directed=True, max_vertices=8), st.data())
def test_only_a_graph_whose_arcs_all_return_is_taken_as_undirected(case, data):
    edges = case.edges + [(v, u, mode, w) for u, v, mode, w in case.edges]
    if edges and data.draw(st.booleans()):
        u, v, mode, w = edges.pop(data.draw(st.integers(0, len(edges) - 1)))
        changes = [[], [(u, v, mode, w + 1)], [(u, v, (mode + 1) % case.k, w)]]
        edges += data.draw(st.sampled_from(changes))
    case, lightest = Case(case.n, case.k, edges, directed=True), {}
    for u, v, mode, w in edges:
        lightest[u, v, mode] = min(w, lightest.get((u, v, mode), inf))
    returns = all(lightest.get((v, u, mode)) == w for (u, v, mode), w in lightest.items())
    assert internals(case.graph).layout.two_way == returns
    check_everything(case, finite=data.draw(st.booleans()))


def test_a_two_way_path_takes_as_few_searches_as_an_undirected_one():
    near, far = list(range(1999)), list(range(1, 2000))
    graph = mmgraph.MultimodeGraph.from_edges(near + far, far + near, directed=True)
    found = mmgraph.eccentricity_bounds(graph)
    assert found.lower.tolist() == [max(v, 1999 - v) for v in range(2000)]
    assert found.searches <= 7
    assert graph.directed


@pytest.mark.parametrize("directed", [False, True])
def test_progress_counts_the_vertices_settled(directed, monkeypatch):
    monkeypatch.setattr(meter, "POLL_SECONDS", -1e9)
    graph, reports = mmgraph.generate("road", n=5000, directed=directed), []
    found = mmgraph.eccentricities(graph, progress=reports.append)
    assert found.tolist() == mmgraph.eccentricities(graph, graph.labels).tolist()
    done = [report.done for report in reports]
    assert {report.total for report in reports} == {5000}
    assert done == sorted(done)
    assert any(500 < count < 4500 for count in done)


@pytest.mark.parametrize(
    "files",
    [
        ["snap-higgs/higgs-mention_network.edgelist", "snap-higgs/higgs-reply_network.edgelist"],
        ["dedomenico-sanremo2016/Sanremo2016_final_multiplex.edges"],
    ],
)
def test_a_small_component_that_many_paths_pass_is_a_pivot(data, files):
    graph = mmgraph.read([data / file for file in files], directed=True, unweighted=True)
    assert mmgraph.diameter(graph, finite=True).searches < graph.n_vertices / 100
