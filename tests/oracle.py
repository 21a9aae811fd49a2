"""Brute force by Floyd-Warshall on Python numbers. It shares no code with the package.

An edge is ``(u, v, mode, weight)`` on the vertices 0..n-1. Give fractional weights as
``Fraction`` to keep ties exact.
"""

from heapq import heappop, heappush
from math import inf


def mode_distances(n, edges, directed=False):
    """``{mode: matrix}`` for each mode that has an edge."""
    matrices = {}
    for u, v, mode, weight in edges:
        if mode not in matrices:
            matrices[mode] = [[0 if a == b else inf for b in range(n)] for a in range(n)]
        matrix = matrices[mode]
        matrix[u][v] = min(matrix[u][v], weight)
        if not directed:
            matrix[v][u] = min(matrix[v][u], weight)
    for matrix in matrices.values():
        for middle in range(n):
            onward = [(v, d) for v, d in enumerate(matrix[middle]) if d != inf]
            for row in matrix:
                if (first := row[middle]) != inf:
                    for v, second in onward:
                        if first + second < row[v]:
                            row[v] = first + second
    return matrices


def distances(n, edges, directed=False):
    matrices = mode_distances(n, edges, directed).values()
    return [
        [min([0 if u == v else inf, *(matrix[u][v] for matrix in matrices)]) for v in range(n)]
        for u in range(n)
    ]


def eccentricities(matrix, finite=False):
    return [max(d for d in row if not finite or d != inf) for row in matrix]


def competitors(matrix, finite=False):
    """The vertices that may be a centre: under ``finite``, those that reach the most."""
    reach = [sum(not finite or d != inf for d in row) for row in matrix]
    most = max(reach)
    return [v for v, size in enumerate(reach) if size == most]


def diameter(matrix, finite=False):
    return max(eccentricities(matrix, finite))


def radius(matrix, finite=False):
    ecc = eccentricities(matrix, finite)
    return min(ecc[v] for v in competitors(matrix, finite))


def center(matrix, finite=False):
    ecc, least = eccentricities(matrix, finite), radius(matrix, finite)
    return [v for v in competitors(matrix, finite) if ecc[v] == least]


def periphery(matrix, finite=False):
    ecc = eccentricities(matrix, finite)
    largest = max(ecc)
    return [v for v, value in enumerate(ecc) if value == largest]


def journeys(n, edges, directed=False, changes=0, cost=0, walk=()):
    """Matrices of the distances and of their fewest changes, by Dijkstra on a layered graph.

    A node is a vertex, the rides so far, and the mode being ridden or -1.
    """
    most = n if changes == "any" else min(changes + 1, n)
    leaving = {}
    for u, v, mode, weight in edges:
        for tail, head in [(u, v)] if directed else [(u, v), (v, u)]:
            leaving.setdefault(tail, []).append((head, mode, weight))
    lengths, fewest = ([[value] * n for _ in range(n)] for value in (inf, None))
    for source in range(n):
        queue, settled = [(0, 0, source, -1)], {}
        while queue:
            length, rides, vertex, riding = heappop(queue)
            # Whatever came here earlier with no more rides can do all that this can.
            if settled.get((vertex, riding), inf) <= rides:
                continue
            settled[vertex, riding] = rides
            if lengths[source][vertex] == inf:
                lengths[source][vertex], fewest[source][vertex] = length, max(rides - 1, 0)
            for head, mode, weight in leaving.get(vertex, ()):
                if mode in walk:
                    heappush(queue, (length + weight, rides, head, -1))
                elif mode == riding:
                    heappush(queue, (length + weight, rides, head, mode))
                elif rides < most:
                    heappush(queue, (length + weight + cost * (rides > 0), rides + 1, head, mode))
    return lengths, fewest
