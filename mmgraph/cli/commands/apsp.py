from contextlib import closing
from functools import partial

import click

import mmgraph
from mmgraph.cli.options import Run, finite_option, table_options
from mmgraph.cli.output import note, on_terminal, show_json


@click.command("apsp")
@click.option(
    "--method",
    type=click.Choice(["auto", "search", "minplus", "zwick"]),
    default="auto",
    help="All are exact.  [default: auto, by size and density]",
)
@finite_option
@partial(table_options, matrix=True)
def command(
    graph: "mmgraph.MultimodeGraph",
    run: Run,
    method: str,
    matrix: str | None,
    finite: bool,
    as_csv: bool,
    scheduler: str | None,
) -> None:
    """The distance between every two vertices.

    Rows `u v distance mode` are streamed, one for each ordered pair of distinct vertices. With
    --changes or walks, the last column is `changes`. Without, a directed graph may have negative
    weights.

    \b
    Examples:
      mmgraph apsp --finite graph.txt | sort -k3,3gr | head
      mmgraph apsp --finite graph.txt -o distances.parquet
      mmgraph apsp graph.txt -o distances.npy
    """
    from mmgraph.cli.pairs import write_matrix, write_pairs
    from mmgraph.io.target import open_target
    from mmgraph.io.writers.matrix import labels_path
    from mmgraph.measures.apsp import blocks

    if matrix and (finite or as_csv or not matrix.lower().endswith(".npy")):
        raise click.UsageError(
            "a .npy matrix holds every pair, uncompressed. Leave out --finite, --csv and .gz."
        )
    # Rows on the terminal show progress themselves, and a bar would garble them.
    run = run._replace(quiet=run.quiet or (not matrix and on_terminal()))
    with (
        run.progress("apsp") as progress,
        closing(blocks(graph, method, run.settings(progress, scheduler), not matrix)) as found,
    ):
        if matrix:
            write_matrix(matrix, graph, found)
        else:
            with open_target(None) as stream:
                names = ["u", "v", "distance"]
                write_pairs(stream, graph, found, names, run.style(as_csv), finite)
    if matrix and run.as_json:
        show_json({"matrix": matrix, "labels": labels_path(matrix), "vertices": graph.n_vertices})
    elif matrix:
        note(f"the rows and columns of {matrix} are named in {labels_path(matrix)}.", run.quiet)
