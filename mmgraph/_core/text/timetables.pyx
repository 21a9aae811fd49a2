"""The columns that fill a timetable: times of day, and ids that repeat from row to row."""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memcmp

from mmgraph._core.text.tokens cimport ABSENT, LONG, each_byte, load, text_words

cdef enum:
    BLANK = -1
    BAD = -2

NOT_A_TIME = BAD


cdef inline int32_t clock(uint64_t text) noexcept nogil:
    """The seconds of the eight bytes HH:MM:SS, which are checked all at once."""
    cdef uint64_t digits = text ^ load(<const uint8_t*>b"00:00:00")
    # A byte passes 127 if it is more than 9, 5 or 0, as its place allows.
    if ((digits + 0x767A7F767A7F7676ULL) | digits) & each_byte(0x80):
        return BAD
    digits = digits * 10 + (digits >> 8)
    return <uint8_t>digits * 3600 + <uint8_t>(digits >> 24) * 60 + <uint8_t>(digits >> 48)


cdef inline int32_t seconds_of(uint64_t token, const uint64_t* heap) noexcept nogil:
    if token == ABSENT:
        return BLANK
    if <uint8_t>token != LONG:
        return clock(token if token >> 56 else token << 8 | c"0")
    cdef const uint8_t* text = <const uint8_t*>(heap + (token >> 8) + 1)
    cdef int32_t rest = clock(load(text + 1))
    if text[9] or not c"0" <= text[0] <= c"9" or rest == BAD:
        return BAD
    return (text[0] - c"0") * 360000 + rest


def parse_times(const uint64_t[:] tokens, const uint64_t[::1] heap, int32_t[::1] seconds):
    """Hours have one to three digits. An absent cell gives -1, and any other ``NOT_A_TIME``."""
    cdef Py_ssize_t i
    with nogil:
        for i in range(tokens.shape[0]):
            seconds[i] = seconds_of(tokens[i], &heap[0])


cdef inline bint same_text(uint64_t token, uint64_t other, const uint64_t* heap) noexcept nogil:
    if <uint8_t>token != LONG or <uint8_t>other != LONG:
        return token == other
    cdef const uint64_t* entry = heap + (token >> 8)
    cdef const uint64_t* second = heap + (other >> 8)
    return entry[0] == second[0] and not memcmp(entry + 1, second + 1, 8 * text_words(entry[0]))


def find_runs(const uint64_t[:] tokens, const uint64_t[::1] heap, int32_t[::1] starts):
    """Write where each run of equal cells starts, and return how many there are."""
    cdef Py_ssize_t i, count = 0
    with nogil:
        for i in range(tokens.shape[0]):
            if not i or not same_text(tokens[i], tokens[i - 1], &heap[0]):
                starts[count] = i
                count += 1
    return count
