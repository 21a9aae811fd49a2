"""What BFS and Dijkstra have in common, and the loops that drive either.

A search lists the slots that it reaches, in order of distance, so it costs what it reaches. One
object holds the scratch space of one thread and one direction.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t

from .common cimport cancelled, length_t


cdef class Traversal:
    def __init__(self, mode_starts, adjacency, cancel):
        self.mode_starts = mode_starts
        self.starts = adjacency.starts
        self.heads = adjacency.heads
        self.cancel = cancel

    cdef Py_ssize_t explore(self, const Visit* visit) noexcept nogil:
        """Search, and return the number of slots reached. Subclasses follow arcs."""
        return 0

    cdef Py_ssize_t mode_of(self, int32_t slot) noexcept nogil:
        cdef Py_ssize_t low = 0, high = self.mode_starts.shape[0] - 1, middle
        while high - low > 1:
            middle = (low + high) // 2
            if self.mode_starts[middle] <= slot:
                low = middle
            else:
                high = middle
        return low


def search(
    Traversal traversal, const int32_t[::1] sources, const int64_t[::1] source_starts,
    const length_t[::1] limit, const int64_t[::1] offsets, int32_t[::1] slots,
    length_t[::1] lengths, int64_t[::1] counts,
):
    """Search from each group of sources, and write its `counts[i]` answers at `offsets[i]`."""
    cdef Py_ssize_t group
    cdef Visit visit
    with nogil:
        for group in range(counts.shape[0]):
            visit.sources = &sources[source_starts[group]]
            visit.source_count = source_starts[group + 1] - source_starts[group]
            visit.mode = traversal.mode_of(visit.sources[0])
            visit.limit = &limit[0]
            visit.slots = &slots[offsets[group]]
            visit.lengths = &lengths[offsets[group]]
            counts[group] = traversal.explore(&visit)


def fold(
    const int64_t[::1] offsets, const int64_t[::1] counts, const int32_t[::1] slots,
    const length_t[::1] lengths, const int32_t[::1] slot_vertex, length_t[::1] distances,
):
    """Lower each vertex's distance to the least that any of these searches found."""
    cdef Py_ssize_t group, i
    cdef int32_t vertex
    with nogil:
        for group in range(counts.shape[0]):
            for i in range(offsets[group], offsets[group] + counts[group]):
                vertex = slot_vertex[slots[i]]
                distances[vertex] = min(distances[vertex], lengths[i])


def eccentricities(
    Traversal traversal, layout, const int32_t[::1] sources, length_t[::1] best,
    length_t[::1] largest, int64_t[::1] reach,
):
    """Each source's largest finite distance, and how many vertices it reaches.

    `best` is scratch space, one entry a vertex, that is left as it was: infinite, or 0 for a
    vertex that is to be ignored.
    """
    cdef const int64_t[::1] vertex_starts = layout.vertex_starts
    cdef const int32_t[::1] vertex_slots = layout.vertex_slots, slot_vertex = layout.slot_vertex
    cdef int32_t[::1] slots = np.empty(layout.n + 1, np.int32), met = np.empty_like(slots)
    cdef length_t[::1] lengths = np.empty(layout.n + 1, layout.dtype)
    cdef length_t infinity = layout.infinity, farthest
    cdef Py_ssize_t source, own, i, size
    cdef int32_t vertex
    cdef Visit visit = Visit(0, NULL, 1, &infinity, &slots[0], &lengths[0])
    with nogil:
        for source in range(sources.shape[0]):
            vertex = met[0] = sources[source]
            size = best[vertex] == infinity
            best[vertex] = 0
            for own in range(vertex_starts[sources[source]], vertex_starts[sources[source] + 1]):
                visit.sources = &vertex_slots[own]
                visit.mode = traversal.mode_of(vertex_slots[own])
                for i in range(traversal.explore(&visit)):
                    vertex = met[size] = slot_vertex[slots[i]]
                    size += best[vertex] == infinity
                    best[vertex] = min(best[vertex], lengths[i])
            farthest = 0
            for i in range(size):
                farthest = max(farthest, best[met[i]])
                best[met[i]] = infinity
            largest[source], reach[source] = farthest, size
            if cancelled(&traversal.cancel[0]):
                break
