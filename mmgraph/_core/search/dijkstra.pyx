"""Dijkstra's algorithm on a radix heap, for non-negative int32, int64 or float64 weights."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport cancelled, length_t, prefetch
from mmgraph._core.search.heap cimport (
    Entry, Heap, heap_free, heap_init, heap_push, heap_restart, heap_take_least, key_of,
)
from mmgraph._core.search.traversal cimport Traversal, Visit

cdef enum:
    CACHED_SLOTS = 32768

cdef enum Kind:
    INT32, INT64, FLOAT64


cdef class Dijkstra(Traversal):
    cdef Kind kind
    # Bytes, which `settle` reads as its own type. The last tentative distance is always infinite.
    cdef const uint8_t[::1] weights
    cdef uint8_t[::1] tentative, pool
    cdef Heap heap

    def __init__(self, layout, adjacency, cancel):
        super().__init__(layout.mode_starts, adjacency, cancel)
        self.kind = {"int32": INT32, "int64": INT64, "float64": FLOAT64}[layout.dtype.name]
        self.weights = adjacency.weights.view(np.uint8)
        self.tentative = np.full(layout.slots + 1, layout.infinity, layout.dtype).view(np.uint8)
        # Room for the worst case. Only the pages that the frontier needs are ever touched.
        entries = np.diff(adjacency.starts[layout.mode_starts] + layout.mode_starts).max(initial=1)
        self.pool = np.empty(entries * sizeof(Entry), np.uint8)
        heap_init(&self.heap)

    cdef Py_ssize_t explore(self, const Visit* visit) noexcept nogil:
        if self.kind == INT32:
            return settle(self, visit, <int32_t*>&self.tentative[0])
        if self.kind == INT64:
            return settle(self, visit, <int64_t*>&self.tentative[0])
        return settle(self, visit, <double*>&self.tentative[0])


cdef Py_ssize_t settle(Dijkstra self, const Visit* visit, length_t* tentative) noexcept nogil:
    cdef const int64_t* starts = &self.starts[0]
    cdef const int32_t* heads = &self.heads[0]
    cdef const length_t* weights = <const length_t*>&self.weights[0]
    cdef length_t* lengths = <length_t*>visit.lengths
    cdef length_t limit = (<const length_t*>visit.limit)[0], length, further
    cdef length_t infinity = tentative[self.starts.shape[0] - 1]
    cdef Heap* heap = &self.heap
    cdef Entry* entry = NULL
    cdef Entry* ahead
    cdef Py_ssize_t i, size = 0
    cdef int64_t arc
    cdef int32_t slot, head
    cdef bint outdated
    heap_restart(heap, &self.pool[0])
    for i in range(visit.source_count):
        tentative[visit.sources[i]] = 0
        heap_push(heap, 0, visit.sources[i])
    while True:
        if entry == NULL:
            entry = heap_take_least(heap)
            if entry == NULL:
                break
            if cancelled(&self.cancel[0]):
                heap_init(heap)
                return 0
            # Asking for all the neighbours of a bucket at once overlaps their cache misses.
            ahead = entry if self.starts.shape[0] > CACHED_SLOTS else NULL
            while ahead != NULL:
                for arc in range(starts[ahead.slot], starts[ahead.slot + 1]):
                    prefetch(tentative + heads[arc])
                    prefetch(starts + heads[arc])
                ahead = ahead.link
        slot = entry.slot
        length = tentative[slot]
        outdated = key_of(length) != entry.key
        entry = heap_free(heap, entry)
        if outdated:
            continue
        visit.slots[size], lengths[size] = slot, length
        size += 1
        for arc in range(starts[slot], starts[slot + 1]):
            head = heads[arc]
            further = length + weights[arc]
            if further < tentative[head] and further <= limit:
                tentative[head] = further
                heap_push(heap, key_of(further), head)
                prefetch(heads + starts[head])
                prefetch(weights + starts[head])
    for i in range(size):
        tentative[visit.slots[i]] = infinity
    return size
