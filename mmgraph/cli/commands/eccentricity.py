import math
from typing import TYPE_CHECKING

import click

from mmgraph.cli import output
from mmgraph.cli.options import Run, csv_option, finite_option, graph_options, scheduler_option

if TYPE_CHECKING:
    from mmgraph.graph import MultimodeGraph


@click.command("eccentricity")
@click.option("--vertex", "vertices", multiple=True, metavar="V", help="Only this vertex; repeats.")
@finite_option
@csv_option
@scheduler_option
@graph_options
def command(
    graph: "MultimodeGraph",
    run: Run,
    vertices: tuple[str, ...],
    finite: bool,
    as_csv: bool,
    scheduler: str | None,
) -> None:
    """The largest distance from each vertex.

    \b
    Examples:
      mmgraph eccentricity graph.txt | sort -k2,2n | head
      mmgraph eccentricity --finite --vertex ams --vertex fra graph.txt
    """
    from mmgraph.measures.eccentricity import lengths_of

    with run.progress("eccentricity") as progress:
        lengths = lengths_of(graph, vertices or None, finite, run.settings(progress, scheduler))
    values = graph._listed(lengths)
    rows = zip(vertices or graph.labels, values, strict=True)
    output.show_records(["vertex", "eccentricity"], rows, run.style(as_csv))
    if min(values) == math.inf and not run.as_json:
        output.note("every value is inf. Use --finite to leave out unjoined pairs.", run.quiet)
