import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from tests.cases import cases, check_result


@pytest.mark.parametrize("measure", [mmgraph.diameter, mmgraph.radius])
@given(case=cases(), finite=st.booleans())
def test_agrees_with_the_oracle(measure, case, finite):
    check_result(case, measure(case.graph, method="all-sources", finite=finite), finite, 1)


@given(case=cases(weights=("unit",), max_vertices=20), finite=st.booleans())
def test_every_simd_path_agrees_with_the_oracle(simd_path, case, finite):
    for measure in (mmgraph.diameter, mmgraph.radius):
        check_result(case, measure(case.graph, method="all-sources", finite=finite), finite, 1)
