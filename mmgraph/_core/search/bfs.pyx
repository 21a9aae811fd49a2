"""Direction-optimising breadth-first search (Beamer, Asanovic and Patterson, 2012).

Each level is found either top-down, from the arcs that leave the frontier, or bottom-up, by
asking each unvisited slot for one visited predecessor. The only state is one bit a slot, which
stays in cache; the queue is the answer.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memset

from mmgraph._core.common cimport cancelled, has_bit, prefetch, set_bit, trailing_zeros
from mmgraph._core.search.traversal cimport Traversal, Visit

cdef enum:
    LOOKAHEAD = 12
    DEGREE_SAMPLE = 512
    # What it costs to open one slot's row, in units of one arc.
    TOP_DOWN_ROW = 10
    BOTTOM_UP_ROW = 6


cdef struct Level:
    const int64_t* starts
    const int32_t* heads
    uint64_t* visited
    int32_t* queue
    Py_ssize_t first  # the frontier is queue[first:last]
    Py_ssize_t last


cdef Py_ssize_t top_down(Level level) noexcept nogil:
    cdef Py_ssize_t i, size = level.last
    cdef int64_t arc
    cdef int32_t slot, head
    for i in range(level.first, level.last):
        # Near the end of a thin level, this looks ahead into the next.
        prefetch(level.starts + level.queue[min(i + 2 * LOOKAHEAD, size - 1)])
        prefetch(level.heads + level.starts[level.queue[min(i + LOOKAHEAD, size - 1)]])
        slot = level.queue[i]
        for arc in range(level.starts[slot], level.starts[slot + 1]):
            # Whether a head is new cannot be predicted, so it is queued without a branch.
            head = level.queue[size] = level.heads[arc]
            size += not has_bit(level.visited, head)
            set_bit(level.visited, head)
    return size


cdef Py_ssize_t bottom_up(Level level, Py_ssize_t low, Py_ssize_t high) noexcept nogil:
    """A visited predecessor of an unvisited slot can only be in the frontier."""
    cdef Py_ssize_t word, slot, i, size = level.last
    cdef int64_t arc
    cdef uint64_t unvisited, ones = ~(<uint64_t>0)
    for word in range(low >> 6, (high + 63) >> 6):
        unvisited = ~level.visited[word]
        if word == low >> 6:
            unvisited &= ones << (low & 63)
        if word == high >> 6:
            unvisited &= ~(ones << (high & 63))
        while unvisited:
            slot = 64 * word + trailing_zeros(unvisited)
            unvisited &= unvisited - 1
            for arc in range(level.starts[slot], level.starts[slot + 1]):
                if has_bit(level.visited, level.heads[arc]):
                    level.queue[size] = slot
                    size += 1
                    break
    for i in range(level.last, size):
        set_bit(level.visited, level.queue[i])
    return size


cdef int64_t frontier_arcs(Level level) noexcept nogil:
    """An estimate, since counting them all would miss the cache once for each slot."""
    cdef Py_ssize_t i = level.first, step = (level.last - level.first) // DEGREE_SAMPLE + 1
    cdef int64_t arcs = 0
    while i < level.last:
        arcs += level.starts[level.queue[i] + 1] - level.starts[level.queue[i]]
        i += step
    return arcs * step


cdef class Bfs(Traversal):
    cdef const int64_t[::1] opposite_starts
    cdef const int32_t[::1] opposite_heads
    cdef uint64_t[::1] visited
    cdef bint wide
    #: Levels that went bottom-up.
    cdef readonly Py_ssize_t bottom_up_levels

    def __init__(self, layout, adjacency, opposite, cancel):
        super().__init__(layout.mode_starts, adjacency, cancel)
        self.opposite_starts = opposite.starts
        self.opposite_heads = opposite.heads
        self.visited = np.zeros(layout.slots // 64 + 1, np.uint64)
        self.wide = layout.dtype == np.int64

    cdef Py_ssize_t explore(self, const Visit* visit) noexcept nogil:
        cdef Py_ssize_t low = self.mode_starts[visit.mode], high = self.mode_starts[visit.mode + 1]
        cdef Py_ssize_t i, size = visit.source_count, unvisited
        cdef int64_t depth = 0, arcs, arcs_left = self.starts[high] - self.starts[low]
        cdef int64_t limit = (<int64_t*>visit.limit)[0] if self.wide else (<int32_t*>visit.limit)[0]
        cdef double probes
        cdef Level down = Level(
            &self.starts[0], &self.heads[0], &self.visited[0], visit.slots, 0, 0
        )
        cdef Level up = down
        up.starts, up.heads = &self.opposite_starts[0], &self.opposite_heads[0]
        for i in range(size):
            visit.slots[i] = visit.sources[i]
            set_bit(down.visited, visit.sources[i])
        while down.last < size:
            down.first, down.last = down.last, size
            self.record(visit.lengths, down.first, size, depth)
            unvisited = high - low - size
            if depth >= limit or not unvisited or cancelled(&self.cancel[0]):
                break
            depth += 1
            arcs = min(frontier_arcs(down), arcs_left)
            # An unvisited slot reads arcs until one comes from the frontier, or none is left.
            probes = min(<double>(arcs_left - arcs), unvisited * (arcs_left / (arcs + 1.0)))
            # Every unvisited slot has an arc, whatever the estimates have used up.
            arcs_left = max(arcs_left - arcs, unvisited)
            if (
                BOTTOM_UP_ROW * unvisited + probes + (high - low) // 64
                < TOP_DOWN_ROW * (size - down.first) + arcs
            ):
                up.last = size
                size = bottom_up(up, low, high)
                self.bottom_up_levels += 1
            else:
                size = top_down(down)
        if size > (high - low) // 64:
            memset(down.visited + (low >> 6), 0, 8 * ((high >> 6) - (low >> 6) + 1))
        else:
            for i in range(size):
                down.visited[visit.slots[i] >> 6] = 0
        return size

    cdef void record(
        self, void* lengths, Py_ssize_t first, Py_ssize_t last, int64_t depth
    ) noexcept nogil:
        cdef Py_ssize_t i
        if self.wide:
            for i in range(first, last):
                (<int64_t*>lengths)[i] = depth
        else:
            for i in range(first, last):
                (<int32_t*>lengths)[i] = depth
