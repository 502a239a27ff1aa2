"""The solve command."""

from argparse import ArgumentParser, Namespace

import numpy as np

from .. import FormulaError, SparseFormula, Unsatisfiable, sparse
from ..model.convert import as_sparse
from ..model.equations import quoted_name
from ..model.sparse_formula import unwrap
from ..sparse.minimization import METHODS
from ..utils.types import Bits
from .command import Command, add_input, either, load_input
from .memory import ALGEBRA, RUN, require_room
from .output import report

# The exit statuses of SAT and MaxSAT solvers.
_UNKNOWN = 0
_SATISFIABLE = 10
_UNSATISFIABLE = 20
_OPTIMUM = 30
_LITERALS_PER_LINE = 10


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
    formula, _, rhs_source = load_input(options)
    F = as_sparse(formula)
    require_room(F, ALGEBRA if options.minimize in (None, "prange") else RUN)
    if rhs_source is None:
        report(
            "c The matrix has no right-hand side, so it is 0. To give one, use --rhs FILE,\n"
            "c or put a bar before the last column, as in 1 1 0 | 1."
        )
    if options.minimize:
        best = sparse.minimize_violations(F, options.minimize, **search)
        report(f"o {best.violated}\ns {'UNKNOWN' if best.violated else 'OPTIMUM FOUND'}")
        _report_values(F, best.assignment)
        return _UNKNOWN if best.violated else _OPTIMUM
    try:
        solution = sparse.solve(F)
    except Unsatisfiable:
        report("s UNSATISFIABLE")
        return _UNSATISFIABLE
    report("s SATISFIABLE")
    _report_values(F, solution)
    return _SATISFIABLE


def _report_values(F: SparseFormula, values: Bits) -> None:
    literals = np.append(np.arange(1, len(values) + 1) * np.where(values, 1, -1), 0)
    lines = np.split(literals, range(_LITERALS_PER_LINE, len(literals), _LITERALS_PER_LINE))
    report("\n".join("v " + " ".join(map(str, line.tolist())) for line in lines))
    names = unwrap(F).variable_names.labels or []
    if any(name != f"x{number}" for number, name in enumerate(names, start=1)):
        pairs = zip(map(quoted_name, names), values, strict=True)
        report("\n".join(f"c {name} = {value}" for name, value in pairs))


SOLVE = Command(
    "solve",
    "answer as a SAT solver does, with s and v lines and the exit status 10 or 20",
    ("formula.cnf", "formula.cnf --minimize anneal --passes 100 --seed 1"),
    _arguments,
    _solve,
)
