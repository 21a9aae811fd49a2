# One thread's rows of lanes, and the operations on a row. rows.h describes them.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint64_t

ctypedef fused lane_t:
    uint16_t
    int32_t
    int64_t
    double

cdef extern from "rows.h" nogil:
    enum: ROW_BYTES "MM_ROW_BYTES"
    void fill "mm_fill"(int width, void* row, ...)
    void relax "mm_relax"(int width, void* into, ...)
    void pull "mm_pull"(int width, void* into, ...)
    void raise_finite "mm_raise"(int width, void* largest, ...)

cdef enum:
    MOST_LANES = 64
    CHUNK = 64  # rows that are reduced at a time

cdef enum Kind:
    UINT16, INT32, INT64, FLOAT64


cdef struct Arcs:
    const int64_t* starts
    const int32_t* rows
    const void* weights


cdef struct Exits:
    # A vertex's distance is the least of its rows.
    int64_t count
    const int64_t* starts
    const int32_t* rows
    const int32_t* vertices  # of each row, or -1
    const int32_t* multiples  # how many targets each vertex stands for; NULL for one each
    uint64_t* marks


cdef struct Lanes:
    Kind kind
    const uint8_t* cancel
    # Mode i has the rows from mode_starts[i]: its core up to core_ends[i], and then the rest.
    const int64_t* mode_starts
    const int64_t* core_ends
    const int32_t* row_modes
    Arcs up  # out of each row, towards the core or inside it
    Arcs down  # out of each row, away from the core
    Arcs above  # into each row, from nearer to the core or inside it
    # Orders in which to pass over each core. Order i has the rows from i * order_size.
    const int32_t* orders
    int64_t order_count, order_size
    Exits exits
    void* rows
    void* chunk
    uint64_t* live  # a bit for each row. The others hold rubbish, and stand for no path
    uint64_t* fallen  # rows of the core whose arcs are still to be followed
    uint8_t* stale  # rows of the core that have an arc from a fallen one
    int32_t* modes  # those with a live row
    Py_ssize_t mode_count
    uint8_t* mode_is_live
    void* far  # a row of no paths
    void* largest  # a row: each lane's largest finite label
    int64_t work  # in about the cost of an arc of a scan
    int64_t most_work


cdef class LaneSpace:
    cdef Lanes lanes
    cdef list arrays
    cdef const int32_t[::1] multiples
    cdef int simd_level
    cdef readonly object labels, largest
    cdef readonly Py_ssize_t count

    cdef void* hold(self, array) except NULL
    cdef Arcs hold_arcs(self, arcs) except *


cdef inline Py_ssize_t lane_count(const lane_t* like) noexcept nogil:
    return ROW_BYTES // sizeof(lane_t)


cdef inline lane_t* row_at(lane_t* rows, int64_t row) noexcept nogil:
    return rows + row * <int64_t>(ROW_BYTES // sizeof(lane_t))
