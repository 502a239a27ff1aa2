"""A formula or a run of either API as arrays. This is no part of the released API.

`as_system` gives a formula's `System`: its matrix in compressed rows, its right-hand side, its
signs and its `Names`. `wrap` makes a `SparseFormula` of one. A `NumberedGraph` numbers variables
and clauses together, and `numbered` finds the numbers of a user's nodes.

`as_sparse_run` gives a run by indices, and its `Record` tells when and why each variable was set.
"""

import networkx as nx

from . import sparse
from .algorithms.by_hand import Decimation
from .algorithms.run import AnyRun, as_sparse_run
from .model.convert import Formula, as_system
from .model.graph import CLAUSE, VARIABLE
from .model.numbering import NumberedGraph, numbered
from .model.record import NO_CLAUSE, Record
from .model.sparse_formula import Names, System, wrap
from .sparse.propagation import propagate
from .utils.types import Mask, Node

__all__ = [
    "CLAUSE", "NO_CLAUSE", "VARIABLE", "AnyRun", "Formula", "Names", "NumberedGraph", "Record",
    "System", "as_sparse_run", "as_system", "choices_of", "copies_ucp_from",
    "formula_of", "free_variables", "numbered", "record_of", "wrap",
]  # fmt: skip


def record_of(run: sparse.Run) -> Record:
    return run._record


def free_variables(run: sparse.Run) -> Mask:
    """The variables that took a coin."""
    return run._free


def copies_ucp_from(run: AnyRun) -> int | None:
    """The first iteration in which a run of BPGD took UCP's step although BP's may differ.

    That is the iteration after UCP's first conflict. It is None for every other run, and so for
    one that succeeded or that followed BP to the end.
    """
    if not isinstance(run, sparse.Run) or run.algorithm != "bpgd" or run._record.reasons_from_bp:
        return None
    ucp = propagate(run._record.system, run.order, run.coins)[0]
    times = ucp.times[ucp.violating_variables()]  # an empty clause does not disturb BP
    return int(times.min()) + 1 if times.size else None


def formula_of(state: Decimation) -> nx.Graph:
    """The whole formula that a state began with. It must not be changed."""
    return state._graph


def choices_of(state: Decimation) -> dict[Node, int]:
    """The values that were given to `assign`, without those that they forced."""
    steps = state._propagation.steps.values()
    return {step.variable: step.value for step in steps if step.cause == "free"}
