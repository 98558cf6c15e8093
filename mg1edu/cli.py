"""The `mg1edu` command."""

import argparse
import sys
from collections.abc import Sequence

from .course import NEEDS_THE_PROJECT, is_whole_project
from .errors import CourseError


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help")):
        words.insert(0, "serve")
    if not is_whole_project() and words[0] not in ("analyze", "-h", "--help"):
        print(f"mg1edu: every command but `analyze` {NEEDS_THE_PROJECT}", file=sys.stderr)
        return 1
    options = _parser(words[0]).parse_args(words)
    try:
        options.run(options)
    except (CourseError, OSError) as error:
        print(f"mg1edu: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nStopped.", file=sys.stderr)
        return 130
    return 0


def _parser(wanted: str = "") -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="mg1edu", description="An interactive course on the M/G/1 queue.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary)

    if is_whole_project() and wanted != "analyze":  # `analyze` starts sooner without these imports
        from .grading.commands import add_commands
        from .publishing.commands import add_book_commands

        add_book_commands(command)
        add_commands(command)
    if wanted not in commands.choices:  # `analyze` loads SciPy, which the other commands need not wait for
        from .traces.command import add_analyze

        add_analyze(command)
    return parser
