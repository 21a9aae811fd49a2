"""Brute force by Floyd-Warshall on Python numbers. It shares no code with the package.

An edge is ``(u, v, mode, weight)`` on the vertices 0..n-1. Give fractional weights as
``Fraction`` to keep ties exact.
"""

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
