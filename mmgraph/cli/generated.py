"""What the commands that make graphs and instances share."""

from collections.abc import Callable
from typing import IO, TYPE_CHECKING, Any

import click

from mmgraph.cli.options import Run, output_to
from mmgraph.cli.output import show_json

if TYPE_CHECKING:
    from mmgraph.storage.table import EdgeTable


output_option = output_to(
    "Write here; .gz, .bz2, .xz and .zst are compressed.  [default: standard output]"
)
answer_option = click.option(
    "--answer", type=click.Choice(["yes", "no"]), help="The planted answer.  [default: yes]"
)


def produce(output: str, run: Run, write: Callable[[IO[bytes]], dict[str, Any]]) -> None:
    """Open the target before the work starts. ``--json`` prints the facts that ``write`` gives."""
    from mmgraph.io.target import format_suffix, open_target

    if run.as_json and output == "-":
        raise click.UsageError("--json describes what was written to a file. Add -o FILE.")
    if format_suffix(output) == ".parquet":
        raise click.UsageError(f"this writes text. For Parquet, add: | mmgraph convert -o {output}")
    with open_target(output) as stream:
        facts = write(stream)
    if run.as_json:
        show_json(facts)


def table_facts(table: "EdgeTable") -> dict[str, Any]:
    return {
        "vertices": len(table.labels),
        "rows": len(table.tails),
        "modes": len(table.modes),
        "directed": table.directed,
    }
