"""Which focused views a page gets. The most important come first, until the page is full."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xorsat_nx import FreezingTimes, sparse
from xorsat_nx.arrays import (
    Record,
    certificate_given,
    contradiction,
    find_cycle,
    links_before,
    record_of,
)
from xorsat_nx.utils.types import Array, Indices, Mask
from xorsat_nx.utils.wording import counted

from ..scenes.conflicts import value_of
from ..scenes.proofs import Proof, certificate_proof, fatal_proof
from ..scenes.replay import Replay
from ..style import styles
from ..style.text import clause_name, variable_name
from .focus import Focus, chain_focus, members_of, ring_focus, sum_focus, values_focus

# An elimination costs about as much as the formula has literals.
_ELIMINATED_LITERALS = 600_000
_MOST_REORDERED = 35  # clauses of a certificate
_SEARCHED = 300  # clauses of a chain, for a toxic cycle
_SEARCHED_FIRST = 3_000  # the same, for the first violated clause of an iteration


@dataclass(frozen=True)
class _Bounds:
    """How much is precomputed."""

    literals: int  # the literals of all focused views together
    proof: int  # clauses in one proof
    violated: int  # clauses that are explained
    null: int  # variables that get a certificate
    traced: int  # clauses in the certificate of a variable that BP knows


_WITH_GRAPH = _Bounds(literals=120_000, proof=1_000, violated=1_000, null=2_000, traced=100)
_WITHOUT_GRAPH = _Bounds(literals=6_500, proof=600, violated=40, null=40, traced=20)


class Explanations:
    """The focused views of a run, in `found`."""

    def __init__(self, replay: Replay, frozen: FreezingTimes[Array], is_drawn: bool) -> None:
        self._replay, self._frozen, self._is_drawn = replay, frozen, is_drawn
        self._run, self._formula = replay.run, replay.system
        self._bounds = _WITH_GRAPH if is_drawn else _WITHOUT_GRAPH
        self._room = self._bounds.literals
        self.visit = np.empty(self._formula.n, np.int64)
        self.visit[self._run.order] = np.arange(1, self._formula.n + 1)
        violated = np.flatnonzero(replay.violated)
        self.violated = violated[np.argsort(replay.closing[violated], kind="stable")]
        self.found: list[Focus] = []
        for source in (self._fatal, self._conflicts, self._cycles, self._others, self._nulls):
            for focus in source():
                self._keep(focus)

    def _keep(self, focus: Focus) -> None:
        clauses, indptr = np.array(focus.clauses, np.int64), self._formula.indptr
        literals = int((indptr[clauses + 1] - indptr[clauses]).sum()) + len(clauses)
        if literals <= self._room:
            self._room -= literals
            self.found.append(focus)

    def time_of(self, a: int) -> int:
        """The iteration in which the run set the last variable of a clause."""
        return int(self._replay.time_of_step[self._replay.closing[a]])

    @cached_property
    def first_violated(self) -> dict[int, int]:
        """For the first iterations with a conflict, the clause that the conflict names."""
        if self._is_drawn:
            return {conflict.t: conflict.clauses[0] for conflict in self._run.conflicts}
        times = self._replay.time_of_step[self._replay.closing[self.violated]]
        times, first = (part[: self._bounds.violated] for part in np.unique(times, True))
        return dict(zip(times.tolist(), self.violated[first].tolist(), strict=True))

    @cached_property
    def _ucp(self) -> Record:
        """UCP with the run's coins. Each of its forced values has a unit clause as its reason."""
        run = self._run
        if run.algorithm != "ucp":
            run = sparse.unit_clause_propagation(run.formula, coins=run.coins, order=run.order)
        return record_of(run)

    def _fatal(self) -> Iterator[Focus]:
        if self._run.doomed_at == 0:
            proof = certificate_proof(self._formula, contradiction(self._formula))
            focus = _sum(proof, self._bounds.proof, "unsat_certificate(run.formula)")
            yield replace(focus, kind="fatal", title=proof.headline, text=f"{proof.detail}.")
        elif fatal := fatal_proof(self._run):
            x, t = fatal.variable, fatal.t
            assert x is not None and t is not None
            focus = _sum(fatal, self._bounds.proof, "run.fatal_certificate")
            yield replace(
                focus,
                styles=focus.styles | {x: styles.EXACT_MISSED[fatal.value]},
                halos={x: styles.FATAL},
                kind="fatal",
                subject=x,
                t=t,
                title=fatal.headline,
                text=f"{fatal.detail}, but BP could not see it.",
            )

    def _conflicts(self) -> Iterator[Focus]:
        cycles = {each.t: each.cycle for each in self._run.conflicts} if self._is_drawn else {}
        for number, (t, a) in enumerate(list(self.first_violated.items())[: self._bounds.violated]):
            yield self._violation(a, _SEARCHED_FIRST if number < 5 else _SEARCHED, cycles.get(t))

    def _others(self) -> Iterator[Focus]:
        first = set(self.first_violated.values())
        others = [a for a in self.violated[: self._bounds.violated].tolist() if a not in first]
        for a in others[: max(0, self._bounds.violated - len(first))]:
            yield self._violation(a, _SEARCHED)

    def _violation(self, a: int, searched: int, cycle: Sequence[int] | None = None) -> Focus:
        system, ucp, row = self._formula, self._ucp, self._formula.row(a)
        if int(ucp.values[row].sum()) % 2 == system.rhs[a]:
            focus, text = self._without_ucp(a)
        else:
            t = int(ucp.times[row].max(initial=0))
            if cycle is None and t:
                chain = np.array(ucp.forcing_clauses(a, t, searched))
                cycle = find_cycle(links_before(ucp, np.sort(chain), t))
            if cycle:
                focus = replace(
                    ring_focus(ucp, _starting_at(cycle, a), t - 1),
                    styles={system.n + a: styles.VIOLATED},
                )
                cause = f"ran into a toxic cycle of length {len(cycle) // 2:,}"
            else:
                focus, cause = chain_focus(ucp, a, t), "forced values that contradict it"
            text = self._story(t, cause) if len(row) else "It has no variable."
        title = f"{clause_name(system, a)} is violated"
        return replace(
            focus, kind="violated", subject=system.n + a, t=self.time_of(a), title=title, text=text
        )

    def _without_ucp(self, a: int) -> tuple[Focus, str]:
        """BPGD and UCP differ after the first conflict, and then violate different clauses."""
        system, record, t = self._formula, self._replay.record, self.time_of(a)
        conflicts = self._run.conflicts if self._is_drawn else ()
        clauses = np.unique([a, *(b for each in conflicts if each.t == t for b in each.clauses)])
        known = record.times < t
        current = Proof(system, clauses, known, record.values, None, 0).piece
        if a not in (contradictory := clauses[contradiction(current)]):
            text = f"The run sets its last variable against it in iteration {t:,}."
            return values_focus(record, a), text
        proof = certificate_proof(system, contradictory, known, record.values)
        focus = _sum(proof, self._bounds.proof, "unsat_certificate")
        text = f"Just before iteration {t:,}, these clauses contradict each other."
        return replace(focus, styles=focus.styles | {system.n + a: styles.VIOLATED}), text

    def _story(self, t: int, cause: str) -> str:
        if not t:
            return f"The formula's own unit clauses {cause}."
        choice = value_of(self._ucp, int(self._run.order[t - 1]))
        if self._run.algorithm == "ucp":
            return f"The choice {choice} in iteration {t:,} {cause}."
        return (
            f"UCP with the same coins violates it too: its choice {choice} in iteration {t:,} "
            f"{cause}."
        )

    def _cycles(self) -> Iterator[Focus]:
        record = self._replay.record
        for t, (cycle, among) in self._births().items():
            length = len(cycle) // 2
            text = f"After {counted(t, 'iteration')}, these clauses have two variables left each."
            if among > length:
                text += f" It is one of several toxic cycles among {among:,} clauses."
            yield replace(
                ring_focus(record, cycle, t),
                kind="cycle",
                subject=t,
                t=t,
                title=f"A toxic cycle of length {length:,}",
                text=text,
            )

    def _births(self) -> dict[int, tuple[list[int], int]]:
        """For each time, a toxic cycle that forms, and how many clauses lie on such cycles."""
        if self._is_drawn:
            events = [event for event in self._replay.events if event.kind == "toxic"]
            return {e.t: (find_cycle(e.links) or [], len(e.links)) for e in events}
        # Searching at every time is too slow. Cycles abound just before the first conflict.
        system, record = self._formula, self._replay.record
        cycles = [
            [node - i % 2 * system.n for i, node in enumerate(focus.ring)]
            for focus in self.found
            if focus.ring and self._run.algorithm == "ucp"
        ]
        if not cycles and (t := min(self.first_violated, default=0)):
            F = self._run.formula_at(t - 1)
            if cycle := sparse.find_toxic_cycle(F):
                originals = F.original_variables, F.original_clauses
                cycles.append([int(originals[i % 2][node]) for i, node in enumerate(cycle)])
        births: dict[int, tuple[list[int], int]] = {}
        for cycle in cycles:
            substituted = np.setdiff1d(members_of(system, cycle[1::2]), cycle[::2])
            births.setdefault(int(record.times[substituted].max(initial=0)), (cycle, 0))
        return births

    @cached_property
    def _is_null(self) -> Mask:
        """The variables that are null before their visit."""
        return np.asarray(self._frozen.exact < self.visit)

    def _earliest(self, among: Mask, most: int) -> list[int]:
        """The variables in a mask that become null first, in that order."""
        variables = np.flatnonzero(among)
        times = self._frozen.exact[variables]
        if most < len(variables):
            early = times <= np.partition(times, most)[most]
            variables, times = variables[early], times[early]
        return list(variables[np.argsort(times, kind="stable")[:most]].tolist())

    def _nulls(self) -> Iterator[Focus]:
        system, exact, values = self._formula, self._frozen.exact, self._run.assignment
        is_missed, most = exact < self._frozen.bp, self._bounds.null
        eliminations = min(_ELIMINATED_LITERALS // (len(system.indices) + 1), most // 2)
        missed = self._earliest(self._is_null & is_missed, eliminations)
        # What BP misses comes first, but its long proofs must leave room for the short ones.
        reserved = self._room // 4
        for x in missed:
            proof = self._certificate(x, self.visit <= exact[x])
            yield self._null(x, proof, self._bounds.proof if self._room > reserved else 0)
        for x in self._earliest(self._is_null & ~is_missed, most - len(missed)):
            if self._room < self._bounds.traced:
                return
            if clauses := self._traced(x, int(exact[x])):
                proof = certificate_proof(system, np.array(clauses), self.visit <= exact[x], values)
                yield self._null(x, proof, self._bounds.proof)

    def _certificate(self, x: int, known: Mask) -> Proof:
        """The proof that x is null. A long one is spared the slow search for a reading order."""
        system, values = self._formula, self._run.assignment
        clauses = certificate_given(system, x, known)
        assert clauses is not None
        if len(clauses) <= _MOST_REORDERED:
            return certificate_proof(system, clauses, known, values)
        proof = Proof(system, clauses, known, values, x, 0)
        return replace(proof, value=int(proof.piece.rhs.sum()) % 2)

    def _traced(self, x: int, t: int) -> list[int]:
        """The certificate of a variable that BP knows, without an elimination. Empty if long.

        Add the reason of the latest variable in the sum, until none but x is left.
        """
        ucp, step_of = self._ucp, self._ucp_steps
        clauses: list[int] = []
        odd, latest = {x}, [(-step_of[x], x)]
        while latest:
            y = heapq.heappop(latest)[1]
            if y not in odd:
                continue
            if len(clauses) == self._bounds.traced:
                return []
            clauses.append(int(ucp.reasons[y]))
            left = {z for z in self._formula.row(clauses[-1]).tolist() if self.visit[z] > t}
            odd ^= left
            for z in left & odd:
                heapq.heappush(latest, (-step_of[z], z))
        return clauses

    @cached_property
    def _ucp_steps(self) -> Indices:
        return self._ucp.step_numbers()

    def _null(self, x: int, proof: Proof, most: int) -> Focus:
        t, bp, doomed_at = int(self._frozen.exact[x]), int(self._frozen.bp[x]), self._run.doomed_at
        focus = _sum(proof, most, "null_certificate")
        when = "From the start" if t == 0 else f"With the first {counted(t, 'variable')} set"
        detail = proof.detail[0].lower() + proof.detail[1:]
        sees = "BP knows it at once." if bp == t else f"BP says 1/2 until iteration {bp:,}."
        text = f"{when}, {detail}. {sees}"
        if doomed_at is None or t < doomed_at:
            style = (styles.EXACT_KNOWN if bp == t else styles.EXACT_MISSED)[proof.value]
        else:
            style = styles.NULL_KNOWN if bp == t else styles.NULL_MISSED
            text += " No solution is left by then, so other clauses may give the other value."
        return replace(
            focus,
            styles=focus.styles | {x: style},
            halos={} if bp == t else {x: styles.MISJUDGED},
            kind="null",
            subject=x,
            t=t,
            title=f"{variable_name(self._formula, x)} is null",
            text=text,
        )

    def omissions(self) -> list[str]:
        """What has no focused view, for the page to say."""
        kinds = [focus.kind for focus in self.found]
        sentences = []
        if self._run.doomed_at is not None and "fatal" not in kinds:
            sentences.append("The proof that the run was lost is left out.")
        if (count := kinds.count("violated")) < len(self.violated):
            violated = counted(len(self.violated), "violated clause")
            sentences.append(f"The page explains {count:,} of {violated}.")
        if (count := kinds.count("null")) < (null := int(self._is_null.sum())):
            sentences.append(
                f"The page has a certificate for {count:,} of {counted(null, 'null variable')}. "
                "In Python, null_certificate gives any of them."
            )
        return sentences


def _sum(proof: Proof, most: int, call: str) -> Focus:
    """The view of a certificate. If it is cut short, it names the call that gives all of it."""
    focus = sum_focus(proof, most)
    if focus.left_out:
        return replace(focus, left_out=f"{focus.left_out} In Python, {call} lists them all.")
    return focus


def _starting_at(cycle: Sequence[int], a: int) -> list[int]:
    start = 2 * list(cycle[1::2]).index(a) if a in cycle[1::2] else 0
    return [*cycle[start:], *cycle[:start]]
