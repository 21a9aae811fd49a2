"""Writes a finished search as rows of a matrix, one for each lane."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t

from mmgraph._core.common cimport has_bit, length_t
from mmgraph._core.lanes.gather cimport gather, mark_reached, ties
from mmgraph._core.lanes.space cimport (
    CHUNK, MOST_LANES, Lanes, LaneSpace, lane_count, lane_t, row_at,
)
from mmgraph._core.lanes.steps cimport next_bit


cdef struct Job:
    Lanes* lanes
    void* distances
    Py_ssize_t entry_bytes
    int32_t* modes  # or NULL
    Py_ssize_t sources
    double tolerance


cdef inline void write_distances(
    Lanes* s, lane_t* chunk, const int32_t* vertices, Py_ssize_t size, Py_ssize_t sources,
    length_t* distances,
) noexcept nogil:
    cdef lane_t far = (<lane_t*>s.far)[0], length
    cdef length_t* row
    cdef Py_ssize_t i, lane
    for lane in range(sources):
        row = distances + lane * s.exits.count
        for i in range(size):
            length = row_at(chunk, i)[lane]
            row[vertices[i]] = row[vertices[i]] if length == far else <length_t>length


cdef inline void write_modes(
    Lanes* s, lane_t* rows, const int32_t* vertices, Py_ssize_t size, Job job
) noexcept nogil:
    cdef int32_t[CHUNK][MOST_LANES] first
    cdef lane_t far = (<lane_t*>s.far)[0]
    cdef lane_t* row
    cdef lane_t* least
    cdef int64_t own
    cdef int32_t mode
    cdef Py_ssize_t i, lane
    for i in range(size):
        least = row_at(<lane_t*>s.chunk, i)
        for lane in range(lane_count(rows)):
            first[i][lane] = -1
        for own in range(s.exits.starts[vertices[i] + 1] - 1, s.exits.starts[vertices[i]] - 1, -1):
            if has_bit(s.live, s.exits.rows[own]):
                row, mode = row_at(rows, s.exits.rows[own]), s.row_modes[s.exits.rows[own]]
                for lane in range(lane_count(rows)):
                    if (row[lane] != far) & ties(row[lane], least[lane], job.tolerance):
                        first[i][lane] = mode
    for lane in range(job.sources):
        for i in range(size):
            job.modes[lane * s.exits.count + vertices[i]] = first[i][lane]


cdef inline void run(Job job, lane_t* rows, int width) noexcept nogil:
    cdef Lanes s = job.lanes[0]
    cdef lane_t* chunk = <lane_t*>s.chunk
    cdef int32_t[CHUNK + 1] vertices
    cdef int64_t cursor = 0
    cdef Py_ssize_t size = 1
    mark_reached(&s)
    while size:
        size = gather(&s, rows, &cursor, vertices, width)
        if lane_t is double:
            write_distances(&s, chunk, vertices, size, job.sources, <double*>job.distances)
        elif job.entry_bytes == 8:
            write_distances(&s, chunk, vertices, size, job.sources, <int64_t*>job.distances)
        else:
            write_distances(&s, chunk, vertices, size, job.sources, <int32_t*>job.distances)
        if job.modes != NULL:
            write_modes(&s, rows, vertices, size, job)


include "typed.pxi"


def write(LaneSpace space, distances, int32_t[:, ::1] modes, double tolerance):
    """Write the finite distances, and in `modes`, if given, the first mode that has each."""
    cdef uint8_t[:, ::1] raw = distances.view("u1")
    cdef Job job = Job(&space.lanes, &raw[0, 0], distances.itemsize, NULL, len(raw), tolerance)
    if modes is not None:
        job.modes = &modes[0, 0]
    with nogil:
        dispatch(space.simd_level, job)


def undo_potentials(
    LaneSpace space, const int32_t[::1] rows, const int32_t[::1] lanes,
    const length_t[::1] potentials,
):
    """Lane `lanes[i]` started at `rows[i]`. Lanes have the type of the rows' `potentials`."""
    cdef Lanes* s = &space.lanes
    cdef length_t* label
    cdef length_t far = (<length_t*>s.far)[0]
    cdef int64_t row, end
    cdef Py_ssize_t i
    with nogil:
        for i in range(rows.shape[0]):
            end = s.mode_starts[s.row_modes[rows[i]] + 1]
            row = next_bit(s.live, s.mode_starts[s.row_modes[rows[i]]], end)
            while row < end:
                label = <length_t*>s.rows + row * space.count + lanes[i]
                if label[0] != far:
                    label[0] += potentials[row] - potentials[rows[i]]
                row = next_bit(s.live, row + 1, end)
