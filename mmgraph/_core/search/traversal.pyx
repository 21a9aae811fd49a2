"""What BFS and Dijkstra have in common, and the loops that drive either.

A search lists the slots that it reaches, in order of distance, so it costs what it reaches. One
object holds the scratch space of one thread and one direction.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t

from mmgraph._core.common cimport length_t, prefetch

ctypedef fused narrow_t:
    uint8_t
    uint16_t

cdef enum:
    LOOKAHEAD = 16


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
        return mode_at(&self.mode_starts[0], self.mode_starts.shape[0] - 1, slot)


cdef inline Py_ssize_t mode_at(const int64_t* starts, Py_ssize_t high, int32_t slot) noexcept nogil:
    cdef Py_ssize_t low = 0, middle
    while high - low > 1:
        middle = (low + high) // 2
        if starts[middle] <= slot:
            low = middle
        else:
            high = middle
    return low


def plan(const int64_t[::1] mode_starts, const int64_t[::1] starts, const int32_t[::1] sources):
    """One search for each mode of the sources, which are grouped by mode.

    Returns the modes; where each one's sources start, and its answers; the room for all answers;
    and the arcs of these modes.
    """
    cdef Py_ssize_t k = mode_starts.shape[0] - 1, most = min(sources.shape[0], k), count = 0, i
    cdef int64_t low = 0, high = 0, room = 0, arcs = 0
    found, places = np.empty(most, np.int32), np.empty((2, most + 1), np.int64)
    cdef int32_t[::1] modes = found
    cdef int64_t[:, ::1] firsts = places
    for i in range(sources.shape[0]):
        if not low <= sources[i] < high:
            modes[count] = mode_at(&mode_starts[0], k, sources[i])
            low, high = mode_starts[modes[count]], mode_starts[modes[count] + 1]
            firsts[0, count], firsts[1, count] = i, room
            room += high - low + 1
            arcs += starts[high] - starts[low]
            count += 1
    firsts[0, count] = sources.shape[0]
    return found[:count], places[0, :count + 1], places[1, :count], room, arcs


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
    const length_t[::1] lengths, const int32_t[::1] slot_vertex, const int64_t[::1] mode_starts,
    length_t[::1] distances,
):
    """Lower each vertex's distance to the least that any of these searches found."""
    cdef Py_ssize_t group, i, first, last, mode, low, n = distances.shape[0]
    cdef int32_t vertex
    with nogil:
        for group in range(counts.shape[0]):
            first, last = offsets[group], offsets[group] + counts[group]
            mode = mode_at(&mode_starts[0], mode_starts.shape[0] - 1, slots[first])
            low = mode_starts[mode]
            if mode_starts[mode + 1] - low < n:
                for i in range(first, last):
                    prefetch(&slot_vertex[slots[min(i + 2 * LOOKAHEAD, last - 1)]])
                    prefetch(&distances[slot_vertex[slots[min(i + LOOKAHEAD, last - 1)]]])
                    vertex = slot_vertex[slots[i]]
                    distances[vertex] = min(distances[vertex], lengths[i])
                continue
            # A mode that has every vertex has them in order, which saves a random access.
            for i in range(first, last):
                prefetch(&distances[slots[min(i + 2 * LOOKAHEAD, last - 1)] - low])
                distances[slots[i] - low] = min(distances[slots[i] - low], lengths[i])


def scatter(
    const int32_t[::1] slots, const length_t[::1] lengths, const int32_t[::1] mode_vertices,
    int32_t low, narrow_t[::1] distances,
):
    """Write one search's distances by vertex. Its mode's slots start at `low`."""
    cdef Py_ssize_t i
    with nogil:
        if mode_vertices.shape[0] == distances.shape[0]:
            for i in range(slots.shape[0]):
                distances[slots[i] - low] = <narrow_t>lengths[i]
        else:
            for i in range(slots.shape[0]):
                distances[mode_vertices[slots[i] - low]] = <narrow_t>lengths[i]
