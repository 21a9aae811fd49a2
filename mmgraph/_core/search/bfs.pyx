"""Direction-optimising breadth-first search (Beamer, Asanovic and Patterson, 2012).

Each level is found either top-down, from the arcs that leave the frontier, or bottom-up, by
asking each unvisited slot for one visited predecessor. The only state is one byte a slot, and the
queue is the answer. A loop over one slot's few arcs ends where no branch predictor can tell, so
both directions work on flat lists, a chunk at a time.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy, memset

from mmgraph._core.common cimport cancelled, prefetch
from mmgraph._core.search.traversal cimport Traversal, Visit

cdef enum:
    LOOKAHEAD = 16
    DEGREE_SAMPLE = 128
    # What it costs to open one slot's row, in units of one arc.
    TOP_DOWN_ROW = 3
    BOTTOM_UP_ROW = 4
    # A smaller frontier has too few arcs to lose to a scan, so paths skip the estimate.
    FEWEST_FOR_BOTTOM_UP = 4
    CHUNK = 512
    # Heads are copied this many at a time, whatever the degree.
    STRIDE = 8
    # Bottom-up tries this many arcs of each slot without a branch, in pairs.
    FLAT_PROBES = 6


cdef struct Level:
    const int64_t* starts
    const int32_t* heads
    int64_t arcs  # of all slots
    uint8_t* visited
    int32_t* queue
    Py_ssize_t first  # the frontier is queue[first:last]
    Py_ssize_t last


cdef inline Py_ssize_t admit(
    Level level, const int32_t* heads, Py_ssize_t count, Py_ssize_t size
) noexcept nogil:
    """Queue the heads that are new, and return the queue's size."""
    cdef Py_ssize_t i
    cdef int32_t head
    for i in range(count):
        head = level.queue[size] = heads[i]
        size += 1 - level.visited[head]
        level.visited[head] = 1
    return size


cdef Py_ssize_t top_down(Level level) noexcept nogil:
    cdef int32_t[2 * CHUNK + STRIDE] chunk
    cdef Py_ssize_t i, copied, degree, count = 0, size = level.last
    cdef int64_t arc
    cdef bint thin = level.last - level.first < STRIDE
    for i in range(level.first, level.last):
        # Near the end of a level, this looks ahead into the next.
        prefetch(level.starts + level.queue[min(i + 2 * LOOKAHEAD, size - 1)])
        prefetch(level.heads + level.starts[level.queue[min(i + LOOKAHEAD, size - 1)]])
        arc = level.starts[level.queue[i]]
        degree = level.starts[level.queue[i] + 1] - arc
        if thin or degree > CHUNK or arc + degree + STRIDE > level.arcs:
            size = admit(level, level.heads + arc, degree, size)
            continue
        copied = 0
        while True:
            memcpy(&chunk[count + copied], level.heads + arc + copied, STRIDE * sizeof(int32_t))
            copied += STRIDE
            if copied >= degree:
                break
        count += degree
        if count >= CHUNK:
            size, count = admit(level, chunk, count, size), 0
    return admit(level, chunk, count, size)


cdef Py_ssize_t bottom_up(Level level, Py_ssize_t low, Py_ssize_t high) noexcept nogil:
    """A visited predecessor of an unvisited slot can only be in the frontier."""
    cdef int32_t[CHUNK] waiting
    cdef Py_ssize_t slot, i, count, kept, probe, size = level.last
    cdef int64_t arc, end
    cdef int found
    while low < high:
        count = 0
        for slot in range(low, min(low + CHUNK, high)):
            waiting[count] = slot
            count += (level.starts[slot] < level.starts[slot + 1]) > level.visited[slot]
        low += CHUNK
        for probe in range(0, FLAT_PROBES, 2):
            kept = 0
            for i in range(count):
                slot = level.queue[size] = waiting[kept] = waiting[i]
                arc, end = level.starts[slot] + probe, level.starts[slot + 1]
                found = (
                    level.visited[level.heads[arc]]
                    | level.visited[level.heads[min(arc + 1, end - 1)]]
                )
                size += found
                kept += (arc + 2 < end) > found
            count = kept
        for i in range(count):
            slot = waiting[i]
            for arc in range(level.starts[slot] + FLAT_PROBES, level.starts[slot + 1]):
                if level.visited[level.heads[arc]]:
                    level.queue[size] = slot
                    size += 1
                    break
    for i in range(level.last, size):
        level.visited[level.queue[i]] = 1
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
    cdef uint8_t[::1] visited
    cdef bint wide
    #: Levels that went bottom-up.
    cdef readonly Py_ssize_t bottom_up_levels

    def __init__(self, layout, adjacency, opposite, cancel):
        super().__init__(layout.mode_starts, adjacency, cancel)
        self.opposite_starts = opposite.starts
        self.opposite_heads = opposite.heads
        self.visited = np.zeros(layout.slots, np.uint8)
        self.wide = layout.dtype == np.int64

    cdef Py_ssize_t explore(self, const Visit* visit) noexcept nogil:
        cdef Py_ssize_t low = self.mode_starts[visit.mode], high = self.mode_starts[visit.mode + 1]
        cdef Py_ssize_t i, size = visit.source_count, unvisited
        cdef int64_t depth = 0, arcs, arcs_left = self.starts[high] - self.starts[low]
        cdef int64_t limit = (<int64_t*>visit.limit)[0] if self.wide else (<int32_t*>visit.limit)[0]
        cdef double probes
        cdef Level down = Level(
            &self.starts[0], &self.heads[0], self.heads.shape[0], &self.visited[0], visit.slots,
            0, 0,
        )
        cdef Level up = down
        up.starts, up.heads = &self.opposite_starts[0], &self.opposite_heads[0]
        for i in range(size):
            visit.slots[i] = visit.sources[i]
            down.visited[visit.sources[i]] = 1
        while down.last < size:
            down.first, down.last = down.last, size
            self.record(visit.lengths, down.first, size, depth)
            unvisited = high - low - size
            if depth >= limit or not unvisited or cancelled(&self.cancel[0]):
                break
            depth += 1
            if size - down.first < FEWEST_FOR_BOTTOM_UP:
                size = top_down(down)
                continue
            arcs = min(frontier_arcs(down), arcs_left)
            # An unvisited slot reads arcs until one comes from the frontier, or none is left.
            probes = min(<double>(arcs_left - arcs), unvisited * (arcs_left / (arcs + 1.0)))
            # Every unvisited slot has an arc, whatever the estimates have used up.
            arcs_left = max(arcs_left - arcs, unvisited)
            if (
                BOTTOM_UP_ROW * unvisited + probes + (high - low) // 2
                < TOP_DOWN_ROW * (size - down.first) + arcs
            ):
                up.last = size
                size = bottom_up(up, low, high)
                self.bottom_up_levels += 1
            else:
                size = top_down(down)
        if size > (high - low) // 32:
            memset(down.visited + low, 0, high - low)
        else:
            for i in range(size):
                down.visited[visit.slots[i]] = 0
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
