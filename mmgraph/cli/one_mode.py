"""``reduce to-diameter`` and ``reduce to-radius``."""

from typing import IO, Any

import click

import mmgraph
from mmgraph.cli.generated import output_option, produce, table_facts
from mmgraph.cli.options import Run, graph_options
from mmgraph.cli.output import note, number


def _command(measure: str) -> click.Command:
    @click.command(
        f"to-{measure}",
        help=f"""An ordinary graph whose exact {measure} gives that of FILE.

        The output's first comment, and a note, say how to decode it.

        \b
        Examples:
          mmgraph reduce to-{measure} graph.txt | mmgraph {measure}
          mmgraph reduce to-{measure} graph.txt -o ordinary.txt --json
        """,
    )
    @output_option
    @graph_options
    def convert(graph: "mmgraph.MultimodeGraph", run: Run, output: str) -> None:
        def write(stream: IO[bytes]) -> dict[str, Any]:
            from mmgraph.graph import internals
            from mmgraph.io.writers.edgelist import write_edgelist

            found = getattr(mmgraph, f"to_{measure}")(graph, max_memory=run.max_memory)
            decoding = (
                f"to decode this graph's {measure}: {number(found.cap)} means inf; "
                f"otherwise subtract {number(found.offset)}"
            )
            if graph.n_vertices == 1:
                decoding = f"the input has one vertex, so its {measure} is 0"
            table = internals(found.graph).table()
            write_edgelist(table, stream, [decoding])
            note(f"{decoding}.", run.quiet or run.as_json)
            return {"measure": measure, "offset": found.offset, "cap": found.cap} | table_facts(
                table
            )

        produce(output, run, write)

    return convert


COMMANDS = [_command("diameter"), _command("radius")]
