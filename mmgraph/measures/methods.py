"""The table of methods, which drives ``--method``, ``--approx`` and ``mmgraph methods``."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from mmgraph.errors import RequestError
from mmgraph.search.bounds import Bounds, HandOver
from mmgraph.search.searcher import Searcher
from mmgraph.storage.layout import Layout

# A dense method may have to be followed by another, so it must promise this many times less work.
_DENSE_SAVING = 4


@dataclass(frozen=True)
class Method:
    """A way to compute a diameter or a radius, as ``mmgraph methods`` lists it."""

    problem: str
    name: str
    graphs: str
    guarantee: str
    cost: str


class GraphClass(NamedTuple):
    modes: int | None = None
    directed: bool | None = None
    acyclic: bool = False
    unweighted: bool = False

    def __str__(self) -> str:
        words = [
            f"{self.modes} mode{'s' * (self.modes != 1)}" if self.modes else "",
            "acyclic" if self.acyclic else _DIRECTIONS.get(self.directed, ""),
            "unweighted" if self.unweighted else "",
        ]
        return ", ".join(filter(None, words)) or "any"

    def obstacle(self, layout: Layout) -> str | None:
        """The first condition that the graph fails."""
        if self.modes not in (None, layout.k):
            return f"it needs {GraphClass(self.modes)}, and the graph has {layout.k}"
        if self.directed not in (None, layout.directed):
            return (
                f"it needs {_DIRECTIONS[self.directed]} edges, and the graph is "
                + (_DIRECTIONS[layout.directed])
            )
        if self.unweighted and layout.weighted:
            return "it needs an unweighted graph, and this one has weights"
        if self.acyclic and not layout.acyclic:
            return "it needs acyclic modes, and one of them has a cycle"
        return None


_DIRECTIONS: dict[bool | None, str] = {False: "undirected", True: "directed"}


class Row(NamedTuple):
    problem: str
    name: str
    #: ``module:function``, imported on first use. It takes a Searcher and the Bounds to narrow.
    function: str
    guarantee: str
    cost: str
    graphs: GraphClass = GraphClass()
    #: The factor for n vertices. ``--approx`` takes the first row that suits and is good enough.
    factor: Callable[[int], float] | None = None
    #: Whether it can leave out the pairs that no mode joins.
    finite: bool = False
    #: Whether it can measure journeys that change mode or walk.
    journeys: bool = False
    #: It takes about m to this power of searches; n to this power if it is ``dense``.
    exponent: float = 0
    #: Whether it saves searches on dense graphs, at the price of a larger additive term.
    dense: bool = False
    #: What to run next if the interval is still too wide.
    then: "Row | None" = None

    def searches(self, layout: Layout) -> float:
        return float(layout.n if self.dense else layout.n + layout.arcs / 2) ** self.exponent

    def obstacle(self, layout: Layout, finite: bool, journeys: bool = False) -> str | None:
        if journeys and not self.journeys:
            return "it keeps each path in one mode, and this graph allows changes or walks"
        unsupported = "it does not support --finite" if finite and not self.finite else None
        return self.graphs.obstacle(layout) or unsupported

    def run(self, search: Searcher, bounds: Bounds) -> None:
        module, function = self.function.split(":")
        search.meter.credit(self.name)
        try:
            getattr(importlib.import_module(f"mmgraph.{module}"), function)(search, bounds)
        except HandOver:
            named(self.problem, "bounding", search.layout, bounds.finite).run(search, bounds)
        if self.then and not bounds.done:
            self.then.run(search, bounds)


def _exact(problem: str) -> tuple[Row, ...]:
    return (
        Row(
            problem,
            "bounding",
            f"bounding.{problem}:{problem}",
            guarantee="exact, or any factor",
            cost="few searches; n k at worst",
            finite=True,
            journeys=True,
        ),
        Row(
            problem,
            "all-sources",
            f"allpairs.all_sources:{problem}",
            guarantee="exact",
            cost="n k searches",
            finite=True,
            journeys=True,
        ),
        Row(
            problem,
            "reduction",
            f"allpairs.reduction:{problem}",
            guarantee="exact",
            cost="(k + 1) n searches of all modes",
        ),
    )


_ONE, _TWO, _THREE = (GraphClass(modes, directed=False) for modes in (1, 2, 3))
_DAGS = GraphClass(2, directed=True, acyclic=True)

TABLE = (
    *_exact("diameter"),
    Row(
        "diameter",
        "two-mode-3",
        "approx.two_mode_3:diameter",
        guarantee="upper <= 3 lower",
        cost="6 searches",
        graphs=_TWO,
        factor=lambda n: 3,
    ),
    Row(
        "diameter",
        "two-mode-2.5",
        "approx.two_mode_2_5:diameter",
        guarantee="upper <= 2.5 lower + half the largest weight",
        cost="about m^(1/2) searches and a Boolean product",
        graphs=_TWO,
        factor=lambda n: 2.5,
        exponent=1 / 2,
    ),
    Row(
        "diameter",
        "two-mode-2.5-dense",
        "approx.two_mode_2_5:dense_diameter",
        guarantee="upper <= 2.5 lower + 1.5 times the largest weight",
        cost="about n^(1/2) searches and a Boolean product",
        graphs=_TWO,
        factor=lambda n: 2.5,
        exponent=1 / 2,
        dense=True,
    ),
    Row(
        "diameter",
        "two-mode-2",
        "approx.two_mode_2:diameter",
        guarantee="upper <= 2 lower",
        cost="about m^(3/4) searches and a Boolean product",
        graphs=_TWO,
        factor=lambda n: 2,
        exponent=3 / 4,
    ),
    Row(
        "diameter",
        "two-mode-2-dense",
        "approx.two_mode_2:dense_diameter",
        guarantee="upper <= 2 lower + the largest weight",
        cost="about n^(3/4) searches and a Boolean product",
        graphs=_TWO,
        factor=lambda n: 2,
        exponent=3 / 4,
        dense=True,
    ),
    Row(
        "diameter",
        "three-mode-3",
        "approx.three_mode_3:diameter",
        guarantee="upper <= 3 lower",
        cost="24 searches",
        graphs=_THREE,
        factor=lambda n: 3,
    ),
    Row(
        "diameter",
        "dag-2",
        "approx.dag_2:diameter",
        guarantee="upper <= 2 lower",
        cost="(n + m) log n",
        graphs=_DAGS,
        factor=lambda n: 2,
    ),
    Row(
        "diameter",
        "directed-n",
        "approx.bottleneck:diameter",
        guarantee="upper <= (n - 1) lower",
        cost="n + m; times log m if weighted",
        graphs=GraphClass(2, directed=True),
        factor=lambda n: n - 1,
    ),
    Row(
        "diameter",
        "dag-1.5",
        "approx.dag_1_5:diameter",
        guarantee="upper <= 1.5 lower, rounded up",
        cost="quadratic on sparse graphs",
        graphs=_DAGS._replace(unweighted=True),
        factor=lambda n: 1.5,
    ),
    *_exact("radius"),
    Row(
        "radius",
        "k-mode-3",
        "approx.k_mode_3:radius",
        guarantee="upper <= 3 lower",
        cost="2 e k! sweeps for each threshold",
        graphs=GraphClass(directed=False),
    ),
    Row(
        "radius",
        "dag-n",
        "approx.bottleneck:dag_radius",
        guarantee="upper <= (n - 1) lower",
        cost="n + m; times log m if weighted",
        graphs=_DAGS,
        factor=lambda n: n - 1,
    ),
    Row(
        "st-diameter",
        "bounding",
        "bounding.diameter:st_diameter",
        guarantee="exact, or any factor",
        cost="few searches; k for each source at worst",
        finite=True,
    ),
    Row(
        "st-diameter",
        "st-3",
        "approx.st_diameter:within_three",
        guarantee="upper <= 3 lower",
        cost="2 searches",
        graphs=_ONE,
        factor=lambda n: 3,
    ),
    Row(
        "st-diameter",
        "st-2",
        "approx.st_diameter:within_two",
        guarantee="upper <= 2 lower",
        cost="about m^(1/2) searches",
        graphs=_ONE,
        factor=lambda n: 2,
        exponent=1 / 2,
    ),
    Row(
        "st-diameter",
        "st-2-dense",
        "approx.st_diameter:within_two_dense",
        guarantee="upper <= 2 lower + the largest weight",
        cost="about n^(1/2) searches",
        graphs=_ONE,
        factor=lambda n: 2,
        exponent=1 / 2,
        dense=True,
    ),
)


def methods() -> list[Method]:
    """Every method of the diameters and the radius, with its graphs, guarantee and cost.

    >>> methods()[0].name
    'bounding'
    """
    return [
        Method(row.problem, row.name, str(row.graphs), row.guarantee, row.cost) for row in TABLE
    ]


def named(problem: str, name: str, layout: Layout, finite: bool, journeys: bool = False) -> Row:
    """The method that the user asked for, if it suits the graph."""
    rows = [row for row in TABLE if row.problem == problem]
    row = next((row for row in rows if row.name == str(name)), None)
    if row is None:
        cause = f"there is no {problem} method {name!r}"
    elif obstacle := row.obstacle(layout, finite, journeys):
        cause = f"{name} cannot run: {obstacle}"
    else:
        return row
    suitable = ", ".join(row.name for row in rows if not row.obstacle(layout, finite, journeys))
    raise RequestError(f"{cause}. These methods would work here: {suitable}.")


def for_factor(
    problem: str, factor: float, layout: Layout, finite: bool, journeys: bool = False
) -> Row:
    """The method with the best time guarantee for this graph and factor.

    A dense method needs a factor above its own, to leave room for its additive term. Whether the
    room is enough shows only with the answer, so the first choice stands by behind it.
    """
    offers = [
        (row, row.factor(layout.n))
        for row in TABLE
        if row.problem == problem and row.factor
        if 1 < row.factor(layout.n) <= factor and not row.obstacle(layout, finite, journeys)
    ]
    first = next((row for row, _ in offers if not row.dense), None)
    if first is None:
        return named(problem, "bounding", layout, finite)
    for row, own in offers:
        saves = _DENSE_SAVING * row.searches(layout) <= first.searches(layout)
        if row.dense and own < factor and saves:
            return row._replace(then=first)
    return first
