"""Passes over the acyclic graph of strong components, whose numbers are a topological order."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from mmgraph._core.common cimport length_t
from mmgraph._core.connectivity.signals cimport check_signals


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
                check_signals(i)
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


def arcs_between(layout, components):
    """The arcs that join two components, once each: where each component's start, and the heads."""
    cdef const int64_t[::1] starts = layout.forward.starts, member_starts = components.starts
    cdef const int32_t[::1] heads = layout.forward.heads
    cdef const int32_t[::1] members = components.members, owners = components.of_slot
    new_starts = np.zeros(components.count + 1, np.int64)
    new_heads = np.empty(layout.arcs * layout.directed + 1, np.int32)
    cdef int64_t[::1] ends = new_starts[1:]
    cdef int32_t[::1] kept = new_heads, latest_tail = np.arange(components.count, dtype=np.int32)
    cdef Py_ssize_t component, i, count = components.count * layout.directed, size = 0
    cdef int64_t arc
    cdef int32_t other
    with nogil:
        for component in range(count):
            latest_tail[component] = component
            for i in range(member_starts[component], member_starts[component + 1]):
                check_signals(i)
                for arc in range(starts[members[i]], starts[members[i] + 1]):
                    other = kept[size] = owners[heads[arc]]
                    size += latest_tail[other] != component
                    latest_tail[other] = component
            ends[component] = size
    return new_starts, new_heads[:size].copy()


def spread_bits(
    const int64_t[::1] starts, const int32_t[::1] heads, uint64_t[::1] down, uint64_t[::1] up
):
    """OR each component's `down` bits into all that it reaches, and `up` into all that reach it."""
    cdef Py_ssize_t component
    cdef int64_t arc
    with nogil:
        for component in range(down.shape[0]):
            check_signals(component)
            for arc in range(starts[component], starts[component + 1]):
                down[heads[arc]] |= down[component]
        for component in range(up.shape[0] - 1, -1, -1):
            check_signals(component)
            for arc in range(starts[component], starts[component + 1]):
                up[component] |= up[heads[arc]]


def count_ways(
    const int64_t[::1] starts, const int32_t[::1] heads, const int64_t[::1] member_starts,
    int64_t most,
):
    """The slots that each component reaches, each counted once for every way, up to `most`."""
    answer = np.empty(starts.shape[0] - 1, np.int64)
    cdef int64_t[::1] ways = answer
    cdef Py_ssize_t component
    cdef int64_t arc, total
    with nogil:
        for component in range(ways.shape[0] - 1, -1, -1):
            check_signals(component)
            total = member_starts[component + 1] - member_starts[component]
            for arc in range(starts[component], starts[component + 1]):
                total += ways[heads[arc]]
            ways[component] = min(total, most)
    return answer
