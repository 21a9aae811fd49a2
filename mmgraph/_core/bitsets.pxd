# Bit sets of 512 sources, and a counter that counts in every lane at once.

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memset

from mmgraph._core.common cimport popcount, set_bit, trailing_zeros

cdef extern from "bitsets.h" nogil:
    ctypedef struct Lanes "mm_lanes":
        pass
    const Lanes NO_LANES "MM_NO_LANES"
    Lanes either "mm_either"(Lanes a, Lanes b)
    Lanes both "mm_both"(Lanes a, Lanes b)
    Lanes differ "mm_differ"(Lanes a, Lanes b)
    Lanes without "mm_without"(Lanes a, Lanes b)
    Lanes masked_rest "mm_rest"(uint64_t number, Lanes a, Lanes b, uint64_t mask)
    Lanes load "mm_load"(const void* words)
    void store "mm_store"(Lanes* place, Lanes lanes)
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
            added = load(&counter.low[plane])
            store(&counter.low[plane], NO_LANES)
        elif not any_lane(carry):
            break
        before = load(&counter.high[plane])
        store(&counter.high[plane], differ(differ(before, added), carry))
        carry = either(both(before, added), both(carry, differ(before, added)))
    counter.pending = 0


cdef inline void counter_add(Counter* counter, const Lanes* lanes) noexcept nogil:
    cdef Lanes carry = load(lanes), before
    cdef int plane
    for plane in range(LOW_PLANES):
        before = load(&counter.low[plane])
        store(&counter.low[plane], differ(before, carry))
        carry = both(before, carry)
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
        store(&counter.high[plane], NO_LANES)
