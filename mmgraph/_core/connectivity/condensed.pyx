"""Passes over the acyclic graph of strong components, whose numbers are a topological order."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from mmgraph._core.common cimport length_t


def longest_paths(
    layout, components, const uint8_t[::1] removed, const length_t[::1] weights,
    length_t[::1] across, length_t[::1] onward,
):
    """Bound the shortest paths from each component that avoid the removed components.

    `across[c]` gets a bound on the distances inside component c, and `onward[c]` one on the
    distances from it. Empty `weights` mean 1. Both saturate at the layout's infinity.
    """
    cdef const int64_t[::1] starts = layout.forward.starts, member_starts = components.starts
    cdef const int32_t[::1] heads = layout.forward.heads
    cdef const int32_t[::1] members = components.members, of_slot = components.of_slot
    cdef length_t infinity = layout.infinity, weight, heaviest, lightest_row, inside, beyond
    cdef Py_ssize_t component, i
    cdef int64_t arc
    cdef int32_t other
    with nogil:
        for component in range(removed.shape[0] - 1, -1, -1):
            inside, beyond, lightest_row = 0, 0, infinity
            for i in range(member_starts[component], member_starts[component + 1]):
                heaviest = 0
                for arc in range(starts[members[i]], starts[members[i] + 1]):
                    other = of_slot[heads[arc]]
                    weight = weights[arc] if weights.shape[0] else 1
                    if other == component:
                        heaviest = max(heaviest, weight)
                    elif not removed[other]:
                        beyond = max(beyond, min(weight + onward[other], infinity))
                # A simple path leaves each member at most once, and its last member not at all.
                inside = min(inside + max(heaviest, lightest_row), infinity) if (
                    i > member_starts[component]
                ) else 0
                lightest_row = min(lightest_row, heaviest)
            across[component] = inside
            onward[component] = 0 if removed[component] else min(inside + beyond, infinity)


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
