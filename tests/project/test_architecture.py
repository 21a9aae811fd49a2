"""Imports point one way, and the tree stays easy to take in."""

import ast
import inspect
import re
from collections import defaultdict
from graphlib import TopologicalSorter

import pytest

import mmgraph
from tests.manual import ROOT

PACKAGE = ROOT / "mmgraph"
# The table of docs/architecture.md is the rule: a place may import only those below it.
LAYERS = re.findall(r"^\| `(\w+)(?:/|\.py)` \|", (ROOT / "docs/architecture.md").read_text(), re.M)
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
    if path.parent != PACKAGE or not path.stem.startswith("__")
}
ONE_FILE_FOR_EACH = {"commands", "readers", "writers"}


def imports(module, top_only=False):
    tree = ast.parse(FILES[module].read_text())
    for node in tree.body if top_only else ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("mmgraph"):
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                yield name if name in FILES else node.module


def layer(module):
    return LAYERS.index(module.split(".")[1])


def test_no_module_imports_a_layer_above_it():
    assert [(m, used) for m in FILES for used in imports(m) if layer(used) < layer(m)] == []


def test_modules_can_be_ordered_without_a_cycle():
    needs = {module: set(imports(module, top_only=True)) for module in FILES}
    assert set(TopologicalSorter(needs).static_order()) >= set(FILES)


def test_no_folder_is_crowded():
    modules = defaultdict(set)
    for path in PACKAGE.rglob("*.p[yx]*"):
        if path.suffix != ".pyc" and path.parent.name not in ONE_FILE_FOR_EACH:
            modules[path.parent].add(path.stem)
    assert len(modules[PACKAGE]) <= 5
    assert [folder for folder, own in modules.items() if len(own - {"__init__"}) > 16] == []
    assert set(LAYERS) & set(mmgraph.__all__) == set()


def test_only_the_graph_knows_its_private_names():
    users = [
        name for name, path in FILES.items() if re.search(r"graph\._(?!core|_)", path.read_text())
    ]
    assert users == ["mmgraph.graph"]


@pytest.mark.parametrize("name", ["diameter", "connected", "distance", "stats"])
def test_help_shows_the_running_options(name):
    measure = getattr(mmgraph, name)
    parameters = inspect.signature(measure).parameters
    for option in ("threads", "max_memory", "progress", "scheduler"):
        assert (f"``{option}``:" in measure.__doc__) == (option in parameters)
    assert parameters["threads"].default is None
    with pytest.raises(TypeError, match=f"{name}.* unexpected keyword argument 'thread'"):
        measure(None, thread=1)
