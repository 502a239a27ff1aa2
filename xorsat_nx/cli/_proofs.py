"""The clauses of the proofs that the draw command shows, and their list as text."""

import numpy as np

from .. import FormulaError, SparseFormula, sparse
from ..arrays import unwrap
from ..utils.errors import warn
from ..utils.types import Indices


def certificate(F: SparseFormula, when: str) -> Indices:
    if (clauses := sparse.unsat_certificate(F)) is None:
        raise FormulaError(
            f"the formula{when} has a solution, so no clauses sum to 0 = 1; "
            "--why explains a fixed variable, and --fatal a lost run"
        )
    return clauses


def why(F: SparseFormula, x: int, when: str) -> Indices:
    name, clauses = unwrap(F).variable_names[x], sparse.null_certificate(F, x)
    if not sparse.is_satisfiable(F):
        problem = f"the formula{when} has no solution"
        if clauses is None:
            raise FormulaError(f"{problem}, and no clauses fix {name}; try --certificate")
        warn(f"{problem}, so other clauses may give {name} the other value; try --certificate")
    if clauses is None:
        raise FormulaError(
            f"{name} takes both values among the solutions of the formula{when}, "
            "so there is nothing to prove"
        )
    return clauses


def equations(F: SparseFormula, clauses: Indices) -> str:
    """A line for each clause with its signs on the right-hand side, and one for their sum."""
    piece = unwrap(F).piece(clauses)

    def line(label: object, members: Indices, value: int) -> str:
        left = " ⊕ ".join(str(piece.variable_names[x]) for x in members.tolist())
        return f"{label}: {left or 0} = {value}\n"

    lines = [line(piece.clause_names[a], piece.row(a), piece.rhs[a]) for a in range(piece.m)]
    uncancelled = np.flatnonzero(np.bincount(piece.indices) % 2)
    return "".join(lines) + line("sum", uncancelled, int(np.count_nonzero(piece.rhs)) % 2)


def fatal_equations(run: sparse.Run) -> str:
    """The equations of the fatal choice's certificate, as they stood just before it."""
    assert run.doomed_at and run.fatal_certificate is not None
    F = run.formula_at(run.doomed_at - 1)
    return equations(F, np.searchsorted(F.original_clauses, run.fatal_certificate))
