"""Sweeps a batch of sources through a hierarchy, one in each lane."""

from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint16_t

from mmgraph._core.lanes.space cimport Lanes, LaneSpace, fill, lane_t, row_at
from mmgraph._core.lanes.steps cimport enliven, forget, settle


cdef struct Job:
    Lanes* lanes
    const int32_t* rows
    const int32_t* row_lanes
    Py_ssize_t count
    int64_t most_work


cdef inline void run(Job job, lane_t* rows, int width) noexcept nogil:
    cdef Lanes s = job.lanes[0]
    cdef Py_ssize_t i
    forget(&s)
    s.work, s.most_work = 0, job.most_work
    fill(width, <lane_t*>s.largest, 0)
    for i in range(job.count):
        if enliven(&s, job.rows[i]):
            fill(width, row_at(rows, job.rows[i]), (<lane_t*>s.far)[0])
        row_at(rows, job.rows[i])[job.row_lanes[i]] = 0
    settle(&s, rows, width)
    job.lanes[0] = s


include "typed.pxi"


def sweep(
    LaneSpace space, const int32_t[::1] rows, const int32_t[::1] lanes,
    int64_t most_work=INT64_MAX,
):
    """Lane `lanes[i]` starts at `rows[i]`. Past `most_work`, the labels are left unfinished."""
    cdef Job job = Job(&space.lanes, NULL, NULL, rows.shape[0], most_work)
    if job.count:
        job.rows, job.row_lanes = &rows[0], &lanes[0]
    with nogil:
        dispatch(space.simd_level, job)
