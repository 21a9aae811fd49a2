"""Directed graphs as columns of edges, in variants, timed beside an earlier release."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeAlias

import numpy as np

import mmgraph
from bench import peers
from bench.earlier import run_earlier
from bench.harness import Table, afresh, agree, ratio, seconds, timed
from mmgraph.graph import internals

#: The keywords of ``MultimodeGraph.from_edges``.
Columns: TypeAlias = dict[str, Any]


def columns(graph: mmgraph.MultimodeGraph) -> Columns:
    u, v, mode, weight = internals(graph).layout.edges()
    whole = {"directed": graph.directed, "vertices": range(graph.n_vertices)}
    return {"u": u, "v": v, "mode": mode, "weight": weight} | whole


def _reversed(edges: Columns) -> Columns:
    return edges | {"u": edges["v"], "v": edges["u"]}


def _min_distance(edges: Columns) -> Columns:
    u, v = edges["u"], edges["v"]
    return edges | {"u": np.r_[u, v], "v": np.r_[v, u], "mode": np.repeat([0, 1], len(u))}


def _weighted(edges: Columns) -> Columns:
    return edges | {"weight": np.random.default_rng(0).integers(1, 100, len(edges["u"]))}


def _dealt(edges: Columns) -> Columns:
    mode, kept = np.nonzero(np.random.default_rng(0).random((2, len(edges["u"]))) < 0.75)
    return edges | {"u": edges["u"][kept], "v": edges["v"][kept], "mode": mode}


VARIANTS: dict[str, Callable[[Columns], Columns]] = {
    "as it is": dict,
    "`--min-distance`": _min_distance,
    "arcs reversed": _reversed,
    "weights 1 to 99": _weighted,
    "2 modes, each with 75% of the arcs": _dealt,
}


class Comparison(Table):
    """Each row is a measure under ``--finite``. The earlier release has ``limit`` seconds."""

    def __init__(self, title: str, limit: int) -> None:
        header = "graph", "variant", "measure", "value", "searches", "time"
        super().__init__(title, *header, "earlier: searches", "time", "ratio")
        self._limit = limit

    def of_data_set(self, name: str, variant: str, measure: str) -> None:
        if edges := _data_set(name):
            self.of_edges(name, variant, VARIANTS[variant](edges), measure)

    def of_edges(self, name: str, variant: str, edges: Columns, measure: str) -> None:
        graph, every = mmgraph.MultimodeGraph.from_edges(**edges), measure == "eccentricities"
        function = mmgraph.eccentricity_bounds if every else getattr(mmgraph, measure)
        ours, found = timed(partial(afresh, function, graph, finite=True), 1 if every else 3)
        value, earlier = found.lower if every else found.value, ["", "not run", ""]
        if (run := run_earlier(edges, measure, self._limit)) and run.value is None:
            earlier = ["", f"over {self._limit} s", f"over {ratio(self._limit / ours)}"]
        elif run:
            agree(value, run.value, f"{name}, {variant}")
            earlier = [run.searches or "", seconds(run.seconds), ratio(run.seconds / ours)]
        self.row(
            name, variant, measure, "" if every else value, found.searches, seconds(ours), *earlier
        )


@cache
def _data_set(name: str) -> Columns | None:
    graph = peers.data_set(name, directed=True)
    return graph and columns(graph)
