"""The graph API's functions on a `SparseFormula`, for millions of variables.

Where the graph API gives a dict of variables, this gives an array by 0-based index; where it
gives a set, a boolean mask; and where it gives a list of nodes, their indices.
"""

from functools import partial
from typing import TYPE_CHECKING

from ..utils.missing_names import refuse_name
from .algebra import (
    count_solutions,
    determined_by_boundary,
    exact_marginals,
    is_satisfiable,
    kernel_basis,
    null_variables,
    nullity,
    rank,
    sample_solutions,
    solve,
)
from .certificates import null_certificate, unsat_certificate
from .clusters import count_clusters
from .cycles import find_toxic_cycle, toxic_cycles
from .decimation import freezing_times
from .distances import neighborhood
from .formulas import (
    equations,
    from_clauses,
    from_matrix,
    is_solution,
    random_formula,
    read_formula,
    subformula,
    substitute,
    violated_clauses,
    write_formula,
)
from .generators import configuration_formula, ensemble_formula, regular_formula
from .messages import (
    Beliefs,
    Warnings,
    belief_propagation,
    iter_belief_propagation,
    iter_warning_propagation,
    warning_propagation,
)
from .minimization import minimize_violations
from .odds import success_probability
from .orders import decimation_order
from .peeling import Core, Peeling, peel, two_core
from .runs import Run, bpgd, decimation_process, unit_clause_propagation

__all__ = [
    "Beliefs", "Core", "Peeling", "Run", "Warnings", "belief_propagation", "bpgd",
    "configuration_formula", "count_clusters", "count_solutions", "decimation_order",
    "decimation_process", "determined_by_boundary", "ensemble_formula", "equations",
    "exact_marginals", "find_toxic_cycle", "freezing_times", "from_clauses", "from_matrix",
    "is_satisfiable", "is_solution", "iter_belief_propagation", "iter_warning_propagation",
    "kernel_basis", "minimize_violations", "neighborhood", "null_certificate", "null_variables",
    "nullity", "peel", "random_formula", "rank", "read_formula", "regular_formula",
    "sample_solutions", "solve", "subformula", "substitute", "success_probability", "toxic_cycles",
    "two_core", "unit_clause_propagation", "unsat_certificate", "violated_clauses",
    "warning_propagation", "write_formula",
]  # fmt: skip


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:  # a type checker would take any name for valid
    __getattr__ = partial(refuse_name, __name__)
