"""Journeys with any number of changes: one Dijkstra over the slots of all modes.

The first slot to be settled at a vertex gives that vertex its label, and boards its other slots.
Slots from `walk_start` on are the walk's, which is free to enter.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport cancelled, length_t, prefetch
from mmgraph._core.search.heap cimport (
    Entry, Heap, heap_free, heap_init, heap_push, heap_restart, heap_take_least, key_of,
)

cdef enum:
    UNSEEN = -2


def roam(
    layout, int32_t walk_start, const length_t[::1] cost, const int32_t[::1] seeds,
    length_t[::1] best, length_t[::1] aboard, const uint8_t[::1] cancel,
):
    """The `seeds` have their labels in `aboard`."""
    cdef const int64_t[::1] starts = layout.forward.starts, vertex_starts = layout.vertex_starts
    cdef const int32_t[::1] heads = layout.forward.heads, slot_vertex = layout.slot_vertex
    cdef const int32_t[::1] vertex_slots = layout.vertex_slots
    cdef const length_t[::1] weights = layout.forward.weights
    cdef uint8_t[::1] pool = np.empty((len(heads) + 2 * len(aboard) + 1) * sizeof(Entry), np.uint8)
    cdef Heap heap
    cdef Entry* entry = NULL
    cdef int64_t i
    cdef int32_t slot, head, vertex
    cdef length_t length, further
    cdef bint outdated
    with nogil:
        heap_init(&heap)
        heap_restart(&heap, &pool[0])
        for i in range(seeds.shape[0]):
            heap_push(&heap, key_of(aboard[seeds[i]]), seeds[i])
        while True:
            if entry == NULL:
                entry = heap_take_least(&heap)
                if entry == NULL or cancelled(&cancel[0]):
                    break
            slot = entry.slot
            length, vertex = aboard[slot], slot_vertex[slot]
            outdated = key_of(length) != entry.key
            entry = heap_free(&heap, entry)
            if outdated:
                continue
            for i in range(starts[slot], starts[slot + 1]):
                head, further = heads[i], length + weights[i]
                if further < aboard[head]:
                    aboard[head] = further
                    heap_push(&heap, key_of(further), head)
                    prefetch(&heads[0] + starts[head])
                    prefetch(&weights[0] + starts[head])
                    prefetch(&best[slot_vertex[head]])
                    prefetch(&vertex_starts[slot_vertex[head]])
            if length >= best[vertex]:
                continue
            best[vertex] = length
            for i in range(vertex_starts[vertex], vertex_starts[vertex + 1]):
                head = vertex_slots[i]
                further = length + cost[0] if head < walk_start else length
                if further < aboard[head]:
                    aboard[head] = further
                    heap_push(&heap, key_of(further), head)


cdef inline bint ties(length_t length, length_t least, double tolerance) noexcept nogil:
    if length_t is double:
        return length <= least + tolerance * least
    else:
        return length == least


def fewest_rides(
    layout, int32_t walk_start, const length_t[::1] cost, double tolerance,
    const int32_t[::1] seeds, const length_t[::1] best, const length_t[::1] aboard,
    int32_t[::1] rides, int32_t[::1] via, const uint8_t[::1] cancel,
):
    """After `roam`: follow the arcs of shortest journeys, one ride more at a time.

    `seeds` are where such journeys first board. It fills `rides` where that is -1, and `via` with
    the slot at which each journey ends. Returns each slot's parent, or -1 where it was entered.
    """
    cdef const int64_t[::1] starts = layout.forward.starts, vertex_starts = layout.vertex_starts
    cdef const int32_t[::1] heads = layout.forward.heads, slot_vertex = layout.slot_vertex
    cdef const int32_t[::1] vertex_slots = layout.vertex_slots
    cdef const length_t[::1] weights = layout.forward.weights
    cdef int32_t[::1] parents = np.full(len(aboard), UNSEEN, np.int32)
    cdef int32_t[::1] queue = np.empty(len(aboard), np.int32), met = np.empty(len(best), np.int32)
    cdef int64_t i, j, done = 0, size = seeds.shape[0], met_count
    cdef int32_t slot, head, vertex, ride = 0
    cdef length_t boarded
    with nogil:
        for i in range(size):
            queue[i], parents[seeds[i]] = seeds[i], -1
        while done < size and not cancelled(&cancel[0]):
            ride, met_count = ride + 1, 0
            while done < size and not cancelled(&cancel[0]):
                slot, vertex = queue[done], slot_vertex[queue[done]]
                done += 1
                for i in range(starts[slot], starts[slot + 1]):
                    head = heads[i]
                    if ties(aboard[slot] + weights[i], aboard[head], tolerance):
                        if parents[head] == UNSEEN:
                            queue[size], parents[head] = head, slot
                            size += 1
                if rides[vertex] < 0 and ties(aboard[slot], best[vertex], tolerance):
                    rides[vertex], via[vertex], met[met_count] = ride, slot, vertex
                    met_count += 1
                    head = vertex_slots[vertex_starts[vertex + 1] - 1]
                    if head >= walk_start and parents[head] == UNSEEN:
                        queue[size], parents[head] = head, -1
                        size += 1
            for i in range(met_count):
                for j in range(vertex_starts[met[i]], vertex_starts[met[i] + 1]):
                    head = vertex_slots[j]
                    boarded = best[met[i]] + cost[0]
                    if parents[head] == UNSEEN and ties(boarded, aboard[head], tolerance):
                        queue[size], parents[head] = head, -1
                        size += 1
    return np.asarray(parents)
