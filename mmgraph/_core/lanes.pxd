# Bit sets of 512 sources, and a counter that counts in every lane at once.

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memset

from .common cimport popcount, set_bit, trailing_zeros

cdef extern from "lanes.h" nogil:
    # Declared as an integer only so that Cython passes the bitwise operators through.
    ctypedef unsigned long long Lanes "mm_lanes"
    const Lanes NO_LANES "MM_NO_LANES"
    Lanes load_lanes "mm_load"(const uint64_t* words)
    bint any_lane "mm_any"(Lanes lanes)
    uint64_t lane_word "mm_word"(Lanes lanes, int index)

cdef enum:
    LANES = 512
    WORDS = 8
    LOW_PLANES = 4
    PLANES = 32


cdef struct Counter:
    # Plane p holds bit p of every lane's count. Adding touches only the low planes, which are
    # carried into the others before they can overflow.
    Lanes[LOW_PLANES] low
    Lanes[PLANES] high
    int pending


cdef inline void set_lane(Lanes* lanes, size_t lane) noexcept nogil:
    set_bit(<uint64_t*>lanes, lane)


cdef inline int count_lanes(const Lanes* lanes) noexcept nogil:
    cdef int word, total = 0
    for word in range(WORDS):
        total += popcount(lane_word(lanes[0], word))
    return total


cdef inline void counter_clear(Counter* counter) noexcept nogil:
    memset(counter, 0, sizeof(Counter))


cdef inline void _carry(Counter* counter) noexcept nogil:
    cdef Lanes carry = NO_LANES, added, before
    cdef int plane
    for plane in range(PLANES):
        added = NO_LANES
        if plane < LOW_PLANES:
            added = counter.low[plane]
            counter.low[plane] = NO_LANES
        elif not any_lane(carry):
            break
        before = counter.high[plane]
        counter.high[plane] = before ^ added ^ carry
        carry = (before & added) | (carry & (before ^ added))
    counter.pending = 0


cdef inline void counter_add(Counter* counter, const Lanes* lanes) noexcept nogil:
    cdef Lanes carry = lanes[0], before
    cdef int plane
    for plane in range(LOW_PLANES):
        before = counter.low[plane]
        counter.low[plane] = before ^ carry
        carry = before & carry
    counter.pending += 1
    if counter.pending == (1 << LOW_PLANES) - 1:
        _carry(counter)


cdef inline void counter_drain(Counter* counter, int64_t* totals) noexcept nogil:
    """Add each lane's count to `totals`, and start again from zero."""
    cdef int plane, word
    cdef uint64_t bits
    _carry(counter)
    for plane in range(PLANES):
        for word in range(WORDS):
            bits = lane_word(counter.high[plane], word)
            while bits:
                totals[64 * word + trailing_zeros(bits)] += (<int64_t>1) << plane
                bits &= bits - 1
        counter.high[plane] = NO_LANES
