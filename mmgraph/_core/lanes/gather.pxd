# Takes the least of each vertex's rows, a few vertices at a time, for a kernel to reduce while
# they are in the first-level cache. Vertices come in order, so sums do not depend on the batch.

from libc.stdint cimport int32_t, int64_t, uint64_t

from mmgraph._core.common cimport cancelled, has_bit, popcount, prefetch, set_bit
from mmgraph._core.lanes.space cimport (
    CHUNK, Exits, Lanes, lane_count, lane_t, relax, row_at,
)
from mmgraph._core.lanes.steps cimport next_bit, write_bits

cdef enum:
    AHEAD = 12


cdef inline void mark_reached(Lanes* s) noexcept nogil:
    """Mark the vertices that have a live row; or all, if that is no dearer."""
    cdef int64_t i, row, end, live = 0
    for i in range(s.mode_count):
        for row in range(s.mode_starts[s.modes[i]] >> 6, (s.mode_starts[s.modes[i] + 1] >> 6) + 1):
            live += popcount(s.live[row])
    write_bits(s.exits.marks, 0, s.exits.count, 2 * live >= s.exits.count)
    for i in range(s.mode_count * (2 * live < s.exits.count)):
        end = s.mode_starts[s.modes[i] + 1]
        row = next_bit(s.live, s.mode_starts[s.modes[i]], end)
        while row < end:
            if s.exits.vertices[row] >= 0:
                set_bit(s.exits.marks, s.exits.vertices[row])
            row = next_bit(s.live, row + 1, end)


cdef inline Py_ssize_t gather(
    Lanes* s, lane_t* rows, int64_t* cursor, int32_t* vertices, int width
) noexcept nogil:
    """Fill `s.chunk` for the next marked vertices that count. Returns how many; 0 at the end."""
    cdef Exits exits = s.exits
    cdef int64_t vertex = cursor[0], own, ahead, last = exits.starts[exits.count] - 1
    cdef Py_ssize_t size = 0
    cdef lane_t* least
    cdef lane_t* base
    cdef lane_t* later
    cdef lane_t nothing = 0
    cdef bint fell
    while size < CHUNK and not cancelled(s.cancel):
        vertex = next_bit(exits.marks, vertex, exits.count)
        if vertex >= exits.count:
            break
        least, base = row_at(<lane_t*>s.chunk, size), <lane_t*>s.far
        if exits.multiples == NULL or exits.multiples[vertex]:
            for own in range(exits.starts[vertex], exits.starts[vertex + 1]):
                ahead = exits.rows[min(own + AHEAD, last)]
                later = row_at(rows, ahead * has_bit(s.live, ahead))
                prefetch(later)
                prefetch(later + lane_count(rows) // 2)
                if has_bit(s.live, exits.rows[own]):
                    relax(width, least, base, row_at(rows, exits.rows[own]), nothing, &fell)
                    base = least
        vertices[size] = vertex
        size += base == least
        vertex += 1
    cursor[0] = vertex
    return size


cdef inline bint ties(lane_t length, lane_t least, double tolerance) noexcept nogil:
    if lane_t is double:
        return length <= least + tolerance * abs(least)
    else:
        return length == least
