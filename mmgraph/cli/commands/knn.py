from typing import Any

import click

import mmgraph
from mmgraph.cli.options import Run, running_options


@click.command("knn")
@click.argument("embeddings", nargs=-1, required=True, metavar="EMBEDDING...", type=click.Path())
@click.option("--neighbors", default=10, show_default=True, metavar="N", help="Edges per item.")
@click.option(
    "--metric", type=click.Choice(["euclidean", "cosine"]), default="euclidean", show_default=True
)
@click.option("--weighted", is_flag=True, help="Give each edge its distance, not the length 1.")
@click.option("--directed", is_flag=True, help="Join an item to its neighbours, and not back.")
@click.option("--encoding", metavar="NAME", help="The text encoding of tables, such as cp1252.")
@click.option(
    "-o", "--output", default="-", metavar="FILE", help="Write here.  [default: standard output]"
)
@running_options
def command(embeddings: tuple[str, ...], output: str, run: Run, **given: Any) -> None:
    """Build one nearest-neighbour mode for each embedding of the same items.

    An embedding is a .npy array or a .csv table with one row per item. Items are numbered from 0,
    unless a table has labels in its first column. The diameter of the result is the pair of items
    that is far apart in every embedding. Needs the knn extra.

    \b
    Examples:
      mmgraph knn text.npy image.npy | mmgraph diameter --finite
      mmgraph knn --neighbors 5 --metric cosine a.csv b.csv -o graph.txt
    """
    if run.as_json:
        raise click.UsageError("knn writes a graph and has no --json. Leave it out.")
    with run.progress("finding neighbours"):
        graph = mmgraph.knn(embeddings, **given, **run.resources)
    mmgraph.write(graph, output)
