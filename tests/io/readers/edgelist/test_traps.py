"""Small files of the kinds that graph tools are known to get wrong, from file to answer."""

import json
import math

import pytest

import mmgraph
from tests.io.shorthand import read

WEIGHTED = "# mmgraph: columns u v weight / "
# The vertices, the diameter and the radius.
TRAPS = {
    "pruning by weights": (WEIGHTED + "p q 40 / q r 70 / r s 20", 4, 130, 90),
    "two parts": ("p q / r s", 4, math.inf, math.inf),
    "two weighted parts": (WEIGHTED + "p q 1 / r s 1", 4, math.inf, math.inf),
    "a long shortcut": (WEIGHTED + "p q 5 / q r 5 / p r 20", 3, 10, 5),
    "decimal sums": (WEIGHTED + "p q .1 / q r .2 / r s .4 / s t .3", 5, 1, 0.7),
    "a free edge": (WEIGHTED + "p q 0 / q r 2", 3, 2, 2),
    "parallel edges": (WEIGHTED + "p q 2 / p q 9 / q r 1", 3, 3, 2),
    "one vertex": ("# mmgraph: vertex p", 1, 0, 0),
    "ids from 1": ("1 2 / 2 3", 3, 2, 1),
    "a byte-order mark": ("\ufeffp q / q r / r p", 3, 1, 1),
    "a header": ("source,target / p,q / q,r", 3, 2, 1),
    "two relations": ('*Vertices 3 / *Arcs :1 "p" / 1 2 / *Arcs :2 "q" / 2 3', 3, *[math.inf] * 2),
}


@pytest.mark.parametrize("method", ["bounding", "all-sources"])
@pytest.mark.parametrize("trap", TRAPS)
def test_diameter_and_radius(trap, method):
    text, *expected = TRAPS[trap]
    graph = read(text)
    values = [ask(graph, method=method).value for ask in (mmgraph.diameter, mmgraph.radius)]
    assert [graph.n_vertices, *values] == expected


@pytest.mark.parametrize("trap", ["two parts", "two weighted parts", "two relations"])
def test_the_finite_diameter(trap):
    assert mmgraph.diameter(read(TRAPS[trap][0]), finite=True).value == 1


@pytest.mark.parametrize(
    ("trap", "center", "periphery"), [("a long shortcut", "q", "pr"), ("decimal sums", "rs", "pt")]
)
def test_center_and_periphery(trap, center, periphery):
    graph = read(TRAPS[trap][0])
    assert list(mmgraph.center(graph)) == list(center)
    assert list(mmgraph.periphery(graph)) == list(periphery)


def test_a_negative_weight_is_refused_where_it_would_mislead(run):
    text = "p q 2\np r 3\nr q -2\nq s 1\n"
    done = run("diameter", "--directed", "--columns", "u,v,weight", stdin=text)
    assert (done.exit_code, done.stdout, "negative" in done.stderr) == (2, "", True)


def test_a_large_star_needs_little_memory(run):
    text = "".join(f"0 {leaf}\n" for leaf in range(1, 200_000))
    done = run("diameter", "--json", "--max-memory", "100M", stdin=text)
    assert json.loads(done.stdout).items() >= {"value": 2, "vertices": 200_000}.items()
