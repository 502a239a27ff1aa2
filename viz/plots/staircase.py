"""The orders in which the rows and columns of a matrix are shown, and what each order marks."""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from xorsat_nx import sparse
from xorsat_nx.arrays import System, free_variables, record_of, wrap
from xorsat_nx.utils.compressed_rows import row_maxima
from xorsat_nx.utils.types import Indices, Mask

from ..style.text import ALGORITHMS

Cells: TypeAlias = tuple[Any, Any]  # columns and rows; a number stands for all of them

MOST_FOR_FATAL_CHOICE = 100_000  # variables; finding it takes an elimination


@dataclass(frozen=True, eq=False)
class Arrangement:
    """The variables from left to right, the clauses from top to bottom, and what is marked."""

    subject: str  # of the title
    xlabel: str
    variables: Indices
    clauses: Indices
    # The columns and rows of cells that end a row, by their label in the legend.
    diagonal: dict[str, Cells] = field(default_factory=dict)
    further: dict[str, Cells] = field(default_factory=dict)
    core: tuple[int, int] = (0, 0)  # the columns and rows of the block at the top left
    free: Indices | None = None  # columns
    fatal: int | None = None  # a column


def places(order: Indices) -> Indices:
    """Where each index stands in an order."""
    found = np.empty(len(order), np.int32)
    found[order] = np.arange(len(order))
    return found


def by_peeling(system: System) -> Arrangement:
    """The core comes first, then the variables that took no clause with them, then the triangle.

    Peeling is read backwards, so that the variable which removed a clause is the last in its row.
    """
    rounds = sparse.peel(wrap(system))
    in_core = rounds.variables == 0
    peeled = np.flatnonzero(rounds.clauses)
    backwards = np.lexsort((-rounds.variables, ~in_core))
    last = _last_columns(system, backwards)[peeled]
    pivots = np.sort(last)
    variables = np.append(np.delete(backwards, pivots), backwards[pivots])
    clauses = np.append(np.flatnonzero(rounds.clauses == 0), peeled[np.argsort(last)])
    steps = np.arange(-len(peeled), 0)
    return Arrangement(
        "Peeling leaves a 2-core" if len(peeled) < system.m else "Peeling leaves no 2-core",
        "variables, the first peeled last",
        variables,
        clauses,
        diagonal={"peeled with this clause": (system.n + steps, system.m + steps)},
        core=(in_core.sum(), system.m - len(peeled)),
    )


def by_run(run: sparse.Run) -> Arrangement:
    """The variables in the order of their assignment, and each clause by its last variable."""
    record = record_of(run)
    system = record.system
    last = _last_columns(system, record.trail)
    violated = system.violated(run.assignment)
    # Of the rows that end in one column, the one that forced it is first, and the violated last.
    is_reason = np.isin(np.arange(system.m), record.reasons)
    clauses = np.argsort(4 * last + 2 * violated + ~is_reason, kind="stable")
    last = last[clauses]
    violated = violated[clauses]
    is_free = free_variables(run)[record.trail]
    forces = (np.diff(last, prepend=-1) > 0) & ~violated
    forces[forces] = ~is_free[last[forces]]

    def cells(rows: Mask) -> Cells:
        return last[rows].clip(0), np.flatnonzero(rows)  # an empty row is marked at its start

    # The exact decimation process needs no luck.
    satisfied = "satisfied as well" if run.algorithm == "decimation" else "satisfied by luck"
    fatal = None
    if system.n <= MOST_FOR_FATAL_CHOICE and run.doomed_at:
        fatal = places(record.trail)[run.order[run.doomed_at - 1]]
    return Arrangement(
        ALGORITHMS[run.algorithm],
        "variables, in the order of assignment",
        record.trail,
        clauses,
        diagonal={"forced by this clause": cells(forces)},
        further={satisfied: cells(~forces & ~violated & (last >= 0)), "violated": cells(violated)},
        free=np.flatnonzero(is_free),
        fatal=fatal,
    )


def _last_columns(system: System, variables: Indices) -> Indices:
    """For each clause the column of its last variable, or -1 if it is empty."""
    return np.asarray(row_maxima(system.indptr, places(variables)[system.indices] + 1) - 1)
