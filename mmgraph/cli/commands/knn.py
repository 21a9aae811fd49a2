from typing import Any

import click

import mmgraph
from mmgraph.cli.options import Run, output_to, reading_option, running_options


@click.command("knn")
@click.argument("embeddings", nargs=-1, required=True, metavar="EMBEDDING...", type=click.Path())
@click.option("--neighbors", default=10, show_default=True, metavar="N", help="Edges per item.")
@click.option(
    "--metric", type=click.Choice(["euclidean", "cosine"]), default="euclidean", show_default=True
)
@click.option("--weighted", is_flag=True, help="Give each edge its distance, not the length 1.")
@click.option("--directed", is_flag=True, help="Join an item to its neighbours, and not back.")
@reading_option(
    "--id-column",
    metavar="NAME",
    help="The column that names the items, by name or number; or none.  [default: by the table]",
)
@reading_option("--encoding", metavar="NAME", help="The text encoding of tables, such as cp1252.")
@output_to("Write here, in the format that the name says.  [default: standard output]")
@running_options
def command(embeddings: tuple[str, ...], output: str, run: Run, **given: Any) -> None:
    """Build one nearest-neighbour mode for each embedding of the same items.

    An embedding has one row per item: a .npy array, a table, or word vectors as GloVe, fastText and
    word2vec write them. Items are numbered from 0, unless they have ids. The diameter of the result
    is the pair of items that is far apart in every embedding. Needs the knn extra.

    \b
    Examples:
      mmgraph knn text.npy image.npy | mmgraph diameter --finite
      mmgraph knn --neighbors 5 --metric cosine a.csv b.csv -o graph.txt
    """
    from mmgraph.io.writing import require_room_to_write, writer_for

    if run.as_json:
        raise click.UsageError("knn writes a graph and has no --json. Leave it out.")
    # A name that cannot be written must not waste the work.
    writer_for(output, None)
    with run.progress("finding neighbours"):
        graph = mmgraph.knn(embeddings, **given, **run.resources)
    require_room_to_write(graph, output, None, run.max_memory)
    mmgraph.write(graph, output)
