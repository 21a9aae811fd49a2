# Types and machine operations that all kernels share.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

ctypedef fused length_t:
    int32_t
    int64_t
    double

cdef extern from * nogil:
    void prefetch "__builtin_prefetch"(const void* address)
    int trailing_zeros "__builtin_ctzll"(uint64_t word)
    int leading_zeros "__builtin_clzll"(uint64_t word)
    int popcount "__builtin_popcountll"(uint64_t word)
    uint8_t _load "__atomic_load_n"(const uint8_t* address, int order)
    int _RELAXED "__ATOMIC_RELAXED"


cdef inline bint cancelled(const uint8_t* flag) noexcept nogil:
    return _load(flag, _RELAXED)


cdef inline bint has_bit(const uint64_t* bits, size_t index) noexcept nogil:
    return (bits[index >> 6] >> (index & 63)) & 1


cdef inline void set_bit(uint64_t* bits, size_t index) noexcept nogil:
    bits[index >> 6] |= (<uint64_t>1) << (index & 63)


cdef inline void clear_bit(uint64_t* bits, size_t index) noexcept nogil:
    bits[index >> 6] &= ~((<uint64_t>1) << (index & 63))
