"""Imports point one way."""

import ast
from graphlib import TopologicalSorter

from tests.manual import ROOT

# A layer may import those after it. The modules at the top of the package are the last layer.
LAYERS = ["cli", "measures", "exact", "approx", "instances", "io", "products", "", "_core"]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "mmgraph").rglob("*.py")
    if path.stem != "__main__"
}


def imports(module, top_only=False):
    tree = ast.parse(FILES[module].read_text())
    for node in tree.body if top_only else ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("mmgraph"):
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                yield name if name in FILES else node.module


def layer(module):
    folder = [*module.split("."), ""][1]
    return LAYERS.index(folder if folder in LAYERS else "")


def test_no_module_imports_a_layer_above_it():
    assert [(m, used) for m in FILES for used in imports(m) if layer(used) < layer(m)] == []


def test_modules_can_be_ordered_without_a_cycle():
    needs = {module: set(imports(module, top_only=True)) for module in FILES}
    assert set(TopologicalSorter(needs).static_order()) >= set(FILES)
