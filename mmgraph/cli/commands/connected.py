import click

import mmgraph
from mmgraph.cli import output
from mmgraph.cli.answers import describe_graph, graph_keys
from mmgraph.cli.journey import no_way
from mmgraph.cli.options import Run, graph_options, table_file_option


@click.command("connected")
@click.option("--list", "listed", is_flag=True, help="Print the vertices that reach all others.")
@table_file_option
@graph_options
def command(graph: "mmgraph.MultimodeGraph", run: Run, listed: bool) -> None:
    """Is every pair joined by some mode?

    Prints yes, or no with a pair. The exit status is 1 for no; with --list it is 0 either way.

    \b
    Examples:
      mmgraph connected graph.txt && mmgraph diameter graph.txt
      mmgraph connected --list --min-distance graph.txt
    """
    if listed:
        with run.progress("connected") as progress:
            vertices = mmgraph.finite_vertices(graph, **run.resources, progress=progress)
        output.show_vertices(vertices, run.as_json)
        if not vertices:
            output.note("no vertex reaches all others.", run.quiet)
        return
    with run.progress("connected") as progress:
        found = mmgraph.connected(graph, **run.resources, progress=progress)
    cause = no_way(graph, *found.witness) if found.witness else ""
    if run.as_json:
        output.show_json({"connected": bool(found), "witness": found.witness} | graph_keys(graph))
    elif output.on_terminal():
        fields = [("witness", cause)] * bool(cause) + [("graph", describe_graph(graph))]
        output.show_report("connected" if found else "not connected", fields)
    else:
        click.echo("yes" if found else "no")
        if cause:
            output.note(f"{cause}.", run.quiet)
    if not found:
        raise click.exceptions.Exit(output.Status.ANSWERED_NO)
