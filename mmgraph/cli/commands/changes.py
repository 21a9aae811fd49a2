from dataclasses import asdict
from typing import Any

import click

import mmgraph
from mmgraph.cli import output, statistics
from mmgraph.cli.journey import walking_hint
from mmgraph.cli.options import (
    Callback,
    Run,
    plot_option,
    sample_option,
    table_options,
    tries_each_number_of_changes,
)


@click.command("changes")
@sample_option
@plot_option("changes", "Also draw it")
@tries_each_number_of_changes
@table_options
def command(
    graph: "mmgraph.MultimodeGraph", run: Run, draw: Callback, as_csv: bool, **request: Any
) -> None:
    """What each change of mode buys.

    A row for 0, 1, 2, ... changes has the joined pairs, their share of all ordered pairs, and
    their mean and largest distance. Here --changes is any by default, and the rows end when no
    distance falls. Given a number, they end there, and one for any follows.

    \b
    Examples:
      mmgraph changes --change-cost 300 --plot changes.png feed.zip
      mmgraph changes --changes 2 --sample 1000 large.txt
    """
    with run.progress("changes") as progress:
        rows = mmgraph.changes(graph, **request, **run.resources, seed=run.seed, progress=progress)
    draw(graph, rows)
    if output.on_terminal() and run.style(as_csv) == "tsv":
        _show_report(rows)
    else:
        _show_rows(rows, run.style(as_csv))
    if rows[-1].share < 1 and (hint := walking_hint(graph)):
        output.note(f"some pairs stay unjoined with any number of changes.{hint}", run.quiet)


def _show_rows(rows: list["mmgraph.ChangesRow"], style: str) -> None:
    sampled = rows[0].share_error is not None
    header = [name for name in asdict(rows[0]) if sampled or not name.endswith("_error")]
    records = ([getattr(row, name) for name in header] for row in rows)
    output.show_records(header, records, style)


def _show_report(rows: list["mmgraph.ChangesRow"]) -> None:
    def cells(row: "mmgraph.ChangesRow") -> list[Any]:
        share = f"{row.share:.1%}" + (f" ± {row.share_error:.1%}" if row.share_error else "")
        mean = "" if row.mean is None else statistics.rounded(row.mean, 4 if row.mean_error else 6)
        mean += f" ± {statistics.rounded(row.mean_error, 2)}" if row.mean_error else ""
        return [row.changes, f"{row.connected_pairs:,.0f}", share, mean, row.finite_diameter]

    last = "finite diameter" if rows[0].share_error is None else "largest seen"
    header = ["changes", "joined pairs", "share", "mean", last]
    output.show_table(header, map(cells, rows), right=header)
