from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.bounding.effort import Effort
from mmgraph.bounding.journey_landmarks import JourneyLandmarks, Place, find_regions
from mmgraph.graph import internals
from mmgraph.search.journeys.searcher import JourneySearcher
from mmgraph.search.searcher import Settings
from tests.journeys.cases import journey_cases


def in_units(inner, column):
    return np.where(column.values < column.missing, column.values / 10.0**inner.scale, inf)


@given(case=journey_cases(), data=st.data())
def test_any_landmarks_bound_true_journeys_and_the_regions_hold_every_pair(case, data):
    inner, truth = internals(case.graph), np.array(case.distances, float) * (1 - 1e-9)
    layout, rides = inner.journeys.layout, inner.journeys.walk_start
    slots = data.draw(st.lists(st.integers(0, rides - 1), max_size=4)) if rides else []
    pivots = data.draw(st.lists(st.integers(0, rides - 1), max_size=3)) if rides else []
    with (
        JourneySearcher(inner.journeys, Settings()) as search,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr("mmgraph.bounding.journey_landmarks._pivots", lambda *_: pivots)
        landmarks = JourneyLandmarks(search, Effort(search))
        for slot in slots:
            changes = data.draw(st.integers(0, inner.journeys.limit or 0))
            landmarks.add_places(
                [Place(layout.slot_modes[slot], layout.slot_vertex[slot], changes)]
            )
        regions = find_regions(search, landmarks, Effort(search))
    for inward, outward in landmarks.all:
        assert (in_units(inner, inward)[:, None] + in_units(inner, outward) >= truth).all()
    bounds = np.zeros((case.n, case.n))
    if regions.ceilings:
        bounds += inner.values(regions.ceilings.of_vertex)[:, None]
    for block in regions.blocks:
        pairs = np.ix_(block.sources, block.targets)
        assert (truth[pairs] <= inner.value(block.widest)).all()
        bounds[pairs] = inf
    assert (truth <= bounds)[truth < inf].all()


def test_a_block_whose_sources_another_has_swept_needs_no_forecast(lanes):
    lines = {
        0: ([12, 44], [5]),
        1: ([26, 34], [4]),
        13: ([4, 6, 11, 13, 25, 29, 30, 35], [4, 2, 5, 17, 13, 19, 8]),
        15: ([20, 22, 34, 44, 49, 67, 71, 74], [14, 3, 10, 2, 8, 20, 5]),
        17: ([20, 21, 24, 25, 26], [16, 9, 15, 17]),
    }
    rows = [
        (stops[place], stops[place + 1], mode, weight)
        for mode, (stops, weights) in lines.items()
        for place, weight in enumerate(weights)
    ]
    graph = mmgraph.MultimodeGraph.from_edges(
        *zip(*rows, strict=True), vertices=range(100), modes=range(25)
    ).with_changes(2, 5)
    sources, targets = [24, 4, 71, 3, 95], [99, 31, 25, 12, 63]
    assert mmgraph.st_diameter(graph, sources, targets, finite=True).value == 71
