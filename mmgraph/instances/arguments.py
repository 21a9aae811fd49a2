"""Checks and arithmetic on the arguments that the generators share."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from mmgraph.errors import RequestError

Entry = TypeVar("Entry")


def whole(option: str, value: object, least: int, most: int | None = None) -> int:
    """The value as a Python integer, which no size formula can overflow."""
    if isinstance(value, int | np.integer) and value >= least and (most is None or value <= most):
        return int(value)
    limits = f"of at least {least}" if most is None else f"from {least} to {most:,}"
    raise RequestError(f"--{option} must be a whole number {limits}, not {value!r}.")


def choose(what: str, name: object, entries: Mapping[str, Entry]) -> Entry:
    if isinstance(name, str) and name in entries:
        return entries[name]
    raise RequestError(f"there is no {what} {name!r}. Choose from {', '.join(entries)}.")


def seeded(seed: object) -> np.random.Generator:
    return np.random.default_rng(whole("seed", seed, 0))


def integer_root(value: int, degree: int) -> int:
    """The largest g with ``g**degree <= value``. A floating-point root alone can fall short."""
    root = round(value ** (1 / degree))
    return root - (root**degree > value)
