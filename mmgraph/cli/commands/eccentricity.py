import math

import click

import mmgraph
from mmgraph.cli import output
from mmgraph.cli.options import Run, finite_option, table_options


@click.command("eccentricity")
@click.option("--vertex", "vertices", multiple=True, metavar="V", help="Only this vertex; repeats.")
@finite_option
@table_options
def command(
    graph: "mmgraph.MultimodeGraph",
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
    from mmgraph.graph import internals
    from mmgraph.measures.eccentricity import lengths_of

    with run.progress("eccentricity") as progress:
        lengths = lengths_of(graph, vertices or None, finite, run.settings(progress, scheduler))
    values = internals(graph).listed(lengths)
    rows = zip(vertices or graph.labels, values, strict=True)
    output.show_records(["vertex", "eccentricity"], rows, run.style(as_csv))
    if min(values) == math.inf and not run.as_json:
        output.note("every value is inf. Use --finite to leave out unjoined pairs.", run.quiet)
