"""A run, replayed: its state after every step, and the events that decided it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from xorsat_nx import FreezingTimes, sparse
from xorsat_nx.arrays import NO_CLAUSE, NumberedGraph, free_variables, record_of
from xorsat_nx.model.signed_graph import Link, toxic_blocks
from xorsat_nx.sparse.conflicts import links_before
from xorsat_nx.utils.compressed_rows import row_of_entries, row_sums
from xorsat_nx.utils.progress import track
from xorsat_nx.utils.types import Indices, Mask
from xorsat_nx.utils.wording import counted, size_text

from ..style import styles
from ..style.text import clause_name, clause_text, listing, variable_name
from .conflicts import Explanation, choice_at, explain, other_value_of, value_of
from .cycles import first_toxic_cycle, same_coins_ucp
from .scene import Scene, assigned_scene, substitute_parities
from .views import is_one_cycle, light_up


@dataclass(frozen=True)
class Event:
    """Something that decides a run: a lucky or fatal choice, a new toxic cycle or a conflict."""

    kind: Literal["lucky", "fatal", "toxic", "conflict"]
    t: int
    step: int  # how many variables are set when the event shows
    text: str
    links: tuple[Link, ...] = ()  # the clauses of the toxic cycles that form
    why: Explanation | None = None  # the explanation, if the event is a conflict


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

    @cached_property
    def _toxic(self) -> dict[int, list[list[Link]]]:
        """The toxic blocks of ``formula_at(t)``, for each t that has any."""
        found = {}
        times = np.unique(self.time_of_step).tolist()
        for t in track(times, "toxic cycles", len(times), "iteration"):
            left = row_sums(self.system.indptr, self.record.times[self.system.indices] > t)
            links = links_before(self.record, np.flatnonzero(left == 2), t + 1)
            if blocks := list(toxic_blocks(links)):
                found[t] = blocks
        return found

    @cached_property
    def first_cycle(self) -> list[int] | None:
        """The toxic cycle that a layout should keep open."""
        found = first_toxic_cycle(self.system, self.record.times, self.record.values)
        return found[1] if found else None

    @cached_property
    def freezing_times(self) -> FreezingTimes[Indices]:
        """When BP knows each variable, when it is fixed, and when WP freezes it."""
        return sparse.freezing_times(self.run.formula, order=self.run.order)

    @cached_property
    def lucky_times(self) -> Indices:
        """The iterations of the risky choices that left a solution."""
        risky = self.run.risky_times
        return risky if self.run.doomed_at is None else risky[risky < self.run.doomed_at]

    @cached_property
    def visited_at(self) -> Indices:
        """For each variable, the iteration that visits it."""
        return np.argsort(self.run.order) + 1

    def is_lost_after(self, t: int) -> bool:
        """Whether no solution is left after iteration t."""
        return self.run.doomed_at is not None and self.run.doomed_at <= t

    def toxic_after(self, t: int) -> list[list[Link]]:
        """The toxic blocks of ``formula_at(t)``."""
        return self._toxic.get(int(self.time_of_step[self.last_step[t]]), []) if t >= 0 else []

    @cached_property
    def events(self) -> list[Event]:
        """All events, in the order in which they show."""
        events = [self._risky_choice("lucky", t) for t in self.lucky_times.tolist()]
        if self.run.doomed_at is not None:
            events.append(self._risky_choice("fatal", self.run.doomed_at))
        events += self._new_cycles() + self._conflicts()
        return sorted(events, key=lambda event: event.step)

    def _risky_choice(self, kind: Literal["lucky", "fatal"], t: int) -> Event:
        if t == 0:
            return Event(kind, 0, 0, "The formula has no solution, so every run is lost.")
        x = int(self.run.order[t - 1])
        verdict = "That is luck" if kind == "lucky" else "This choice is fatal"
        needed = value_of(self.record, x) if kind == "lucky" else other_value_of(self.record, x)
        blindness = "no unit clause shows it" if self.run.algorithm == "ucp" else "BP cannot see it"
        text = f"{verdict}: every solution left has {needed}, but {blindness}."
        return Event(kind, t, int(self.step_of[x]), text)

    def _new_cycles(self) -> list[Event]:
        events = []
        for t, blocks in self._toxic.items():
            old = {a for block in self.toxic_after(t - 1) for a, *_ in block}
            new = [block for block in blocks if any(a not in old for a, *_ in block)]
            if not new:
                continue
            links = [link for block in new for link in block]
            names = listing((clause_name(self.system, a) for a, *_ in links), 6)
            if is_one_cycle(new):
                text = f"A toxic cycle of length {len(links):,} forms: {names} sum to 0 = 1."
            else:
                text = f"Toxic cycles form among {names}."
            events.append(Event("toxic", t, int(self.last_step[t]), text, tuple(links)))
        return events

    def _conflicts(self) -> list[Event]:
        events = []
        for index, t in enumerate(self.run.conflict_times.tolist()):
            why = explain(self.run, self.record, index)
            a = why.conflict.clauses[0]
            text = f"Conflict: {clause_name(self.system, a)} now says 0 = 1. {why.detail}."
            events.append(Event("conflict", t, int(self.closing[a]), text, why=why))
        return events

    def scene(self, step: int, since: int) -> Scene:
        """The state at a step, with what has happened after the step `since` picked out."""
        system = self.system
        record = self.record
        is_set = self.step_of <= step
        scene = assigned_scene(self.factor_graph, is_set, record.values)
        settled = np.append(is_set, scene.nodes[system.n :] == styles.VIOLATED)
        looks = scene.nodes[settled]
        is_new = is_set & (self.step_of > since)
        rows = row_of_entries(system.indptr)
        forces = is_new[system.indices] & (record.reasons[system.indices] == rows)
        scene.halves[forces] = styles.FORCES

        # A cycle stays highlighted through the iteration that runs into it.
        t = int(self.time_of_step[step])
        blocks = self.toxic_after(t) if step == self.last_step[t] else []
        if step < self.last_step[t] or (t in self.run.conflict_times and since < step):
            blocks = blocks + self.toxic_after(t - 1)
        light_up(scene, self.factor_graph, blocks)
        scene.nodes[settled] = looks
        scene.halos[: system.n][is_new] = styles.JUST_SET
        self.mark_risky_choices(scene, is_set)
        substitute_parities(scene, system, record.values)
        return scene

    def mark_risky_choices(self, scene: Scene, is_set: Mask) -> None:
        """Give a ring to each lucky choice and to the fatal one, if it has been made."""
        lucky = self.run.order[self.lucky_times - 1]
        scene.halos[lucky[is_set[lucky]]] = styles.LUCKY
        if self.run.doomed_at:
            fatal = self.run.order[self.run.doomed_at - 1]
            if is_set[fatal]:
                scene.halos[fatal] = styles.FATAL

    def events_between(self, since: int, step: int) -> list[Event]:
        """The events after the step `since` that can still be seen at `step`."""
        events = [event for event in self.events if since < event.step <= step]
        return [event for event in events if event.kind != "toxic" or event.step == step]

    def caption(self, step: int, since: int) -> str:
        """What the steps after `since` did, and on a second line what came of it."""
        news = " ".join(event.text for event in self.events_between(since, step))
        return f"{self._describe(step, since)}\n{news}".strip()

    def steps_between(self, before: int, t: int) -> tuple[int, int]:
        """The `step` and `since` of a scene that spans the iterations after `before`, up to t."""
        return int(self.last_step[t]), int(self.last_step[before]) if before >= 0 else -1

    def iterations(self, before: int, t: int) -> str:
        """The caption of the iterations after `before`, up to t."""
        step, since = self.steps_between(before, t)
        return self.caption(step, since) if step > since else self.describe_iterations(before, t)

    def describe_iterations(self, before: int, t: int) -> str:
        """What the iterations after `before` have set, up to t."""
        step, since = self.steps_between(before, t)
        if step > since:
            return self._describe(step, since)
        x = int(self.run.order[t - 1])
        return f"{value_of(self.record, x)} was forced in iteration {self.record.times[x]:,}."

    def _describe(self, step: int, since: int) -> str:
        record = self.record
        new = record.trail[max(since, 0) : step].tolist()
        if not new:
            return f"{size_text(self.system.n, self.system.m, ' and ')}; nothing is set yet."
        first = new[0]
        is_free = self.is_free[new]
        if len(new) == 1:
            return self.reason(first)
        if record.times[first] != record.times[new[-1]]:
            choices = counted(int(is_free.sum()), "free choice")
            forced = counted(int((~is_free).sum()), "forced value")
            return f"{choices} and {forced}, up to {value_of(record, new[-1])}."
        forced = listing(value_of(record, x) for x in np.compress(~is_free, new))
        if is_free[0]:
            return f"The free choice {value_of(record, first)} forces {forced}."
        return f"Unit clauses force {forced}."

    def reason(self, x: int) -> str:
        """A sentence on why the variable took its value."""
        record = self.record
        algorithm = self.run.algorithm
        value = value_of(record, x)
        a = int(record.reasons[x])
        if self.is_free[x]:
            if algorithm == "ucp":  # in a run of `decimate` it need not be a coin that chooses
                name = variable_name(self.system, x)
                return f"No clause forced {name}, so {value} is a free choice."
            marginal = "BP" if algorithm == "bpgd" else "exact"
            return f"The {marginal} marginal is 1/2, so a coin sets {value}."
        if a == NO_CLAUSE:
            return f"Every solution left has {value}."
        clause = clause_text(self.system, a)
        if algorithm == "bpgd":
            if record.times[x] > self._contradictory_from:
                return f"The message from {clause} sets {value}."
            return f"BP is certain that {value}, by the message from {clause}."
        return f"{clause} forces {value}."

    @cached_property
    def _contradictory_from(self) -> int:
        """After this iteration BP sends both values to some variable, so its certainty is void."""
        return int(same_coins_ucp(self.run).conflict_times.min(initial=self.system.n))

    def outcome(self) -> str:
        """The caption of the run's end."""
        if self.run.success:
            text = "Every clause is satisfied: the run has found a solution."
            if lucky := len(self.lucky_times):
                return f"{text} It took {counted(lucky, 'lucky choice')} to get there."
            return text
        broken = [clause_name(self.system, a) for a in np.flatnonzero(self.violated).tolist()]
        text = f"The run fails: it violates {listing(broken)}."
        if t := self.run.doomed_at:
            choice = choice_at(self.run, t)
            return f"{text} It was lost in iteration {t:,}, with the choice {choice}."
        return f"{text} The formula has no solution."
