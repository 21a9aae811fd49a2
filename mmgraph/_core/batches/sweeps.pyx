"""Sweeps one source after another by single searches, and reduces each sweep as it ends.

`best` is scratch space, one distance a vertex, which each kernel leaves as it found it: infinite.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport cancelled, length_t
from mmgraph._core.batches.tally cimport Tally, count_pairs
from mmgraph._core.search.traversal cimport Traversal, Visit


cdef class SweepSpace:
    """Holds the latest sweep. Its search i ran in `modes[i]`, and filled up to `ends[i + 1]`."""

    cdef Traversal traversal
    cdef const int64_t[::1] vertex_starts
    cdef const int32_t[::1] vertex_slots, slot_vertex
    cdef int32_t[::1] slots, modes, met, counts
    cdef int64_t[::1] ends
    cdef uint8_t[::1] lengths
    cdef const uint8_t[::1] infinity
    cdef Py_ssize_t searches
    cdef double tolerance
    cdef bint weighted
    #: The slots that all its sweeps reached.
    cdef readonly int64_t reached

    def __init__(self, Traversal traversal, layout):
        self.traversal = traversal
        self.vertex_starts, self.vertex_slots = layout.vertex_starts, layout.vertex_slots
        self.slot_vertex = layout.slot_vertex
        self.slots = np.empty(layout.slots + 1, np.int32)
        self.lengths = np.empty(layout.slots + 1, layout.dtype).view(np.uint8)
        self.infinity = np.full(1, layout.infinity, layout.dtype).view(np.uint8)
        self.modes, self.ends = np.empty(layout.k, np.int32), np.zeros(layout.k + 1, np.int64)
        self.met, self.counts = np.empty(layout.n + 1, np.int32), np.zeros(layout.n, np.int32)
        self.tolerance, self.weighted = layout.tolerance, layout.weighted

    cdef bint sweep(self, int32_t source) noexcept nogil:
        return self.sweep_within(source, &self.infinity[0])

    cdef bint sweep_within(self, int32_t source, const void* limit) noexcept nogil:
        """False if the work was cancelled."""
        cdef Py_ssize_t i, first = self.vertex_starts[source]
        cdef Visit visit = Visit(0, NULL, 1, limit, NULL, NULL)
        self.searches = self.vertex_starts[source + 1] - first
        for i in range(self.searches):
            visit.sources = &self.vertex_slots[first + i]
            visit.mode = self.modes[i] = self.traversal.mode_of(visit.sources[0])
            visit.slots = &self.slots[self.ends[i]]
            visit.lengths = &self.lengths[self.ends[i] * self.infinity.shape[0]]
            self.ends[i + 1] = self.ends[i] + self.traversal.explore(&visit)
        self.reached += self.ends[self.searches]
        return not cancelled(&self.traversal.cancel[0])


cdef inline Py_ssize_t fold(SweepSpace space, int32_t source, length_t* best) noexcept nogil:
    """Take each vertex's least distance, and list in `met` those that were infinite."""
    cdef const length_t* lengths = <length_t*>&space.lengths[0]
    cdef length_t infinity = (<const length_t*>&space.infinity[0])[0]
    cdef int32_t* met = &space.met[0]
    cdef int32_t vertex
    cdef Py_ssize_t i, size = best[source] == infinity
    met[0], best[source] = source, 0
    for i in range(space.ends[space.searches]):
        vertex = met[size] = space.slot_vertex[space.slots[i]]
        size += best[vertex] == infinity
        best[vertex] = min(best[vertex], lengths[i])
    return size


cdef inline void forget(SweepSpace space, Py_ssize_t size, length_t* best) noexcept nogil:
    cdef length_t infinity = (<const length_t*>&space.infinity[0])[0]
    cdef Py_ssize_t i
    for i in range(size):
        best[space.met[i]] = infinity


def eccentricities(
    SweepSpace space, const int32_t[::1] sources, length_t[::1] best, length_t[::1] largest,
    int64_t[::1] reach,
):
    """Each source's largest finite distance, and how many vertices it reaches.

    A vertex whose `best` is 0 is ignored.
    """
    cdef Py_ssize_t source, i
    cdef length_t farthest
    with nogil:
        for source in range(sources.shape[0]):
            if not space.sweep(sources[source]):
                break
            reach[source] = fold(space, sources[source], &best[0])
            farthest = 0
            for i in range(reach[source]):
                farthest = max(farthest, best[space.met[i]])
            largest[source] = farthest
            forget(space, reach[source], &best[0])


def harmonic(SweepSpace space, const int32_t[::1] sources, length_t[::1] best, double[::1] sums):
    """Add up each source's reciprocal distances, leaving out those that are 0."""
    cdef Py_ssize_t source, i, size
    cdef length_t length
    with nogil:
        for source in range(sources.shape[0]):
            if not space.sweep(sources[source]):
                break
            size = fold(space, sources[source], &best[0])
            for i in range(1, size):
                length = best[space.met[i]]
                if not space.weighted:
                    space.counts[<Py_ssize_t>length] += 1
                elif length > 0:
                    sums[source] += 1.0 / length
            # Level by level, as the bit-parallel kernel does, so that both round alike.
            for i in range(1, size):
                sums[source] += <double>space.counts[i] / i
                space.counts[i] = 0
            forget(space, size, &best[0])


def tally(
    SweepSpace space, const int32_t[::1] sources, length_t[::1] best,
    const int32_t[::1] multiples, Tally found,
):
    """Count the pairs from each source to each other vertex, that vertex's `multiples` times."""
    cdef const length_t* lengths = <length_t*>&space.lengths[0]
    cdef Py_ssize_t source, search, i, size, group
    cdef int64_t wins, alone
    cdef double tolerance = space.tolerance
    cdef int32_t vertex
    with nogil:
        for source in range(sources.shape[0]):
            if not space.sweep(sources[source]):
                break
            size, group = fold(space, sources[source], &best[0]), source % found.groups
            for i in range(space.ends[space.searches]):
                space.counts[space.slot_vertex[space.slots[i]]] += 1
            for search in range(space.searches):
                wins = alone = 0
                for i in range(space.ends[search] + 1, space.ends[search + 1]):
                    vertex = space.slot_vertex[space.slots[i]]
                    alone += multiples[vertex] * (space.counts[vertex] == 1)
                    wins += multiples[vertex] * (not beats(best[vertex], lengths[i], tolerance))
                found.best[group, space.modes[search]] += wins
                found.only[group, space.modes[search]] += alone
            space.counts[sources[source]] = 0
            for i in range(1, size):
                count_pairs(found, group, best[space.met[i]], multiples[space.met[i]])
                space.counts[space.met[i]] = 0
            forget(space, size, &best[0])


def rows(
    SweepSpace space, const int32_t[::1] sources, length_t[:, ::1] distances,
    int32_t[:, ::1] modes, const length_t[::1] potentials,
):
    """Lower each source's row of `distances`, and note the first best mode in `modes`, if given.

    `potentials`, if given, are those by which the slots were reweighted.
    """
    cdef const length_t* lengths = <length_t*>&space.lengths[0]
    cdef bint shifted = potentials is not None, with_modes = modes is not None
    cdef Py_ssize_t source, search, i, first
    cdef length_t length
    cdef length_t* row
    cdef int32_t vertex
    with nogil:
        for source in range(sources.shape[0]):
            if not space.sweep(sources[source]):
                break
            row = &distances[source, 0]
            row[sources[source]] = 0
            for search in range(space.searches):
                first = space.ends[search]
                for i in range(first + 1, space.ends[search + 1]):
                    vertex, length = space.slot_vertex[space.slots[i]], lengths[i]
                    if shifted:
                        length += potentials[space.slots[i]] - potentials[space.slots[first]]
                    if with_modes and beats(length, row[vertex], space.tolerance):
                        modes[source, vertex] = space.modes[search]
                    row[vertex] = min(row[vertex], length)


cdef inline bint beats(length_t length, length_t other, double tolerance) noexcept nogil:
    if length_t is double:
        return length + tolerance * abs(length) < other
    else:
        return length < other


def add_columns(
    const length_t[:, ::1] distances, length_t infinity, double unit, double[::1] sums,
    double[::1] squares,
):
    """Add up each column's `unit` / distance, and its square, where that is positive and finite."""
    cdef Py_ssize_t row, column
    cdef length_t length
    cdef double term
    with nogil:
        for row in range(distances.shape[0]):
            for column in range(distances.shape[1]):
                length = distances[row, column]
                term = unit * ((length > 0) & (length < infinity)) / (length + (length == 0))
                sums[column] += term
                squares[column] += term * term


def excess(
    SweepSpace space, const int32_t[::1] sources, length_t[::1] best, length_t limit,
    double[::1] sums,
):
    """Add up each source's 1 / distance - 1 / `limit`, over the positive distances within that."""
    cdef Py_ssize_t source, i, size
    with nogil:
        for source in range(sources.shape[0]):
            if not space.sweep_within(sources[source], &limit):
                break
            size = fold(space, sources[source], &best[0])
            for i in range(1, size):
                if best[space.met[i]] > 0:
                    sums[source] += 1.0 / best[space.met[i]] - 1.0 / limit
            forget(space, size, &best[0])


def tally_row(const length_t[::1] distances, length_t infinity, Py_ssize_t group, Tally found):
    """Count one pair for each finite distance."""
    cdef Py_ssize_t i
    with nogil:
        for i in range(distances.shape[0]):
            if distances[i] < infinity:
                count_pairs(found, group, distances[i], 1)
