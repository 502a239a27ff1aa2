"""Parsing the command line, and turning every foreseeable failure into one line."""

import argparse
import errno
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NoReturn

from .. import FormulaError, Unsatisfiable, __version__
from ..utils.errors import reporting_warnings
from ..utils.progress import showing_progress
from . import animate, demo, draw, explore, figures, files, inspect, solve, sweep, thresholds
from .output import STANDARD_OUTPUT, choose_encodings, discard_output, report

_BAD_INPUT = 2
# A shell reports a signal as 128 plus its number.
_INTERRUPTED = 130
_PIPE_CLOSED = 141
_TERMINATED = 143
_COMMANDS = (
    demo.DEMO, files.GENERATE, files.CONVERT, inspect.INSPECT, solve.SOLVE, draw.DRAW,
    animate.ANIMATE, explore.EXPLORE, thresholds.THRESHOLDS, sweep.SWEEP, figures.FIGURES,
)  # fmt: skip


class _Terminated(BaseException):
    """SIGTERM has arrived."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(**settings, allow_abbrev=False, formatter_class=formatter)

    def error(self, message: str) -> NoReturn:
        raise FormulaError(f"{message} (see {self.prog} --help)")


def _parser(arguments: Sequence[str] | None = None) -> argparse.ArgumentParser:
    """The parser for these arguments, or for any. The commands for pictures load matplotlib."""
    parser = _Parser(
        prog="xorsat-nx",
        description="Message passing, decimation and exact algebra on k-XORSAT, with pictures.",
        epilog="example:\n  xorsat-nx demo\n\nxorsat-nx COMMAND --help describes a command.",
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
        if arguments is None or command.name in arguments:
            command.add_arguments(sub)
        sub.set_defaults(run=command.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the xorsat-nx command.

    Parameters
    ----------
    argv : sequence of str, optional
        The arguments. The default is those of the process.

    Returns
    -------
    int
        The exit status: 0 on success and 2 on bad input. ``solve`` gives 10, 20 or 30
        for its answers, as solvers do.

    See Also
    --------
    xorsat_nx.read_formula : Read the same files from Python.

    Examples
    --------
    >>> from xorsat_nx.cli import main
    >>> main(["generate", "-n", "3", "-m", "0"])
    p cnf 3 0
    0
    """
    if argv is None:  # the process is ours, so its global settings are too
        warnings.showwarning = lambda message, *_, **__: _say("warning", message)
        os.environ["MPLBACKEND"] = "agg"  # it needs no screen
    arguments = list(sys.argv[1:] if argv is None else argv)
    choose_encodings()
    try:
        options = _parser(arguments).parse_args(arguments or ["--help"])
        with reporting_warnings(partial(_say, "warning")), showing_progress(), _tidy_on_sigterm():
            status: int | None = options.run(options)
        report("", end="")  # what is still buffered must fail here, where it can be named
        return status or 0
    except KeyboardInterrupt:
        print("xorsat-nx: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except _Terminated:
        print("xorsat-nx: terminated", file=sys.stderr)
        return _TERMINATED
    except FormulaError as error:
        _say("error", error)
    except Unsatisfiable:
        _say("error", "the formula has no solution; xorsat-nx inspect shows why")
    except OSError as error:
        is_output = error.filename == STANDARD_OUTPUT
        if is_output:
            discard_output()
        if error.errno == errno.EPIPE or (is_output and error.errno == errno.EINVAL):  # on Windows
            return _PIPE_CLOSED
        _say("error", f"{error.filename}: {error.strerror}" if error.filename else error)
    except MemoryError:
        _say("error", "the memory ran out; take a smaller formula or sweep, or a larger machine")
    return _BAD_INPUT


@contextmanager
def _tidy_on_sigterm() -> Iterator[None]:
    """Stop workers and remove unfinished files on SIGTERM, as on Ctrl-C."""

    def stop(*_: object) -> NoReturn:
        raise _Terminated

    is_main_thread = threading.current_thread() is threading.main_thread()
    if not is_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _say(kind: str, message: object) -> None:
    print(f"xorsat-nx: {kind}: {' '.join(str(message).splitlines())}", file=sys.stderr)
