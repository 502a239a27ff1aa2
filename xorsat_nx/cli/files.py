"""The commands that write a formula."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .. import FormulaError, SparseFormula, sparse
from ..model.convert import Formula
from ..readwrite.files import output_format, save
from ..readwrite.formats import WRITE_FORMATS
from ..utils.atomic_files import check_writable, naming_failures
from .command import Command, add_input, either, read_input
from .output import STANDARD_OUTPUT


def _add_output(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        default="-",
        metavar="FILE",
        help="the file to write (default: standard output)",
    )
    parser.add_argument(
        "--to",
        choices=WRITE_FORMATS,
        metavar="FORMAT",
        help=f"the format to write: {either(WRITE_FORMATS)} (default: told from the extension); "
        "dimacs has x lines, and cnf has only OR clauses",
    )


def _generate_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-n", type=int, required=True, help="the number of variables")
    size = parser.add_mutually_exclusive_group(required=True)
    size.add_argument(
        "-d", type=float, help="the average degree, which gives Poisson(d n / k) clauses"
    )
    size.add_argument("-m", type=int, help="a fixed number of clauses")
    parser.add_argument("-k", type=int, default=3, help="the length of the clauses (default: 3)")
    parser.add_argument(
        "--regular", action="store_true", help="put every variable into exactly d clauses"
    )
    parser.add_argument(
        "--planted", action="store_true", help="choose the signs so that there is a solution"
    )
    parser.add_argument(
        "--seed", type=int, help="the seed of the formula (default: a new formula on every call)"
    )
    _add_output(parser)


def _generate(options: Namespace) -> SparseFormula:
    shape = options.n, options.d, options.k
    if not options.regular:
        return sparse.random_formula(
            *shape, m=options.m, planted=options.planted, seed=options.seed
        )
    if options.d is None:
        raise FormulaError("--regular needs the degree -d, in place of -m")
    return sparse.regular_formula(*shape, planted=options.planted, seed=options.seed)


def _convert_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    _add_output(parser)


def _write(make: Callable[[Namespace], Formula], options: Namespace) -> None:
    """Check the file to write, and only then make the formula."""
    file = options.output
    format = output_format(file, options.to)
    if file != "-":
        check_writable(Path(file))
    formula = make(options)
    with naming_failures(STANDARD_OUTPUT):  # a file names itself
        save(formula, file, format)


GENERATE = Command(
    "generate",
    "write a random formula",
    ("-n 60 -d 2.4 --seed 1 -o formula.cnf", "-n 60 -d 3 --regular --planted -o regular.cnf"),
    _generate_arguments,
    partial(_write, _generate),
)
CONVERT = Command(
    "convert",
    "write a formula in another format",
    (
        "formula.cnf -o formula.graphml",
        "formula.cnf --to cnf -o for-any-solver.cnf",
        "formula.cnf --to equations",
    ),
    _convert_arguments,
    partial(_write, read_input),
)
