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


def encode_packed(const uint8_t[::1] text, const Offset[::1] offsets):
    """Likewise for valid UTF-8 that is cut at ``offsets``, and has eight spare bytes at its end."""
    cdef Py_ssize_t count = offsets.shape[0] - 1, i
    cdef size_t size = offsets[count] - offsets[0], used = 0
    if memchr(&text[0] + offsets[0], 0, size):
        raise ValueError("a label holds a zero character")
    tokens, heap = np.empty(count, np.uint64), np.empty(size // 3 + 1, np.uint64)
    cdef uint64_t[::1] out = tokens, words = heap
    with nogil:
        for i in range(count):
            size = offsets[i + 1] - offsets[i]
            out[i] = make_token(&text[0] + offsets[i], size, &words[0], &used)
    return tokens, heap[:used + 1]


def decode(const uint64_t[:] tokens, const uint64_t[::1] heap):
    """The strings of tokens. A heap is never empty."""
    cdef char[9] spare
    cdef Py_ssize_t i
    return [
        token_text(tokens[i], &heap[0], spare).decode("utf-8", "surrogatepass")
        for i in range(tokens.shape[0])
    ]
