from typing import IO, Any

import click

import mmgraph
from mmgraph.cli.generated import answer_option, output_option, produce, table_facts
from mmgraph.cli.options import Run, running_options

_GRAPHS = ("social", "road", "knn", "regular")
_INSTANCES = ("ov", "hs", "triangle")


@click.command("generate")
@click.argument("kind", metavar="KIND", type=click.Choice(_GRAPHS + _INSTANCES))
@click.option(
    "--n",
    type=int,
    default=100,
    metavar="N",
    help="Vertices; for an instance, the size of each list or part.  [default: 100]",
)
@click.option("--k", type=int, metavar="K", help="Modes of a graph.  [default: 2]")
@click.option("--directed", is_flag=True, default=None, help="Make a directed graph.")
@answer_option
@click.option("--ell", type=int, metavar="L", help="Lists of vectors.  [default: 2]")
@click.option("--dim", type=int, metavar="D", help="Length of a vector.  [default: by --n]")
@output_option
@running_options
def command(kind: str, n: int, output: str, run: Run, **options: Any) -> None:
    """Write a random graph, or a source instance for `reduce`.

    \b
    Graphs:
      social    heavy-tailed degrees; every mode is connected
      road      short weighted edges in the plane; every mode is connected
      knn       6 nearest neighbours, in another projection for each mode
      regular   the union of 3 random permutations

    \b
    Instances, with a planted answer:
      ov        orthogonal vectors
      hs        hitting set
      triangle  negative triangle

    \b
    Examples:
      mmgraph generate road --n 100000 --k 3 | mmgraph diameter
      mmgraph generate social --n 1000000 -o social.txt.gz
      mmgraph generate ov --n 1000 --answer no | mmgraph reduce ov2diam -
    """
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        if (name in ("k", "directed")) != (kind in _GRAPHS):
            kinds = ", ".join(_INSTANCES if kind in _GRAPHS else _GRAPHS)
            raise click.UsageError(f"--{name} is for {kinds}, not for {kind}. Leave it out.")

    def write_graph(stream: IO[bytes]) -> dict[str, Any]:
        from mmgraph.instances.graphs import generate_table
        from mmgraph.io.writers.edgelist import write_edgelist

        with run.progress("generating"):
            table = generate_table(kind, n=n, seed=run.seed, **given, **run.resources)
        write_edgelist(table, stream)
        return table_facts(table)

    def write_source(stream: IO[bytes]) -> dict[str, Any]:
        from mmgraph.instances.instance_files import write_instance

        with run.progress("planting"):
            instance = mmgraph.generate_instance(
                kind, n=n, seed=run.seed, max_memory=run.max_memory, **given
            )
        write_instance(instance, stream)
        return {"answer": instance.answer, "witness": instance.witness}

    produce(output, run, write_graph if kind in _GRAPHS else write_source)
