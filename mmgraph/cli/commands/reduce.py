from collections.abc import Callable
from typing import IO, TYPE_CHECKING, Any

import click

from mmgraph.cli import one_mode
from mmgraph.cli.generated import answer_option, output_option, produce, table_facts
from mmgraph.cli.help import Group
from mmgraph.cli.options import Callback, Run, reading_option, running_options
from mmgraph.instances.catalog import CATALOG, DEFAULT_ELL, DEFAULT_K, Reduction

if TYPE_CHECKING:
    from mmgraph.instances.problems import Instance

_VECTORS = "one vector such as 0110 on each line, and a blank line between lists"
_QUESTIONS = {
    "OV": "Is some vector of the first list orthogonal to one of the second?",
    "l-OV": "Do some l vectors, one from each list, have no 1 in common?",
    "HS": "Does some vector of the first list share a 1 with every vector of the second?",
    "l-HS": "Does the AND of some l-1 vectors, one from each list but the last, share a 1 with "
    "every vector of the last?",
    "triangle": "Is there a triangle of negative weight with one corner in each of P, Q and R?",
}
_HYPOTHESES = {
    "SETH": "the Strong Exponential Time Hypothesis",
    "HS": "the Hitting Set Hypothesis",
    "l-HS": "the unbalanced l-Hitting Set Hypothesis",
    "APSP": "the APSP Hypothesis",
}


def _help(row: Reduction) -> str:
    form = "rows such as `P0 Q3 -2`" if row.problem == "triangle" else _VECTORS
    unit = " M is the largest magnitude of a weight." if row.problem == "triangle" else ""
    measure = solver = row.measure
    if measure == "paired-distance":
        measure, solver = "least distance from an aJ to its own dJ", "apsp"
    return f"""Reduce {row.source} to {row.modes}-mode {solver} ({row.graph}).

    {_QUESTIONS[row.source]} If so, the {measure} is {row.yes};
    if not, it is {row.no}.{unit} Under {_HYPOTHESES[row.hypothesis]}, that rules out
    {row.rules_out} in time polynomially below {row.time}.

    INSTANCE is a file, or - for standard input, with {form}. With none, a random one is planted.

    \b
    Examples:
      mmgraph reduce {row.name} --answer no | mmgraph {solver}
      mmgraph reduce {row.name} instance.txt -o hard.txt
    """


def _construction(row: Reduction) -> click.Command:
    triangle = row.problem == "triangle"
    size = "Vertices in each part" if triangle else "Vectors in each list"
    if row._unbalanced:
        size = "Vectors in the first and last lists; the others get N^(1/(l-1))"

    def number(
        name: str, meaning: str, default: object, shown: bool = True
    ) -> Callable[[Callback], Callback]:
        text = f"{meaning}.  [default: {default}]"
        return click.option(f"--{name}", type=int, metavar="N", help=text, hidden=not shown)

    @click.command(row.name, help=_help(row))
    @click.argument("instance", required=False, type=click.Path(allow_dash=True))
    @number("n", size, row._default_n)
    @answer_option
    @number("ell", "Lists", DEFAULT_ELL, row._layered)
    @number("dim", "Length of a vector", "by --n", not triangle)
    @number("k", "Modes", DEFAULT_K, triangle)
    @click.option("--directed", is_flag=True, hidden=row.directed, help="Two arcs for each edge.")
    @click.option(
        "--solve/--no-solve",
        default=True,
        help="Find the answer of INSTANCE by brute force.  [default: solve]",
    )
    @reading_option("--encoding", metavar="NAME", help="The text encoding of INSTANCE.")
    @output_option
    @running_options
    def construction(instance: str | None, output: str, run: Run, **options: Any) -> None:
        def write(stream: IO[bytes]) -> dict[str, Any]:
            from mmgraph.instances.reductions import Request, build
            from mmgraph.io.writers.edgelist import write_edgelist

            with run.progress("building") as progress:
                request = Request(**options, **run.resources, seed=run.seed, progress=progress)
                table, source, lower, upper = build(row.name, instance, request)
            write_edgelist(table, stream, [f"{row.name}: {_verdict(row, source)}"])
            return {
                "reduction": row.name,
                "answer": source.answer,
                "witness": source.witness,
                "measure": row.measure,
                "lower": lower,
                "upper": upper,
                **table_facts(table),
            }

        produce(output, run, write)

    return construction


def _verdict(row: Reduction, source: "Instance") -> str:
    if source.answer is None:
        return f"the {row.source} instance was not solved"
    if source.witness is None:
        return f"the {row.source} instance has no solution"
    return f"the {row.source} instance has the solution {' '.join(map(str, source.witness))}"


class _Reductions(Group):
    """Makes each construction's command from its row, and lists them as a table."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*CATALOG, *self.commands]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in CATALOG:
            return _construction(CATALOG[cmd_name])
        return super().get_command(ctx, cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        def brief(text: str) -> str:
            return text.replace("a factor below", "factor <").removeprefix("the ")

        rows = [("NAME", "FROM", "MODES", "YES", "NO", "RULES OUT", "UNDER")] + [
            (r.name, r.source, r.modes, r.yes, r.no, brief(r.rules_out), r.hypothesis)
            for r in CATALOG.values()
        ]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        with formatter.section("Hard instances"):
            for cells in rows:
                formatter.write(f"  {'  '.join(map(str.ljust, cells, widths)).rstrip()}\n")
        others = [(name, other.get_short_help_str(80)) for name, other in self.commands.items()]
        if others:
            with formatter.section("From a multimode graph to an ordinary one"):
                formatter.write_dl(others)


@click.group(
    "reduce", cls=_Reductions, subcommand_metavar="NAME [INSTANCE] [OPTIONS]", options_metavar=""
)
def command() -> None:
    """Write a hard graph whose diameter or radius is known.

    Each construction turns a yes-or-no question into a graph, on which the answer shows as a gap.
    The output is an edge list that states the expected value. `mmgraph reduce NAME --help`
    describes one construction and its options.

    \b
    Examples:
      mmgraph reduce ov2diam | mmgraph diameter
      mmgraph reduce hs2radius --n 100000 --answer no -o hard.txt
      mmgraph reduce lov2diam --ell 3 --n 20 | mmgraph diameter --approx 3
    """


for _other in one_mode.COMMANDS:
    command.add_command(_other)
