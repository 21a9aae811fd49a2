"""Reduces a finished search to one number or two for each lane, or for each vertex."""

from libc.stdint cimport int32_t, int64_t, uint16_t

from mmgraph._core.lanes.gather cimport gather, mark_reached
from mmgraph._core.lanes.space cimport (
    CHUNK, MOST_LANES, Lanes, LaneSpace, fill, lane_count, lane_t, raise_finite, row_at,
)


cdef struct Job:
    Lanes* lanes
    int64_t* reach  # if given, `sums` are of distances, and may be NULL
    double* sums  # of each lane; or with `squares`, of each vertex
    double* squares
    double unit


cdef inline void measure(
    Lanes* s, lane_t* chunk, Py_ssize_t size, int64_t* reach, int width
) noexcept nogil:
    cdef uint16_t[MOST_LANES] reached
    cdef lane_t far = (<lane_t*>s.far)[0]
    cdef Py_ssize_t i, lane
    for lane in range(lane_count(chunk)):
        reached[lane] = 0
    for i in range(size):
        raise_finite(width, <lane_t*>s.largest, row_at(chunk, i), far)
        for lane in range(lane_count(chunk)):
            reached[lane] += row_at(chunk, i)[lane] != far
    for lane in range(lane_count(chunk)):
        reach[lane] += reached[lane]


cdef inline void add_lengths(
    Lanes* s, lane_t* chunk, Py_ssize_t size, double* sums, double unit
) noexcept nogil:
    cdef double[MOST_LANES] running
    cdef lane_t far = (<lane_t*>s.far)[0], length
    cdef Py_ssize_t i, lane
    for lane in range(lane_count(chunk)):
        running[lane] = sums[lane]
    for i in range(size):
        for lane in range(lane_count(chunk)):
            length = row_at(chunk, i)[lane]
            length = 0 if length == far else length
            running[lane] += <double>length * unit
    for lane in range(lane_count(chunk)):
        sums[lane] = running[lane]


cdef inline void add_reciprocals(
    Lanes* s, lane_t* chunk, Py_ssize_t size, double* sums, lane_t floor
) noexcept nogil:
    cdef double[MOST_LANES] running
    cdef lane_t far = (<lane_t*>s.far)[0], length
    cdef Py_ssize_t i, lane
    for lane in range(lane_count(chunk)):
        running[lane] = sums[lane]
    for i in range(size):
        for lane in range(lane_count(chunk)):
            length = max(row_at(chunk, i)[lane], floor)
            # No branch, and no division by zero: what does not count adds 0 / 1 or 0 / far.
            running[lane] += <double><int32_t>((length > 0) & (length < far)) / <double><lane_t>(
                length + (length == 0)
            )
    for lane in range(lane_count(chunk)):
        sums[lane] = running[lane]


cdef inline void add_columns(
    Lanes* s, lane_t* chunk, const int32_t* vertices, Py_ssize_t size, Job job
) noexcept nogil:
    cdef double[4] sums, squares  # apart, so that they fill a vector
    cdef lane_t far = (<lane_t*>s.far)[0], length
    cdef double[MOST_LANES] terms
    cdef Py_ssize_t i, lane, part
    for i in range(size):
        for lane in range(lane_count(chunk)):
            length = row_at(chunk, i)[lane]
            terms[lane] = job.unit * <int32_t>((length > 0) & (length < far)) / <double><lane_t>(
                length + (length == 0)
            )
        for part in range(4):
            sums[part] = squares[part] = 0
        for lane in range(0, lane_count(chunk), 4):
            for part in range(4):
                sums[part] += terms[lane + part]
                squares[part] += terms[lane + part] * terms[lane + part]
        job.sums[vertices[i]] += (sums[0] + sums[1]) + (sums[2] + sums[3])
        job.squares[vertices[i]] += (squares[0] + squares[1]) + (squares[2] + squares[3])


cdef inline void run(Job job, lane_t* rows, int width) noexcept nogil:
    cdef Lanes s = job.lanes[0]
    cdef int32_t[CHUNK + 1] vertices
    cdef int64_t cursor = 0
    cdef Py_ssize_t size = 1
    mark_reached(&s)
    fill(width, <lane_t*>s.largest, 0)
    while size:
        size = gather(&s, rows, &cursor, vertices, width)
        if job.reach != NULL:
            measure(&s, <lane_t*>s.chunk, size, job.reach, width)
            if job.sums != NULL:
                add_lengths(&s, <lane_t*>s.chunk, size, job.sums, job.unit)
        elif job.squares != NULL:
            add_columns(&s, <lane_t*>s.chunk, vertices, size, job)
        else:
            add_reciprocals(&s, <lane_t*>s.chunk, size, job.sums, <lane_t>job.unit)


include "typed.pxi"


def eccentricities(LaneSpace space, int64_t[::1] reach):
    """Add up how many vertices each lane reaches. `space.largest` gets its largest distance."""
    with nogil:
        dispatch(space.simd_level, Job(&space.lanes, &reach[0], NULL, NULL, 0))


def lengths(LaneSpace space, int64_t[::1] reach, double[::1] sums, double unit):
    """Like `eccentricities`, and add up each lane's distances times `unit`."""
    with nogil:
        dispatch(space.simd_level, Job(&space.lanes, &reach[0], &sums[0], NULL, unit))


def harmonic(LaneSpace space, double[::1] sums, double floor):
    """Add up each lane's reciprocal distances, each taken as at least `floor`, and above 0."""
    with nogil:
        dispatch(space.simd_level, Job(&space.lanes, NULL, &sums[0], NULL, floor))


def columns(LaneSpace space, double unit, double[::1] sums, double[::1] squares):
    """Add up each vertex's `unit` / distance, and its square, where that is positive and finite."""
    with nogil:
        dispatch(space.simd_level, Job(&space.lanes, NULL, &sums[0], &squares[0], unit))
