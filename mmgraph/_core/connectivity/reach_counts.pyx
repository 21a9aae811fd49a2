"""Counts the vertices that each of 512 sources reaches, in one pass over the strong components.

A component's bits are final once all earlier components have passed theirs on. So, unlike a
bit-parallel BFS, the pass reads each arc once, however deep the graph is.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from mmgraph._core import simd

from mmgraph._core.bitsets cimport (
    NO_LANES, Counter, Lanes, any_lane, counter_add, counter_clear, counter_drain, either, load,
    set_lane, store,
)
from mmgraph._core.common cimport cancelled, prefetch, set_bit, trailing_zeros

ctypedef void* Job

cdef enum:
    LOOKAHEAD = 16


def bytes_needed(layout, dag):
    return (sizeof(Lanes) + 4) * (len(dag.component_above) + layout.n * (layout.k > 1))


cdef class ReachCounter:
    """One thread's scratch space. `dag` is a `Condensation` of connectivity/reach_sizes.py."""

    cdef const int64_t[::1] own_starts, member_starts, starts
    cdef const int32_t[::1] own_components, member_vertices, heads, sources
    cdef const uint64_t[::1] component_above, vertex_above
    cdef const uint8_t[::1] cancel
    cdef uint8_t[::1] room
    cdef Lanes* of_component
    cdef Lanes* of_vertex  # NULL in one mode, where no vertex is met twice
    cdef uint64_t[::1] waiting
    cdef int32_t[::1] met
    cdef int64_t[::1] sizes
    cdef uint64_t pivots
    cdef int simd_level

    def __init__(self, layout, dag, cancel):
        cdef Py_ssize_t count = len(dag.component_above), vertices = layout.n * (layout.k > 1)
        self.own_starts, self.own_components = layout.vertex_starts, dag.own_components
        self.member_starts, self.member_vertices = dag.member_starts, dag.member_vertices
        self.starts, self.heads = dag.starts, dag.heads
        self.component_above, self.vertex_above = dag.component_above, dag.vertex_above
        self.cancel, self.simd_level = cancel, simd.level()
        self.room = np.zeros((count + vertices + 1) * sizeof(Lanes), np.uint8)
        self.of_component = <Lanes*>(<size_t>&self.room[sizeof(Lanes) - 1] & -sizeof(Lanes))
        self.of_vertex = self.of_component + count if vertices else NULL
        self.waiting = np.zeros(count // 64 + 1, np.uint64)
        self.met = np.empty(vertices + 1, np.int32)

    def count(self, const int32_t[::1] sources, uint64_t pivots):
        """How many vertices with an edge each source reaches, of those that no pivot reaches.

        Every source must reach all of these pivots.
        """
        sizes = np.zeros(sources.shape[0], np.int64)
        self.sources, self.pivots, self.sizes = sources, pivots, sizes
        with nogil:
            dispatch(self.simd_level, <Job>self)
        return sizes


cdef inline void work(Job job) noexcept nogil:
    pass_on(<ReachCounter>job)


cdef inline void pass_on(ReachCounter self) noexcept nogil:
    cdef Lanes* of_component = self.of_component
    cdef Lanes* of_vertex = self.of_vertex
    cdef uint64_t* waiting = &self.waiting[0]
    cdef uint64_t pivots = self.pivots
    cdef Py_ssize_t lane, word, component, i, met = 0
    cdef int32_t vertex, head
    cdef Lanes lanes, before
    cdef Counter counter
    counter_clear(&counter)
    for lane in range(self.sources.shape[0]):
        vertex = self.sources[lane]
        for i in range(self.own_starts[vertex], self.own_starts[vertex + 1]):
            set_lane(of_component + self.own_components[i], lane)
            set_bit(waiting, self.own_components[i])
    for word in range(self.waiting.shape[0]):
        while waiting[word] and not cancelled(&self.cancel[0]):
            component = 64 * word + trailing_zeros(waiting[word])
            waiting[word] &= waiting[word] - 1
            lanes = load(of_component + component)
            store(of_component + component, NO_LANES)
            if pivots and self.component_above[component] & pivots:
                continue
            for i in range(self.starts[component], self.starts[component + 1]):
                head = self.heads[i]
                store(of_component + head, either(of_component[head], lanes))
                set_bit(waiting, head)
            for i in range(self.member_starts[component], self.member_starts[component + 1]):
                vertex = self.member_vertices[i]
                if of_vertex == NULL:
                    counter_add(&counter, &lanes)
                    continue
                before = load(of_vertex + vertex)
                store(of_vertex + vertex, either(before, lanes))
                self.met[met] = vertex
                met += not any_lane(before)
    for i in range(met):
        prefetch(of_vertex + self.met[min(i + LOOKAHEAD, met - 1)])
        vertex = self.met[i]
        if not (pivots and self.vertex_above[vertex] & pivots):
            counter_add(&counter, of_vertex + vertex)
        store(of_vertex + vertex, NO_LANES)
    counter_drain(&counter, &self.sizes[0])


include "../dispatch.pxi"
