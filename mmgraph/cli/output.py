"""Shows results: a report on a terminal, bare values in a pipe, or JSON."""

import math
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from itertools import chain, islice
from typing import Any

import click

from mmgraph.cli.table_file import file_style

_CONTROLS = "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
_MOST_ALIGNED = 200
_JSON_ROWS = 1000
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


class Status(IntEnum):
    ANSWERED = 0
    ANSWERED_NO = 1
    BAD_INPUT = 2
    TIMED_OUT = 3
    INTERRUPTED = 130


def on_terminal() -> bool:
    return sys.stdout.isatty()


def plain(label: object) -> str:
    """A label as inert text: control characters are spelled out, so none reaches a terminal."""
    text = str(label)
    if text.isprintable():
        return text
    return re.sub(_CONTROLS, lambda found: found[0].encode("unicode_escape").decode(), text)


def number(value: int | float) -> str:
    """``9``, ``0.9623`` or ``inf``: the shortest text that reads back as the value."""
    return str(value).removesuffix(".0")


def count(amount: int, singular: str, plural: str = "") -> str:
    return f"{amount:,} {singular if amount == 1 else plural or singular + 's'}"


def complain(kind: str, message: str) -> None:
    """Write an error, a warning or a note to standard error."""
    click.echo(complaint(kind, message), err=True)


def complaint(kind: str, message: str) -> str:
    """One line for a log. For a terminal, which would cut words in two, lines that fit it."""
    lines = (f"mmgraph: {kind}: {message}" if message else f"mmgraph: {kind}").split("\n")
    try:
        width = os.get_terminal_size(sys.stderr.fileno()).columns
    except (OSError, ValueError, AttributeError):
        width = 0
    return "\n".join(_wrapped(line, width) if width else line for line in map(plain, lines))


def _wrapped(text: str, width: int) -> str:
    """Breaks only at spaces, so that a path or an option can be copied whole."""
    from rich.cells import cell_len

    first, *words = text.split(" ")
    lines = [first]
    for word in words:
        if cell_len(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(f"  {word}")
    return "\n".join(lines)


def note(message: str, quiet: bool) -> None:
    if not quiet:
        complain("note", message)


def show_json(document: Any) -> None:
    import json

    click.echo(json.dumps(_json_ready(document), allow_nan=False))


def _json_ready(value: Any) -> Any:
    if isinstance(value, dict):
        return {_json_ready(key): _json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_json_ready(item) for item in value]
    if isinstance(value, float) and math.isinf(value):
        return str(value)
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return value


def show_vertices(vertices: Sequence[object], as_json: bool) -> None:
    if as_json:
        show_json(vertices)
    elif file_style() in ("csv", "parquet"):
        show_rows(["vertex"], ([vertex] for vertex in vertices))
    else:
        sys.stdout.writelines(plain(vertex) + "\n" for vertex in vertices)


def show_report(title: str, fields: Iterable[tuple[str, str]]) -> None:
    """A headline over aligned ``name  text`` lines, for a terminal."""
    from rich.console import Console
    from rich.padding import Padding
    from rich.table import Table
    from rich.text import Text

    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="dim", no_wrap=True)
    grid.add_column(overflow="fold")
    for name, text in fields:
        grid.add_row(Text(plain(name)), Text(plain(text)))
    console = Console()
    console.print(Text(plain(title), style="bold"))
    console.print(Padding(grid, (0, 0, 0, 2), expand=False))


def show_table(
    header: Sequence[str], rows: Iterable[Sequence[Any]], right: Sequence[str] = ()
) -> None:
    """Aligned columns on a terminal and tab-separated rows in a pipe, for short tables."""
    if not on_terminal():
        return show_rows(header, rows)
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = (
        Column(Text(name), overflow="fold", justify="right" if name in right else "left")
        for name in header
    )
    table = Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(_cell(item)) for item in row))
    return Console().print(table)


def show_records(header: Sequence[str], rows: Iterable[Sequence[Any]], style: str) -> None:
    """Rows as ``tsv``, ``csv``, or a ``json`` list of objects. A terminal aligns a few rows."""
    if style == "tsv" and on_terminal():
        rows = iter(rows)
        first = list(islice(rows, _MOST_ALIGNED))
        return (
            show_table(header, first)
            if len(first) < _MOST_ALIGNED
            else show_rows(header, chain(first, rows))
        )
    if style == "json":
        return _show_json_records(header, iter(rows))
    return show_rows(header, rows, style == "csv")


def _show_json_records(header: Sequence[str], rows: Iterator[Sequence[Any]]) -> None:
    """A few at a time: as objects, all rows would take far more memory than the graph."""
    import json

    opening = "["
    while records := [dict(zip(header, row, strict=True)) for row in islice(rows, _JSON_ROWS)]:
        sys.stdout.write(opening + json.dumps(_json_ready(records), allow_nan=False)[1:-1])
        opening = ", "
    sys.stdout.write("[]\n" if opening == "[" else "]\n")


def show_rows(header: Sequence[str], rows: Iterable[Sequence[Any]], as_csv: bool = False) -> None:
    """Stream rows under one header line: tab-separated, or as CSV that a spreadsheet can open.

    A file that ``-o`` named gets them in its own style.
    """
    if file_style() == "parquet":
        from mmgraph.io.writers.parquet import write_records

        write_records(sys.stdout.buffer, header, rows)
    elif as_csv or file_style() == "csv":
        import csv

        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(map(spreadsheet_cell, row) for row in rows)
    else:
        sys.stdout.write("\t".join(header) + "\n")
        sys.stdout.writelines("\t".join(map(_cell, row)) + "\n" for row in rows)


def _cell(item: Any) -> str:
    if item is None:
        return ""
    return number(item) if isinstance(item, int | float) else plain(item)


def spreadsheet_cell(item: Any) -> str:
    """A leading apostrophe makes a spreadsheet keep a label as text, not run it as a formula."""
    formula = isinstance(item, str) and item.lstrip(" ").startswith(_FORMULA_STARTS)
    return "'" + _cell(item) if formula else _cell(item)
