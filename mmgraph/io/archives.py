"""A zip archive as a folder. Nothing is unpacked to disk."""

import bz2
import copy
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, cast

from mmgraph.errors import InputError
from mmgraph.io.text.decoding import expands_too_far
from mmgraph.io.text.source import Folder, Source

_READ_BYTES = 2**16
# zipfile expands all the LZMA that it reads at once, which may give 7,000 times as much.
_LZMA_READ_BYTES = 2**12
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
_ENCRYPTED = 1


class Archive(Folder):
    def __init__(self, source: Source, encoding: str | None, budget: int) -> None:
        super().__init__(source.name, encoding, budget)
        #: The whole archive, and what messages call it, also where this is a folder inside it.
        self.file, self.file_name = source.as_file(), source.name
        with _explained(source.name):
            self._zip = zipfile.ZipFile(self.file)
        self._entries = {
            f"{source.name}/{path}": entry
            for entry in self._zip.infolist()
            if _is_file(path := entry.filename.replace("\\", "/").removeprefix("./").lstrip("/"))
        }
        #: The expanded size of each member that was opened. The limit is on their sum.
        self._opened: dict[str, int] = {}

    def members(self) -> list[str]:
        start = f"{self.name}/"
        return sorted(name[len(start) :] for name in self._entries if name.startswith(start))

    def has(self, member: str) -> bool:
        return self.name_of(member) in self._entries

    def name_of(self, member: str) -> str:
        return f"{self.name}/{member}"

    @contextmanager
    def open(self, member: str) -> Iterator[Source]:
        name, stream = self.name_of(member), _Member(self.chunks(member))
        yield Source(
            cast("IO[bytes]", stream), name, self.around(member), self.encoding, self.budget
        )

    def chunks(self, member: str) -> Iterator[bytes]:
        """The expanded bytes. No more come than the archive declares, so its word is safe."""
        name = self.name_of(member)
        if (entry := self._entries.get(name)) is None:
            raise InputError("the archive has no such file", "Add it", name)
        if entry.flag_bits & _ENCRYPTED:
            raise InputError("the file is encrypted", "Unpack it with its password", name)
        self._opened[name] = entry.file_size
        if sum(self._opened.values()) > self.budget:
            raise expands_too_far(self.file_name, self.budget)
        step = _LZMA_READ_BYTES if entry.compress_type == zipfile.ZIP_LZMA else _READ_BYTES
        with _explained(name), self._expanding(entry) as file:
            left = entry.file_size
            while chunk := file.read(step):
                if (left := left - len(chunk)) < 0:
                    raise zipfile.BadZipFile("it is larger than it declares")
                yield chunk

    def _expanding(self, entry: zipfile.ZipInfo) -> IO[bytes] | bz2.BZ2File:
        """zipfile would expand bzip2 without a bound, so that is fetched as it is stored."""
        if entry.compress_type != zipfile.ZIP_BZIP2:
            return self._zip.open(entry)
        stored = copy.copy(entry)
        stored.compress_type, stored.file_size = zipfile.ZIP_STORED, entry.compress_size
        # The checksum is that of the expanded bytes, and bzip2 has one of its own.
        del stored.CRC
        return bz2.BZ2File(self._zip.open(stored))


class _Member:
    """As much of a file as a ``Source`` needs, without the copies that a buffer would make."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks

    def read(self, size: int) -> bytes:
        """Whole chunks, of about that size together."""
        parts = []
        while size > 0 and (part := next(self._chunks, b"")):
            parts.append(part)
            size -= len(part)
        return b"".join(parts)


def _is_file(path: str) -> bool:
    """Not a folder, nor one of the hidden entries that macOS adds."""
    return all(part and part != "__MACOSX" and part[0] != "." for part in path.split("/"))


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except NotImplementedError as error:
        cause = f"the archive is packed in a way that is not read ({error})"
        raise InputError(cause, "Unpack it first", name) from None
    except _DAMAGE as error:
        cause = f"the zip archive is truncated or damaged ({error})"
        raise InputError(cause, "Copy or download the file again", name) from None
