from libc.stdint cimport int32_t, int64_t, uint8_t


cdef struct Visit:
    # One search inside one mode.
    Py_ssize_t mode
    const int32_t* sources
    Py_ssize_t source_count
    const void* limit  # one distance; nothing farther is visited
    # The answer: slots in order of distance, and their distances. Each has room for the whole
    # mode and one more.
    int32_t* slots
    void* lengths


cdef class Traversal:
    cdef const int64_t[::1] mode_starts, starts
    cdef const int32_t[::1] heads
    cdef const uint8_t[::1] cancel

    cdef Py_ssize_t explore(self, const Visit* visit) noexcept nogil
    cdef Py_ssize_t mode_of(self, int32_t slot) noexcept nogil
