import io
import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.io.text.rows import Numbers, Texts, distinct_names, write_rows


def written(*columns, separator=" "):
    stream = io.BytesIO()
    write_rows(stream, columns, separator)
    return stream.getvalue().decode()


@given(st.lists(st.integers(-(2**63), 2**63 - 2) | st.integers(-1000, 1000)), st.integers(0, 18))
def test_decimals_are_exact_and_short(values, scale):
    expected = [f"{Decimal(value).scaleb(-scale).normalize():f}" for value in values]
    assert written(Numbers(np.array(values, np.int64), scale)).split() == expected


@given(st.lists(st.floats(allow_nan=False)))
def test_doubles_are_the_shortest_text_that_reads_back(values):
    expected = [repr(value + 0.0).removesuffix(".0") for value in values]
    assert written(Numbers(np.array(values))).split() == expected


@given(st.lists(st.text(max_size=50), min_size=1), st.randoms())
def test_texts_are_written_as_they_are(strings, random):
    picks = random.choices(range(len(strings)), k=40)
    assert written(Texts(strings).at(picks)) == "".join(f"{strings[i]}\n" for i in picks)


def test_columns_of_every_kind_side_by_side():
    columns = [
        "a",
        Texts(["é", ""]).at([1, 0]),
        Numbers(np.array([15, 99], np.int32), 1, infinity=99),
        Numbers(np.array([0.1, math.inf]), infinity=math.inf),
    ]
    assert written(*columns, separator="\t") == "a\t\t1.5\t0.1\na\té\tinf\tinf\n"


def test_output_longer_than_a_chunk_and_rows_longer_than_one():
    names = ["x" * 300_000, "y"]
    picks = (np.arange(100_000) % 40_000 > 0).astype(int)
    expected = "".join(f"{row} {names[pick]}\n" for row, pick in enumerate(picks))
    assert written(Numbers(np.arange(100_000)), Texts(names).at(picks)) == expected


@pytest.mark.parametrize("index", [-1, 1])
def test_an_index_outside_the_table_never_reaches_the_kernel(index):
    with pytest.raises(IndexError):
        written(Texts(["a"]).at([index]))


def test_labels_that_text_cannot_keep_are_refused():
    assert distinct_names([7, "07", (1, 2)], "vertex") == ["7", "07", "(1, 2)"]
    with pytest.raises(mmgraph.OutputError, match="7 and '7'"):
        distinct_names([7, "a", "7"], "vertex")
    with pytest.raises(mmgraph.OutputError, match="UTF-8"):
        Texts(["\ud800"])
