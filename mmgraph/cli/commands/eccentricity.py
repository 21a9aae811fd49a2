import math

import click

import mmgraph
from mmgraph.cli import output
from mmgraph.cli.answers import approx_option, stop_out_of_time, time_limit_option
from mmgraph.cli.options import Run, finite_option, table_options


@click.command("eccentricity")
@click.option("--vertex", "vertices", multiple=True, metavar="V", help="Only this vertex; repeats.")
@approx_option
@finite_option
@time_limit_option
@table_options
def command(
    graph: "mmgraph.MultimodeGraph",
    run: Run,
    vertices: tuple[str, ...],
    approx: float | None,
    finite: bool,
    time_limit: float | None,
    as_csv: bool,
    scheduler: str | None,
) -> None:
    """The largest distance from each vertex.

    With --approx or --time-limit, each row has a lower and an upper bound on it.

    \b
    Examples:
      mmgraph eccentricity graph.txt | sort -k2,2n | head
      mmgraph eccentricity --finite --vertex ams --vertex fra graph.txt
      mmgraph eccentricity --approx 1.1 --time-limit 60 graph.txt
    """
    from mmgraph.graph import internals
    from mmgraph.measures.eccentricity import find_intervals

    with run.progress("eccentricity") as progress:
        settings = run.settings(progress, scheduler)._replace(time_limit=time_limit)
        found = find_intervals(graph, vertices or None, approx, finite, settings)
    lower = internals(graph).listed(found.lower)
    if approx is None and time_limit is None:
        columns = {"eccentricity": lower}
    else:
        columns = {"lower": lower, "upper": internals(graph).listed(found.upper)}
    rows = zip(vertices or graph.labels, *columns.values(), strict=True)
    output.show_records(["vertex", *columns], rows, run.style(as_csv))
    if found.timed_out:
        exact = int((found.lower == found.upper).sum())
        stop_out_of_time(f"{exact:,} of {len(lower):,} eccentricities are exact")
    if min(lower) == math.inf and not run.as_json:
        output.note("every value is inf. Use --finite to leave out unjoined pairs.", run.quiet)
