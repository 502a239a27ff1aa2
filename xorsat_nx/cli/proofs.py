"""The clauses of the proofs that the draw command shows, and their list as text."""

import numpy as np

from .. import FormulaError, SparseFormula, sparse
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


def title_after(t: int, proof: SparseFormula) -> str:
    """The usual title speaks of all solutions, and would hide that values were chosen before."""
    claim = "one clause says" if proof.n_clauses == 1 else f"{proof.n_clauses:,} clauses sum to"
    title = f"After iteration {t:,} of UCP, {claim} {_sum(proof)}"
    return title.replace("$", r"\$")  # a dollar in a name must not start a formula


def listing(proof: SparseFormula) -> str:
    """A line for each clause with its signs on the right-hand side, and one for their sum."""
    names = unwrap(proof).clause_names
    lines = [f"{quoted_name(names[a])}: {text}\n" for a, text in enumerate(sparse.equations(proof))]
    return f"{''.join(lines)}sum: {_sum(proof)}\n"


def _sum(proof: SparseFormula) -> str:
    system = unwrap(proof)
    uncancelled = np.flatnonzero(np.bincount(system.indices) % 2)
    names = (quoted_name(system.variable_names[x]) for x in uncancelled.tolist())
    return equation(names, int(np.count_nonzero(system.rhs)) % 2)
