# Counts of pairs: by distance, and by the modes that serve them.

from libc.stdint cimport int64_t

from mmgraph._core.common cimport length_t

cdef enum:
    BINS = 65536


cdef class Tally:
    cdef int64_t[::1] bins, best, only
    #: Bin i counts the distances from i * 2^exponent up to the next bin.
    cdef readonly int exponent
    #: The sum of the distances, in widths of a bin, so that it cannot overflow.
    cdef readonly double total
    cdef double scale

    cdef void widen(self) noexcept nogil


cdef inline void count_pairs(Tally tally, length_t length, int64_t pairs) noexcept nogil:
    if length_t is double:
        while length * tally.scale >= BINS:
            tally.widen()
        tally.bins[<Py_ssize_t>(length * tally.scale)] += pairs
    else:
        while length >> tally.exponent >= BINS:
            tally.widen()
        tally.bins[length >> tally.exponent] += pairs
    tally.total += length * tally.scale * pairs
