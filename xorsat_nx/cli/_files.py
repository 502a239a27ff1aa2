"""The commands that write a formula."""

from argparse import ArgumentParser, Namespace

from .. import sparse
from ..arrays import WRITE_FORMATS, output_format, save
from ._command import Command, add_input, read_input


def _add_output(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", default="-", help="the file (default: standard output)")
    parser.add_argument(
        "--to",
        choices=WRITE_FORMATS,
        metavar="FORMAT",
        help=f"one of {', '.join(WRITE_FORMATS)}; by default the extension tells. "
        "dimacs has x lines, and cnf has OR clauses alone",
    )


def _generate_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-n", type=int, required=True, help="the number of variables")
    size = parser.add_mutually_exclusive_group(required=True)
    size.add_argument("-d", type=float, help="the average degree: Poisson(d n / k) clauses")
    size.add_argument("-m", type=int, help="a fixed number of clauses")
    parser.add_argument("-k", type=int, default=3, help="the length of the clauses (default 3)")
    parser.add_argument("--planted", action="store_true", help="hide a solution in the signs")
    parser.add_argument("--seed", type=int, help="by default every call gives a new formula")
    _add_output(parser)


def _generate(options: Namespace) -> None:
    format = output_format(options.output, options.to)
    F = sparse.random_formula(
        options.n, options.d, options.k, m=options.m, planted=options.planted, seed=options.seed
    )
    save(F, options.output, format)


def _convert_arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    _add_output(parser)


def _convert(options: Namespace) -> None:
    format = output_format(options.output, options.to)
    save(read_input(options), options.output, format)


GENERATE = Command(
    "generate",
    "write a random formula",
    ("-n 60 -d 2.4 --seed 1 -o formula.cnf",),
    _generate_arguments,
    _generate,
)
CONVERT = Command(
    "convert",
    "write a formula in another format",
    ("formula.cnf -o formula.graphml", "formula.cnf --to cnf -o for-any-solver.cnf"),
    _convert_arguments,
    _convert,
)
