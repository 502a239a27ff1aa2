"""Focused views: a few clauses, with their current equations, that explain one fact of a run.

Nodes are numbered as in `NumberedGraph`, with the variables first.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from xorsat_nx.arrays import NO_CLAUSE, Record, System
from xorsat_nx.utils.compressed_rows import entries_of_rows, row_of_entries
from xorsat_nx.utils.types import Bits, Indices, Mask
from xorsat_nx.utils.wording import counted

from ..scenes.conflicts import value_of
from ..scenes.proofs import Proof
from ..style import styles
from ..style.text import listing, reduced_side

_LONGEST_CHAIN, _LONGEST_RING, _NEAREST = 20, 300, 14  # these count clauses
# A view with at most the first number of nodes opens whole. A larger one opens with the second
# number.
_MOST_LEGIBLE, _OPENING = 70, 40


@dataclass(frozen=True)
class Focus:
    """What a focused view shows. The page lays it out, and writes its equations."""

    clauses: list[int]  # rows of the formula, in the order of reading
    sides: list[int]  # the right-hand sides of their current equations
    known: dict[int, int]  # the variables that were substituted in them, with their values
    looks: tuple[int, int, int]  # the style of a variable, a clause and an edge
    # The styles of the nodes that differ from these three.
    styles: dict[int, int] = field(default_factory=dict)
    halos: dict[int, int] = field(default_factory=dict)
    # For each forcing clause, the variable that it forces and the value.
    forced: dict[int, tuple[int, int]] = field(default_factory=dict)
    ring: list[int] = field(default_factory=list)  # the nodes along a cycle
    opening: int | None = None  # how many clauses are drawn at first, if not all of them
    open_ends: list[int] = field(default_factory=list)  # the variables that these do not cancel
    size: int | None = None  # the size of the whole proof, if only its start is drawn at first
    total: str = ""
    left_out: str = ""
    # The rest says what the clauses explain.
    kind: str = ""
    subject: int | None = None  # a node, or for a toxic cycle its time
    t: int = 0
    title: str = ""
    text: str = ""


def _equations(
    system: System, clauses: Sequence[int], known: Mask, values: Bits, looks: tuple[int, int, int]
) -> Focus:
    members = members_of(system, clauses)
    members = members[known[members]]
    return Focus(
        list(clauses),
        [reduced_side(system, a, known, values) for a in clauses],
        dict(zip(members.tolist(), values[members].tolist(), strict=True)),
        looks,
    )


def members_of(system: System, clauses: Sequence[int] | Indices) -> Indices:
    """The variables of the clauses, one clause after the other."""
    return system.indices[entries_of_rows(system.indptr, np.array(clauses, np.int64))]


def _with_opening(system: System, focus: Focus, size: int) -> Focus:
    """Open a long proof with its first clauses, which are few enough to be read."""
    odd: set[int] = set()
    drawn: set[int] = set()
    for count, a in enumerate(focus.clauses[:_NEAREST]):
        row = set(system.row(a).tolist()) - focus.known.keys()
        if count and count + len(drawn | row) >= _OPENING:
            break
        odd, drawn = odd ^ row, drawn | row
        focus = replace(focus, opening=count + 1, open_ends=sorted(odd), size=size)
    return focus


def sum_focus(proof: Proof, most: int) -> Focus:
    """A certificate. Of more than `most` clauses, only those nearest to its variable are kept."""
    system, clauses = proof.system, proof.clauses
    is_legible = proof.size == 1 or proof.size + len(proof.variables) <= _MOST_LEGIBLE
    if not is_legible:
        nearest = _nearest(proof)
        rest = np.delete(clauses, nearest) if proof.size <= most else clauses[:0]
        clauses = np.append(clauses[nearest], rest)
    looks = styles.CANCELS, styles.CLAUSE, styles.EDGE
    focus = _equations(system, clauses.tolist(), proof.known, proof.values, looks)
    focus = focus if is_legible else _with_opening(system, focus, proof.size)
    if len(clauses) == proof.size:
        subject = "This equation says" if proof.size == 1 else "These equations sum to"
        return replace(focus, total=f"{subject} {proof.total}.")
    lengths = np.bincount(np.diff(proof.piece.indptr)).tolist()
    shape = listing(
        f"{count:,} with {counted(length, 'variable')}"
        for length, count in enumerate(lengths)
        if count
    )
    return replace(
        focus,
        total=f"These and {counted(proof.size - len(clauses), 'other')} sum to {proof.total}.",
        left_out=(
            f"The page holds only {len(clauses)} of the proof's {proof.size:,} clauses. "
            f"The proof takes {proof.size / system.m:.1%} of all clauses: {shape} left."
        ),
    )


def _nearest(proof: Proof) -> list[int]:
    """The first rows of the proof that a breadth-first search from its variable meets."""
    piece = proof.piece
    rows = row_of_entries(piece.indptr)
    if proof.variable is None:
        found = [0]
    else:
        found = rows[piece.indices == np.searchsorted(proof.variables, proof.variable)].tolist()
    for a in found:  # the list grows as it is read
        if len(found) >= _NEAREST:
            break
        for x in piece.row(a)[:_NEAREST].tolist():
            found += [b for b in rows[piece.indices == x][:_NEAREST].tolist() if b not in found]
    return found[:_NEAREST]


def ring_focus(record: Record, cycle: Sequence[int], t: int) -> Focus:
    """A toxic cycle of the formula after t iterations, as variable, clause, variable, ..."""
    system, clauses = record.system, list(cycle[1::2])
    length, is_whole = len(clauses), len(clauses) <= _LONGEST_RING
    looks = styles.TOXIC_VARIABLE, styles.TOXIC_CLAUSE, styles.TOXIC_EDGE
    kept = clauses if is_whole else clauses[:_NEAREST]
    focus = _equations(system, kept, record.times <= t, record.values, looks)
    if len(cycle) > _MOST_LEGIBLE:
        focus = _with_opening(system, focus, length)
    if is_whole:
        ring = [node + i % 2 * system.n for i, node in enumerate(cycle)]
        return replace(focus, ring=ring, total="These equations sum to 0 = 1.")
    return replace(
        focus,
        total=f"These and {counted(length - _NEAREST, 'other')} sum to 0 = 1.",
        left_out=f"The page holds only {_NEAREST} of the cycle's {length:,} clauses.",
    )


def chain_focus(record: Record, a: int, t: int) -> Focus:
    """A violated clause, after the clauses that forced its variables in iteration t."""
    system, known = record.system, record.times < t
    chain = record.forcing_clauses(a, t, _LONGEST_CHAIN + 1)
    # Each clause adds itself and its variables to the picture, but for the one that it forces.
    nodes = np.cumsum([np.count_nonzero(~known[system.row(b)]) for b in chain])
    length = int(np.clip(np.count_nonzero(nodes < _MOST_LEGIBLE), 1, _LONGEST_CHAIN))
    chain, is_cut = chain[:length], len(chain) > length
    members = [x for x in dict.fromkeys(members_of(system, chain).tolist()) if not known[x]]
    forced = {
        int(record.reasons[x]): (x, int(record.values[x]))
        for x in members
        if record.reasons[x] in chain[1:]
    }
    chosen = [x for x in members if record.reasons[x] == NO_CLAUSE]
    focus = _equations(
        system,
        [*_inputs_first(system, a, forced), a],
        known,
        record.values,
        (styles.UNASSIGNED, styles.CLAUSE, styles.EDGE),
    )
    last = listing(value_of(record, x) for x in system.row(a).tolist() if not known[x])
    return replace(
        focus,
        styles={x: styles.ASSIGNED[record.values[x]] for x in members}
        | {system.n + a: styles.VIOLATED},
        halos=dict.fromkeys(chosen, styles.CHOICE),
        forced=forced,
        total=f"With {last}, the last equation says 0 = 1." if last else "It says 0 = 1.",
        left_out=_end_of_chain(record, members, forced) if is_cut else "",
    )


def _end_of_chain(record: Record, members: list[int], forced: dict[int, tuple[int, int]]) -> str:
    others = [x for x in members if record.reasons[x] not in (NO_CLAUSE, *forced)]
    return (
        f"The page holds only the end of the chain, with {counted(len(forced) + 1, 'clause')}. "
        f"Earlier clauses force {listing(value_of(record, x) for x in others)}."
    )


def _inputs_first(system: System, a: int, forced: dict[int, tuple[int, int]]) -> list[int]:
    """The forcing clauses, each after those that it rests on."""
    waiting, order = {x: clause for clause, (x, _) in forced.items()}, []

    def derive_inputs(clause: int) -> None:
        for x in system.row(clause).tolist():
            if (reason := waiting.pop(x, None)) is not None:
                derive_inputs(reason)
                order.append(reason)

    derive_inputs(a)
    return order


def values_focus(record: Record, a: int) -> Focus:
    """A violated clause with the values of its variables, and no word on where they came from."""
    system = record.system
    looks = styles.UNASSIGNED, styles.VIOLATED, styles.EDGE
    members = system.row(a).tolist()
    return replace(
        _equations(system, [a], np.zeros(system.n, bool), record.values, looks),
        styles={x: styles.ASSIGNED[record.values[x]] for x in members},
        total=f"With {listing(value_of(record, x) for x in members)}, it says 0 = 1.",
    )
