# Compiles `work(Job job)` for each instruction set. A kernel defines both, and then includes this.

from mmgraph._core.simd cimport AVX2, AVX512, avx2_void, avx512_void, portable_void


cdef portable_void work_portable(Job job) noexcept nogil:
    work(job)


cdef avx2_void work_avx2(Job job) noexcept nogil:
    work(job)


cdef avx512_void work_avx512(Job job) noexcept nogil:
    work(job)


cdef void dispatch(int level, Job job) noexcept nogil:
    if level == AVX512:
        work_avx512(job)
    elif level == AVX2:
        work_avx2(job)
    else:
        work_portable(job)
