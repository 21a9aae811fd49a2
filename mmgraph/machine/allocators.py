"""Makes the process hold no more than it uses, so that estimates of memory mean something."""

import ctypes
import os

# Of glibc's mallopt. Blocks from this size up are mapped apart, and go back when they are freed.
_MMAP_THRESHOLD, _MAPPED_BYTES = -3, 2**18


def keep_no_spare_memory() -> None:
    """It costs some speed, and holds for the whole process. Call it before NumPy is imported."""
    os.environ.setdefault("NUMPY_MADVISE_HUGEPAGE", "0")
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_MMAP_THRESHOLD, _MAPPED_BYTES)
