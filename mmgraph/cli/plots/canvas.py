"""The file of a picture, and the look that all pictures share."""

import importlib
import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from mmgraph.cli.output import plain
from mmgraph.errors import RequestError, import_extra
from mmgraph.io.target import open_target

BLUE, ORANGE, GREY, INK = "#3b75af", "#e8973a", "#6b7280", "#1f2937"

_FORMATS = ("png", "svg", "pdf")
# Labels stay text, and the same answer gives the same file.
_STYLE = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.hashsalt": "mmgraph",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "agg.path.chunksize": 10_000,
}
_UNDATED = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def open_plot(path: str, picture: str) -> Iterator[Callable[..., None]]:
    """Check the request and open the file.

    The value passes its arguments to ``paint`` in the module ``picture``, and finishes the file.
    """
    kind = os.path.splitext(path)[1].lower().lstrip(".")
    if kind not in _FORMATS:
        raise RequestError(
            f"cannot tell the picture format of {path}. End it in .png, .svg or .pdf."
        )
    matplotlib = import_extra("matplotlib", "plot")
    from matplotlib.figure import Figure

    def draw(*arguments: Any) -> None:
        with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")
            figure = Figure((10, 4.2), dpi=130, layout="constrained")
            importlib.import_module(f"{__package__}.{picture}").paint(figure, *arguments)
            figure.savefig(stream, format=kind, metadata=_UNDATED[kind])
        stack.close()

    with ExitStack() as stack:
        stream = stack.enter_context(open_target(path))
        yield draw


def shortened(label: object, length: int) -> str:
    text = plain(label)
    return text if len(text) <= length else text[: length - 1] + "…"
