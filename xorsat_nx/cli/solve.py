"""The solve command."""

from argparse import ArgumentParser, Namespace

import numpy as np

from .. import FormulaError, Unsatisfiable, sparse
from ..model.convert import as_sparse
from ..sparse.minimization import METHODS
from ..utils.types import Bits
from .command import Command, add_input, either, read_input
from .memory import ALGEBRA, RUN, require_room
from .output import report

# The exit statuses of SAT and MaxSAT solvers.
_UNKNOWN = 0
_SATISFIABLE = 10
_UNSATISFIABLE = 20
_OPTIMUM = 30
_LITERALS_PER_LINE = 10
_LITERALS_PER_WRITE = 10_000


def _arguments(parser: ArgumentParser) -> None:
    add_input(parser)
    group = parser.add_argument_group(
        "few violated clauses",
        "Answer as a MaxSAT solver does: the o line counts the violated clauses. The status is\n"
        "OPTIMUM FOUND (exit status 30) if there are none, and otherwise UNKNOWN (0).",
    )
    group.add_argument(
        "--minimize", choices=METHODS, metavar="METHOD", help=f"search by {either(METHODS)}"
    )
    group.add_argument("--passes", type=int, help="the most passes to make (default: 1000)")
    group.add_argument("--seed", type=int, help="the seed of the search (default: a random one)")


def _solve(options: Namespace) -> int:
    given = {"passes": options.passes, "seed": options.seed}
    search = {name: value for name, value in given.items() if value is not None}
    if search and not options.minimize:
        raise FormulaError("--passes and --seed need --minimize")
    F = as_sparse(read_input(options))
    require_room(F, ALGEBRA if options.minimize in (None, "prange") else RUN)
    if options.minimize:
        best = sparse.minimize_violations(F, options.minimize, **search)
        report(f"o {best.violated}\ns {'UNKNOWN' if best.violated else 'OPTIMUM FOUND'}")
        _report_values(best.assignment)
        return _UNKNOWN if best.violated else _OPTIMUM
    try:
        solution = sparse.solve(F)
    except Unsatisfiable:
        report("s UNSATISFIABLE")
        return _UNSATISFIABLE
    report("s SATISFIABLE")
    _report_values(solution)
    return _SATISFIABLE


def _report_values(values: Bits) -> None:
    literals = np.append(np.arange(1, len(values) + 1) * np.where(values, 1, -1), 0)
    for start in range(0, len(literals), _LITERALS_PER_WRITE):
        words = list(map(str, literals[start : start + _LITERALS_PER_WRITE].tolist()))
        starts = range(0, len(words), _LITERALS_PER_LINE)
        report("\n".join("v " + " ".join(words[i : i + _LITERALS_PER_LINE]) for i in starts))


SOLVE = Command(
    "solve",
    "answer as a SAT solver does, with s and v lines and the exit status 10 or 20",
    ("formula.cnf", "formula.cnf --minimize anneal --passes 100 --seed 1"),
    _arguments,
    _solve,
)
