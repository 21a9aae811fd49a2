# Compiles `run(Job job, lane_t* rows, int width)` for each type of lane and each instruction set.
# A kernel defines both, with `lanes` in the job, and then includes this.

from mmgraph._core.lanes.space cimport INT32, INT64, UINT16
from mmgraph._core.simd cimport AVX2, AVX512, avx2_void, avx512_void, portable_void


cdef inline void run_typed(Job job, int width) noexcept nogil:
    if job.lanes.kind == UINT16:
        run(job, <uint16_t*>job.lanes.rows, width)
    elif job.lanes.kind == INT32:
        run(job, <int32_t*>job.lanes.rows, width)
    elif job.lanes.kind == INT64:
        run(job, <int64_t*>job.lanes.rows, width)
    else:
        run(job, <double*>job.lanes.rows, width)


cdef portable_void run_portable(Job job) noexcept nogil:
    run_typed(job, 16)


cdef avx2_void run_avx2(Job job) noexcept nogil:
    run_typed(job, 32)


cdef avx512_void run_avx512(Job job) noexcept nogil:
    run_typed(job, 64)


cdef void dispatch(int level, Job job) noexcept nogil:
    if level == AVX512:
        run_avx512(job)
    elif level == AVX2:
        run_avx2(job)
    else:
        run_portable(job)
