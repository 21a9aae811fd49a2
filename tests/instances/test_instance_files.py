import io

import numpy as np
import pytest

import mmgraph
from mmgraph.instances.instance_files import read_instance, write_instance
from mmgraph.io.text import source


def parts(problem, data, budget=2**30):
    data = data.encode() if isinstance(data, str) else data
    return [part.tolist() for part in read_instance(problem, io.BytesIO(data), None, budget).parts]


@pytest.fixture(params=[3, 8, 50, 2**20])
def any_blocks(request, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", request.param)


@pytest.mark.parametrize(("problem", "n"), [("ov", 40), ("hs", 1), ("triangle", 5)])
def test_what_is_written_reads_back(problem, n, any_blocks):
    instance, stream = mmgraph.generate_instance(problem, n=n), io.BytesIO()
    write_instance(instance, stream)
    assert np.array_equal(parts(problem, stream.getvalue()), instance.parts)


@pytest.mark.parametrize(
    "text",
    [
        "01\n11\n\n10",
        "01\r\n11\r\n\r\n10\r\n",
        "01\r11\r\r10\r",
        "\n\n# first\n 01 \n11\n\n# second\n\n10\n\n\n",
        '0,1\n"1","1"\n,\n1,0\n',
        "0 1\n1\t1\n \n1;0\n",
        "01\n11\n\n10\n".encode("utf-16"),
    ],
)
def test_spellings_of_vectors(text, any_blocks):
    assert parts("ov", text) == [[[0, 1], [1, 1]], [[1, 0]]]


@pytest.mark.parametrize(
    "text",
    [
        "P0 Q3 -2\nQ3 R1 5\nR1 P0 0\n",
        "R1 P0 0\r\nP0 Q3 7\r\nQ3 R1 5\r\nP0 Q3 -2\r\n",
        "# a comment\nq3,p0,\N{MINUS SIGN}2\n\nR1\tQ3\t+5\nP0;R01;0.0",
    ],
)
def test_spellings_of_triangles(text, any_blocks):
    assert parts("triangle", text) == [[[0, 3, -2]], [[3, 1, 5]], [[1, 0, 0]]]


@pytest.mark.parametrize(
    ("problem", "text", "line", "cause"),
    [
        ("ov", "01\n11\n\n10\n1\n", 5, "length 1, and the first has 2"),
        ("ov", "01\n1\n111\n\n10\n", 2, "length 1"),
        ("ov", "01\n\n101\n101\n", 3, "length 3"),
        ("ov", "01\n11\n\n12\n", 4, "'12' is not a vector"),
        ("ov", "10,01\n\n1001\n", 1, "not a vector"),
        ("ov", "01\n11\n\n", 2, "list 2 is empty"),
        ("ov", "01\n\n\n11\n", 3, "list 2 is empty"),
        ("ov", "", 1, "list 1 is empty"),
        ("ov", "1\n\n" * 70, 129, "more than 64 lists"),
        ("triangle", "# nothing\n\n", 1, "no edges"),
        ("triangle", "P0 Q0 1\nP0 Q1\n", 2, "not an edge"),
        ("triangle", "P0 S0 1\n", 1, "not an edge"),
        ("triangle", "P0 Q12345678901 1\n", 1, "up to 9 digits"),
        ("triangle", "P0 Q0 1\nP0 P1 1\n", 2, "one part"),
        ("triangle", "P0 Q0 1.5\n", 1, "not an integer"),
        ("triangle", "P0 Q0 1.000\n", 1, "not an integer"),
        ("triangle", f"P0 Q0 {10**19}\n", 1, "not an integer"),
    ],
)
def test_a_fault_is_named_with_its_line(problem, text, line, cause, any_blocks):
    with pytest.raises(mmgraph.InputError, match=cause) as caught:
        parts(problem, text)
    assert (caught.value.file, caught.value.line) == ("stream", line)


def test_reading_stops_at_the_memory_limit():
    with pytest.raises(mmgraph.LimitError, match="the instance up to here"):
        parts("ov", "01\n" * 1000, budget=4000)
