# The steps of a bit-parallel BFS from up to 512 sources (after Then et al., 2014).
#
# `seen[slot]` holds the sources within the current depth of the slot, in its mode. All modes
# advance together, so the OR over a vertex's slots, `ball[vertex]`, holds the sources within that
# multimode distance, and no distance is ever stored. A kernel calls `start`, then `advance` and
# `gather` for each level, and zeroes `ball` before it calls `finish`. The steps are inline, so
# that each kernel compiles them for every instruction set.

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport cancelled, prefetch
from mmgraph._core.bitsets cimport (
    LANES, NO_LANES, Lanes, any_lane, differ, either, load, set_lane, store, without,
)

cdef enum:
    # Pushing along an arc costs about this many times as much as pulling along it.
    PUSH_COST = 4
    LOOKAHEAD = 16
    TOUCHED = 1
    QUEUED = 2


cdef struct Wave:
    Py_ssize_t n
    Py_ssize_t slots
    const int64_t* starts
    const int32_t* heads
    const int64_t* opposite_starts
    const int32_t* opposite_heads
    const int32_t* slot_vertex
    const int64_t* vertex_starts
    const int32_t* vertex_slots
    const uint8_t* cancel
    Lanes* seen
    Lanes* upcoming  # equal to `seen`, except at the changed slots
    Lanes* ball
    uint8_t* marks
    int32_t* changed  # the slots that gained a source in the last level
    Py_ssize_t changed_count
    int32_t* spare
    int32_t* touched  # the slots that `finish` must clear
    Py_ssize_t touched_count
    Py_ssize_t full_vertices  # how many vertices every source has reached


cdef class WaveSpace:
    cdef Wave wave
    cdef list arrays
    cdef int simd_level

    cdef void* hold(self, array) except NULL
    cdef Lanes* new_lanes(self, Py_ssize_t count) except NULL


cdef inline void touch(Wave* wave, int32_t slot) noexcept nogil:
    wave.touched[wave.touched_count] = slot
    wave.touched_count += not (wave.marks[slot] & TOUCHED)
    wave.marks[slot] = TOUCHED


cdef inline void start(
    Wave* wave, const int32_t* sources, Py_ssize_t count, const int32_t* lanes, Lanes* everyone
) noexcept nogil:
    """Put the distinct `sources` in their `lanes`, or in order. `everyone` gets those in use."""
    cdef Py_ssize_t i, lane, own
    cdef int32_t slot
    everyone[0] = NO_LANES
    wave.changed_count = wave.touched_count = 0
    wave.full_vertices = count == 1
    for i in range(count):
        lane = i if lanes == NULL else lanes[i]
        set_lane(everyone, lane)
        set_lane(wave.ball + sources[i], lane)
        for own in range(wave.vertex_starts[sources[i]], wave.vertex_starts[sources[i] + 1]):
            slot = wave.changed[wave.changed_count] = wave.vertex_slots[own]
            wave.changed_count += 1
            set_lane(wave.seen + slot, lane)
            touch(wave, slot)


cdef inline Py_ssize_t _push(Wave w) noexcept nogil:
    cdef Py_ssize_t i, count = 0
    cdef int64_t arc
    cdef int32_t slot, head
    cdef Lanes ours, theirs
    cdef bint gains
    for i in range(w.changed_count):
        store(w.upcoming + w.changed[i], load(w.seen + w.changed[i]))
    for i in range(w.changed_count):
        if cancelled(w.cancel):
            break
        slot = w.changed[i]
        ours = load(w.seen + slot)
        for arc in range(w.starts[slot], w.starts[slot + 1]):
            head = w.spare[count] = w.heads[arc]
            theirs = load(w.upcoming + head)
            store(w.upcoming + head, either(theirs, ours))
            gains = any_lane(without(ours, theirs))
            count += gains & (w.marks[head] < QUEUED)
            w.marks[head] |= gains * QUEUED
    return count


cdef inline Py_ssize_t _pull(Wave w, const Lanes* everyone) noexcept nogil:
    cdef Py_ssize_t slot, count = 0
    cdef int64_t arc, last_ahead = w.opposite_starts[w.slots] - 1
    cdef Lanes before, after
    for slot in range(w.slots):
        if cancelled(w.cancel):
            break
        before = load(w.seen + slot)
        after = before
        if any_lane(differ(before, everyone[0])):
            for arc in range(w.opposite_starts[slot], w.opposite_starts[slot + 1]):
                prefetch(w.seen + w.opposite_heads[min(arc + LOOKAHEAD, last_ahead)])
                after = either(after, w.seen[w.opposite_heads[arc]])
            w.spare[count] = slot
            count += any_lane(differ(after, before))
        store(w.upcoming + slot, after)
    return count


cdef inline bint advance(Wave* wave, const Lanes* everyone) noexcept nogil:
    """Go one level deeper in every mode, and say whether any slot changed and the work goes on."""
    cdef Py_ssize_t i
    cdef int64_t work = wave.changed_count
    for i in range(wave.changed_count):
        work += wave.starts[wave.changed[i] + 1] - wave.starts[wave.changed[i]]
    if PUSH_COST * work < wave.starts[wave.slots] + wave.slots:
        wave.changed_count = _push(wave[0])
    else:
        wave.changed_count = _pull(wave[0], everyone)
    wave.seen, wave.upcoming = wave.upcoming, wave.seen
    wave.changed, wave.spare = wave.spare, wave.changed
    for i in range(wave.changed_count):
        touch(wave, wave.changed[i])
    return wave.changed_count > 0 and not cancelled(wave.cancel)


cdef inline void look_ahead(Wave* wave, Py_ssize_t i) noexcept nogil:
    cdef int32_t slot = wave.changed[min(i + LOOKAHEAD, wave.changed_count - 1)]
    prefetch(wave.seen + slot)
    prefetch(wave.ball + wave.slot_vertex[slot])


cdef inline void gather(
    Wave* wave, Py_ssize_t i, const Lanes* everyone, Lanes* arrived
) noexcept nogil:
    """Merge changed slot i into its vertex's ball. `arrived` gets the sources new to it."""
    cdef int32_t slot = wave.changed[i]
    look_ahead(wave, i)
    cdef Lanes* ball = wave.ball + wave.slot_vertex[slot]
    cdef Lanes before = load(ball), after = either(before, wave.seen[slot])
    store(ball, after)
    store(arrived, differ(after, before))
    wave.full_vertices += any_lane(arrived[0]) & (not any_lane(differ(after, everyone[0])))


cdef inline void finish(Wave* wave) noexcept nogil:
    cdef Py_ssize_t i
    cdef int32_t slot
    for i in range(wave.touched_count):
        slot = wave.touched[i]
        store(wave.seen + slot, NO_LANES)
        store(wave.upcoming + slot, NO_LANES)
        wave.marks[slot] = 0
