"""A summary of a graph: how it was read, and the size and shape of each mode."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from mmgraph.connectivity.components import strong_components, weak_components
from mmgraph.graph import MultimodeGraph, internals


@dataclass(frozen=True, kw_only=True)
class ModeInfo:
    """One mode, counting only the vertices that have an edge in it."""

    name: Hashable
    vertices: int
    edges: int
    #: Ignoring direction.
    components: int
    strong_components: int
    #: No directed cycle; in an undirected graph, a forest.
    acyclic: bool


@dataclass(frozen=True, kw_only=True)
class Info:
    vertices: int
    edges: int
    modes: int
    directed: bool
    #: ``none``, ``integer``, ``decimal`` (both exact) or ``float``.
    weights: str
    #: Vertices with no edge in any mode.
    isolated: int
    #: Input edges that count for nothing: loops, and all but the lightest of parallel edges.
    redundant: int
    per_mode: tuple[ModeInfo, ...]
    #: How each file was read.
    files: tuple[dict[str, Any], ...]


def info(graph: MultimodeGraph) -> Info:
    """How a graph was read, and the size, components and acyclicity of each mode.

    >>> g = MultimodeGraph.from_edges(list("abd"), list("bce"), ["bus", "bus", "bus"])
    >>> bus = info(g).per_mode[0]
    >>> bus.vertices, bus.components, bus.acyclic
    (5, 2, True)
    """
    layout = internals(graph).stored.layout
    weak = weak_components(layout)
    strong = strong_components(layout) if layout.directed else weak
    vertices, weak_counts = np.diff(layout.mode_starts), np.diff(weak.mode_starts)
    strong_counts = np.diff(strong.mode_starts)
    edges = np.diff(layout.forward.starts[layout.mode_starts])
    loops = np.zeros_like(edges)
    if layout.negative:
        tails = layout.forward.tails()
        loops = np.bincount(layout.modes_of(tails[tails == layout.forward.heads]), None, layout.k)
    if layout.directed:
        acyclic = (strong_counts == vertices) & (loops == 0)
    else:
        edges = (edges + loops) // 2
        acyclic = edges == vertices - weak_counts
    columns = (column.tolist() for column in (vertices, edges, weak_counts, strong_counts, acyclic))
    return Info(
        vertices=layout.n,
        edges=graph.n_edges,
        modes=layout.k,
        directed=layout.directed,
        weights=_weight_kind(graph),
        isolated=int(np.count_nonzero(np.diff(layout.vertex_starts) == 0)),
        redundant=internals(graph).rows - graph.n_edges,
        per_mode=tuple(
            ModeInfo(name=name, vertices=n, edges=m, components=w, strong_components=s, acyclic=a)
            for name, n, m, w, s, a in zip(graph.modes, *columns, strict=True)
        ),
        files=internals(graph).origins,
    )


def _weight_kind(graph: MultimodeGraph) -> str:
    if not graph.weighted:
        return "none"
    if internals(graph).stored.layout.dtype.kind == "f":
        return "float"
    return "decimal" if internals(graph).stored.scale else "integer"
