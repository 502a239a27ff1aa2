"""A run that is too large to draw. Its page holds the most important proofs, until it is full."""

from collections.abc import Iterator, Sequence

import numpy as np

from xorsat_nx import sparse
from xorsat_nx.arrays import Record, System
from xorsat_nx.model.signed_graph import find_cycle
from xorsat_nx.sparse.conflicts import certificate_given, links_before
from xorsat_nx.utils.compressed_rows import entries_of_rows, row_sums
from xorsat_nx.utils.types import Indices, Mask
from xorsat_nx.utils.wording import counted

from ..scenes.conflicts import choice_at
from ..scenes.proofs import certificate_proof
from ..scenes.replay import Replay
from ..style.text import clause_name
from .contents import Contents, Fact, fatal_facts, lucky_facts

_ROOM = 6_500  # the clauses and literals of all proofs together
_NEIGHBOURING_LITERALS = 3_000
_LONGEST_PROOF = 600  # clauses
_OPENING = 14  # of a longer proof, the page holds only so many clauses
_LONGEST_CHAIN = 20
_MOST_VIOLATED = 40
_MOST_FIXED = 40
_MOST_LUCKY = 40
# An elimination costs about as much as the formula has literals, so larger formulas get fewer.
_ELIMINATED_LITERALS = 600_000
_MOST_ELIMINATIONS = 20
# How many clauses of a chain are searched for a toxic cycle, in the first conflicts and later.
_FIRST_CONFLICTS = 5
_SEARCHED_FIRST = 3_000
_SEARCHED = 300
_FIRST_VISITED = 10  # variables that every page holds, so that none is empty
_EVEN_TIMES = 500  # on the timeline
_LARGEST_JUMPS = 8  # of each curve, at which the timeline stops too

# A fact, and the clauses in which the page can find the proof if the fact brings none.
_Candidate = tuple[Fact, Sequence[int]]


def excerpt(replay: Replay, ucp: Record, curves: Sequence[Indices]) -> Contents:
    """Choose the facts, clauses and times. `ucp` is UCP's run with the same coins."""
    system = replay.system
    run = replay.run
    violated = list(_violated(replay, ucp))
    conflicts = violated[: len(run.conflict_times)]
    rings = [fact.proof for fact, _ in conflicts if fact.proof and run.algorithm == "ucp"]
    eliminations = min(_ELIMINATED_LITERALS // (len(system.indices) + 1), _MOST_ELIMINATIONS)
    lucky = lucky_facts(replay)[:_MOST_LUCKY]
    proved = [_with_proof(replay, fact, run.assigned_at < fact.t) for fact in lucky[:eliminations]]
    candidates = [
        *((fact, ()) for fact in fatal_facts(replay)),
        *conflicts,
        *((fact, ()) for fact in _cycles(replay, rings)),
        *((fact, ()) for fact in proved + lucky[eliminations:]),
        *_fixed(replay, ucp, eliminations - len(proved)),
        *violated[len(conflicts) :],
    ]
    facts, own = _as_many_as_fit(system, candidates)
    subjects = [fact.node for fact in facts if fact.node is not None and fact.node < system.n]
    subjects += [int(run.order[fact.t - 1]) for fact in facts if fact.t]  # the choices
    variables = np.array([*subjects, *run.order[:_FIRST_VISITED]], np.int64)
    clauses = _with_neighbours(system, own, variables)
    variables = np.union1d(_members(system, clauses), variables)
    times = _some_times(curves, [fact.t for fact in facts])

    omissions = [
        f"The graph is too large to draw. The page holds {len(variables) + len(clauses):,} of its "
        f"{system.n + system.m:,} nodes: those of the proofs, and some neighbours.",
        f"The timeline stops at {len(times):,} times, and is exact at each.",
        "In Python, null_certificate proves any fixed variable.",
    ]
    if conflicts:
        omissions.append("Toxic cycles are marked only where they were found next to a conflict.")
    if len(conflicts) < len(run.conflict_times):
        omissions.append(
            f"The first {len(conflicts):,} of {len(run.conflict_times):,} conflicts are marked."
        )
    if len(lucky) < len(replay.lucky_times):
        omissions.append(
            f"The first {len(lucky)} of {len(replay.lucky_times):,} lucky choices are marked."
        )
    return Contents(variables, clauses, facts, times, _captions(replay, times, facts), omissions)


def _members(system: System, clauses: Sequence[int] | Indices) -> Indices:
    """The variables of the clauses, one clause after the other."""
    return system.indices[entries_of_rows(system.indptr, np.array(clauses, np.int64))]


def _violated(replay: Replay, ucp: Record) -> Iterator[_Candidate]:
    """The first violated clause of each conflict and then the others, with cycles or chains."""
    system = replay.system
    violated = np.flatnonzero(replay.violated)
    violated = violated[np.argsort(replay.closing[violated], kind="stable")]
    times = replay.time_of_step[replay.closing[violated]]
    is_further = np.diff(times, prepend=-1) == 0
    for number, i in enumerate(np.argsort(is_further, kind="stable")[:_MOST_VIOLATED]):
        a = int(violated[i])
        t = int(ucp.times[system.row(a)].max(initial=0))
        searched = _SEARCHED_FIRST if number < _FIRST_CONFLICTS else _SEARCHED
        chain = ucp.forcing_clauses(a, t, searched)
        ring = (find_cycle(links_before(ucp, np.sort(chain), t)) or [])[1::2]
        start = ring.index(a) if ring else 0
        ring = ring[start:] + ring[:start]
        fact = Fact("further" if is_further[i] else "violated", int(times[i]), system.n + a, ring)
        yield fact, chain[:_LONGEST_CHAIN]


def _cycles(replay: Replay, rings: list[Sequence[int]]) -> list[Fact]:
    """When the conflicts' toxic cycles formed. Searching at every time would be too slow."""
    run = replay.run
    if not rings and not run.success and run.conflict_times[0] > 0:
        F = run.formula_at(int(run.conflict_times[0]) - 1)
        cycle = sparse.find_toxic_cycle(F)
        if cycle:
            rings = [F.original_clauses[cycle[1::2]].tolist()]
    formed = {}
    for ring in rings:
        # A clause is down to two variables once all but its last two are set.
        times = (np.sort(replay.record.times[replay.system.row(a)])[:-2] for a in ring)
        formed[int(max(each.max(initial=0) for each in times))] = ring
    return [Fact("cycle", t, proof=ring) for t, ring in formed.items()]


def _fixed(replay: Replay, ucp: Record, eliminations: int) -> Iterator[_Candidate]:
    """The first variables that are fixed before their visit."""
    frozen = replay.freezing_times
    exact = frozen.exact
    visit = replay.visited_at
    missed = _earliest(exact, exact < frozen.bp, eliminations)
    for x in _earliest(exact, (exact == frozen.bp) & (exact < visit), _MOST_FIXED - len(missed)):
        chain = ucp.forcing_clauses(int(ucp.reasons[x]), 0, _LONGEST_CHAIN + 1)
        if len(chain) <= _LONGEST_CHAIN:
            yield Fact("fixed", int(exact[x]), x), chain
    for x in missed:
        fact = Fact("fixed", int(exact[x]), x)
        yield _with_proof(replay, fact, visit <= fact.t), ()


def _with_proof(replay: Replay, fact: Fact, known: Mask) -> Fact:
    """Add the proof of the value that the `known` variables fix for the fact's variable."""
    assert fact.node is not None
    clauses = certificate_given(replay.system, fact.node, known)
    assert clauses is not None
    proof = certificate_proof(replay.system, clauses, known, replay.run.assignment)
    return fact._replace(proof=proof.clauses.tolist(), value=proof.value)


def _earliest(times: Indices, among: Mask, most: int) -> list[int]:
    variables = np.flatnonzero(among)
    return list(variables[np.argsort(times[variables], kind="stable")[:most]].tolist())


def _as_many_as_fit(system: System, candidates: list[_Candidate]) -> tuple[list[Fact], list[int]]:
    """The facts and their clauses. An event that finds no room keeps its mark, without a proof."""
    facts = []
    room = _ROOM
    held: list[int] = []

    def size(clauses: Sequence[int]) -> int:
        return len(clauses) + len(_members(system, clauses))

    for fact, chain in candidates:
        # No proof may take more than half of the room that is left.
        if len(fact.proof) > _LONGEST_PROOF or size(fact.proof) > room // 2:
            left_out = len(fact.proof[_OPENING:])
            fact = fact._replace(proof=fact.proof[:_OPENING], left_out=left_out)
        clauses = fact.proof or chain
        if size(clauses) <= room:
            room -= size(clauses)
            held += clauses
            facts.append(fact)
        elif fact.kind != "fixed":
            facts.append(fact._replace(proof=()))
    return facts, held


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


def _captions(replay: Replay, times: Indices, facts: list[Fact]) -> list[str]:
    steps = replay.last_step[times]
    violated = np.searchsorted(np.sort(replay.closing[replay.violated]), steps, side="right")
    events = [fact for fact in facts if fact.kind not in ("further", "fixed")]
    captions = []
    for t, step, count in zip(times.tolist(), steps.tolist(), violated.tolist(), strict=True):
        news = " ".join(_news(replay, event) for event in events if event.t == t)
        clauses = counted(count, "clause") if count else "no clause"
        captions.append(
            f"The run has set {counted(step, 'variable')} and violated {clauses}.\n{news}".strip()
        )
    return captions


def _news(replay: Replay, event: Fact) -> str:
    if event.kind == "cycle":
        return "A toxic cycle forms."
    if event.node is None:
        return "The formula has no solution."
    if event.kind == "lucky":
        choice = choice_at(replay.run, event.t)
        return f"The choice {choice} is luck: every solution left has it, but BP cannot see it."
    if event.kind == "fatal":
        return f"The choice {choice_at(replay.run, event.t)} is fatal."
    return f"Conflict: {clause_name(replay.system, event.node - replay.system.n)} is violated."
