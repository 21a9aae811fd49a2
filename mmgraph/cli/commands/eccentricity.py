import math
from typing import TYPE_CHECKING, Any

import click

import mmgraph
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
    graph: "MultimodeGraph", run: Run, vertices: tuple[str, ...], as_csv: bool, **request: Any
) -> None:
    """The largest distance from each vertex.

    \b
    Examples:
      mmgraph eccentricity graph.txt | sort -k2,2n | head
      mmgraph eccentricity --finite --vertex ams --vertex fra graph.txt
    """
    with run.progress("eccentricity") as progress:
        values = mmgraph.eccentricities(
            graph, vertices or None, **request, **run.resources, progress=progress
        )
    rows = zip(vertices or graph.labels, values.tolist(), strict=True)
    output.show_records(["vertex", "eccentricity"], rows, run.style(as_csv))
    if values.min() == math.inf and not run.as_json:
        output.note("every value is inf. Use --finite to leave out unjoined pairs.", run.quiet)
