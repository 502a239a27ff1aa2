"""Parsing the command line, and turning every foreseeable failure into one line."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import FormulaError, FormulaWarning, Unsatisfiable, __version__
from ..utils.progress import showing_progress
from . import _demo, _figures, _files, _inspect, _pictures, _solve, _sweep, _thresholds

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141
_COMMANDS = (
    _demo.DEMO, _files.GENERATE, _files.CONVERT, _inspect.INSPECT, _solve.SOLVE, _pictures.DRAW,
    _pictures.ANIMATE, _pictures.EXPLORE, _thresholds.THRESHOLDS, _sweep.SWEEP, _figures.FIGURES,
)  # fmt: skip


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(**settings, allow_abbrev=False, formatter_class=formatter)

    def error(self, message: str) -> NoReturn:
        raise FormulaError(f"{message} (see {self.prog} --help)")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="xorsat-nx",
        description="Message passing, decimation and exact algebra on k-XORSAT, with pictures.",
        epilog="example:\n  xorsat-nx demo",
    )
    parser.add_argument("--version", action="version", version=f"xorsat-nx {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        examples = "".join(
            f"\n  xorsat-nx {command.name} {line}".rstrip() for line in command.examples
        )
        sub = commands.add_parser(
            command.name,
            help=command.summary,
            description=f"{command.summary[0].upper()}{command.summary[1:]}.",
            epilog=f"example:{examples}",
        )
        command.add_arguments(sub)
        sub.set_defaults(run=command.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and give its exit status.

    Parameters
    ----------
    argv : sequence of str, optional
        The arguments; by default those of the process.
    """
    arguments = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal has ⊕ and θ
    try:
        options = _parser().parse_args(arguments or ["--help"])
        with warnings.catch_warnings(), showing_progress():
            warnings.simplefilter("always", FormulaWarning)
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            status: int | None = options.run(options)
        sys.stdout.flush()
        return status or 0
    except KeyboardInterrupt:
        print("xorsat-nx: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the last flush fails
        return _PIPE_CLOSED
    except FormulaError as error:
        _say("error", error)
    except Unsatisfiable:
        _say("error", "the formula has no solution; xorsat-nx inspect shows why")
    except OSError as error:
        _say("error", f"{error.filename}: {error.strerror}" if error.filename else error)
    except MemoryError:
        _say("error", "out of memory; take a smaller formula")
    return _BAD_INPUT


def _say(kind: str, message: object) -> None:
    print(f"xorsat-nx: {kind}: {' '.join(str(message).splitlines())}", file=sys.stderr)
