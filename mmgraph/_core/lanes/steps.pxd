# The steps of a search in lanes over one mode's hierarchy, as in PHAST (Delling, Goldberg,
# Nowatzyk and Werneck, 2011). Some shortest path between any two rows goes up to the core, across
# it, and down. The steps are inline, so that each kernel compiles them for every instruction set.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from mmgraph._core.common cimport (
    cancelled, clear_bit, has_bit, leading_zeros, prefetch, set_bit, trailing_zeros,
)
from mmgraph._core.lanes.space cimport (
    Arcs, Lanes, fill, lane_t, pull, raise_finite, relax, row_at,
)

cdef enum:
    # Once one row in this many is live, a scan of all is faster than following arcs.
    SPARSE = 32
    # But below a directed core that was not filled, most rows usually stay dead.
    SPARSE_BELOW = 2
    LOOKAHEAD = 4


cdef inline int64_t next_bit(const uint64_t* bits, int64_t place, int64_t end) noexcept nogil:
    """The first set bit from `place` on, or something from `end` on."""
    cdef uint64_t word
    while place < end:
        word = bits[place >> 6] >> (place & 63)
        if word:
            return place + trailing_zeros(word)
        place = (place | 63) + 1
    return end


cdef inline int64_t previous_bit(const uint64_t* bits, int64_t place, int64_t first) noexcept nogil:
    """The last set bit up to `place`, or something before `first`."""
    cdef uint64_t word
    while place >= first:
        word = bits[place >> 6] << (63 - (place & 63))
        if word:
            return place - leading_zeros(word)
        place = (place & ~63) - 1
    return first - 1


cdef inline void write_bits(uint64_t* bits, int64_t first, int64_t end, bint value) noexcept nogil:
    cdef uint64_t mask
    while first < end:
        mask = ~(<uint64_t>0) << (first & 63)
        if end >> 6 == first >> 6:
            mask &= ((<uint64_t>1) << (end & 63)) - 1
        bits[first >> 6] = bits[first >> 6] | mask if value else bits[first >> 6] & ~mask
        first = (first | 63) + 1


cdef inline bint stopped(Lanes* s) noexcept nogil:
    return s.work > s.most_work or cancelled(s.cancel)


cdef inline void forget(Lanes* s) noexcept nogil:
    """Make every mode's rows dead."""
    cdef Py_ssize_t i
    for i in range(s.mode_count):
        write_bits(s.live, s.mode_starts[s.modes[i]], s.mode_starts[s.modes[i] + 1], False)
        s.mode_is_live[s.modes[i]] = False
    s.mode_count = 0


cdef inline bint enliven(Lanes* s, int64_t row) noexcept nogil:
    """Whether the row was dead. Its labels are then still to be written."""
    cdef int32_t mode = s.row_modes[row]
    if has_bit(s.live, row):
        return False
    set_bit(s.live, row)
    if not s.mode_is_live[mode]:
        s.mode_is_live[mode], s.modes[s.mode_count] = True, mode
        s.mode_count += 1
    return True


cdef inline int64_t push(
    Lanes* s, lane_t* rows, Arcs arcs, int64_t row, uint64_t* fallen, int width
) noexcept nogil:
    """Relax the row's arcs, and mark in `fallen` the heads that fell. Counts new live rows."""
    cdef const lane_t* weights = <const lane_t*>arcs.weights
    cdef lane_t* tail = row_at(rows, row)
    cdef lane_t* base
    cdef int64_t arc, head, born = 0
    cdef bint fell, lives
    s.work += 3 * (arcs.starts[row + 1] - arcs.starts[row]) + 4
    for arc in range(arcs.starts[row], arcs.starts[row + 1]):
        head = arcs.rows[arc]
        lives = has_bit(s.live, head)
        base = row_at(rows, head) if lives else <lane_t*>s.far
        relax(width, row_at(rows, head), base, tail, weights[arc], &fell)
        set_bit(s.live, head)
        born += not lives
        if fallen != NULL:
            fallen[head >> 6] |= (<uint64_t>fell) << (head & 63)
    return born


cdef inline void climb(Lanes* s, lane_t* rows, int32_t mode, int width) noexcept nogil:
    cdef int64_t first = s.core_ends[mode], row = s.mode_starts[mode + 1]
    while not cancelled(s.cancel):
        row = previous_bit(s.live, row - 1, first)
        if row < first:
            return
        push(s, rows, s.up, row, NULL, width)


cdef inline int64_t cross(Lanes* s, lane_t* rows, int32_t mode, int width) noexcept nogil:
    """Follow the arcs of the core's rows that fell, while few are live. Returns how many are."""
    cdef int64_t first = s.mode_starts[mode], end = s.core_ends[mode], live = 0
    cdef int64_t row = next_bit(s.live, first, end)
    while row < end:
        set_bit(s.fallen, row)
        live += 1
        row = next_bit(s.live, row + 1, end)
    row = next_bit(s.fallen, first, end)
    while row < end and SPARSE * live < end - first and not stopped(s):
        clear_bit(s.fallen, row)
        live += push(s, rows, s.up, row, s.fallen, width)
        row = next_bit(s.fallen, row + 1, end)
        if row >= end:
            row = next_bit(s.fallen, first, end)
    if row >= end:
        return live
    write_bits(s.fallen, first, end, False)
    cross_densely(s, rows, first, end, width)
    return end - first


cdef inline void cross_densely(
    Lanes* s, lane_t* rows, int64_t first, int64_t end, int width
) noexcept nogil:
    """Pass over the core until no row falls, as the fast sweeping method does (Zhao, 2005).

    The passes go out from a few remote rows and back to them, so that most stretches of a
    shortest path run along one of them.
    """
    cdef const lane_t* weights = <const lane_t*>s.above.weights
    cdef const int32_t* order
    cdef uint8_t* stale = s.stale
    cdef int64_t row, arc, place, step, turn = 0, work = 1
    cdef bint fell
    for row in range(first, end):
        if has_bit(s.live, row):
            for arc in range(s.up.starts[row], s.up.starts[row + 1]):
                stale[s.up.rows[arc]] = True
        else:
            fill(width, row_at(rows, row), (<lane_t*>s.far)[0])
    write_bits(s.live, first, end, True)
    while work and not stopped(s):
        order = s.orders + (turn >> 1) % s.order_count * s.order_size
        place, step = (end - 1, -1) if turn & 1 else (first, 1)
        work, turn = 0, turn + 1
        while first <= place < end and not cancelled(s.cancel):
            row = order[place]
            place += step
            if first + 2 * LOOKAHEAD <= place < end - 2 * LOOKAHEAD:
                prefetch(s.above.starts + order[place + 2 * LOOKAHEAD * step])
                arc = s.above.starts[order[place + LOOKAHEAD * step]]
                prefetch(s.above.rows + arc)
                prefetch(weights + arc)
            if not stale[row]:
                continue
            stale[row], arc = False, s.above.starts[row]
            work += s.above.starts[row + 1] - arc + 4
            pull(
                width, row_at(rows, row), row_at(rows, row), rows, s.above.rows + arc,
                weights + arc, s.above.starts[row + 1] - arc, &fell,
            )
            if fell:
                for arc in range(s.up.starts[row], s.up.starts[row + 1]):
                    stale[s.up.rows[arc]] = True
        s.work += work + (end - first) // 2


cdef inline void descend(
    Lanes* s, lane_t* rows, int32_t mode, int64_t live, int width
) noexcept nogil:
    cdef int64_t first = s.mode_starts[mode], end = s.mode_starts[mode + 1], row, arc, scan
    cdef const lane_t* weights = <const lane_t*>s.above.weights
    cdef lane_t* far = <lane_t*>s.far
    cdef lane_t* largest = <lane_t*>s.largest
    cdef lane_t* own
    cdef lane_t* base
    cdef lane_t no_path = far[0]
    cdef bint fell
    cdef bint filled = SPARSE * live >= s.core_ends[mode] - first > 0
    cdef int sparse = SPARSE if filled or s.up.rows == s.above.rows else SPARSE_BELOW
    scan = next_bit(s.live, first, end)
    while scan < end and sparse * live < end - first and not cancelled(s.cancel):
        live += push(s, rows, s.down, scan, NULL, width)
        raise_finite(width, largest, row_at(rows, scan), no_path)
        scan = next_bit(s.live, scan + 1, end)
    if scan >= end:
        return
    for row in range(first, max(scan, s.core_ends[mode])):
        if not has_bit(s.live, row):
            fill(width, row_at(rows, row), no_path)
        raise_finite(width, largest, row_at(rows, row), no_path)
    scan = max(scan, s.core_ends[mode])
    s.work += s.above.starts[end] - s.above.starts[scan] + 4 * (end - scan)
    for row in range(scan, end):
        if row & 4095 == 0 and cancelled(s.cancel):
            return
        own, arc = row_at(rows, row), s.above.starts[row]
        base = own if has_bit(s.live, row) else far
        pull(
            width, own, base, rows, s.above.rows + arc, weights + arc,
            s.above.starts[row + 1] - arc, &fell,
        )
        raise_finite(width, largest, own, no_path)
    write_bits(s.live, first, end, True)


cdef inline void settle(Lanes* s, lane_t* rows, int width) noexcept nogil:
    """From the labels of the live rows, find the distances in every mode that has one."""
    cdef Py_ssize_t i
    for i in range(s.mode_count):
        climb(s, rows, s.modes[i], width)
        descend(s, rows, s.modes[i], cross(s, rows, s.modes[i], width), width)
