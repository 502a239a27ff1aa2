"""Message passing, decimation and exact algebra on k-XORSAT formulas as networkx graphs.

`sparse` has the same algorithms for formulas of millions of variables, `theory` the limits for
large n, and `experiments` sweeps over many formulas. Pictures are in `xorsat_viz`.
"""

import importlib as _importlib
import sys as _sys
import typing as _typing

from . import sparse
from .algorithms.algebra import (
    count_solutions,
    determined_by_boundary,
    exact_marginals,
    is_satisfiable,
    kernel_basis,
    null_certificate,
    null_variables,
    nullity,
    rank,
    sample_solutions,
    solve,
    unsat_certificate,
)
from .algorithms.belief_propagation import belief_propagation, iter_belief_propagation
from .algorithms.bpgd import bpgd
from .algorithms.by_hand import Decimation
from .algorithms.decimation import decimation_process, freezing_times
from .algorithms.decimation_rules import decimate
from .algorithms.message_rules import MessageRule, iter_message_passing, message_passing
from .algorithms.minimization import minimize_violations
from .algorithms.odds import success_probability
from .algorithms.orders import decimation_order
from .algorithms.peeling import count_clusters, peel, two_core
from .algorithms.run import Run
from .algorithms.toxic_cycles import find_toxic_cycle, toxic_cycles
from .algorithms.unit_clause_propagation import unit_clause_propagation
from .algorithms.warning_propagation import iter_warning_propagation, warning_propagation
from .generators.degrees import configuration_formula, regular_formula
from .generators.ensembles import ensemble_formula
from .generators.from_graphs import from_bipartite, tseitin_formula
from .generators.poisson import random_formula
from .model.convert import from_clauses, from_matrix, from_sparse, to_sparse
from .model.equations import equations
from .model.graph import (
    clauses,
    is_solution,
    rhs,
    subformula,
    substitute,
    variables,
    violated_clauses,
)
from .model.results import Conflict, FreezingTimes, Step
from .model.sparse_formula import SparseFormula
from .readwrite.equations import from_equations
from .readwrite.files import read_formula, write_formula
from .sparse.minimization import BestAssignment
from .utils.errors import FormulaError, FormulaWarning, Unsatisfiable
from .utils.missing_names import refuse_name as _refuse_name
from .utils.moved_modules import MovedModules as _MovedModules

__version__ = "0.4.0"

_sys.meta_path.append(_MovedModules())

__all__ = [
    "BestAssignment", "Conflict", "Decimation", "FormulaError", "FormulaWarning", "FreezingTimes",
    "MessageRule", "Run", "SparseFormula", "Step", "Unsatisfiable", "belief_propagation", "bpgd",
    "clauses", "configuration_formula", "count_clusters", "count_solutions", "decimate",
    "decimation_order", "decimation_process", "determined_by_boundary", "ensemble_formula",
    "equations", "exact_marginals", "experiments", "find_toxic_cycle", "freezing_times",
    "from_bipartite", "from_clauses", "from_equations", "from_matrix", "from_sparse",
    "is_satisfiable", "is_solution", "iter_belief_propagation", "iter_message_passing",
    "iter_warning_propagation", "kernel_basis", "message_passing", "minimize_violations",
    "null_certificate", "null_variables", "nullity", "peel", "random_formula", "rank",
    "read_formula", "regular_formula", "rhs", "sample_solutions", "solve", "sparse", "subformula",
    "substitute", "success_probability", "theory", "to_sparse", "toxic_cycles", "tseitin_formula",
    "two_core", "unit_clause_propagation", "unsat_certificate", "variables", "violated_clauses",
    "warning_propagation", "write_formula",
]  # fmt: skip

if _typing.TYPE_CHECKING:
    from . import experiments, theory
else:

    def __getattr__(name: str) -> object:
        # These two pull in scipy's solvers, so they load on first use.
        if name in ("experiments", "theory"):
            return _importlib.import_module(f".{name}", __name__)
        return _refuse_name(__name__, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
