"""Orders sources so that each batch lies close together, and so shares most of its BFS."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t


def cluster(layout, const int32_t[::1] sources, Py_ssize_t size):
    """The distinct `sources`, as balls of `size` of them grown through all modes at once."""
    cdef const int64_t[::1] starts = layout.forward.starts, vertex_starts = layout.vertex_starts
    cdef const int32_t[::1] heads = layout.forward.heads, slot_vertex = layout.slot_vertex
    cdef const int32_t[::1] vertex_slots = layout.vertex_slots
    marks = np.zeros(layout.n, np.uint8)
    marks[sources] = 1
    cdef uint8_t[::1] waiting = marks
    answer = np.empty(sources.shape[0], np.int32)
    cdef int32_t[::1] order = answer
    cdef Py_ssize_t seed, own, grown, end, placed = 0
    cdef int64_t arc
    cdef int32_t vertex
    with nogil:
        for seed in range(sources.shape[0]):
            if not waiting[sources[seed]]:
                continue
            grown, end = placed, (placed // size + 1) * size
            order[placed], waiting[sources[seed]] = sources[seed], False
            placed += 1
            while grown < placed < end:
                for own in range(vertex_starts[order[grown]], vertex_starts[order[grown] + 1]):
                    for arc in range(starts[vertex_slots[own]], starts[vertex_slots[own] + 1]):
                        vertex = slot_vertex[heads[arc]]
                        # A hub's neighbours are all close, so they may overflow into later batches.
                        if waiting[vertex]:
                            order[placed], waiting[vertex] = vertex, False
                            placed += 1
                grown += 1
    return answer[:placed]
