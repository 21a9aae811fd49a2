from collections.abc import Iterable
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
    with run.progress("closeness") as progress:
        request |= run.resources | {"progress": progress}
        rows: Iterable[tuple[Any, ...]]
        if sample is not None:
            rows = _estimates(graph, top, sample, seed=run.seed, **request)
        elif top is not None:
            rows = mmgraph.top_closeness(graph, top, **request)
        else:
            rows = zip(graph.labels, mmgraph.closeness(graph, **request).tolist(), strict=True)
    header = ["vertex", "closeness"] + ["error"] * (sample is not None)
    output.show_records(header, rows, run.style(as_csv))


def _estimates(
    graph: "mmgraph.MultimodeGraph", top: int | None, sample: int, **request: Any
) -> Iterable[tuple[Any, ...]]:
    from mmgraph.graph import internals

    values, errors = mmgraph.estimate_closeness(graph, sample, **request)
    order = slice(None) if top is None else (-values).argsort(kind="stable")[:top]
    labels = graph.labels if isinstance(order, slice) else internals(graph).named(order)
    return zip(labels, values[order].tolist(), errors[order].tolist(), strict=True)
