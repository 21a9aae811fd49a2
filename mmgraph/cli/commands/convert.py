import click

import mmgraph
from mmgraph.cli.options import Run, graph_options


@click.command("convert")
@click.option(
    "-o", "--output", default="-", metavar="FILE", help="Write here.  [default: standard output]"
)
@click.option(
    "--to",
    metavar="FORMAT",
    help="edgelist, csv, tsv, parquet, edges, graphml or dimacs.  "
    "[default: by the name, or edgelist]",
)
@graph_options
def command(graph: "mmgraph.MultimodeGraph", run: Run, output: str, to: str | None) -> None:
    """Write the same graph in another format.

    The result reads back as the same graph with no options. Of parallel edges only the lightest is
    written. What the format cannot hold is an error or a warning.

    \b
    Examples:
      mmgraph convert network.net -o network.parquet
      mmgraph convert --columns mode,_,u,_,v --directed routes.dat -o routes.txt.gz
      mmgraph convert --modes bus --to dimacs graph.txt
    """
    from mmgraph.io.writing import require_room_to_write

    if run.as_json:
        raise click.UsageError("convert writes a graph and has no --json. Choose one with --to.")
    require_room_to_write(graph, output, to, run.max_memory)
    mmgraph.write(graph, output, format=to)
