"""Passes over the acyclic graph of strong components, whose numbers are a topological order."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from mmgraph._core.common cimport length_t


def lower_ceilings(
    layout, components, const uint8_t[::1] pivots, const int32_t[::1] roots,
    const length_t[::1] from_root, const length_t[::1] to_root, length_t[::1] of_slot,
    length_t[::1] of_vertex,
):
    """Lower each slot's ceiling, sinks first, and give each vertex the largest of its own.

    A path from a component's root ends inside it, or leaves by an arc and goes on within the
    ceiling of its head. Every other member can go by way of the root. Sums saturate at infinity.
    """
    cdef const int64_t[::1] starts = layout.forward.starts, member_starts = components.starts
    cdef const int32_t[::1] heads = layout.forward.heads, slot_vertex = layout.slot_vertex
    cdef const int32_t[::1] members = components.members, owners = components.of_slot
    cdef const length_t[::1] weights = layout.forward.weights
    cdef bint weighted = layout.weighted, directed = layout.directed
    cdef length_t infinity = layout.infinity, weight, onward, bound
    cdef Py_ssize_t component, i
    cdef int64_t arc
    cdef int32_t slot, other
    with nogil:
        of_vertex[:] = 0
        for component in range(pivots.shape[0] - 1, -1, -1):
            if pivots[component]:
                continue
            bound = 0
            for i in range(member_starts[component], member_starts[component + 1]):
                slot, onward = members[i], 0
                for arc in range(starts[slot], starts[slot + 1] * directed):
                    other = owners[heads[arc]]
                    if other != component and not pivots[other]:
                        weight = weights[arc] if weighted else 1
                        onward = max(onward, weight + of_slot[heads[arc]])
                bound = max(bound, from_root[slot] + min(onward, infinity))
            bound = min(bound, of_slot[roots[component]])
            for i in range(member_starts[component], member_starts[component + 1]):
                slot = members[i]
                of_slot[slot] = min(of_slot[slot], to_root[slot] + bound)
                of_vertex[slot_vertex[slot]] = max(of_vertex[slot_vertex[slot]], of_slot[slot])


def spread_bits(const int32_t[::1] givers, const int32_t[::1] takers, uint64_t[::1] bits):
    """OR each giver's bits into its taker, in the order given."""
    cdef Py_ssize_t i
    with nogil:
        for i in range(givers.shape[0]):
            bits[takers[i]] |= bits[givers[i]]


cdef class ReachCounter:
    """Counts the vertices that a vertex reaches, walking only what lies outside the pivots' reach.

    Up to 64 large components are *pivots*, each with a bit. `above` holds the pivots that reach a
    component or a vertex. Whatever shares a bit with the pivots that the source reaches is
    counted wholesale, from the histogram `classes`, `class_sizes` of the vertices' bits.
    """

    cdef const int64_t[::1] vertex_starts, member_starts, successor_starts, class_sizes
    cdef const int32_t[::1] own_components, member_vertices, successors
    cdef const uint64_t[::1] component_above, vertex_above, classes
    cdef int32_t[::1] component_stamps, vertex_stamps, stack
    #: Steps taken so far.
    cdef readonly int64_t work

    def __init__(self, layout, components, successors, component_above, vertex_above):
        self.vertex_starts, self.member_starts = layout.vertex_starts, components.starts
        self.own_components = components.of_slot[layout.vertex_slots]
        self.member_vertices = layout.slot_vertex[components.members]
        self.successor_starts, self.successors = successors
        self.component_above, self.vertex_above = component_above, vertex_above
        self.classes, self.class_sizes = np.unique(vertex_above, return_counts=True)
        self.component_stamps = np.full(components.count, -1, np.int32)
        self.vertex_stamps = np.full(layout.n, -1, np.int32)
        self.stack = np.empty(components.count, np.int32)

    def count(
        self, const int32_t[::1] sources, const uint64_t[::1] below, int64_t[::1] sizes,
        int64_t allowance,
    ):
        """Fill `sizes` for the first few sources, within about `allowance` steps; say how many.

        `below[v]` holds the pivots that v reaches. Like sources should be next to each other.
        """
        cdef Py_ssize_t done = 0, i
        cdef int64_t wholesale = 0, stop = self.work + allowance
        cdef int32_t source
        with nogil:
            while done < sources.shape[0] and self.work < stop:
                source = sources[done]
                if not done or below[source] != below[sources[done - 1]]:
                    wholesale = 0
                    for i in range(self.classes.shape[0]):
                        wholesale += self.class_sizes[i] * (self.classes[i] & below[source] != 0)
                    self.work += self.classes.shape[0] // 4
                if done and self.alike(source, sources[done - 1]):
                    sizes[sources[done]] = sizes[sources[done - 1]]
                else:
                    sizes[source] = max(wholesale + self.walk(source, below[source]), 1)
                done += 1
        return done

    cdef bint alike(self, int32_t a, int32_t b) noexcept nogil:
        cdef int64_t first = self.vertex_starts[a], second = self.vertex_starts[b], i
        if self.vertex_starts[a + 1] - first != self.vertex_starts[b + 1] - second:
            return False
        for i in range(self.vertex_starts[a + 1] - first):
            if self.own_components[first + i] != self.own_components[second + i]:
                return False
        return True

    cdef int64_t walk(self, int32_t source, uint64_t pivots) noexcept nogil:
        cdef Py_ssize_t height = 0
        cdef int64_t i, found = 0
        cdef int32_t component, vertex
        for i in range(self.vertex_starts[source], self.vertex_starts[source + 1]):
            self.stack[height] = self.own_components[i]
            height += 1
        while height:
            height -= 1
            component = self.stack[height]
            if self.component_above[component] & pivots:
                continue
            for i in range(self.member_starts[component], self.member_starts[component + 1]):
                vertex = self.member_vertices[i]
                found += self.vertex_stamps[vertex] != source and not (
                    self.vertex_above[vertex] & pivots
                )
                self.vertex_stamps[vertex] = source
                self.work += 1
            for i in range(self.successor_starts[component], self.successor_starts[component + 1]):
                self.work += 1
                if self.component_stamps[self.successors[i]] != source:
                    self.component_stamps[self.successors[i]] = source
                    self.stack[height] = self.successors[i]
                    height += 1
        return found
