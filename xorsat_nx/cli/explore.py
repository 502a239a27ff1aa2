"""The explore command."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..model.convert import as_sparse
from .command import Command, add_input, add_output, output_path, read_input, reading_options
from .draw import add_layout
from .memory import PAGE, require_room
from .output import report
from .runs import ALGORITHMS, add_run, run_algorithm

_PAGE_FORMATS = ("html", "htm")


def _explore_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    add_output(parser, _PAGE_FORMATS)
    add_layout(parser)
    parser.add_argument(
        "--algorithm", choices=tuple(ALGORITHMS), default="ucp", help="what to run (default: ucp)"
    )
    add_run(parser)
    parser.add_argument(
        "--play", action="store_true", help="open as a game, in which you make the choices"
    )


def _reading(options: Namespace) -> str | None:
    """The call that reads the input in Python. Standard input cannot be read again."""
    if "-" in (options.file, options.rhs):
        return None
    keywords = [f", {name}={value!r}" for name, value in reading_options(options).items() if value]
    return f"xs.read_formula({options.file!r}{''.join(keywords)})"


def _explore(options: Namespace) -> None:
    import xorsat_viz as viz
    from xorsat_viz.explorer.page import page_for

    path = output_path(options, _PAGE_FORMATS)
    F = as_sparse(read_input(options))
    require_room(F, PAGE)
    title = "standard input" if options.file == "-" else Path(options.file).name
    pos = options.layout and viz.layout(F, kind=options.layout)
    run = run_algorithm(F, options.algorithm, options.rule, options.seed)
    page_for(run, pos, title, None, options.play, _reading(options)).save(path)
    report(path)


EXPLORE = Command(
    "explore",
    "write a page on which to replay a run of any size and see why it failed, or to play",
    (
        "formula.cnf --seed 1 -o page.html",
        "formula.cnf --rule shortest-clause",
        "formula.cnf --play",
    ),
    _explore_arguments,
    _explore,
)
