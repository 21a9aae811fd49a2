"""A zip archive as a folder. Nothing is unpacked to disk."""

import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from mmgraph.errors import InputError
from mmgraph.io.text.decoding import as_stream, expands_too_far
from mmgraph.io.text.source import Folder, Source

# bzip2 and LZMA members expand all the input of a read at once, so reads are short.
_READ_BYTES = 2**16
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
        name, stream = self.name_of(member), as_stream(self.chunks(member))
        yield Source(stream, name, self.around(member), self.encoding, self.budget)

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
        with _explained(name), self._zip.open(entry) as file:
            while chunk := file.read(_READ_BYTES):
                yield chunk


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
