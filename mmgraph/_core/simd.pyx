"""Chooses the instruction set at run time."""

import os

from mmgraph.errors import RequestError

_NAMES = ("portable", "avx2", "avx512")


def available():
    """The names of the paths that this processor can run, widest last."""
    return _NAMES[:mm_widest_level() + 1]


def level():
    """The index of the path to use: the widest, unless MMGRAPH_SIMD names another."""
    names = available()
    forced = os.environ.get("MMGRAPH_SIMD", "").strip().lower()
    if not forced:
        return len(names) - 1
    if forced not in names:
        raise RequestError(
            f"MMGRAPH_SIMD={forced} is not a path that this processor has. "
            f"Unset it, or use one of: {', '.join(names)}."
        )
    return names.index(forced)
