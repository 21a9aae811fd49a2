"""``-o`` for the commands that print tables: the file stands in for standard output."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import IO

import click

from mmgraph.errors import import_extra

_STYLES = {".csv": "csv", ".json": "json", ".parquet": "parquet", ".pq": "parquet"}


class TableFile(io.TextIOWrapper):
    """``style`` is ``tsv``, ``csv``, ``json`` or ``parquet``."""

    def __init__(self, stream: IO[bytes], style: str) -> None:
        super().__init__(stream, "utf-8", "backslashreplace", "\n")
        self.style = style

    def isatty(self) -> bool:
        return False

    def write(self, text: str) -> int:
        if text and self.style == "parquet":
            raise click.UsageError("this answer is not a table. Write it to NAME.json instead.")
        return super().write(text)


def file_style() -> str | None:
    """The style of the file that ``-o`` named, if it named one."""
    return sys.stdout.style if isinstance(sys.stdout, TableFile) else None


def style_for(path: str, as_json: bool, as_csv: bool) -> str:
    """As a flag says, or else as the name ends."""
    from mmgraph.io.target import format_suffix

    named = _STYLES.get(format_suffix(path), "tsv")
    asked = "json" if as_json else "csv" if as_csv else None
    if asked and named == "parquet":
        raise click.UsageError(f"--{asked} does not write Parquet. Leave it out, or rename {path}.")
    return asked or named


@contextmanager
def printing_to(path: str, style: str) -> Iterator[None]:
    """Entered before the work, so that a bad path or a missing extra does not waste it."""
    from mmgraph.io.target import open_target

    if style == "parquet":
        import_extra("pyarrow.parquet", "parquet")
    status = None
    with open_target(path) as stream:
        file = TableFile(stream, style)
        try:
            with redirect_stdout(file):
                yield
        except click.exceptions.Exit as answered:
            # "No", and "out of time", are answers too.
            status = answered
        finally:
            file.detach()
    if status:
        raise status
