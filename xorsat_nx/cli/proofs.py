"""The clauses of the proofs that the draw command shows, and their list as text."""

import numpy as np

from .. import FormulaError, SparseFormula, sparse
from ..arrays import System
from ..model.equations import equation, quoted_name
from ..model.sparse_formula import unwrap
from ..utils.errors import warn
from ..utils.types import Indices


def certificate(F: SparseFormula, when: str) -> Indices:
    clauses = sparse.unsat_certificate(F)
    if clauses is None:
        raise FormulaError(
            f"the formula{when} has a solution, so no clauses sum to 0 = 1; "
            "--why explains a fixed variable, and --fatal a lost run"
        )
    return clauses


def why(F: SparseFormula, x: int, when: str) -> Indices:
    name = unwrap(F).variable_names[x]
    clauses = sparse.null_certificate(F, x)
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


def title_after(t: int, F: SparseFormula, clauses: Indices) -> str:
    """The usual title speaks of all solutions, and would hide that values were chosen before."""
    total = _sum(unwrap(F).piece(clauses))
    claim = "one clause says" if len(clauses) == 1 else f"{len(clauses):,} clauses sum to"
    return f"After iteration {t:,} of UCP, {claim} {total}"


def equations(F: SparseFormula, clauses: Indices) -> str:
    """A line for each clause with its signs on the right-hand side, and one for their sum."""
    piece = unwrap(F).piece(clauses)
    texts = sparse.equations(F, np.sort(clauses))
    lines = [f"{quoted_name(piece.clause_names[a])}: {text}\n" for a, text in enumerate(texts)]
    return f"{''.join(lines)}sum: {_sum(piece)}\n"


def fatal_equations(run: sparse.Run) -> str:
    """The equations of the fatal choice's certificate, as they stood just before it."""
    assert run.doomed_at and run.fatal_certificate is not None
    F = run.formula_at(run.doomed_at - 1)
    return equations(F, np.searchsorted(F.original_clauses, run.fatal_certificate))


def _sum(system: System) -> str:
    uncancelled = np.flatnonzero(np.bincount(system.indices) % 2)
    names = (quoted_name(system.variable_names[x]) for x in uncancelled.tolist())
    return equation(names, int(np.count_nonzero(system.rhs)) % 2)
