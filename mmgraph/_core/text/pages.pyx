"""Parquet's two usual encodings of text, straight to tokens.

The bytes of a page are followed by eight spare ones, since they are read a word at a time.
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memchr, memset

from mmgraph._core.text.tokens cimport REPEAT, load, make_token

cdef enum:
    SPARE = 8
    PREFIX = 4
    LONGEST = 1 << 26


def encode_plain(uint8_t[::1] page, uint64_t[::1] tokens, uint64_t[::1] heap, size_t used):
    """Texts that each follow their length. Returns the words of heap then used, and the bytes read.

    The lengths are overwritten with spaces, so that the page can be checked as one text. The heap
    has room for one more word in every three bytes.
    """
    cdef size_t count = tokens.shape[0], end = page.shape[0] - SPARE, at = 0, done = 0, size
    cdef uint8_t* text = &page[0]
    cdef uint64_t* words = &heap[0]
    cdef bint sound
    with nogil:
        while done < count:
            size = <uint32_t>load(text + at)
            if size > LONGEST or at + PREFIX + size > end:
                break
            memset(text + at, 32, PREFIX)
            tokens[done] = make_token(text + at + PREFIX, size, words, &used)
            at += PREFIX + size
            done += 1
        sound = done == count and not memchr(text, 0, at)
    if not sound:
        raise ValueError("a text is cut off, or holds a zero")
    return used, at


def unpack(const uint8_t[::1] page, size_t bits, uint32_t[::1] numbers):
    """Numbers of so many bits, in runs that either repeat one or pack eight at a time."""
    cdef size_t count = numbers.shape[0], end = page.shape[0] - SPARE
    cdef size_t at = 0, done = 0, header, shift, run, size, i
    cdef const uint8_t* data = &page[0]
    cdef uint32_t repeated
    if bits > 32:
        raise ValueError("a number has too many bits")
    cdef uint64_t mask = (1ULL << bits) - 1
    with nogil:
        while done < count and at < end:
            header, shift = data[at] & 0x7F, 0
            while data[at] & 0x80 and shift < 28:
                at, shift = at + 1, shift + 7
                header |= <size_t>(data[at] & 0x7F) << shift
            at += 1
            run = min((header >> 1) * (8 if header & 1 else 1), count - done)
            size = ((run if header & 1 else 1) * bits + 7) >> 3
            if at + size > end:
                break
            if header & 1:
                for i in range(run):
                    numbers[done + i] = load(data + at + (i * bits >> 3)) >> (i * bits & 7) & mask
            else:
                repeated = load(data + at) & ((1ULL << 8 * size) - 1)
                for i in range(run):
                    numbers[done + i] = repeated
            at, done = at + size, done + run
    if done < count:
        raise ValueError("a run is cut off")


def look_up(
    const uint32_t[::1] places, uint64_t[::1] dictionary, uint64_t[::1] tokens, size_t first_row
):
    """The token of an entry is given once. From then on, the entry points to that row."""
    cdef size_t count = places.shape[0], known = dictionary.shape[0], i = 0
    cdef uint64_t token
    with nogil:
        while i < count and places[i] < known:
            tokens[i] = token = dictionary[places[i]]
            dictionary[places[i]] = (
                token if <uint8_t>token == REPEAT else (first_row + i) << 8 | REPEAT
            )
            i += 1
    if i < count:
        raise ValueError("a cell is not in its dictionary")
