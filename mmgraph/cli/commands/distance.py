import math

import click

import mmgraph
from mmgraph.cli import output
from mmgraph.cli.answers import describe_route
from mmgraph.cli.options import Run, csv_option, finite_option, graph_options


@click.command("distance")
@click.option("--from", "source", required=True, metavar="U", help="The start.")
@click.option("--to", "target", metavar="V", help="The end.  [default: every other vertex]")
@click.option("--path", is_flag=True, help="With --to: print a row for each stop of the route.")
@finite_option
@csv_option
@graph_options
def command(
    graph: "mmgraph.MultimodeGraph",
    run: Run,
    source: str,
    target: str | None,
    path: bool,
    finite: bool,
    as_csv: bool,
) -> None:
    """The distance from one vertex to another, or to all.

    A directed graph may have negative weights.

    \b
    Examples:
      mmgraph distance --from ams --to muc graph.txt
      mmgraph distance --from AMS --to SYD --path --group-modes alliances.txt routes.txt
      mmgraph distance --from ams --finite graph.txt
    """
    if target is not None:
        return _one_pair(graph, run, source, target, path, as_csv)
    if path:
        raise click.UsageError("--path prints one route. Name its end with --to.")
    from mmgraph.cli.pairs import write_pairs
    from mmgraph.io.target import open_target
    from mmgraph.measures.distance import row_of

    row = row_of(graph, source, run.settings())
    with open_target(None) as stream:
        names = ["vertex", "distance", "mode"]
        return write_pairs(stream, graph, [row], names, run.style(as_csv), finite)


def _one_pair(
    graph: "mmgraph.MultimodeGraph", run: Run, source: str, target: str, path: bool, as_csv: bool
) -> None:
    found = mmgraph.distance(graph, source, target, **run.resources)
    if run.as_json:
        return output.show_json({"from": source, "to": target, **vars(found)})
    if path:
        stops = zip(found.route, found.lengths, strict=True)
        rows = ([stop, length, found.mode] for stop, length in stops)
        output.show_records(["vertex", "distance", "mode"], rows, run.style(as_csv))
    elif as_csv:
        row = [source, target, found.value, found.mode]
        output.show_rows(["u", "v", "distance", "mode"], [row], as_csv)
    elif output.on_terminal():
        fields = [("mode", str(found.mode)), ("route", describe_route(found.route))]
        output.show_report(
            f"distance {output.number(found.value)}", fields * (len(found.route) > 1)
        )
    else:
        click.echo(output.number(found.value))
    if found.value == math.inf:
        output.note(f"no mode leads from {source} to {target}.", run.quiet)
    return None
