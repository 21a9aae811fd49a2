"""Between Python strings, or those of Arrow, and the tokens that tokens.pxd describes."""

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memchr, strlen

import numpy as np

ABSENT_TAG, INTEGER_TAG, LONG_TAG = ABSENT, INTEGER, LONG

ctypedef fused Offset:
    int32_t
    int64_t


def encode(texts):
    """The tokens of strings that hold no zero character, and their heap."""
    cdef bytes joined = "\0".join(texts).encode("utf-8", "surrogatepass") + bytes(9)
    if len(texts) and joined.count(0) != len(texts) + 8:
        raise ValueError("a label holds a zero character")
    tokens, heap = np.empty(len(texts), np.uint64), np.empty(len(joined) // 3, np.uint64)
    cdef uint64_t[::1] out = tokens, words = heap
    cdef const char* text = joined
    cdef size_t size, used = 0
    cdef Py_ssize_t i
    for i in range(out.shape[0]):
        size = strlen(text)
        out[i] = make_token(<const uint8_t*>text, size, &words[0], &used)
        text += size + 1
    return tokens, heap[:used + 1]


def encode_packed(
    const uint8_t[::1] text, const Offset[::1] offsets, uint64_t[::1] tokens, uint64_t[::1] heap,
    size_t used,
):
    """Likewise for UTF-8 that is cut at ``offsets``, into a heap of which some words are ``used``.

    Returns how many are then. The heap has room for one more word in every three bytes.
    """
    cdef Py_ssize_t count = tokens.shape[0], safe = count, i
    # A token is read a word at a time, so the last texts are taken from a longer copy.
    while safe and offsets[safe] + 8 > text.shape[0]:
        safe -= 1
    cdef bytes padded = bytes(text[offsets[safe]:offsets[count]]) + bytes(8)
    cdef const uint8_t* last = padded
    cdef const uint8_t* start
    if safe and memchr(&text[offsets[0]], 0, offsets[safe] - offsets[0]) or padded.count(0) > 8:
        raise ValueError("a label holds a zero character")
    with nogil:
        for i in range(count):
            start = &text[offsets[i]] if i < safe else last + (offsets[i] - offsets[safe])
            tokens[i] = make_token(start, offsets[i + 1] - offsets[i], &heap[0], &used)
    return used


def decode(const uint64_t[:] tokens, const uint64_t[::1] heap):
    """The strings of tokens. A heap is never empty."""
    cdef char[9] spare
    cdef Py_ssize_t i
    return [
        token_text(tokens[i], &heap[0], spare).decode("utf-8", "surrogatepass")
        for i in range(tokens.shape[0])
    ]
