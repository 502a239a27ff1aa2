"""A run that is too large to draw. Its page holds the most important proofs, until it is full."""

from collections.abc import Iterator, Sequence

import numpy as np

from xorsat_nx.arrays import Record, System
from xorsat_nx.sparse.conflicts import certificate_given, links_before
from xorsat_nx.utils.compressed_rows import entries_of_rows, row_sums
from xorsat_nx.utils.types import Indices, Mask
from xorsat_nx.utils.wording import counted

from ..scenes.events import Event, conflict, new_cycles, risky_choice
from ..scenes.proofs import certificate_proof
from ..scenes.replay import Replay
from .contents import Contents, Sum, sum_behind

_ROOM = 6_500  # the clauses and literals of all proofs together
_NEIGHBOURING_LITERALS = 3_000
_LONGEST_PROOF = 600  # clauses
_OPENING = 14  # of a longer proof, the page holds only so many clauses
_LONGEST_CHAIN = 20
_MOST_CONFLICTS = 40
_MOST_VIOLATED = 40
_NAMED_VIOLATED = 4  # by the sentence on the run's outcome
_MOST_FIXED = 40
_MOST_LUCKY = 40
# An elimination costs about as much as the formula has literals, so larger formulas get fewer.
_ELIMINATED_LITERALS = 600_000
_MOST_ELIMINATIONS = 20
_FIRST_VISITED = 10  # variables that every page holds, so that none is empty
_EVEN_TIMES = 500  # on the timeline
_LARGEST_JUMPS = 8  # of each curve, at which the timeline stops too


class _Room:
    """The clauses of the proofs that a page holds."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._free = _ROOM
        self.clauses: list[int] = []

    def _size(self, clauses: Sequence[int]) -> int:
        return len(clauses) + len(_members(self._system, clauses))

    def hold(self, clauses: Sequence[int]) -> bool:
        """Add the clauses, and tell whether they fit."""
        if self._size(clauses) > self._free:
            return False
        self._free -= self._size(clauses)
        self.clauses += clauses
        return True

    def hold_sum(self, proof: Sum) -> Sum:
        """Add what fits of a proof, and give that. None takes over half of the room left."""
        clauses = proof.clauses
        if len(clauses) > _LONGEST_PROOF or self._size(clauses) > self._free // 2:
            proof = Sum(clauses[:_OPENING], proof.value, len(clauses[_OPENING:]))
        return proof if self.hold(proof.clauses) else Sum()


def excerpt(replay: Replay, ucp: Record, curves: Sequence[Indices]) -> Contents:
    """Choose the events, clauses and times. `ucp` is UCP's run with the same coins."""
    system = replay.system
    run = replay.run
    room = _Room(system)

    def hold_chains(violated: Sequence[int]) -> None:
        for a in violated:
            t = int(ucp.times[system.row(a)].max(initial=0))
            room.hold(ucp.forcing_clauses(a, t, _LONGEST_CHAIN))

    violated = np.flatnonzero(replay.violated)[:_MOST_VIOLATED].tolist()
    hold_chains(violated[:_NAMED_VIOLATED])
    events = []
    for event in _events_of_loss(replay):
        hold_chains(event.why.conflict.clauses[:1] if event.why else ())
        events.append((event, room.hold_sum(sum_behind(replay, event))))
    eliminations = min(_ELIMINATED_LITERALS // (len(system.indices) + 1), _MOST_ELIMINATIONS)
    for t in replay.lucky_times[:_MOST_LUCKY].tolist():
        known = ucp.times < t
        proof = _sum_for(replay.propagated, run.order[t - 1], known) if eliminations else Sum()
        events.append((risky_choice(replay, t), room.hold_sum(proof)))
        eliminations = max(0, eliminations - 1)
    fixed = dict(_fixed(replay, ucp, eliminations, room))
    hold_chains(violated[_NAMED_VIOLATED:])

    special = [event.t for event, _ in events] + replay.freezing_times.exact[list(fixed)].tolist()
    choices = [run.order[t - 1] for t in special if t]
    variables = np.array([*fixed, *choices, *run.order[:_FIRST_VISITED]], np.int64)
    clauses = _with_neighbours(system, room.clauses, variables)
    variables = np.union1d(_members(system, clauses), variables)
    times = _some_times(curves, special)

    omissions = [
        f"The graph is too large to draw. The page holds {len(variables) + len(clauses):,} of its "
        f"{system.n + system.m:,} nodes: those of the proofs, and some neighbours.",
        f"The timeline stops at {len(times):,} times, and is exact at each.",
        "In Python, null_certificate proves any fixed variable.",
    ]
    if run.first_toxic_cycle:
        omissions.append("Only the first toxic cycle is marked.")
    for kind, count, most in (
        ("conflicts", len(run.conflict_times), _MOST_CONFLICTS),
        ("lucky choices", len(replay.lucky_times), _MOST_LUCKY),
    ):
        if count > most:
            omissions.append(f"The first {most} of {count:,} {kind} are marked.")
    captions = _captions(replay, times, [event for event, _ in events])
    return Contents(variables, clauses, events, times, captions, fixed, omissions)


def _members(system: System, clauses: Sequence[int] | Indices) -> Indices:
    """The variables of the clauses, one clause after the other."""
    return system.indices[entries_of_rows(system.indptr, np.array(clauses, np.int64))]


def _events_of_loss(replay: Replay) -> Iterator[Event]:
    """The fatal choice, the first toxic cycle and the first conflicts."""
    run = replay.run
    if run.doomed_at is None:
        return
    yield risky_choice(replay, run.doomed_at)
    if run.first_toxic_cycle:
        t, cycle = run.first_toxic_cycle
        yield new_cycles(replay, t, [links_before(replay.record, np.sort(cycle[1::2]), t + 1)])
    for index in range(min(len(run.conflict_times), _MOST_CONFLICTS)):
        yield conflict(replay, index)


def _fixed(
    replay: Replay, ucp: Record, eliminations: int, room: _Room
) -> Iterator[tuple[int, Sum]]:
    """The first variables that are fixed before their visit, and whose proofs find room."""
    frozen = replay.freezing_times
    exact = frozen.exact
    visit = replay.visited_at
    missed = _earliest(exact, exact < frozen.bp, eliminations)
    for x in _earliest(exact, (exact == frozen.bp) & (exact < visit), _MOST_FIXED - len(missed)):
        chain = ucp.forcing_clauses(int(ucp.reasons[x]), 0, _LONGEST_CHAIN + 1)
        if len(chain) <= _LONGEST_CHAIN and room.hold(chain):
            yield x, Sum()
    for x in missed:
        proof = room.hold_sum(_sum_for(replay, x, visit <= exact[x]))
        if proof.clauses:
            yield x, proof


def _sum_for(replay: Replay, x: int, known: Mask) -> Sum:
    """The proof of the value that the `known` variables fix for x."""
    clauses = certificate_given(replay.system, x, known)
    assert clauses is not None
    proof = certificate_proof(replay.system, clauses, known, replay.run.assignment)
    return Sum(proof.clauses.tolist(), proof.value)


def _earliest(times: Indices, among: Mask, most: int) -> list[int]:
    variables = np.flatnonzero(among)
    return list(variables[np.argsort(times[variables], kind="stable")[:most]].tolist())


def _with_neighbours(system: System, own: list[int], variables: Indices) -> Indices:
    """The clauses, and as many as fit of those that share these variables or theirs."""

    def other_clauses_of(some: Indices) -> Indices:
        has_some = row_sums(system.indptr, np.isin(system.indices, some))
        return np.setdiff1d(np.flatnonzero(has_some), own)

    others = np.append(other_clauses_of(variables), other_clauses_of(_members(system, own)))
    lengths = system.indptr[others + 1] - system.indptr[others]
    return np.union1d(own, others[np.cumsum(lengths) <= _NEIGHBOURING_LITERALS]).astype(np.int64)


def _some_times(curves: Sequence[Indices], special: list[int]) -> Indices:
    """Evenly spread iterations, and both sides of each special one and of the largest jumps."""
    n = len(curves[0]) - 1
    for curve in curves:
        rises = np.diff(curve, prepend=0)
        special += np.argpartition(-rises, min(_LARGEST_JUMPS, n))[:_LARGEST_JUMPS].tolist()
    even = np.linspace(0, n, _EVEN_TIMES + 1).round().astype(np.int64)
    return np.union1d(even, np.maximum(np.subtract.outer(special, [0, 1]), 0))


def _captions(replay: Replay, times: Indices, events: list[Event]) -> list[str]:
    steps = replay.last_step[times]
    violated = np.searchsorted(np.sort(replay.closing[replay.violated]), steps, side="right")
    captions = []
    for t, step, count in zip(times.tolist(), steps.tolist(), violated.tolist(), strict=True):
        news = " ".join(event.text for event in events if event.t == t)
        clauses = counted(count, "clause") if count else "no clause"
        captions.append(
            f"The run has set {counted(step, 'variable')} and violated {clauses}.\n{news}".strip()
        )
    return captions
