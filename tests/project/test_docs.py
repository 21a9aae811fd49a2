"""The manual and the docstrings say what the product does."""

import ast
import doctest
import importlib
import os
import re
import sys
from pathlib import Path

import click
import pytest

import mmgraph
from mmgraph.cli.app import cli
from tests.manual import ROOT, blocks, check_commands

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CONTEXT = click.Context(cli)
COMMANDS = [cli.get_command(CONTEXT, name) for name in cli.list_commands(CONTEXT)]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "(?:console|pycon)")], ids=lambda page: page.name
)
def test_examples(page, tmp_path, monkeypatch):
    (shim := tmp_path / "mmgraph").write_text(
        f'#!/bin/sh\nexec "{sys.executable}" -m mmgraph "$@"\n'
    )
    shim.chmod(0o755)
    path = os.pathsep.join([str(tmp_path), str(Path(sys.executable).parent), os.environ["PATH"]])
    package = str(Path(mmgraph.__file__).parent.parent)
    (folder := tmp_path / "work").mkdir()
    check_commands(page, folder, os.environ | {"PATH": path, "PYTHONPATH": package})
    monkeypatch.chdir(folder)
    session = "\n".join(block for _, block in blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    assert not doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples).failed


@pytest.mark.parametrize("module", mmgraph._EXPORTS)
def test_docstring_examples(module):
    found = importlib.import_module(f"mmgraph.{module}")
    assert not doctest.testmod(found, extraglobs={"mmgraph": mmgraph}).failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
        assert (page.parent / target).exists(), target
    assert page == PAGES[0] or f"docs/{page.name}" in PAGES[0].read_text()


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_every_command_has_examples_and_a_reference(run, command):
    assert f"mmgraph {command.name}" in run(command.name, "--help").stdout.partition("Examples:")[2]
    reference = (ROOT / "docs" / "commands.md").read_text()
    options = [p.opts[-1] for p in command.params if isinstance(p, click.Option)]
    assert [name for name in [f"`{command.name}", *options] if name not in reference] == []


def test_every_public_name_is_typed_and_has_a_reference():
    stub = ast.parse((ROOT / "mmgraph" / "__init__.pyi").read_text())
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    homes = {name.name: node.module for node in imports for name in node.names}
    assert homes == {name: getattr(mmgraph, name).__module__ for name in mmgraph.__all__}
    assert sorted(ast.literal_eval(stub.body[-1].value)) == mmgraph.__all__
    reference = (ROOT / "docs" / "python.md").read_text()
    assert [name for name in mmgraph.__all__ if f"`{name}" not in reference] == []


def test_every_method_and_construction_is_described():
    for page, rows in (("methods", mmgraph.methods()), ("reductions", mmgraph.reductions())):
        text = (ROOT / "docs" / f"{page}.md").read_text()
        assert [row.name for row in rows if f"`{row.name}`" not in text] == []
