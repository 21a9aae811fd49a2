from dataclasses import asdict
from typing import Any

import click

import mmgraph
from mmgraph.cli import output
from mmgraph.cli.answers import describe_graph
from mmgraph.cli.options import Run, graph_options, table_file_option


@click.command("info")
@table_file_option
@graph_options
def command(graph: "mmgraph.MultimodeGraph", run: Run) -> None:
    """How a file was read, and each mode's shape.

    A mode counts only the vertices that have an edge in it. In a pipe, the table of modes goes to
    standard output, and the rest to standard error.

    \b
    Examples:
      mmgraph info graph.txt
      mmgraph info --json --columns u,mode,v triples.txt
    """
    found = mmgraph.info(graph)
    if run.as_json:
        return output.show_json(asdict(found))
    fields = [field for facts in found.files for field in _describe_file(facts)]
    fields.append(("weights", found.weights))
    fields.append(("isolated", output.count(found.isolated, "vertex", "vertices")))
    fields.append(
        ("redundant", output.count(found.redundant, "loop or repeat", "loops or repeats"))
    )
    if output.on_terminal():
        output.show_report(describe_graph(graph), fields)
    else:
        for name, text in [("graph", describe_graph(graph)), *fields]:
            output.note(f"{name}: {text}", run.quiet)
    columns = ["vertices", "edges", "components", *["strong_components"] * graph.directed]
    rows = (
        [mode.name, *(getattr(mode, column) for column in columns), "yes" if mode.acyclic else "no"]
        for mode in found.per_mode
    )
    return output.show_table(["mode", *columns, "acyclic"], rows)


def _describe_file(facts: dict[str, Any]) -> list[tuple[str, str]]:
    """A group of facts, such as what a feed holds that is not modelled, has a line of its own."""
    groups = {name: fact for name, fact in facts.items() if isinstance(fact, dict)}
    groups = {"read": {name: facts[name] for name in facts if name not in groups}} | groups
    return [(name.replace("_", " "), _describe_facts(group)) for name, group in groups.items()]


def _describe_facts(facts: dict[str, Any]) -> str:
    return "; ".join(
        f"{name.replace('_', ' ')} {_describe_fact(fact)}"
        for name, fact in facts.items()
        if fact is not None
    )


def _describe_fact(fact: Any) -> str:
    if isinstance(fact, bool):
        return "yes" if fact else "no"
    if isinstance(fact, float):
        return output.number(fact)
    return ",".join(map(str, fact)) if isinstance(fact, list | tuple) else str(fact)
