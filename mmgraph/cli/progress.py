"""A progress bar on standard error, shown once work has taken a second."""

import sys
import threading
from typing import Self

import mmgraph
from mmgraph.cli.output import count, number
from mmgraph.cli.stopping import set_last_words

_DELAY_SECONDS = 1.0
_REFRESH_SECONDS = 0.1


class ProgressBar:
    """Call it with each report. A thread of its own draws the latest one."""

    def __init__(self, title: str, hidden: bool) -> None:
        self._title = title
        self._latest: mmgraph.Progress | None = None
        self._finished = threading.Event()
        self._painter = (
            None
            if hidden or not sys.stderr.isatty()
            else threading.Thread(target=self._paint, daemon=True)
        )

    def __call__(self, progress: "mmgraph.Progress") -> None:
        self._latest = progress
        if bounds := _bounds(progress):
            set_last_words(f"the {self._title} is {bounds}")

    def __enter__(self) -> Self:
        if self._painter:
            try:
                self._painter.start()
            except RuntimeError:  # The system allows no more threads, and the work needs no bar.
                self._painter = None
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        if self._painter:
            self._painter.join()

    def _paint(self) -> None:
        if self._finished.wait(_DELAY_SECONDS):
            return
        from rich import progress
        from rich.console import Console

        with progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(bar_width=24),
            progress.TaskProgressColumn(),
            progress.TextColumn("{task.fields[detail]}", markup=False),
            progress.TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
        ) as bar:
            task = bar.add_task(self._title, total=None, detail="")
            while not self._finished.wait(_REFRESH_SECONDS):
                if latest := self._latest:
                    # To `update`, a total of None would mean "as before".
                    bar.tasks[0].total = latest.total
                    bar.update(task, completed=latest.done, detail=_describe(latest))
                bar.refresh()


def _describe(progress: "mmgraph.Progress") -> str:
    searches = count(progress.searches, "search", "searches") if progress.searches else ""
    return f"{_bounds(progress)}  {searches}".lstrip()


def _bounds(progress: "mmgraph.Progress") -> str:
    if progress.lower is None or progress.upper is None:
        return ""
    return f"between {number(progress.lower)} and {number(progress.upper)}"
