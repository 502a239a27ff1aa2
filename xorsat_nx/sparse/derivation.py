"""How unit clauses lead to the values that violate a clause."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from ..model.record import NO_CLAUSE, Record

Claim: TypeAlias = tuple[int, int]  # a variable and a value
_NO_VARIABLE = -1


class Inference(NamedTuple):
    """A clause that forces a claim, once the premises hold for its other unassigned variables."""

    clause: int  # NO_CLAUSE for a value that the run chose
    premises: tuple[Claim, ...]


def derive(record: Record, t: int, violated: int, clauses: Iterable[int]) -> dict[Claim, Inference]:
    """Derive the values with which iteration t violates a clause, nearest to that clause first.

    The derivation starts from the values of earlier iterations and the free choice of this one,
    and uses only `clauses`. No claim rests on itself. The violated clause is used only if nothing
    else will do, as when BP sends its message around a toxic cycle.
    """
    row = record.system.row(violated)
    goals = [(x, int(record.values[x])) for x in row[record.times[row] >= t].tolist()]
    forced = [claim for claim in goals if record.reasons[claim[0]] != NO_CLAUSE]
    others = [a for a in clauses if a != violated]
    closure = _Closure(record, t, others)
    if not closure.reaches(forced):
        closure = _Closure(record, t, [*others, violated])
        closure.reaches(forced)

    derivation: dict[Claim, Inference] = {}
    for claim in goals:  # breadth first: the list grows as it is read
        if claim not in derivation:
            derivation[claim] = closure.inference(claim)
            goals += derivation[claim].premises
    return derivation


class _Closure:
    """Unit propagation that goes on past contradictions, so a variable can get both values.

    Claims are settled in the order of their cost, the number of inferences in their proof when it
    is written out as a tree. This is Knuth's generalisation of Dijkstra's algorithm.
    """

    def __init__(self, record: Record, t: int, clauses: list[int]) -> None:
        self.members: dict[int, list[int]] = {}
        self.rhs: dict[int, int] = {}
        self.clauses_of: dict[int, list[int]] = defaultdict(list)
        for a in clauses:
            row = record.system.row(a)
            left = record.times[row] >= t
            self.members[a] = row[left].tolist()
            self.rhs[a] = (int(record.system.rhs[a]) + int(record.values[row[~left]].sum())) % 2
            for x in self.members[a]:
                self.clauses_of[x].append(a)
        self.open = {a: len(members) for a, members in self.members.items()}
        self.first: dict[int, int] = {}  # the value that each variable got first
        self.cost: dict[Claim, int] = {}
        # Each claim's clause, and the one premise, if any, that takes a variable's second value.
        self.source: dict[Claim, tuple[int, int]] = {}
        self.queue = [
            (0, (x, int(record.values[x])), NO_CLAUSE, _NO_VARIABLE)
            for x in self.clauses_of
            if record.times[x] == t and record.reasons[x] == NO_CLAUSE
        ]
        heapq.heapify(self.queue)
        for a in clauses:
            self._infer_from(a)

    def reaches(self, goals: list[Claim]) -> bool:
        """Settle claims until the goals are among them, or none is left."""
        missing = set(goals)
        while self.queue and missing:
            cost, claim, reason, second = heapq.heappop(self.queue)
            if claim in self.cost:
                continue
            self.cost[claim] = cost
            self.source[claim] = (reason, second)
            missing.discard(claim)
            x, value = claim
            is_first = self.first.setdefault(x, value) == value
            for a in self.clauses_of[x]:
                self.open[a] -= is_first
                self._infer_from(a)
        return not missing

    def _infer_from(self, a: int) -> None:
        if self.open[a] > 1:
            return
        first = {x: self.first[x] for x in self.members[a] if x in self.first}
        costs = {x: self.cost[x, value] for x, value in first.items()}
        extras = sorted(
            (self.cost[x, 1 - value] - costs[x], x)
            for x, value in first.items()
            if (x, 1 - value) in self.cost
        )
        total = 1 + sum(costs.values())
        parity = (self.rhs[a] + sum(first.values())) % 2
        for x in self.members[a]:
            if self.open[a] and x in first:
                continue
            cost = total - costs.get(x, 0)
            value = parity ^ first.get(x, 0)
            heapq.heappush(self.queue, (cost, (x, value), a, _NO_VARIABLE))
            for extra, y in [other for other in extras[:2] if other[1] != x][:1]:
                heapq.heappush(self.queue, (cost + extra, (x, 1 - value), a, y))

    def inference(self, claim: Claim) -> Inference:
        a, second = self.source.get(claim, (NO_CLAUSE, _NO_VARIABLE))
        others = [x for x in self.members.get(a, ()) if x != claim[0]]
        return Inference(a, tuple((x, self.first[x] ^ (x == second)) for x in others))
