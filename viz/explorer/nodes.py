"""The variables and clauses that a page holds: all of them, or those of its focused views."""

from typing import Any

import numpy as np

from xorsat_nx import FreezingTimes
from xorsat_nx.arrays import NO_CLAUSE, NumberedGraph, System
from xorsat_nx.utils.types import Array, Indices

from ..scenes.replay import Replay
from ..scenes.scene import literal_parities
from ..style import styles
from ..style.text import marker_labels
from .focus import Focus, members_of

_LONGEST_CHAIN = 20
_NEIGHBOURING_LITERALS = 3_000
_FIRST_VISITED = 10  # variables that every page holds, so that none is empty


class Nodes:
    """The page numbers its nodes in the order of the formula, with the variables first."""

    def __init__(self, replay: Replay, focuses: list[Focus], is_drawn: bool) -> None:
        self._replay, self._is_drawn, system = replay, is_drawn, replay.system
        self._signs = system.signs()
        self._variables: Indices
        self._clauses: Indices
        if is_drawn:
            self._variables, self._clauses = np.arange(system.n), np.arange(system.m)
        else:
            first = replay.run.order[:_FIRST_VISITED]
            self._clauses = _with_neighbours(system, focuses, first)
            self._variables = np.union1d(members_of(system, self._clauses), first)
        kept = np.append(self._variables, system.n + self._clauses).tolist()
        self.number = {node: i for i, node in enumerate(kept)}

    def data(self, frozen: FreezingTimes[Array], visit: Indices) -> dict[str, Any]:
        """The names, edges and histories of the nodes. `visit` is each variable's iteration."""
        system = self._replay.system
        variables, clauses = np.zeros(system.n, bool), np.zeros(system.m, bool)
        variables[self._variables] = clauses[self._clauses] = True
        part = NumberedGraph(system.restrict(variables, clauses))
        degrees = np.bincount(system.indices, minlength=system.n)
        names, labels = [str(node) for node in part.nodes], marker_labels(part.nodes)
        parities = literal_parities(part.system).tolist()
        return {
            "names": names,
            "labels": None if labels == names else labels,
            "edges": np.column_stack([part.edges, part.system.signs()]).tolist(),
            "variables": [
                {
                    **self._variable(x),
                    "degree": int(degrees[x]),
                    "null": int(frozen.exact[x]) if frozen.exact[x] < visit[x] else None,
                    "visit": int(visit[x]),
                }
                for x in self._variables.tolist()
            ],
            "clauses": [
                {"parity": parity, "stages": self._stages(a)}
                for a, parity in zip(self._clauses.tolist(), parities, strict=True)
            ],
        }

    def _variable(self, x: int) -> dict[str, Any]:
        replay, record, n = self._replay, self._replay.record, self._replay.system.n
        t, reason = int(record.times[x]), int(record.reasons[x])
        facts: dict[str, Any] = {"t": t, "value": int(record.values[x])}
        if reason != NO_CLAUSE and n + reason in self.number:
            facts["reason"] = self.number[n + reason]
        if self._is_drawn:
            facts["why"] = replay.reason(x)
        if self._is_drawn and reason != NO_CLAUSE:
            # BPGD sets one variable in an iteration, so its chains reach back to earlier ones.
            since = t if replay.run.algorithm == "ucp" else 0
            chain = record.forcing_clauses(reason, since, _LONGEST_CHAIN + 1)
            facts["chain"] = [n + a for a in chain[:_LONGEST_CHAIN]]
            facts["more"] = len(chain) > _LONGEST_CHAIN
        return facts

    def _stages(self, a: int) -> list[tuple[int, int, int, int]]:
        """Each time at which a clause changes, with its right-hand side, style and parity."""
        system, record = self._replay.system, self._replay.record
        row, signs = system.row(a), self._signs[system.indptr[a] : system.indptr[a + 1]]
        side, negations, stages = int(system.rhs[a]), int(signs.sum()), {}
        columns = record.times[row].tolist(), record.values[row].tolist(), signs.tolist()
        for done, (t, value, sign) in enumerate([(0, 0, 0), *sorted(zip(*columns, strict=True))]):
            side, negations, left = side ^ value, negations - sign, len(row) - done
            style = {0: styles.VIOLATED if side else styles.SATISFIED, 1: styles.UNIT}.get(
                left, styles.PAIR if left == 2 and done else styles.CLAUSE
            )
            stages[t] = t, side, style, (side + negations) % 2
        return list(stages.values())

    def focus(self, focus: Focus) -> dict[str, Any]:
        """A focused view in the page's numbers, without the fields that are empty."""
        number, n = self.number, self._replay.system.n
        fields = vars(focus) | {
            "clauses": [number[n + a] for a in focus.clauses],
            "sides": "".join(map(str, focus.sides)),
            "known": [[number[x] for x, v in focus.known.items() if v == bit] for bit in (0, 1)],
            "styles": {number[i]: style for i, style in focus.styles.items() if i in number},
            "halos": {number[i]: style for i, style in focus.halos.items()},
            "forced": {number[n + a]: (number[x], v) for a, (x, v) in focus.forced.items()},
            "open_ends": [number[x] for x in focus.open_ends],
            "ring": [number[node] for node in focus.ring],
        }
        if focus.subject is not None and focus.kind != "cycle":
            fields["subject"] = number[focus.subject]
        return {name: value for name, value in fields.items() if value or value == 0}


def _with_neighbours(system: System, focuses: list[Focus], first: Indices) -> Indices:
    """The clauses of the focused views, and as many as fit of those that share their variables."""
    own = np.array([a for focus in focuses for a in focus.clauses], np.int64)
    subjects = np.array([x for focus in focuses for x in focus.halos], np.int64)
    wanted = np.concatenate([subjects, first, members_of(system, own)])
    rank = np.full(system.n, len(wanted), np.int32)
    rank[wanted[::-1]] = np.arange(len(wanted))[::-1]
    entries = np.flatnonzero((rank < len(wanted))[system.indices])
    entries = entries[np.argsort(rank[system.indices[entries]], kind="stable")]
    others = np.searchsorted(system.indptr, entries, side="right") - 1
    others = others[~np.isin(others, own)]
    lengths = system.indptr[others + 1] - system.indptr[others]
    return np.union1d(own, others[np.cumsum(lengths) <= _NEIGHBOURING_LITERALS])
