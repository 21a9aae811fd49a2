"""Eccentricities of 512 sources at a time, by bit-parallel BFS over all modes together."""

from libc.stdint cimport int32_t, int64_t, uint64_t

from mmgraph._core.common cimport cancelled, trailing_zeros
from mmgraph._core.bitsets cimport (
    NO_LANES, WORDS, Counter, Lanes, any_lane, counter_add, counter_clear, counter_drain, differ,
    either, lane_word, store,
)
from mmgraph._core.batches.wave cimport Wave, WaveSpace, advance, finish, gather, start


cdef struct Job:
    Wave* wave
    const int32_t* sources
    Py_ssize_t count
    const int32_t* ignored
    Py_ssize_t ignored_count
    int64_t* largest
    int64_t* reach


cdef inline void record_depth(const Lanes* lanes, int64_t depth, int64_t* largest) noexcept nogil:
    cdef int word
    cdef uint64_t bits
    for word in range(WORDS):
        bits = lane_word(lanes[0], word)
        while bits:
            largest[64 * word + trailing_zeros(bits)] = depth
            bits &= bits - 1


cdef inline void count_and_clear(Lanes* ball, Counter* counter) noexcept nogil:
    if any_lane(ball[0]):
        counter_add(counter, ball)
        ball[0] = NO_LANES


cdef inline void work(Job batch) noexcept nogil:
    cdef Wave wave = batch.wave[0]
    cdef Lanes everyone, arrived, growing
    cdef Counter counter
    cdef Py_ssize_t i
    cdef int64_t depth = 0
    start(&wave, batch.sources, batch.count, NULL, &everyone)
    for i in range(batch.ignored_count):
        wave.full_vertices += any_lane(differ(wave.ball[batch.ignored[i]], everyone))
        wave.ball[batch.ignored[i]] = everyone
    while wave.full_vertices < wave.n and advance(&wave, &everyone):
        depth += 1
        growing = NO_LANES
        for i in range(wave.changed_count):
            gather(&wave, i, &everyone, &arrived)
            growing = either(growing, arrived)
        store(&arrived, growing)
        record_depth(&arrived, depth, batch.largest)
    if cancelled(wave.cancel):
        return
    if wave.full_vertices == wave.n:
        for i in range(wave.n):
            wave.ball[i] = NO_LANES
        for i in range(batch.count):
            batch.reach[i] = wave.n
    else:
        counter_clear(&counter)
        for i in range(batch.count):
            count_and_clear(wave.ball + batch.sources[i], &counter)
        for i in range(batch.ignored_count):
            count_and_clear(wave.ball + batch.ignored[i], &counter)
        for i in range(wave.touched_count):
            count_and_clear(wave.ball + wave.slot_vertex[wave.touched[i]], &counter)
        counter_drain(&counter, batch.reach)
    finish(&wave)


include "../dispatch.pxi"


def eccentricities(
    WaveSpace space, const int32_t[::1] sources, const int32_t[::1] ignored, int64_t[::1] largest,
    int64_t[::1] reach,
):
    """Each source's largest finite distance, and how many vertices it reaches; both start at 0.

    The `ignored` vertices count as reached from the start.
    """
    cdef Job batch = Job(
        &space.wave, &sources[0], sources.shape[0], NULL, ignored.shape[0], &largest[0], &reach[0]
    )
    if batch.ignored_count:
        batch.ignored = &ignored[0]
    with nogil:
        dispatch(space.simd_level, batch)
