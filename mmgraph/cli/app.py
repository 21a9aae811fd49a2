"""The ``mmgraph`` group: finds commands, and turns every failure into a message and a status."""

import gc
import importlib
import os
import sys
import warnings
from typing import Any

import click

import mmgraph
from mmgraph.cli import commands, stopping
from mmgraph.cli.help import Group
from mmgraph.cli.output import Status, complain
from mmgraph.errors import MMGraphError, MMGraphWarning, Notice


class _Commands(Group):
    """Imports a command's module only when it is asked for, which keeps start-up short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        files = map(os.path.splitext, os.listdir(commands.__path__[0]))
        modules = (stem for stem, suffix in files if suffix == ".py" and stem[0] != "_")
        return sorted(module.replace("_", "-") for module in modules)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return importlib.import_module(f"{commands.__name__}.{cmd_name.replace('-', '_')}").command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("always", MMGraphWarning)
                warnings.showwarning = _show_warning
                try:
                    return super().invoke(ctx)
                except BaseException as error:
                    # A library may turn the interrupt into an error of its own.
                    stopping.exit_if_signalled(error)
                    raise
                finally:
                    sys.stdout.flush()
        except BrokenPipeError:
            _discard_output()
            ctx.exit(Status.ANSWERED)
        except KeyboardInterrupt as interrupt:
            stopping.exit_if_signalled(interrupt)
            complain("interrupted", str(interrupt))
            ctx.exit(Status.INTERRUPTED)
        except MMGraphError as error:
            complain("error", str(error))
        except MemoryError:
            complain("error", "out of memory. Set --max-memory to what is free, or use less input.")
        except OSError as error:
            _discard_output()
            place = error.filename or "standard output"
            complain("error", f"{place}: {error.strerror or error}. Check the path and the disk.")
        raise click.exceptions.Exit(Status.BAD_INPUT)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    complain("note" if isinstance(message, Notice) else "warning", str(message))


def _discard_output() -> None:
    """Python flushes standard output on exit, and would report the same failure again."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(mmgraph.__version__, prog_name="mmgraph", message="%(prog)s %(version)s")
def cli() -> None:
    """Shortest paths in multimode graphs, where a path must stay in one edge set.

    A graph is a file of rows `u v mode [weight]`, or a file in one of the field's formats.

    \b
    Examples:
      mmgraph diameter graph.txt
      mmgraph radius --finite graph.txt
      mmgraph reduce ov2diam | mmgraph diameter --json
    """


def main() -> None:
    # Threads come from mmgraph's own pool. NumPy's would only spin while it is imported.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage; the default would search them again and again.
    gc.set_threshold(100_000)
    try:
        stopping.catch_signals()
        if any(word.startswith("--max-memory") for word in sys.argv):
            from mmgraph.machine.allocators import keep_no_spare_memory

            keep_no_spare_memory()
        cli(prog_name="mmgraph")
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        # Python's own status for this is 1, which a script would take for "not connected".
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        complain("error", f"unexpected {cause}. Set PYTHONDEVMODE=1 to see where.")
        sys.exit(Status.BAD_INPUT)
    finally:
        stopping.exit_if_signalled()
        # Spares the exit a search for garbage among all that was imported.
        gc.freeze()
