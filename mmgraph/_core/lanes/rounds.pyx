"""One round of a journey search, in lanes.

The hierarchy's last mode has no arcs. Its rows are the vertices, and keep their labels from round
to round; the rows of the other modes start afresh.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t

from mmgraph._core.common cimport has_bit, set_bit
from mmgraph._core.lanes.space cimport Lanes, LaneSpace, lane_count, lane_t, relax, row_at
from mmgraph._core.lanes.steps cimport enliven, forget, next_bit, settle, stopped


cdef struct Job:
    Lanes* lanes
    int32_t last_mode
    # The rows of each vertex in the other modes, and the vertex of each such row.
    const int64_t* starts
    const int32_t* rows
    const int32_t* vertices
    int32_t first, end  # the rows that may be boarded
    const void* cost
    double tolerance
    const uint8_t* fresh
    uint8_t* fallen


cdef inline void board(Lanes* s, lane_t* rows, Job job, int width) noexcept nogil:
    cdef int64_t vertex, own, first = s.mode_starts[job.last_mode]
    cdef lane_t cost = (<const lane_t*>job.cost)[0]
    cdef int32_t row
    cdef bint fell
    for vertex in range(s.exits.count):
        if not job.fresh[vertex]:
            continue
        for own in range(job.starts[vertex], job.starts[vertex + 1]):
            row = job.rows[own]
            if job.first <= row < job.end:
                enliven(s, row)
                relax(
                    width, row_at(rows, row), <lane_t*>s.far, row_at(rows, first + vertex), cost,
                    &fell,
                )
                s.work += 4


cdef inline void alight(Lanes* s, lane_t* rows, int32_t mode, Job job, int width) noexcept nogil:
    cdef int64_t own, end = s.mode_starts[mode + 1]
    cdef int64_t row = next_bit(s.live, s.mode_starts[mode], end)
    cdef lane_t nothing = 0
    cdef lane_t* base
    cdef Py_ssize_t lane
    cdef bint fell, truly = True
    while row < end:
        own = s.mode_starts[job.last_mode] + job.vertices[row]
        base = row_at(rows, own) if has_bit(s.live, own) else <lane_t*>s.far
        if lane_t is double:
            truly = False
            for lane in range(lane_count(rows)):
                truly |= row_at(rows, row)[lane] * (1 + job.tolerance) < base[lane]
        relax(width, row_at(rows, own), base, row_at(rows, row), nothing, &fell)
        if fell:
            set_bit(s.live, own)
            job.fallen[job.vertices[row]] |= truly
        s.work += 4
        row = next_bit(s.live, row + 1, end)


cdef inline void run(Job job, lane_t* rows, int width) noexcept nogil:
    cdef Lanes s = job.lanes[0]
    cdef Py_ssize_t i
    # Off the list of live modes, the vertices are neither searched nor forgotten.
    s.mode_count = 0
    board(&s, rows, job, width)
    settle(&s, rows, width)
    for i in range(s.mode_count):
        if not stopped(&s):
            alight(&s, rows, s.modes[i], job, width)
    forget(&s)
    s.modes[0], s.mode_count = job.last_mode, 1
    s.work += s.exits.count // 4
    job.lanes[0] = s


include "typed.pxi"


def ride(
    LaneSpace space, boarding, int32_t first, int32_t end, cost, double tolerance,
    const uint8_t[::1] fresh, uint8_t[::1] fallen,
):
    """After a sweep from rows of vertices. `cost` is an array of one lane, and there is a slot."""
    cdef const int64_t[::1] starts = boarding.starts
    cdef const int32_t[::1] rows = boarding.rows, vertices = boarding.vertices
    cdef const uint8_t[::1] raw = cost.view("u1")
    cdef Job job = Job(
        &space.lanes, space.lanes.row_modes[len(vertices)], &starts[0], &rows[0], &vertices[0],
        first, end, &raw[0], tolerance, &fresh[0], &fallen[0],
    )
    with nogil:
        dispatch(space.simd_level, job)
