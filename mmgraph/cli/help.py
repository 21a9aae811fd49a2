"""Help with a command line: options in sections, near names, and a word on repeated options."""

from functools import partial

import click

from mmgraph.errors import did_you_mean, warn


class ReadingOption(click.Option):
    """Says how the input is to be read."""


class RunningOption(click.Option):
    """Says where and how the work runs. Any other option says what to answer, or in what form."""


class Group(click.Group):
    """Gives the sections to each command that it runs, so that no command need ask for them."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        names = self.list_commands(ctx)
        if args[0] not in names and not args[0].startswith("-") and not ctx.resilient_parsing:
            ctx.fail(f"No such command {args[0]!r}.{did_you_mean(args[0], names)}")
        name, command, rest = super().resolve_command(ctx, args)
        if command and any(isinstance(option, RunningOption) for option in command.params):
            command.format_options = partial(_write_sections, command)  # type: ignore[method-assign]
            _warn_of_repeats(command, ctx, rest)
        return name, command, rest


def _warn_of_repeats(command: click.Command, parent: click.Context, words: list[str]) -> None:
    """Click keeps the last value of an option, and drops the others in silence."""
    parser = command.make_parser(click.Context(command, parent, resilient_parsing=True))
    values, _, given = parser.parse_args(list(words))
    for option in dict.fromkeys(given):
        takes_one = isinstance(option, click.Option) and not (option.multiple or option.is_flag)
        if takes_one and given.count(option) > 1 and values.get("quiet") is not True:
            warn(f"{option.opts[-1]} is given more than once, and only the last counts.")


def _write_sections(
    command: click.Command, ctx: click.Context, formatter: click.HelpFormatter
) -> None:
    sections: dict[str, list[tuple[str, str]]] = {"Reading": [], "Answering": [], "Running": []}
    for option in command.get_params(ctx):
        if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
            running = isinstance(option, RunningOption) or "--help" in option.opts
            reading = isinstance(option, ReadingOption)
            sections["Reading" if reading else "Running" if running else "Answering"].append(record)
    width = max(len(names) for records in sections.values() for names, _ in records)
    for title, records in sections.items():
        if records:
            with formatter.section(f"{title} options"):
                formatter.write_dl([(names.ljust(width), text) for names, text in records], width)
