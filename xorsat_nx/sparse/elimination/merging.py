"""The order of elimination where it is free: peel, merge, and then choose few symbols.

A merger adds clauses to each other, so it keeps the variables and the solutions. It takes all
the cycles out of the two-variable clauses, or out of the variables that lie in two clauses, and
peeling then removes the trees that remain. A Tseitin formula vanishes altogether. A third
merger drops repeated clauses, which can neither be peeled nor be solved by block Lanczos.
"""

from collections.abc import Callable, Sequence

import numpy as np
import scipy.sparse as sp

from ...model.record import NO_CLAUSE
from ...model.sparse_formula import System
from ...utils.compressed_rows import entries_of_rows, pointers, row_of_entries, row_parities
from ...utils.types import Bits, Indices
from ..columns import by_column
from ..peeling import peel_system
from ..propagation import inactivate
from .components import components, tied_values
from .parts import long_rows

# Merging trees alone leaves the dense phase as it is, and a few cycles cost it next to nothing.
CYCLES_WORTH_MERGING = 256
REPEATS_WORTH_MERGING = 32  # block Lanczos copes with fewer
_MAX_ROUNDS = 20  # each round reads the whole core, so this keeps the time linear


def triangulate(
    system: System, mergers: Sequence[Callable[[System], System | None]], rounds: int = _MAX_ROUNDS
) -> tuple[System, Indices, Indices]:
    """An equivalent system, a trail through its variables, and each one's forcing clause."""
    peeling, peeled, taken = peel_system(system)
    in_core = peeling.variables == 0
    is_core_clause = peeling.clauses == 0
    core_variables = np.flatnonzero(in_core)
    core_clauses = np.flatnonzero(is_core_clause)
    core = system.restrict(in_core, is_core_clause)
    attempts = (merge(core) for merge in mergers if rounds)
    merged = next(filter(None, attempts), None)  # by the first merger that finds enough to do
    if merged:
        core, core_trail, core_reasons = triangulate(merged, mergers, rounds - 1)
        # The old clauses of the core stay as empty ones, so that the others keep their numbers.
        core_clauses = system.m + np.arange(core.m)
        lengths = np.diff(system.indptr)
        outer_entries = system.indices[np.repeat(~is_core_clause, lengths)]
        system = System(
            system.n,
            pointers(np.append(lengths * ~is_core_clause, np.diff(core.indptr))),
            np.append(outer_entries, core_variables[core.indices]).astype(np.int32),
            np.append(system.rhs * ~is_core_clause, core.rhs),
        )
    else:
        core_trail, core_reasons = inactivate(core)
        # A long clause forces nothing, so that it is a constraint, which a border can take.
        core_reasons[np.isin(core_reasons, long_rows(core.indptr))] = NO_CLAUSE
    reasons = np.empty(system.n, np.int32)
    reasons[peeled] = taken
    reasons[in_core] = np.append(core_clauses, NO_CLAUSE)[core_reasons]
    free = taken == NO_CLAUSE
    trail = np.concatenate([core_variables[core_trail], peeled[free], peeled[~free][::-1]])
    return system, trail, reasons


def _merge_variables(system: System) -> System | None:
    """Write each variable as the first one that two-variable clauses tie it to, plus a constant."""
    pairs = np.flatnonzero(np.diff(system.indptr) == 2)
    if len(pairs) < CYCLES_WORTH_MERGING:
        return None
    x, y = system.indices[entries_of_rows(system.indptr, pairs)].reshape(-1, 2).T
    first_value = tied_values(system.n, x, y, system.rhs[pairs])[:, 0]
    root = first_value >> 1
    offset = (first_value & 1).astype(np.uint8)
    tied = np.flatnonzero(root != np.arange(system.n))
    if len(pairs) - len(tied) < CYCLES_WORTH_MERGING:
        return None
    definitions = system.m + np.arange(len(tied))
    return _summed(
        system.n,
        np.concatenate([row_of_entries(system.indptr), definitions, definitions]),
        np.concatenate([root[system.indices], tied, root[tied]]),
        np.append(system.rhs ^ row_parities(system.indptr, offset[system.indices]), offset[tied]),
    )


def _merge_clauses(system: System) -> System | None:
    """Replace the first of the clauses that variables of degree two connect by the sum of all."""
    links = np.flatnonzero(np.bincount(system.indices, minlength=system.n) == 2)
    if len(links) < CYCLES_WORTH_MERGING:
        return None
    colptr, clauses = by_column(system)
    root = components(system.m, clauses[colptr[links]], clauses[colptr[links] + 1])
    added = np.flatnonzero(root != np.arange(system.m))
    if len(links) - len(added) < CYCLES_WORTH_MERGING:
        return None
    return _add_clauses(system, added, root[added])


def _merge_repeats(system: System) -> System | None:
    """Add to each clause the previous one with its hash. A collision would lose no solution."""
    hashes = system.matrix() @ np.random.default_rng(0).bit_generator.random_raw(system.n)
    repeats = np.flatnonzero(np.diff(np.sort(hashes)) == 0)
    if len(repeats) < REPEATS_WORTH_MERGING:
        return None
    order = np.argsort(hashes, kind="stable")
    return _add_clauses(system, order[repeats], order[repeats + 1])


CYCLE_MERGERS = (_merge_variables, _merge_clauses)
MERGERS = (*CYCLE_MERGERS, _merge_repeats)


def _add_clauses(system: System, sources: Indices, targets: Indices) -> System:
    rhs = system.rhs.copy()
    np.bitwise_xor.at(rhs, targets, system.rhs[sources])
    new_rows = np.repeat(targets, np.diff(system.indptr)[sources])
    new_columns = system.indices[entries_of_rows(system.indptr, sources)]
    rows = np.append(row_of_entries(system.indptr), new_rows)
    return _summed(system.n, rows, np.append(system.indices, new_columns), rhs)


def _summed(n: int, rows: Indices, columns: Indices, rhs: Bits) -> System:
    """The system with these entries, of which equal ones cancel, less its clauses 0 = 0."""
    ones = np.ones(len(rows), np.uint8)
    # Converting by columns first sorts every row in linear time.
    matrix = sp.coo_array((ones, (rows, columns)), shape=(len(rhs), n)).tocsc()
    matrix.data &= 1
    matrix.eliminate_zeros()
    matrix = matrix.tocsr()
    lengths = np.diff(matrix.indptr)
    kept = (lengths > 0) | (rhs == 1)
    return System(n, pointers(lengths[kept]), matrix.indices.astype(np.int32), rhs[kept])
