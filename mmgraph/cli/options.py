"""The options that commands share, gathered into one object for each run."""

import functools
import importlib
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import click

import mmgraph
from mmgraph.cli.progress import ProgressBar
from mmgraph.errors import MMGraphWarning

if TYPE_CHECKING:
    from mmgraph.search.searcher import Settings

Callback = Callable[..., None]

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
csv_option = click.option(
    "--csv", "as_csv", is_flag=True, help="Print CSV for a spreadsheet, with formulas defused."
)
finite_option = click.option(
    "--finite", is_flag=True, help="Leave out the pairs that no mode joins."
)
sample_option = click.option(
    "--sample", type=int, metavar="N", help="Estimate from N random vertices, with standard errors."
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Search all sources on this Dask cluster."
)

_RUNNING = [
    json_option,
    click.option("--threads", type=int, metavar="N", help="Threads to use.  [default: all cores]"),
    click.option("--seed", type=int, default=0, metavar="N", help="Random seed.  [default: 0]"),
    click.option(
        "--max-memory",
        metavar="SIZE",
        help="Refuse work that needs more, such as 8G.  [default: most of what is free]",
    ),
    click.option("-q", "--quiet", is_flag=True, help="No progress, notes or warnings."),
]

# Each of these is the keyword of the same name in mmgraph.read.
_READING = {
    "format": click.option(
        "--format", metavar="NAME", help="The file format.  [default: by content and name]"
    ),
    "columns": click.option(
        "--columns",
        metavar="SPEC",
        help="What the columns hold: u,v,weight or mode,_,u,_,v or u=from_id,v=to_id.",
    ),
    "mode_separator": click.option(
        "--mode-separator", metavar="TEXT", help="Split mode cells such as walk;bike at this."
    ),
    "encoding": click.option(
        "--encoding", metavar="NAME", help="The text encoding, such as cp1252."
    ),
    "directed": click.option(
        "--directed/--undirected", default=None, help="Override what the file declares."
    ),
    "unweighted": click.option("--unweighted", is_flag=True, help="Give every edge length 1."),
    "modes": click.option(
        "--modes", metavar="A,B", help="Keep these modes and the vertices that they touch."
    ),
    "group_modes": click.option(
        "--group-modes",
        metavar="FILE",
        type=click.Path(),
        help="Merge modes, by rows `mode group`.",
    ),
    "min_distance": click.option(
        "--min-distance", is_flag=True, help="Read as directed; add each mode's reverse as a mode."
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
        if run.quiet:
            warnings.simplefilter("ignore", MMGraphWarning)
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


def table_options(callback: Callback) -> Callback:
    """The options of a command that sweeps many sources and prints rows."""
    return decorate(graph_options(callback), [csv_option, scheduler_option])


def decorate(callback: Callback, options: Sequence[Callable[[Any], Any]]) -> Callback:
    for option in reversed(options):
        callback = option(callback)
    return callback


def _read(files: tuple[str, ...], run: Run, reading: dict[str, Any]) -> "mmgraph.MultimodeGraph":
    if not files and sys.stdin.isatty():
        raise click.UsageError("no graph was given. Name a file, or pipe one in.")
    with run.progress("reading"):
        return mmgraph.read(list(files) or "-", **reading, **run.resources)
