"""Shows results: a report on a terminal, bare values in a pipe, or JSON."""

import math
import re
import sys
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import chain, islice
from typing import Any

import click

_CONTROLS = "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
_MOST_ALIGNED = 200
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
    text = "\n".join(map(plain, message.split("\n")))
    click.echo(f"mmgraph: {kind}: {text}" if text else f"mmgraph: {kind}", err=True)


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
        return show_json([dict(zip(header, row, strict=True)) for row in rows])
    return show_rows(header, rows, style == "csv")


def show_rows(header: Sequence[str], rows: Iterable[Sequence[Any]], as_csv: bool = False) -> None:
    """Stream rows under one header line: tab-separated, or as CSV that a spreadsheet can open."""
    if as_csv:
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
