"""Fuzzes the readers with atheris: ``python -m tests.fuzz CORPUS [libFuzzer's flags]``."""

import importlib
import pkgutil
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["mmgraph"]):
    import mmgraph.io
    from tests.fuzz.targets import check, seeds

    # Readers are imported on first use, which would be too late to follow their branches.
    for module in pkgutil.walk_packages(mmgraph.io.__path__, "mmgraph.io."):
        importlib.import_module(module.name)

program, corpus, *flags = sys.argv
Path(corpus).mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(seeds()):
    Path(corpus, f"seed-{number}").write_bytes(seed)
atheris.Setup([program, "-max_len=1024", "-timeout=10", *flags, corpus], check)
atheris.Fuzz()
