"""A run, replayed: its state after every step."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from xorsat_nx import FreezingTimes, sparse
from xorsat_nx.arrays import NumberedGraph, System, copies_ucp_from, free_variables, record_of
from xorsat_nx.model.signed_graph import Link, toxic_blocks
from xorsat_nx.sparse.conflicts import links_before
from xorsat_nx.utils.compressed_rows import row_of_entries
from xorsat_nx.utils.progress import track
from xorsat_nx.utils.types import Bits, Indices, Mask

from ..style import styles
from .cycles import light_up, same_coins_ucp
from .scene import Scene, Substitution, assigned_scene, substitute_parities


class Replay:
    """Step s is the moment when the first s variables of the trail are set."""

    def __init__(self, run: sparse.Run, factor_graph: NumberedGraph) -> None:
        self.run = run
        self.record = record_of(run)
        self.factor_graph = factor_graph
        self.system = factor_graph.system
        self.is_free = free_variables(run)
        self.step_of = self.record.step_numbers()
        self.time_of_step = np.append(0, self.record.times[self.record.trail])
        times = np.arange(self.system.n + 1)
        self.last_step = np.searchsorted(self.time_of_step, times, side="right") - 1
        self.violated = self.system.violated(self.record.values)
        self.closing = self.record.closing_steps()
        self._toxic: dict[int, list[list[Link]]] = {}
        self._substitution: Substitution | None = None

    @property
    def first_cycle(self) -> list[int] | None:
        """The toxic cycle that a layout should keep open."""
        found = self.run.first_toxic_cycle
        return found[1] if found else None

    @cached_property
    def ucp(self) -> "Replay":
        """The run of UCP with the same order and coins."""
        if self.run.algorithm == "ucp":
            return self
        return Replay(same_coins_ucp(self.run), self.factor_graph)

    @property
    def propagated(self) -> "Replay":
        """The run in which what BP knows is set at once: UCP for BPGD, and else the run itself."""
        return self.ucp if self.run.algorithm == "bpgd" else self

    @cached_property
    def is_copied(self) -> Mask:
        """The variables whose values a run of `sparse.bpgd` has taken from UCP, and not from BP."""
        return self.record.times >= (copies_ucp_from(self.run) or self.system.n + 1)

    @cached_property
    def freezing_times(self) -> FreezingTimes[Indices]:
        """When BP knows each variable, when it is fixed, and when WP freezes it."""
        return sparse.freezing_times(self.run.formula, order=self.run.order)

    @cached_property
    def lucky_times(self) -> Indices:
        """The iterations of the risky choices that left a solution."""
        risky = self.run.risky_times
        return risky if self.run.doomed_at is None else risky[risky < self.run.doomed_at]

    @property
    def fatal(self) -> Indices:
        """The variable of the fatal choice, in an array that is empty if no choice was fatal."""
        return self.run.order[: self.run.doomed_at or 0][-1:]

    @cached_property
    def visited_at(self) -> Indices:
        """For each variable, the iteration that visits it."""
        return np.argsort(self.run.order) + 1

    def is_lost_after(self, t: int) -> bool:
        """Whether no solution is left after iteration t."""
        return self.run.doomed_at is not None and self.run.doomed_at <= t

    @cached_property
    def nearest_solution(self) -> Bits:
        """A solution that agrees with the run for as long as any does."""
        run = self.run
        return sparse.decimation_process(run.formula, coins=run.coins, order=run.order).assignment

    @cached_property
    def pair_spans(self) -> tuple[Indices, Indices]:
        """From which iteration each clause has at most two variables left, and at most one."""
        times = self.record.times
        return nth_latest(self.system, times, 3), nth_latest(self.system, times, 2)

    def toxic_after(self, t: int) -> list[list[Link]]:
        """The toxic blocks of ``formula_at(t)``."""
        first = self.run.first_toxic_cycle
        if first is None or t < first[0]:
            return []
        t = int(self.time_of_step[self.last_step[t]])
        if t not in self._toxic:
            begins, ends = self.pair_spans
            pairs = np.flatnonzero((begins <= t) & (t < ends))
            self._toxic[t] = list(toxic_blocks(links_before(self.record, pairs, t + 1)))
        return self._toxic[t]

    def new_toxic_blocks(self) -> Iterator[tuple[int, list[list[Link]]]]:
        """Each iteration that puts further clauses on toxic cycles, with their blocks."""
        begins, ends = self.pair_spans
        # A cycle closes only when one of its clauses shrinks to two variables.
        times = np.unique(begins[begins < ends]).tolist()
        for t in track(times, "toxic cycles", len(times), "iteration"):
            blocks = self.toxic_after(t)
            old = {a for block in self.toxic_after(t - 1) for a, *_ in block} if blocks else set()
            if new := [block for block in blocks if any(a not in old for a, *_ in block)]:
                yield t, new

    def substitution(self, is_set: Mask) -> Substitution:
        """What the run's values of these variables leave. Views share the last one."""
        if self._substitution is None or (self._substitution.is_set != is_set).any():
            self._substitution = Substitution(self.factor_graph, is_set, self.record.values)
        return self._substitution

    def scene(self, step: int, since: int) -> Scene:
        """The state at a step, with what has happened after the step `since` picked out.

        The toxic cycles are those at the end of the step's iteration.
        """
        system = self.system
        record = self.record
        is_set = self.step_of <= step
        scene = assigned_scene(self.factor_graph, is_set, record.values)
        settled = np.append(is_set, scene.nodes[system.n :] == styles.VIOLATED)
        looks = scene.nodes[settled]
        is_new = is_set & (self.step_of > since)

        # A cycle stays highlighted in the iteration that runs into it.
        t = int(self.time_of_step[step])
        blocks = self.toxic_after(t)
        if t in self.run.conflict_times and since < step:
            blocks = blocks + self.toxic_after(t - 1)
        light_up(scene, self.factor_graph, blocks)
        scene.nodes[settled] = looks
        scene.halos[: system.n][is_new] = styles.JUST_SET
        self.mark_risky_choices(scene, is_set)
        substitute_parities(scene, system, record.values)
        # The edge along which a value was forced is no part of what is left of its clause.
        edges = np.flatnonzero(is_new.take(system.indices) & (scene.halves[:, 1] == styles.GONE))
        variables, clauses = self.factor_graph.edges[edges].T
        scene.halves[edges[record.reasons[variables] == clauses - system.n]] = styles.FORCES
        return scene

    def mark_risky_choices(self, scene: Scene, is_set: Mask) -> None:
        """Give a ring to each lucky choice and to the fatal one, if it has been made."""
        lucky = self.run.order[self.lucky_times - 1]
        scene.halos[lucky[is_set[lucky]]] = styles.LUCKY
        scene.halos[self.fatal[is_set[self.fatal]]] = styles.FATAL

    def steps_between(self, before: int, t: int) -> tuple[int, int]:
        """The `step` and `since` of a scene that spans the iterations after `before`, up to t."""
        return int(self.last_step[t]), int(self.last_step[before]) if before >= 0 else -1


def nth_latest(system: System, times: Indices, nth: int) -> Indices:
    """For each clause, the `nth` latest of its variables' times, or 0 if it has fewer."""
    members = times[system.indices]
    in_order = np.append(members[np.lexsort((members, row_of_entries(system.indptr)))], 0)
    places = np.where(np.diff(system.indptr) >= nth, system.indptr[1:] - nth, -1)
    return np.asarray(in_order[places])
