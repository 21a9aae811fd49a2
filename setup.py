"""Builds one extension module for each kernel in mmgraph/_core."""

import multiprocessing
import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CORE = Path("mmgraph/_core")
# MMGRAPH_CHECKED=1 restores Cython's bounds checks and adds sanitizers, for `make sanitize`.
CHECKED = os.environ.get("MMGRAPH_CHECKED") == "1"
# They are compiled in but not linked, so that a fuzzer can bring its own run-time library.
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-fno-wrapv"]
GENERATED = Path("build", "checked" if CHECKED else "cython")
# Cython's memoryview support is compiled once, here, in place of once in every kernel.
SHARED = "mmgraph._core._shared"


def extension(name: str, source: Path) -> Extension:
    return Extension(
        name,
        [str(source)],
        include_dirs=[str(CORE), str(source.parent)],
        depends=[str(header) for header in CORE.rglob("*.h")],
        extra_compile_args=["-O1", "-g", *SANITIZERS] if CHECKED else ["-O3", "-g0"],
    )


class BuildExt(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()
        # An editable install would compile into a new temporary folder each time.
        if self.inplace:
            self.build_lib = str(GENERATED / "inplace")


kernels = [
    extension(".".join(pyx.with_suffix("").parts), pyx) for pyx in sorted(CORE.rglob("*.pyx"))
]
setup(
    ext_modules=cythonize(
        [*kernels, extension(SHARED, CORE / "_shared.c")],
        build_dir=str(GENERATED),
        # Processes that are not forked would run this file again.
        nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "show_performance_hints": not CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    cmdclass={"build_ext": BuildExt},
)
