"""The options that commands share, gathered into one object for each run."""

import functools
import importlib
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import click

import mmgraph
from mmgraph.cli.help import ReadingOption, RunningOption
from mmgraph.cli.progress import ProgressBar
from mmgraph.cli.table_file import printing_to, style_for
from mmgraph.errors import MMGraphWarning, Notice

if TYPE_CHECKING:
    from mmgraph.search.searcher import Settings

Callback = Callable[..., None]

reading_option = functools.partial(click.option, cls=ReadingOption)
running_option = functools.partial(click.option, cls=RunningOption)

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
_csv_flag = click.option(
    "--csv", "as_csv", is_flag=True, help="Print CSV for a spreadsheet, with formulas defused."
)
finite_option = click.option(
    "--finite", is_flag=True, help="Leave out the pairs that no mode joins."
)
sample_option = click.option(
    "--sample", type=int, metavar="N", help="Estimate from N random vertices, with standard errors."
)
scheduler_option = running_option(
    "--scheduler", metavar="ADDRESS", help="Search all sources on this Dask cluster."
)

_RUNNING = [
    json_option,
    running_option(
        "--threads", type=int, metavar="N", help="Threads to use.  [default: all cores]"
    ),
    running_option("--seed", type=int, default=0, metavar="N", help="Random seed.  [default: 0]"),
    running_option(
        "--max-memory",
        metavar="SIZE",
        help="Refuse work that needs more, such as 8G.  [default: most of what is free]",
    ),
    running_option("-q", "--quiet", is_flag=True, help="No progress, notes or warnings."),
]


def _number(text: str) -> int | float:
    """A whole number keeps every digit."""
    try:
        return int(text) if text.strip().isdecimal() else float(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a number. Write it like 300 or 2.5.") from None


# Each of these is the keyword of the same name in mmgraph.read.
_READING = {
    "format": reading_option(
        "--format", metavar="NAME", help="The file format.  [default: by content and name]"
    ),
    "columns": reading_option(
        "--columns",
        metavar="SPEC",
        help="What the columns hold: u,v,weight or mode,_,u,_,v or u=from_id,v=to_id.",
    ),
    "mode_separator": reading_option(
        "--mode-separator", metavar="TEXT", help="Split mode cells such as walk;bike at this."
    ),
    "encoding": reading_option(
        "--encoding", metavar="NAME", help="The text encoding, such as cp1252."
    ),
    "directed": reading_option(
        "--directed/--undirected", default=None, help="Override what the file declares."
    ),
    "unweighted": reading_option("--unweighted", is_flag=True, help="Give every edge length 1."),
    "modes": reading_option(
        "--modes",
        metavar="A,B",
        multiple=True,
        callback=lambda _context, _option, given: given[0] if len(given) == 1 else given or None,
        help="Keep these modes and the vertices that they touch; repeats.",
    ),
    "group_modes": reading_option(
        "--group-modes",
        metavar="FILE",
        type=click.Path(),
        help="Merge modes, by rows `mode group`.",
    ),
    "min_distance": reading_option(
        "--min-distance", is_flag=True, help="Read as directed; add each mode's reverse as a mode."
    ),
    "changes": reading_option(
        "--changes", metavar="J|any", help="Let a journey change mode so often.  [default: 0]"
    ),
    "change_cost": reading_option(
        "--change-cost", metavar="C", type=_number, help="Add this for each change.  [default: 0]"
    ),
    "walk": reading_option(
        "--walk",
        metavar="A,B",
        multiple=True,
        callback=lambda _context, _option, given: given or None,
        help="Modes that are free to use before, between and after rides.",
    ),
    "mode_by": reading_option(
        "--mode-by",
        metavar="WHAT",
        help="GTFS: a mode is a route, type, agency or pattern.  [default: route]",
    ),
    "labels": reading_option(
        "--labels", metavar="WHAT", help="GTFS: label stations by name or id.  [default: name]"
    ),
    "walk_radius": reading_option(
        "--walk-radius",
        type=float,
        metavar="METRES",
        help="GTFS: add walks between stations this near.",
    ),
    "date": reading_option(
        "--date", metavar="YYYY-MM-DD", help="GTFS: keep the trips of this day.  [default: all]"
    ),
}


class Run(NamedTuple):
    """The running options of one command."""

    as_json: bool
    threads: int | None
    seed: int
    max_memory: str | None
    quiet: bool

    def progress(self, title: str) -> ProgressBar:
        """A context manager whose value is the ``progress=`` callback of a library function."""
        return ProgressBar(title, hidden=self.quiet)

    def style(self, as_csv: bool) -> str:
        """How a table is to be written."""
        return "json" if self.as_json else "csv" if as_csv else "tsv"

    def settings(
        self, progress: ProgressBar | None = None, scheduler: str | None = None
    ) -> "Settings":
        """For the commands that take a measure's arrays before they are given labels."""
        from mmgraph.search.searcher import Settings

        return Settings(self.threads, self.seed, self.max_memory, None, progress, scheduler)

    @property
    def resources(self) -> dict[str, Any]:
        """The keywords that every library function takes."""
        return {"threads": self.threads, "max_memory": self.max_memory}


def running_options(callback: Callback) -> Callback:
    """Add the running options; the callback gets them as ``run``."""

    @functools.wraps(callback)
    def wrapper(**given: Any) -> None:
        run = Run(*(given.pop(name) for name in Run._fields))
        if run.as_json and given.get("as_csv"):
            raise click.UsageError("--json and --csv exclude each other. Give one of them.")
        if given.get("scheduler"):
            import logging

            # Dask logs a traceback for each failure, beside the one message that says what to do.
            logging.disable()
        if run.quiet:
            warnings.simplefilter("ignore", MMGraphWarning)
            warnings.simplefilter("ignore", Notice)
        # Here the stack is shallow. At the end of a chain of imports, NumPy loads a tenth slower.
        importlib.import_module("numpy")
        callback(run=run, **given)

    return decorate(wrapper, _RUNNING)


def graph_options(callback: Callback) -> Callback:
    """Add FILE... and the reading and running options; the callback gets ``graph`` and ``run``."""

    @functools.wraps(callback)
    def wrapper(files: tuple[str, ...], run: Run, **given: Any) -> None:
        reading = {name: given.pop(name) for name in _READING}
        callback(graph=_read(files, run, reading), run=run, **given)

    files = click.argument("files", nargs=-1, metavar="[FILE]...", type=click.Path(allow_dash=True))
    return decorate(running_options(wrapper), [files, *_READING.values()])


def tries_each_number_of_changes(callback: Callback, flag: str | None = None) -> Callback:
    """For a command that does, always or under a ``flag``: --changes is any, unless it is given."""

    @functools.wraps(callback)
    def wrapper(**given: Any) -> None:
        if given["changes"] is None and (flag is None or given[flag]):
            given["changes"] = "any"
        callback(**given)

    for option in vars(wrapper)["__click_params__"]:
        if option.name == "changes":
            default = f"0; any with --{flag}" if flag else "any"
            option.help = option.help.replace("[default: 0]", f"[default: {default}]")
    return wrapper


def output_to(help: str) -> Callable[[Callback], Callback]:
    path = click.Path(allow_dash=True, readable=False)
    return click.option("-o", "--output", metavar="FILE", type=path, default="-", help=help)


def table_file_option(callback: Callback, matrix: bool = False) -> Callback:
    """Add ``-o``, which sends whatever table the callback prints to a file, styled by its name.

    It stands above the option ``--json``. A callback that can write a ``matrix`` gets the name of a
    ``.npy`` file, or None, under that keyword.
    """

    @functools.wraps(callback)
    def wrapper(output: str, **given: Any) -> None:
        if ".npy" in output.lower():
            from mmgraph.io.target import format_suffix

            if format_suffix(output) == ".npy":
                if not matrix:
                    raise click.UsageError("only apsp writes a .npy matrix. Try NAME.parquet.")
                return callback(**given, matrix=output)
        given |= {"matrix": None} if matrix else {}
        if output == "-":
            return callback(**given)
        style = style_for(output, given["as_json"], given.get("as_csv", False))
        given["as_json"] = style == "json"
        if style in ("csv", "parquet") and "as_csv" in given:
            # It asks for rows, where a command would print a bare value.
            given["as_csv"] = True
        with printing_to(output, style):
            return callback(**given)

    help = "Write here: NAME.parquet, NAME.csv, NAME.json, or else tab-separated rows."
    help += " NAME.npy is a float64 matrix, with NAME.labels.txt beside it." * matrix
    return output_to(help)(wrapper)


def csv_option(callback: Callback, matrix: bool = False) -> Callback:
    """Add ``--csv`` and ``-o``."""
    return _csv_flag(table_file_option(callback, matrix))


def table_options(callback: Callback, matrix: bool = False) -> Callback:
    """The options of a command that sweeps many sources and prints rows."""
    return csv_option(scheduler_option(graph_options(callback)), matrix)


def plot_option(picture: str, help: str) -> Callable[[Callback], Callback]:
    """Add ``--plot``. The callback gets ``draw``, which paints with a module of ``cli/plots``.

    It stands above the reading options, so that a bad path or a missing extra wastes no work.
    """

    def add(callback: Callback) -> Callback:
        @functools.wraps(callback)
        def wrapper(plot: str | None, **given: Any) -> None:
            if plot is None:
                return callback(**given, draw=lambda *_: None)
            from mmgraph.cli.plots.canvas import open_plot

            with open_plot(plot, picture) as draw:
                return callback(**given, draw=draw)

        text = f"{help}, as .png, .svg or .pdf."
        option = click.option("--plot", metavar="FILE", type=click.Path(), is_eager=True, help=text)
        return option(wrapper)

    return add


def decorate(callback: Callback, options: Sequence[Callable[[Any], Any]]) -> Callback:
    for option in reversed(options):
        callback = option(callback)
    return callback


def _read(files: tuple[str, ...], run: Run, reading: dict[str, Any]) -> "mmgraph.MultimodeGraph":
    if not files and sys.stdin.isatty():
        raise click.UsageError("no graph was given. Name a file, or pipe one in.")
    with run.progress("reading"):
        return mmgraph.read(list(files) or "-", **reading, **run.resources)
