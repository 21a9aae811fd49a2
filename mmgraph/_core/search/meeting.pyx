"""One shortest path inside one mode, by Dijkstra's algorithm from both ends.

The side that has read fewer arcs goes next. The arrays are allocated but not filled, so a search
costs only the memory that it touches.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport cancelled, length_t
from mmgraph._core.search.heap cimport (
    Entry, Heap, heap_free, heap_init, heap_push, heap_restart, heap_take_least, key_of, length_of,
)


cdef struct Side:
    const int64_t* starts
    const int32_t* heads
    const void* weights  # NULL if every arc weighs 1
    void* lengths
    int32_t* parents  # one more than the slot before; 0 if unseen
    Entry* nearest
    int64_t work
    Heap heap


cdef int32_t expand(Side* side, const Side* other, length_t* best, int32_t middle) noexcept nogil:
    """Settle the nearest slots. Returns the slot where the best path so far meets."""
    cdef length_t* lengths = <length_t*>side.lengths
    cdef const length_t* weights = <const length_t*>side.weights
    cdef length_t further
    cdef int32_t slot, head
    cdef int64_t arc
    cdef bint outdated
    while side.nearest != NULL:
        slot = side.nearest.slot
        outdated = key_of(lengths[slot]) != side.nearest.key
        side.nearest = heap_free(&side.heap, side.nearest)
        if outdated:
            continue
        side.work += 1 + side.starts[slot + 1] - side.starts[slot]
        for arc in range(side.starts[slot], side.starts[slot + 1]):
            head, further = side.heads[arc], lengths[slot] + (weights[arc] if weights else 1)
            if further < best[0] and (not side.parents[head] or further < lengths[head]):
                lengths[head], side.parents[head] = further, slot + 1
                heap_push(&side.heap, key_of(further), head)
                if other.parents[head] and further + (<length_t*>other.lengths)[head] < best[0]:
                    best[0], middle = further + (<length_t*>other.lengths)[head], head
    side.nearest = heap_take_least(&side.heap)
    return middle


cdef class Meeting:
    """Each mode may be searched once, and must have an arc."""

    cdef Side[2] sides
    cdef list arrays
    cdef const uint8_t[::1] cancel
    cdef uint8_t* pools[2]

    def __init__(self, layout, cancel):
        self.arrays, self.cancel = [], cancel
        cdef Side* side
        for number, (starts, heads, weights) in enumerate([layout.forward, layout.backward]):
            side = &self.sides[<int>number]
            side.starts, side.heads = <int64_t*>self.hold(starts), <int32_t*>self.hold(heads)
            side.weights = NULL
            if weights is not None:
                side.weights = self.hold(weights)
            side.lengths = self.hold(np.empty(layout.slots, layout.dtype))
            side.parents = <int32_t*>self.hold(np.zeros(layout.slots, np.int32))
            room = (np.diff(starts[layout.mode_starts]).max() + 1) * sizeof(Entry)
            self.pools[<int>number] = <uint8_t*>self.hold(np.empty(room, np.uint8))

    cdef void* hold(self, array) except NULL:
        cdef const uint8_t[::1] raw = array.view(np.uint8)
        self.arrays.append(raw)
        return <void*>&raw[0]

    def path(self, int32_t source, int32_t target, length_t[::1] best):
        """The slots of a path shorter than `best[0]`, which becomes its length; or []."""
        cdef Side* sides = &self.sides[0]
        cdef int32_t[2] ends = [source, target]
        cdef int32_t middle = -1, slot
        cdef int turn
        with nogil:
            for turn in range(2):
                heap_init(&sides[turn].heap)
                heap_restart(&sides[turn].heap, self.pools[turn])
                heap_push(&sides[turn].heap, 0, ends[turn])
                sides[turn].nearest, sides[turn].work = heap_take_least(&sides[turn].heap), 0
                (<length_t*>sides[turn].lengths)[ends[turn]] = 0
                sides[turn].parents[ends[turn]] = ends[turn] + 1
            while sides[0].nearest and sides[1].nearest and not cancelled(&self.cancel[0]):
                if (
                    length_of(sides[0].nearest.key, best[0])
                    + length_of(sides[1].nearest.key, best[0]) >= best[0]
                ):
                    break
                turn = sides[1].work < sides[0].work
                middle = expand(&sides[turn], &sides[1 - turn], &best[0], middle)
        if middle < 0:
            return []
        slots = [middle]
        for turn in range(2):
            slot = middle
            while slot != ends[turn]:
                slot = sides[turn].parents[slot] - 1
                slots.append(slot)
            if turn == 0:
                slots.reverse()
        return slots
