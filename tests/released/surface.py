"""Describes what programs and stored files can rely on, as a list of facts.

A release is recorded once, with that release installed: ``python -m tests.released.surface``.
"""

import dataclasses
import inspect
import json
import shlex
import tempfile
from contextlib import chdir
from pathlib import Path

import click
from click.testing import CliRunner

import mmgraph
from mmgraph.cli.app import cli

HERE = Path(__file__).parent
GRAPH = "# mmgraph: source a\n# mmgraph: target c\na b bus 1\nb c bus 2\nc d bus 1\na c air 2\n"
JSON_REQUESTS = [
    *(f"{name} graph.txt" for name in ("diameter", "radius", "st-diameter", "eccentricity")),
    *(f"{name} graph.txt" for name in ("center", "periphery", "connected", "info", "apsp")),
    *(f"{name} graph.txt" for name in ("stats", "closeness")),
    "connected --list graph.txt",
    "stats --sample 2 graph.txt",
    "closeness --top 2 graph.txt",
    "closeness --sample 2 graph.txt",
    "distance --from a graph.txt",
    "distance --from a --to d graph.txt",
    "apsp graph.txt -o out.npy",
    "generate road --n 9 -o out.txt",
    "generate ov --n 4 -o out.txt",
    "reduce ov2diam --n 4 -o out.txt",
    "reduce to-diameter graph.txt -o out.txt",
    "reduce to-radius graph.txt -o out.txt",
    "methods",
]


def python_facts():
    for name in mmgraph.__all__:
        yield from _object_facts(name, getattr(mmgraph, name))
    # These types are returned, and have no public name.
    reduced = mmgraph.reduce("ov2diam", n=4)
    yield from _member_facts("reduce()", type(reduced))
    yield from _member_facts("generate_instance()", type(reduced.instance))
    yield from _member_facts("reductions()[0]", type(mmgraph.reductions()[0]))
    yield from (f"{row.problem} has the method {row.name}" for row in mmgraph.methods())
    for error in (mmgraph.InputError("cause"), mmgraph.NegativeCycleError("", "", ())):
        yield from (f"{type(error).__name__} has {name}" for name in vars(error))


def _object_facts(name, value):
    yield f"mmgraph has {name}"
    if not inspect.isclass(value):
        yield from call_facts(name, value)
        return
    yield from (f"{name} is a {base.__name__}" for base in value.__mro__[1:-1])
    yield from _member_facts(name, value)
    if inspect.isfunction(value.__init__):
        yield from call_facts(name, value)


def _member_facts(name, owner):
    if dataclasses.is_dataclass(owner):
        yield from (f"{name} has {field.name}" for field in dataclasses.fields(owner))
    for member in vars(owner):
        if not member.startswith("_"):
            yield f"{name} has {member}"
            if inspect.isroutine(value := getattr(owner, member)) and callable(value):
                yield from call_facts(f"{name}.{member}", value)


def call_facts(name, function):
    parameters = inspect.signature(function).parameters.values()
    for place, parameter in enumerate(parameters):
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{name} takes {parameter.name} in place {place}"
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            yield f"{name} takes {parameter.name}="
        if parameter.default is not parameter.empty:
            yield f"{name} has the default {parameter.name}={parameter.default!r}"
    yield f"{name} needs only {sorted(p.name for p in parameters if p.default is p.empty)}"


def command_facts(command=cli, name="mmgraph"):
    context = click.Context(command)
    for parameter in command.params:
        if isinstance(parameter, click.Argument):
            yield f"{name} takes the argument {parameter.name}, {parameter.nargs} times"
            spellings = [parameter.name]
        else:
            spellings = [*parameter.opts, *parameter.secondary_opts]
            kind = "alone" if parameter.is_flag else "with a value"
            yield from (f"{name} takes {spelling} {kind}" for spelling in spellings)
        if parameter.multiple:
            yield f"{name} takes {spellings[0]} many times"
        if not parameter.required:
            yield f"{name} runs without {spellings[0]}"
        for choice in getattr(parameter.type, "choices", ()):
            yield f"{name} takes {spellings[0]} {choice}"
    if isinstance(command, click.Group):
        for own in command.list_commands(context):
            yield f"{name} has {own}"
            yield from command_facts(command.get_command(context, own), f"{name} {own}")


def json_facts():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("graph.txt").write_text(GRAPH)
        for request in JSON_REQUESTS:
            done = CliRunner().invoke(cli, [*shlex.split(request), "--json"])
            assert done.stdout, (request, done.stderr)
            yield from (f"{request} prints {key}" for key in _keys(json.loads(done.stdout), ""))


def _keys(value, path):
    if isinstance(value, list):
        for item in value:
            yield from _keys(item, f"{path}[]")
    elif isinstance(value, dict) and not path.endswith("histogram"):
        for key, item in value.items():
            yield from _keys(item, f"{path}.{key}")
    else:
        yield path


def facts():
    return sorted({*python_facts(), *command_facts(), *json_facts()})


if __name__ == "__main__":
    (HERE / mmgraph.__version__ / "surface.txt").write_text("\n".join(facts()) + "\n")
