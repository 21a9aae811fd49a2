"""Compares a graph with what was read back from its file."""

from mmgraph.graph import internals


def contents(graph):
    """The graph apart from the order of its vertices, with every name as text."""
    ends = tuple if graph.directed else frozenset
    edges = {(ends(map(str, edge[:2])), str(edge[2]), edge[3]) for edge in graph.edges()}
    sets = [
        [graph.labels[v] for v in ids]
        for ids in (internals(graph).sources, internals(graph).targets)
    ]
    names = set(map(str, graph.labels)), set(map(str, graph.modes))
    walk = set(map(str, internals(graph).walk))
    return edges, sets, names, graph.directed, internals(graph).expectations, walk
