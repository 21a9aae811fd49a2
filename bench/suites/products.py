"""The Boolean and min-plus products, against NumPy and tropical-gemm."""

import ctypes
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import tropical_gemm

import mmgraph
from bench.harness import Table, agree, in_turns, ratio, seconds, timed
from mmgraph._core import simd
from mmgraph.machine.threads import Pool
from mmgraph.products.min_plus import lower


def register_loop() -> Callable[[], int]:
    """A function that makes min-plus sums without touching memory, and says how many."""
    source, headers = Path(__file__).parents[1] / "register_loop.c", Path(simd.__file__).parent
    tiles = headers / "products"
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "loop.so")
        includes = ["-I", headers, "-I", tiles]
        subprocess.run(
            ["cc", "-O3", "-shared", "-fPIC", *includes, source, "-o", library], check=True
        )
        loop = ctypes.CDLL(str(library))[simd.available()[simd.level()]]
    loop.argtypes, loop.restype = [ctypes.c_int64], ctypes.c_int64
    return partial(loop, 50_000_000)


def through_blas(a: np.ndarray, b: np.ndarray, dtype: type) -> np.ndarray:
    """The min-plus product of small numbers, from the exponents of an ordinary product."""
    bits = len(b).bit_length() + 1
    powers = np.exp2(-bits * np.arange(max(a.max(), b.max()) + 1.0)).astype(dtype)
    return -((np.frexp(powers.take(a) @ powers.take(b))[1] - 1) // bits)


def narrow_range() -> None:
    report = Table(
        "A min-plus product of 1,000 by 8,000 by 1,000, with entries from 0 to 3",
        *("product", "time", "against the first"),
    )
    # Small entries are rare, so that the answers differ.
    chances = [0.002, 0.01, 0.088, 0.9]
    a, b = np.random.default_rng(0).choice(np.arange(4, dtype=np.int32), (2, 1000, 8000), p=chances)
    b = np.ascontiguousarray(b.T)

    def directly(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        with Pool(None) as pool:
            return lower(pool, np.full((1000, 1000), 99, left.dtype), left, right)

    works = {
        "the kernel, int16": partial(directly, a.astype(np.int16), b.astype(np.int16)),
        "the kernel, int32": partial(directly, a, b),
        "BLAS, float32": partial(through_blas, a, b, np.float32),
        "BLAS, float64": partial(through_blas, a, b, np.float64),
    }
    runs = [timed(work) for work in works.values()]
    for name, (time, found) in zip(works, runs, strict=True):
        agree(found, runs[0][1], name)
        report.row(name, seconds(time), ratio(time / runs[0][0]))


def run() -> None:
    report = Table("Matrix products", "product", "mmgraph", "peer", "peer's time", "ratio")
    rng = np.random.default_rng(0)
    # At this density, about half of the product's entries are true.
    a, b = rng.random((2, 4096, 4096)) < 0.013
    for name, left in (("sparse", a), ("dense", ~a)):
        ours, found = timed(partial(mmgraph.boolean_product, left, b), 5)
        theirs, expected = timed(partial(np.matmul, left.astype(np.float32), b.astype(np.float32)))
        agree(found, expected > 0, "Boolean product")
        title = f"Boolean, 4,096 square, {name}"
        report.row(title, seconds(ours), "NumPy, float32", seconds(theirs), ratio(theirs / ours))
    a, b = rng.integers(-1000, 1000, (2, 2048, 2048), np.int32)
    peer = partial(tropical_gemm.minplus_matmul_2d, a.astype(np.float32), b.astype(np.float32))
    (ours, found), (theirs, expected) = in_turns(partial(mmgraph.min_plus, a, b), peer)
    agree(found, expected, "min-plus product")
    title = "min-plus, int32, 2,048 square"
    report.row(
        title, seconds(ours), "tropical-gemm, float32", seconds(theirs), ratio(theirs / ours)
    )
    alone = partial(mmgraph.min_plus, a, b, threads=1)
    (ours, _), (ceiling, sums) = in_turns(alone, register_loop())
    rate = 2048**3 / ours
    print(
        f"\nOn one thread, min-plus makes {rate / 1e9:.1f} billion sums a second, which is "
        f"{rate * ceiling / sums:.0%} of a loop on registers alone."
    )
    narrow_range()
