"""A square matrix in a ``.npy`` file, filled through a memory map, with its labels beside it."""

import errno
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from mmgraph.errors import OutputError
from mmgraph.io.target import open_target
from mmgraph.machine.limits import format_size

#: Maps some rows, given the first and their count. The whole matrix never takes address space.
Window = Callable[[int, int], NDArray[np.float64]]


def labels_path(path: str) -> str:
    return f"{os.path.splitext(path)[0]}.labels.txt"


@contextmanager
def mapped_matrix(path: str, labels: Iterable[str], n: int) -> Iterator[Window]:
    """Both files appear only if the block ends well."""
    size = 8 * n * n
    with open_target(labels_path(path)) as beside, open_target(path) as stream:
        if not os.path.isfile(stream.name):
            raise OutputError(f"cannot map {path}, which is not a regular file. Name another.")
        if size > (free := shutil.disk_usage(stream.name).free):
            raise OutputError(
                f"cannot write {path}: a matrix of {n:,} by {n:,} distances takes "
                f"{format_size(size)}, and the disk has {format_size(free)} free. "
                "Write elsewhere, or leave out -o and stream the rows."
            )
        beside.writelines(f"{label}\n".encode() for label in labels)
        beside.flush()
        header = {"descr": np.dtype(np.float64).str, "fortran_order": False, "shape": (n, n)}
        np.lib.format.write_array_header_1_0(stream, header)
        stream.flush()
        _reserve(stream.fileno(), stream.tell() + size)
        yield lambda first, count: np.memmap(
            stream.name, np.float64, "r+", stream.tell() + 8 * n * first, (count, n)
        )


def _reserve(descriptor: int, size: int) -> None:
    """A map over blocks that the disk lacks would crash the process, with no error to catch."""
    try:
        os.posix_fallocate(descriptor, 0, size)
    except (AttributeError, OSError) as error:
        if isinstance(error, OSError) and error.errno not in (errno.EINVAL, errno.EOPNOTSUPP):
            raise
        os.ftruncate(descriptor, size)
