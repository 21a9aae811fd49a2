"""The options that say how a measure runs, declared and documented once for all measures."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, ParamSpec, TypedDict, TypeVar, get_args

from mmgraph.results import Progress

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


class Resources(TypedDict, total=False):
    threads: int | None
    max_memory: int | str | None


class Local(Resources, total=False):
    progress: Callable[[Progress], None] | None


class Running(Local, total=False):
    scheduler: Any


_MEANINGS = {
    "threads": "how many to use; by default, one for each core. No answer depends on it.",
    "max_memory": 'bytes, or a size such as ``"8G"``; by default, most of what is free.',
    "progress": "a function that is called with a :class:`Progress` several times a second.",
    "scheduler": "a Dask scheduler's address or a ``Client``, for the work over many sources.",
}


def running_options(measure: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Spell out a measure's ``**running: Unpack[...]`` for ``help()``, and refuse other keywords.

    Editors read the same names from the annotation.
    """
    signature = inspect.signature(measure)
    *own, rest = signature.parameters.values()
    options = [
        inspect.Parameter(name, rest.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in get_args(rest.annotation)[0].__annotations__.items()
    ]
    signature = signature.replace(parameters=[*own, *options])

    @functools.wraps(measure)
    def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Answer:
        for name in keywords.keys() - signature.parameters.keys():
            raise TypeError(f"{measure.__name__}() got an unexpected keyword argument {name!r}")
        return measure(*arguments, **keywords)

    meanings = "".join(f"- ``{option.name}``: {_MEANINGS[option.name]}\n" for option in options)
    prose, prompt, examples = inspect.cleandoc(measure.__doc__ or "").partition(">>>")
    checked.__doc__ = f"{prose}{meanings}\n{prompt}{examples}"
    checked.__signature__ = signature  # type: ignore[attr-defined]
    return checked
