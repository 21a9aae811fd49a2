from typing import Any

import click

import mmgraph
from mmgraph.cli import output
from mmgraph.cli.options import Run, sample_option, table_options


@click.command("closeness")
@click.option(
    "--top", type=click.IntRange(1), metavar="N", help="Only the N closest, highest first."
)
@click.option("--normalized", is_flag=True, help="Divide by the number of other vertices.")
@sample_option
@table_options
def command(
    graph: "mmgraph.MultimodeGraph",
    run: Run,
    top: int | None,
    sample: int | None,
    as_csv: bool,
    **request: Any,
) -> None:
    """The harmonic closeness of each vertex.

    It is the sum of 1 / distance from the vertex to the others. One that is unreached, or at
    distance 0, adds nothing.

    \b
    Examples:
      mmgraph closeness --top 10 graph.txt
      mmgraph closeness --sample 1000 --top 10 large.txt
    """
    from mmgraph.graph import internals

    with run.progress("closeness") as progress:
        request |= run.resources | {"progress": progress}
        if sample is None:
            columns = {"closeness": mmgraph.closeness(graph, **request)}
        else:
            values, errors = mmgraph.estimate_closeness(graph, sample, seed=run.seed, **request)
            columns = {"closeness": values, "error": errors}
    order = slice(None) if top is None else (-columns["closeness"]).argsort(kind="stable")[:top]
    labels = graph.labels if isinstance(order, slice) else internals(graph).named(order)
    rows = zip(labels, *(column[order].tolist() for column in columns.values()), strict=True)
    output.show_records(["vertex", *columns], rows, run.style(as_csv))
