# A radix heap with 64-way digits, for keys that never fall below the last one popped.
#
# An entry waits at the highest digit where its key differs from `floor`, and moves down only when
# its bucket comes first. So it moves about log64(largest weight) times, and nothing is compared.
# Buckets are linked lists in one pool, whose freed entries are reused while still in cache.

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy, memset

from mmgraph._core.common cimport leading_zeros, length_t, trailing_zeros

cdef enum:
    DIGIT_BITS = 6
    DIGITS = 11


cdef struct Entry:
    uint64_t key
    Entry* link
    int32_t slot


cdef struct Heap:
    uint64_t floor
    uint64_t used_digits
    uint64_t[DIGITS] used_buckets
    Entry* buckets[DIGITS * 64]
    Entry* freed
    Entry* fresh  # the pool must have room for every entry that can be waiting at once


cdef inline uint64_t key_of(length_t length) noexcept nogil:
    """The bits of a non-negative double order as its value does."""
    cdef uint64_t key = 0
    if length_t is double:
        memcpy(&key, &length, 8)
    else:
        key = length
    return key


cdef inline length_t length_of(uint64_t key, length_t like) noexcept nogil:
    """The inverse of `key_of`, in the type of `like`."""
    if length_t is double:
        memcpy(&like, &key, 8)
    else:
        like = key
    return like


cdef inline void heap_init(Heap* heap) noexcept nogil:
    memset(heap, 0, sizeof(Heap))


cdef inline void heap_restart(Heap* heap, void* pool) noexcept nogil:
    """Prepare an empty heap for keys from zero up."""
    heap.floor = 0
    heap.freed = NULL
    heap.fresh = <Entry*>pool


cdef inline void _file(Heap* heap, Entry* entry) noexcept nogil:
    cdef unsigned int digit = <unsigned int>(63 - leading_zeros((entry.key ^ heap.floor) | 1))
    digit //= DIGIT_BITS
    cdef unsigned int bucket = (entry.key >> (DIGIT_BITS * digit)) & 63
    entry.link = heap.buckets[64 * digit + bucket]
    heap.buckets[64 * digit + bucket] = entry
    heap.used_buckets[digit] |= (<uint64_t>1) << bucket
    heap.used_digits |= (<uint64_t>1) << digit


cdef inline void heap_push(Heap* heap, uint64_t key, int32_t slot) noexcept nogil:
    cdef Entry* entry = heap.freed
    if entry != NULL:
        heap.freed = entry.link
    else:
        entry = heap.fresh
        heap.fresh += 1
    entry.key = key
    entry.slot = slot
    _file(heap, entry)


cdef inline Entry* heap_take_least(Heap* heap) noexcept nogil:
    """Detach a list of entries that all have the least key, or NULL if the heap is empty.

    Hand each entry to `heap_free` once it has been read.
    """
    cdef int digit, bucket
    cdef Entry* entry
    cdef Entry* following
    while heap.used_digits:
        digit = trailing_zeros(heap.used_digits)
        bucket = trailing_zeros(heap.used_buckets[digit])
        entry = heap.buckets[64 * digit + bucket]
        heap.buckets[64 * digit + bucket] = NULL
        heap.used_buckets[digit] &= heap.used_buckets[digit] - 1
        heap.used_digits ^= (<uint64_t>(heap.used_buckets[digit] == 0)) << digit
        if digit == 0 or entry.link == NULL:
            heap.floor = entry.key
            return entry
        heap.floor = entry.key >> (DIGIT_BITS * digit) << (DIGIT_BITS * digit)
        while entry != NULL:
            following = entry.link
            _file(heap, entry)
            entry = following
    return NULL


cdef inline Entry* heap_free(Heap* heap, Entry* entry) noexcept nogil:
    """Recycle a detached entry, and return the next of its list."""
    cdef Entry* following = entry.link
    entry.link = heap.freed
    heap.freed = entry
    return following
