"""Runs the named suites, or all of them. A suite is a module of ``bench/suites`` with ``run``."""

import importlib
import pkgutil

import click

from bench import suites
from bench.harness import describe_machine

NAMES = [module.name for module in pkgutil.iter_modules(suites.__path__)]


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(NAMES))
def main(names: tuple[str, ...]) -> None:
    """Time mmgraph beside its peers, compare the answers, and print Markdown tables."""
    print(describe_machine())
    for name in names or NAMES:
        importlib.import_module(f"{suites.__name__}.{name}").run()


if __name__ == "__main__":
    main()
