"""Reads tokens as exact decimals, ``value / 10**scale``, or as doubles where those do not fit."""

from libc.math cimport isinf
from libc.stdint cimport int8_t, int64_t, uint8_t, uint64_t
from libc.stdio cimport snprintf
from libc.stdlib cimport strtod
from libc.string cimport memcpy

from mmgraph._core.text.tokens cimport ABSENT, INTEGER, token_text

cdef enum:
    # In place of a scale: the value holds the bits of a double, or there is none.
    _DOUBLE = -1
    _NOT_A_NUMBER = -2
    _OUT_OF_RANGE = -3
    # Which decimal mark a number has, and whether that could be grouping thousands, as in 1,234.
    _POINT = 1
    _COMMA = 2
    _MAYBE_GROUPED = 4
    MAX_SCALE = 18
    DOUBLE_DIGITS = 40
    MAX_EXPONENT = 100_000_000

DOUBLE, NOT_A_NUMBER, OUT_OF_RANGE = _DOUBLE, _NOT_A_NUMBER, _OUT_OF_RANGE
POINT, COMMA, MAYBE_GROUPED = _POINT, _COMMA, _MAYBE_GROUPED

cdef uint64_t LARGEST = (1ULL << 62) - 2


cdef inline bint is_digit(char byte) noexcept nogil:
    return b"0" <= byte <= b"9"


cdef inline const char* after_digits(const char* at) noexcept nogil:
    while is_digit(at[0]):
        at += 1
    return at


cdef inline uint64_t extended(uint64_t value, int digit) noexcept nogil:
    """With one more digit. What has passed LARGEST stays past it."""
    return value * 10 + digit if value <= LARGEST // 10 else LARGEST + 1


cdef int8_t as_double(
    const char* at, const char* end, int64_t exponent, bint negative, int64_t* bits
) noexcept nogil:
    # Without a decimal mark, strtod does not depend on the locale.
    cdef char[DOUBLE_DIGITS + 24] plain
    cdef int size = 0
    while at < end:
        if is_digit(at[0]) and size == DOUBLE_DIGITS:
            exponent += 1
        elif is_digit(at[0]) and (size or at[0] != b"0"):
            plain[size] = at[0]
            size += 1
        at += 1
    snprintf(plain + size, 24, "e%lld", <long long>exponent)
    cdef double value = strtod(plain, NULL) * (-1 if negative else 1)
    memcpy(bits, &value, 8)
    return _OUT_OF_RANGE if isinf(value) or value == 0 else _DOUBLE


cdef int8_t parse_one(const char* at, int64_t* value, uint8_t* mark) noexcept nogil:
    cdef bint negative = at[0] == b"-", down
    cdef const char* start = at + (negative or at[0] == b"+")
    cdef const char* whole_end = after_digits(start)
    cdef bint marked = whole_end[0] == b"." or whole_end[0] == b","
    cdef const char* end = after_digits(whole_end + marked)
    cdef int64_t places = end - whole_end - marked, exponent = 0
    if whole_end == start and not places:
        return _NOT_A_NUMBER
    at = end
    if at[0] == b"e" or at[0] == b"E":
        down = at[1] == b"-"
        at += 1 + (down or at[1] == b"+")
        if not is_digit(at[0]):
            return _NOT_A_NUMBER
        while is_digit(at[0]):
            exponent = min(exponent * 10 + at[0] - 48, <int64_t>MAX_EXPONENT)
            at += 1
        exponent = -exponent if down else exponent
    if at[0]:
        return _NOT_A_NUMBER
    cdef bint plain = at == end
    if marked:
        mark[0] = _POINT if whole_end[0] == b"." else _COMMA
        if plain and places == 3 and 1 <= whole_end - start <= 3 and start[0] != b"0":
            mark[0] |= _MAYBE_GROUPED

    exponent -= places
    while end > start and not b"1" <= (end - 1)[0] <= b"9":
        end -= 1
        exponent += end[0] == b"0"
    if end == start:
        return 0
    cdef uint64_t digits = 0
    at = start
    while at < end:
        if at != whole_end:
            digits = extended(digits, at[0] - 48)
        at += 1
    for _ in range(min(exponent, 20)):
        digits = extended(digits, 0)
    if digits <= LARGEST and exponent >= -MAX_SCALE:
        value[0] = -<int64_t>digits if negative else <int64_t>digits
        return max(-exponent, 0)
    # Rounding a whole number would make a distance wrong that should be exact.
    if plain and not marked:
        return _OUT_OF_RANGE
    return as_double(start, end, exponent, negative, value)


def parse(
    const uint64_t[:] tokens,
    const uint64_t[::1] heap,
    int64_t[::1] values,
    int8_t[::1] scales,
    uint8_t[::1] marks,
):
    """Fill the three arrays, which start as zeros. An absent cell is 1."""
    cdef char[9] spare
    cdef Py_ssize_t i
    with nogil:
        for i in range(tokens.shape[0]):
            if <uint8_t>tokens[i] == INTEGER:
                values[i] = tokens[i] >> 8
            elif tokens[i] == ABSENT:
                values[i] = 1
            else:
                scales[i] = parse_one(token_text(tokens[i], &heap[0], spare), &values[i], &marks[i])
