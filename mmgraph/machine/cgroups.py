"""The limits that Linux's control groups, of version 1 or 2, put on this process.

A limit holds for all that lies below its group, so each ancestor is read too. Containers, SLURM
and systemd all set their limits this way.
"""

import math
import os
from collections.abc import Iterator
from functools import cache

# Version 1 writes "no limit" as a number just below 2^63.
_UNLIMITED = 2**62
# What a group's processes hold and the kernel cannot drop, as versions 2 and 1 name it.
_HELD = ("anon", "shmem"), ("total_rss", "total_shmem")


def free_memory(root: str = "/") -> int | None:
    """The bytes left in the tightest group, or None if none has a limit. Caches count as free."""
    left = (max(limit - _held(folder), 0) for folder, limit in _memory_limits(root))
    return min(left, default=None)


@cache
def cpu_quota(root: str = "/") -> int | None:
    """The cores' worth of time that the tightest group allows, rounded up; or None."""
    shares = []
    for folder in _folders(root, "cpu"):
        words = system_file(folder, "cpu.max").split() or [
            system_file(folder, f"cpu.cfs_{name}_us").strip() for name in ("quota", "period")
        ]
        if len(words) == 2 and all(word.isdecimal() and int(word) for word in words):
            shares.append(math.ceil(int(words[0]) / int(words[1])))
    return min(shares, default=None)


@cache
def _memory_limits(root: str) -> list[tuple[str, int]]:
    limits = []
    for folder in _folders(root, "memory"):
        # Past memory.high a process is not killed, but is slowed almost to a halt.
        texts = [
            system_file(folder, f"memory.{name}") for name in ("max", "high", "limit_in_bytes")
        ]
        sizes = [int(text) for text in texts if text.strip().isdecimal()]
        # In version 1, this covers the ancestors that a container hides.
        sizes.append(_statistics(folder).get("hierarchical_memory_limit", _UNLIMITED))
        if min(sizes) < _UNLIMITED:
            limits.append((folder, min(sizes)))
    return limits


def _held(folder: str) -> int:
    figures = _statistics(folder)
    names = next((names for names in _HELD if names[0] in figures), ())
    return sum(figures.get(name, 0) for name in names)


def _statistics(folder: str) -> dict[str, int]:
    rows = (line.partition(" ") for line in system_file(folder, "memory.stat").splitlines())
    return {name: int(value) for name, _, value in rows if value.isdecimal()}


def _folders(root: str, controller: str) -> Iterator[str]:
    """The folders of the process's own group and of its ancestors, as far as they are mounted."""
    groups: dict[str, str] = {}
    for line in system_file(root, "proc/self/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        groups |= dict.fromkeys(controllers.split(","), path)
    # Version 2 names no controller.
    version_1 = controller in groups
    path = groups.get(controller if version_1 else "", "/")
    for line in system_file(root, "proc/self/mountinfo").splitlines():
        before, _, after = line.partition(" - cgroup " if version_1 else " - cgroup2 ")
        if not after or (version_1 and controller not in after.split()[-1].split(",")):
            continue
        top, place = map(_unescaped, before.split()[3:5])
        steps = os.path.relpath(path, top).split("/")
        # In some containers the path is the host's, and the mount shows only their own group.
        steps = [] if steps[0] in (".", "..") or "/.." in path else steps
        for depth in range(len(steps) + 1):
            yield os.path.join(root, place.lstrip("/"), *steps[:depth])


def _unescaped(path: str) -> str:
    return path.replace("\\040", " ").replace("\\134", "\\")


def system_file(folder: str, name: str) -> str:
    """Its text, or none if it is absent. Bytes open twice as fast, and every call reads some."""
    try:
        with open(os.path.join(folder, name), "rb", buffering=0) as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
