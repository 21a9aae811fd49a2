"""The table of methods, which drives ``--method``, ``--approx`` and ``mmgraph methods``."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from mmgraph.bounds import Bounds
from mmgraph.errors import RequestError
from mmgraph.layout import Layout
from mmgraph.search import Searcher

#: Says why a request is outside a class of graphs, or None if it is inside.
Condition = Callable[[Layout, bool], str | None]


@dataclass(frozen=True)
class Method:
    """A way to compute a diameter or a radius, as ``mmgraph methods`` lists it."""

    problem: str
    name: str
    graphs: str
    guarantee: str
    cost: str


class Row(NamedTuple):
    method: Method
    #: ``module:function``, imported on first use. It takes a Searcher and the Bounds to narrow.
    function: str
    conditions: tuple[Condition, ...] = ()
    #: ``--approx A`` takes the first row that suits the graph and whose factor is at most A.
    factor: float | None = None

    def obstacle(self, layout: Layout, finite: bool) -> str | None:
        return next(filter(None, (fails(layout, finite) for fails in self.conditions)), None)

    def run(self, search: Searcher, bounds: Bounds) -> None:
        module, function = self.function.split(":")
        getattr(importlib.import_module(f"mmgraph.{module}"), function)(search, bounds)


def _for_any_graph(problem: str) -> tuple[Row, ...]:
    return (
        Row(
            Method(
                problem, "bounding", "any", "exact, or any factor", "few searches; n k at worst"
            ),
            f"exact.bounding_{problem}:{problem}",
        ),
        Row(
            Method(problem, "all-sources", "any", "exact", "n k searches"),
            f"exact.all_sources:{problem}",
        ),
        Row(
            Method(problem, "reduction", "any", "exact", "one mode on (k + 1) n vertices"),
            f"exact.one_mode:{problem}",
            (_strict,),
        ),
    )


def _strict(layout: Layout, finite: bool) -> str | None:
    return "it does not support --finite" if finite else None


TABLE = (*_for_any_graph("diameter"), *_for_any_graph("radius"))


def methods() -> list[Method]:
    """Every method of :func:`diameter` and :func:`radius`, with its graphs, guarantee and cost.

    >>> methods()[0].name
    'bounding'
    """
    return [row.method for row in TABLE]


def named(problem: str, name: str, layout: Layout, finite: bool) -> Row:
    """The method that the user asked for, if it suits the graph."""
    rows = [row for row in TABLE if row.method.problem == problem]
    row = next((row for row in rows if row.method.name == name), None)
    if row is None:
        cause = f"there is no {problem} method {name!r}"
    elif obstacle := row.obstacle(layout, finite):
        cause = f"{name} cannot run: {obstacle}"
    else:
        return row
    suitable = ", ".join(row.method.name for row in rows if not row.obstacle(layout, finite))
    raise RequestError(f"{cause}. These methods would work here: {suitable}.")


def for_factor(problem: str, factor: float, layout: Layout, finite: bool) -> Row:
    """The method with the best time guarantee for this graph and factor."""
    for row in TABLE:
        offered = row.method.problem == problem and row.factor and row.factor <= factor
        if offered and not row.obstacle(layout, finite):
            return row
    return named(problem, "bounding", layout, finite)
