from contextlib import closing
from typing import TYPE_CHECKING

import click

import mmgraph
from mmgraph.cli.options import Run, csv_option, finite_option, graph_options, scheduler_option
from mmgraph.cli.output import note, on_terminal, plain, show_json

if TYPE_CHECKING:
    from mmgraph.graph import MultimodeGraph


@click.command("apsp")
@click.option(
    "--method",
    type=click.Choice(["auto", "search", "minplus", "zwick"]),
    default="auto",
    help="All are exact.  [default: auto, by size and density]",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(allow_dash=True, readable=False),
    default="-",
    help="Write here. NAME.npy is a float64 matrix, with NAME.labels.txt beside it.",
)
@finite_option
@csv_option
@scheduler_option
@graph_options
def command(
    graph: "MultimodeGraph",
    run: Run,
    method: str,
    output: str,
    finite: bool,
    as_csv: bool,
    scheduler: str | None,
) -> None:
    """The distance between every two vertices.

    Rows `u v distance mode` are streamed, one for each ordered pair of distinct vertices. A
    directed graph may have negative weights.

    \b
    Examples:
      mmgraph apsp --finite graph.txt | sort -k3,3gr | head
      mmgraph apsp graph.txt -o distances.npy
    """
    if output.lower().endswith(".npy"):
        if finite or as_csv:
            raise click.UsageError("a .npy matrix holds every pair. Leave out --finite and --csv.")
        return _write_matrix(graph, run, method, output, scheduler)
    from mmgraph.cli.pairs import write_pairs
    from mmgraph.io.source import plain_name
    from mmgraph.io.target import open_target
    from mmgraph.measures.apsp import blocks

    suffix = plain_name(output).rpartition(".")[2].lower()
    named = suffix in ("csv", "json") and not (run.as_json or as_csv)
    style = suffix if named else run.style(as_csv)
    if suffix == "npy":
        raise click.UsageError("a .npy matrix is written through a map, so cannot be compressed.")
    # Rows on the terminal show progress themselves, and a bar would garble them.
    run = run._replace(quiet=run.quiet or (output == "-" and on_terminal()))
    with open_target(output) as stream, run.progress("apsp") as progress:
        settings = run.settings(progress, scheduler)
        with closing(blocks(graph, method, settings, with_modes=True)) as found:
            return write_pairs(stream, graph, found, ["u", "v", "distance", "mode"], style, finite)


def _write_matrix(
    graph: "MultimodeGraph", run: Run, method: str, path: str, scheduler: str | None
) -> None:
    from mmgraph.io.write_matrix import labels_path, mapped_matrix

    with (
        mapped_matrix(path, map(plain, graph.labels), graph.n_vertices) as matrix,
        run.progress("apsp") as progress,
    ):
        settings = {"seed": run.seed, **run.resources}
        mmgraph.apsp(
            graph, method=method, out=matrix, progress=progress, scheduler=scheduler, **settings
        )
    if run.as_json:
        show_json({"matrix": path, "labels": labels_path(path), "vertices": graph.n_vertices})
    else:
        note(f"the rows and columns of {path} are named in {labels_path(path)}.", run.quiet)
