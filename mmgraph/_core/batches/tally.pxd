# Counts of pairs: by distance, and by the modes that serve them. Each group of sources has a row.

from libc.stdint cimport int64_t

from mmgraph._core.common cimport length_t

cdef enum:
    BINS = 65536
    # Bins after the last, where a vector kernel may count what is no pair.
    SPILL = 64
    # A sample's source i is in group i % GROUPS. Other work has one group.
    GROUPS = 32


cdef class Tally:
    cdef int64_t[:, ::1] bins, best, only
    #: The sums of the distances, in widths of a bin so that they cannot overflow, and of their
    #: reciprocals. While `exact`, the bins say both, and these stay 0.
    cdef double[::1] totals, reciprocals
    #: Bin i counts the distances from i * 2^exponent up to the next bin.
    cdef readonly int exponent
    cdef double scale
    cdef bint exact
    cdef Py_ssize_t groups, used

    cdef void widen(self) noexcept nogil
    cdef void leave_exact(self) noexcept nogil


cdef inline Py_ssize_t bin_of(Tally tally, length_t length) noexcept nogil:
    """It widens the bins until the length fits."""
    cdef Py_ssize_t place
    if length_t is double:
        while length * tally.scale >= BINS:
            tally.widen()
        place = <Py_ssize_t>(length * tally.scale)
    else:
        while length >> tally.exponent >= BINS:
            tally.widen()
        place = length >> tally.exponent
    tally.used = max(tally.used, place + 1)
    return place


cdef inline void count_pairs(
    Tally tally, Py_ssize_t group, length_t length, int64_t pairs
) noexcept nogil:
    cdef Py_ssize_t place = bin_of(tally, length)
    tally.bins[group, place] += pairs
    if not tally.exact and length > 0:
        tally.totals[group] += length * tally.scale * pairs
        tally.reciprocals[group] += <double>pairs / length
