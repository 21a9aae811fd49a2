"""Finds orthogonal bit vectors by trying every pair, a block of candidates at a time."""

from libc.stdint cimport int64_t, uint64_t

from mmgraph._core import simd

cdef enum:
    BLOCK = 512


cdef struct Job:
    const uint64_t* query
    const uint64_t* planes
    Py_ssize_t words
    Py_ssize_t count
    int64_t* found


cdef inline int64_t _first(const Job* search) noexcept nogil:
    cdef uint64_t shared[BLOCK]
    cdef uint64_t bits, zeros
    cdef const uint64_t* plane
    cdef Py_ssize_t start = 0, size, word, i
    while start < search.count:
        size, bits, plane = min(BLOCK, search.count - start), search.query[0], search.planes + start
        zeros = 0
        for i in range(size):
            shared[i] = bits & plane[i]
            zeros += shared[i] == 0
        word = 1
        while zeros and word < search.words:
            bits, plane, zeros = search.query[word], plane + search.count, 0
            for i in range(size):
                shared[i] |= bits & plane[i]
                zeros += shared[i] == 0
            word += 1
        if zeros:
            for i in range(size):
                if not shared[i]:
                    return start + i
        start += size
    return -1


cdef inline void work(Job job) noexcept nogil:
    job.found[0] = _first(&job)


include "../dispatch.pxi"


def partners(const uint64_t[:, ::1] queries, const uint64_t[:, ::1] planes, int64_t[::1] found):
    """For each query, the first vector that shares no bit with it, or -1.

    ``planes[w]`` holds word w of every vector. No dimension may be empty.
    """
    cdef int level = simd.level()
    cdef Py_ssize_t row
    cdef Job job = Job(NULL, &planes[0, 0], planes.shape[0], planes.shape[1], NULL)
    with nogil:
        for row in range(queries.shape[0]):
            job.query, job.found = &queries[row, 0], &found[row]
            dispatch(level, job)
