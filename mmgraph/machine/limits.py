"""The limits on size, and the memory budget that is checked before allocating."""

import os
import re
import resource

from mmgraph.errors import LimitError, RequestError
from mmgraph.machine import cgroups

MAX_VERTICES = 2**31 - 1
MAX_MODES = 2**20
MAX_LINE_BYTES = 64 * 2**20
MAX_NESTING = 100
MAX_DISTANCE = 2**62 - 2
MAX_FLOAT_DISTANCE = 1e300

_DEFAULT_SHARE = 0.8
_UNITS = "kmgt"
_SIZE = r"(\d+\.?\d*|\.\d+)\s*(?:([kmgt])i?)?b?"


def memory_budget(max_memory: int | str | None) -> int:
    """Bytes allowed: a number, a size such as ``"2G"``, or by default most of what is free."""
    if max_memory is None:
        return int(_available_memory() * _DEFAULT_SHARE)
    match = re.fullmatch(_SIZE, str(max_memory).strip().lower())
    size = match and int(float(match[1]) * 1024 ** (_UNITS.index(match[2]) + 1 if match[2] else 0))
    if not size:
        raise RequestError(
            f"--max-memory {max_memory!r} is not a positive size. Write it like 500M or 8G."
        )
    return size


def require_memory(
    needed: int, budget: int, what: str, file: str | None = None, line: int | None = None
) -> None:
    """Refuse ``what`` if its ``needed`` bytes pass the budget."""
    if needed > budget:
        raise LimitError(
            f"{what} needs {format_size(needed)} of memory, "
            f"and the limit leaves it {format_size(budget)}",
            "Raise --max-memory if the machine has more, or use a smaller input",
            file,
            line,
        )


def format_size(size: int) -> str:
    power = min(max(int(size).bit_length() - 1, 0) // 10, len(_UNITS))
    if not power:
        return f"{size} bytes"
    whole, tenths = divmod((size * 10 + 1024**power // 2) // 1024**power, 10)
    return f"{whole:,}.{tenths} {_UNITS[power - 1].upper()}iB"


def unused_address_space() -> int | None:
    """What ``ulimit -v`` leaves, or None if it is not set."""
    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    if limit == resource.RLIM_INFINITY:
        return None
    return max(limit - resource.getpagesize() * _number_in("self/statm", r"(\d+)"), 0)


def _available_memory() -> int:
    """The least of free memory, what the container has left, and the unused address space."""
    sizes = [
        resource.getpagesize() * os.sysconf("SC_PHYS_PAGES"),
        1024 * _number_in("meminfo", r"MemAvailable:\s*(\d+)") or None,
        cgroups.free_memory(),
        unused_address_space(),
    ]
    return min(size for size in sizes if size is not None)


def _number_in(proc_file: str, pattern: str) -> int:
    match = re.search(pattern, cgroups.system_file("/proc", proc_file))
    return int(match[1]) if match else 0
