# A token is a cell of text in one 64-bit word, so that most labels compare without a look at
# memory. UTF-8 never holds the bytes from 0xFC up, so the lowest byte tells the kinds apart:
#
#   INTEGER  up to eight digits with no leading zero; the other bytes hold the value
#   LONG     more than eight bytes; the other bytes say where its entry starts in a heap of words
#   ABSENT   the row ended before this column
#   REPEAT   only on the way to being numbered; the other bytes name an earlier row of the column
#   else     the text itself, padded with zeros
#
# A heap entry is a key word (32 bits of hash, 24 of size in words, LONG) and then the text,
# padded with at least one zero. Text holds no zero byte, and words are little-endian.

from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy

cdef enum:
    REPEAT = 0xFC
    ABSENT = 0xFD
    INTEGER = 0xFE
    LONG = 0xFF


cdef inline uint64_t each_byte(uint8_t byte) noexcept nogil:
    return 0x0101010101010101ULL * byte


cdef inline uint64_t load(const uint8_t* text) noexcept nogil:
    cdef uint64_t word
    memcpy(&word, text, 8)
    return word


cdef inline uint64_t mix(uint64_t word) noexcept nogil:
    """Spreads every bit over the high half."""
    word *= 0x9E3779B97F4A7C15ULL
    return (word ^ (word >> 32)) * 0xD6E8FEB86659FD93ULL


cdef inline size_t text_words(uint64_t key) noexcept nogil:
    return (key >> 8) & 0xFFFFFF


cdef inline uint64_t short_token(const uint8_t* text, size_t size) noexcept nogil:
    """For one to eight bytes. Checks and converts all the digits at once."""
    cdef int unused = 64 - 8 * size
    cdef uint64_t word = load(text) << unused
    cdef uint64_t digits = word ^ (each_byte(b"0") << unused)
    if ((digits + each_byte(0x76)) | digits) & each_byte(0x80) or (text[0] == b"0" and size > 1):
        return word >> unused
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FFULL
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFFULL
    return ((digits * 10000 + (digits >> 32)) & 0xFFFFFFFFULL) << 8 | INTEGER


cdef inline uint64_t make_token(
    const uint8_t* text, size_t size, uint64_t* heap, size_t* used
) noexcept nogil:
    """Reads up to eight bytes past the text. Takes at most one heap word for every three bytes."""
    if size <= 8:
        return short_token(text, size) if size else 0
    cdef size_t start = used[0], whole = size >> 3, i
    cdef uint64_t* words = heap + start + 1
    cdef uint64_t digest = 0
    for i in range(whole):
        words[i] = load(text + 8 * i)
        digest = mix(digest ^ words[i])
    words[whole] = load(text + 8 * whole) & ((1ULL << (8 * (size & 7))) - 1)
    heap[start] = mix(digest ^ words[whole]) >> 32 << 32 | (whole + 1) << 8 | LONG
    used[0] += whole + 2
    return start << 8 | LONG


cdef inline const char* token_text(
    uint64_t token, const uint64_t* heap, char* spare
) noexcept nogil:
    """The text, ended by a zero. It may be written into the nine ``spare`` bytes."""
    if <uint8_t>token == LONG:
        return <const char*>(heap + (token >> 8) + 1)
    cdef char* start = spare + 8
    start[0] = 0
    if <uint8_t>token != INTEGER:
        token = 0 if token == ABSENT else token
        memcpy(spare, &token, 8)
        return spare
    token >>= 8
    while True:
        start -= 1
        start[0] = <char>(48 + token % 10)
        token //= 10
        if not token:
            return start
