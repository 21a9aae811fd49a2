"""Numbers tokens in order of first appearance.

Small integers index an array. All other labels go to a hash table with linear probing. Both are
far larger than the cache, so rows go in batches: fetch all that a batch needs, then use it.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from mmgraph._core.common cimport prefetch
from mmgraph._core.text.tokens cimport INTEGER, LONG, REPEAT, mix, text_words

import os

import numpy as np

cdef enum:
    BATCH = 128
    MAX_WIDTH = 2
    STEP = 131072
    CACHED_INTEGERS = 65536

ctypedef struct Slot:
    # The token, or the key word of a long one.
    uint64_t key
    # One more than the label's number, so that zero marks a free slot.
    int32_t rank
    # Where a long label's entry starts in the heap.
    uint32_t place

ctypedef struct Lookup:
    uint64_t token
    # The slot at which to start probing.
    size_t home
    int32_t* number

ctypedef struct Repeat:
    int32_t* number
    const int32_t* earlier

ctypedef struct State:
    int32_t* ranks
    uint64_t integers
    Slot* slots
    int bits
    uint64_t seed
    size_t hashed
    uint64_t* labels
    size_t count
    uint64_t* heap
    size_t used


cdef inline size_t home(const State* state, uint64_t key) noexcept nogil:
    return mix(key ^ state.seed) >> (64 - state.bits)


cdef inline bint is_small(const State* state, uint64_t token) noexcept nogil:
    return <uint8_t>token == INTEGER and token >> 8 < state.integers


cdef inline uint64_t key_of(uint64_t token, const uint64_t* heap) noexcept nogil:
    return heap[token >> 8] if <uint8_t>token == LONG else token


cdef inline Slot* probe(const State* state, size_t index, uint64_t key) noexcept nogil:
    """The first slot from ``index`` on that is free or has the key."""
    cdef size_t mask = (<size_t>1 << state.bits) - 1
    while state.slots[index & mask].key != key and state.slots[index & mask].rank:
        index += 1
    return state.slots + (index & mask)


cdef inline bint same_text(const uint64_t* entry, const uint64_t* other) noexcept nogil:
    cdef size_t i
    for i in range(1, text_words(entry[0]) + 1):
        if entry[i] != other[i]:
            return False
    return True


cdef inline int32_t append(State* state, uint64_t token) noexcept nogil:
    state.labels[state.count] = token
    state.count += 1
    return <int32_t>state.count


cdef inline int32_t rank(State* state, const Lookup* lookup, const uint64_t* heap) noexcept nogil:
    cdef uint64_t token = lookup.token
    if is_small(state, token):
        if not state.ranks[token >> 8]:
            state.ranks[token >> 8] = append(state, token)
        return state.ranks[token >> 8]
    cdef uint64_t key = key_of(token, heap)
    cdef Slot* slot = probe(state, lookup.home, key)
    cdef size_t i
    if <uint8_t>token == LONG:
        heap += token >> 8
        while slot.rank and not same_text(heap, state.heap + slot.place):
            slot = probe(state, slot - state.slots + 1, key)
        if not slot.rank:
            slot.place = <uint32_t>state.used
            token = state.used << 8 | LONG
            for i in range(text_words(key) + 1):
                state.heap[state.used + i] = heap[i]
            state.used += text_words(key) + 1
    if not slot.rank:
        slot.key, slot.rank = key, append(state, token)
        state.hashed += 1
    return slot.rank


cdef inline void announce_texts(
    const State* state, Lookup* lookups, size_t count, const uint64_t* heap
) noexcept nogil:
    """Fetch the stored text that each long label will be compared with."""
    cdef size_t i
    cdef uint64_t key
    cdef Slot* slot
    for i in range(count):
        if <uint8_t>lookups[i].token == LONG:
            key = heap[lookups[i].token >> 8]
            slot = probe(state, lookups[i].home, key)
            lookups[i].home = slot - state.slots
            prefetch(state.heap + slot.place + 1)
            prefetch(state.heap + slot.place + text_words(key))


cdef uint64_t* start_of(uint64_t[::1] words):
    return &words[0]


cdef object with_room(array, size_t used, size_t more):
    if used + more <= <size_t>len(array):
        return array
    larger = np.empty(2 * used + more, np.uint64)
    larger[:used] = array[:used]
    return larger


cdef class Table:
    """Integers below ``integers`` skip the hash table.

    The caller keeps ``count`` under 2^31 and ``heap_words`` under 2^32.
    """

    cdef State state
    cdef object ranks, slots, labels, heap

    def __init__(self, size_t integers):
        self.ranks = np.zeros(integers // 2 + 1, np.uint64)
        self.state.ranks, self.state.integers = <int32_t*>start_of(self.ranks), integers
        # The numbers do not depend on the seed. It keeps a file from aiming at one slot.
        self.state.seed = int.from_bytes(os.urandom(8), "little")
        self.labels, self.heap = np.empty(1, np.uint64), np.empty(1, np.uint64)

    @property
    def count(self):
        return self.state.count

    @property
    def heap_words(self):
        return self.state.used

    @property
    def hashed(self):
        return self.state.hashed

    def contents(self):
        """Copies of the labels' tokens and of their heap."""
        return self.labels[:self.state.count].copy(), self.heap[:self.state.used + 1].copy()

    def add(self, const uint64_t[:, :] tokens, const uint64_t[::1] heap, int32_t[:, :] numbers):
        """Number the tokens row by row. ``numbers`` has their shape."""
        if tokens.shape[1] > MAX_WIDTH:
            raise ValueError("too many columns")
        # In steps, since the hash table grows as if every token of a step were new.
        for first in range(0, tokens.shape[0], STEP):
            self.add_step(tokens, heap, numbers, first, min(first + STEP, tokens.shape[0]))

    cdef add_step(
        self, const uint64_t[:, :] tokens, const uint64_t[::1] heap, int32_t[:, :] numbers,
        Py_ssize_t first, Py_ssize_t rows,
    ):
        cdef Py_ssize_t width = tokens.shape[1], last, i, j
        self.reserve((rows - first) * width, heap.shape[0])
        cdef State state = self.state
        cdef const uint64_t* words = &heap[0]
        cdef Lookup[BATCH * MAX_WIDTH] lookups
        cdef Repeat[BATCH * MAX_WIDTH] repeats
        cdef size_t count, repeated, index
        cdef uint64_t token
        with nogil:
            while first < rows:
                count, repeated, last = 0, 0, min(first + BATCH, rows)
                for i in range(first, last if state.integers > CACHED_INTEGERS else first):
                    for j in range(width):
                        if is_small(&state, tokens[i, j]):
                            prefetch(state.ranks + (tokens[i, j] >> 8))
                for i in range(first, last):
                    for j in range(width):
                        token, index = tokens[i, j], 0
                        if is_small(&state, token):
                            numbers[i, j] = state.ranks[token >> 8] - 1
                            if state.ranks[token >> 8]:
                                continue
                        elif <uint8_t>token == REPEAT and token >> 8 < <size_t>i:
                            repeats[repeated] = Repeat(&numbers[i, j], &numbers[token >> 8, j])
                            repeated += 1
                            continue
                        else:
                            index = home(&state, key_of(token, words))
                            prefetch(state.slots + index)
                            prefetch(state.slots + index + 2)
                        lookups[count] = Lookup(token, index, &numbers[i, j])
                        count += 1
                announce_texts(&state, lookups, count, words)
                for index in range(count):
                    lookups[index].number[0] = rank(&state, &lookups[index], words) - 1
                for index in range(repeated):
                    repeats[index].number[0] = repeats[index].earlier[0]
                first = last
        self.state = state

    cdef reserve(self, size_t labels, size_t words):
        """Make room for the case that every token is new."""
        cdef State* state = &self.state
        self.labels = with_room(self.labels, state.count, labels)
        self.heap = with_room(self.heap, state.used, words + 1)
        state.labels, state.heap = start_of(self.labels), start_of(self.heap)
        cdef int bits = int(state.hashed + labels + state.hashed // 2 + 2).bit_length()
        if bits <= state.bits:
            return
        cdef Slot* old = state.slots
        cdef size_t old_size = (<size_t>1 << state.bits) if state.hashed else 0, i, index
        slots = np.zeros(<size_t>2 << bits, np.uint64)
        state.slots, state.bits = <Slot*>start_of(slots), bits
        with nogil:
            for i in range(old_size):
                if old[i].rank:
                    index = home(state, old[i].key)
                    while state.slots[index].rank:
                        index = (index + 1) & ((<size_t>1 << bits) - 1)
                    state.slots[index] = old[i]
        self.slots = slots
