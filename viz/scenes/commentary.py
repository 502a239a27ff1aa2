"""The sentences that tell the steps of a run."""

from functools import cached_property

import numpy as np

from xorsat_nx.arrays import NO_CLAUSE
from xorsat_nx.utils.wording import counted, size_text

from ..style.text import clause_name, clause_text, listing, variable_name
from .conflicts import choice_at, value_of
from .events import Event, all_events
from .replay import Replay


class Commentary:
    """Says what the steps of a replay do, and what comes of them."""

    def __init__(self, replay: Replay) -> None:
        self.replay = replay

    @cached_property
    def events(self) -> list[Event]:
        """All events, in the order in which they show."""
        return all_events(self.replay)

    def iterations(self, before: int, t: int) -> str:
        """What the iterations after `before` did, up to t, and on a second line what came of it."""
        news = " ".join(event.text for event in self.events if before < event.t <= t)
        return f"{self.describe_iterations(before, t)}\n{news}".strip()

    def describe_iterations(self, before: int, t: int) -> str:
        """What the iterations after `before` have set, up to t."""
        step, since = self.replay.steps_between(before, t)
        if step > since:
            return self.describe(step, since)
        record = self.replay.record
        x = int(self.replay.run.order[t - 1])
        return f"{value_of(record, x)} was forced in iteration {record.times[x]:,}."

    def describe(self, step: int, since: int) -> str:
        """What the steps after `since` did."""
        record = self.replay.record
        new = record.trail[max(since, 0) : step].tolist()
        if not new:
            return f"{size_text(record.system.n, record.system.m, ' and ')}; nothing is set yet."
        first = new[0]
        is_free = self.replay.is_free[new]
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
        record = self.replay.record
        algorithm = self.replay.run.algorithm
        value = value_of(record, x)
        a = int(record.reasons[x])
        if self.replay.is_copied[x]:
            return f"The run copies {value} from UCP."
        if self.replay.is_free[x]:
            name = variable_name(self.replay.system, x)
            if algorithm == "ucp":  # in a run of `decimate` it need not be a coin that chooses
                return f"No clause forced {name}, so {value} is a free choice."
            if algorithm == "bpgd":
                return f"BP cannot tell the value of {name}, so a coin sets {value}."
            return f"The clauses leave {name} open, so a coin sets {value}."
        if a == NO_CLAUSE:
            return f"Every solution left has {value}."
        clause = clause_text(self.replay.system, a)
        if algorithm != "bpgd":
            return f"{clause} forces {value}."
        # Once BP sends both values to some variable, its certainty is void.
        if (self.replay.propagated.run.conflict_times < record.times[x]).any():
            return f"The message from {clause} sets {value}."
        return f"BP is certain that {value}, by the message from {clause}."

    def outcome(self, is_brief: bool = False) -> str:
        """The caption of the run's end. If it is brief, it does not say why a run failed."""
        if self.replay.run.success:
            text = "Every clause is satisfied: the run has found a solution."
            if lucky := len(self.replay.lucky_times):
                return f"{text} It took {counted(lucky, 'lucky choice')} to get there."
            return text
        broken = [
            clause_name(self.replay.system, a)
            for a in np.flatnonzero(self.replay.violated).tolist()
        ]
        text = f"The run fails: it violates {listing(broken)}."
        if is_brief:
            return text
        if t := self.replay.run.doomed_at:
            choice = choice_at(self.replay.run, t)
            return f"{text} It was lost in iteration {t:,}, with the choice {choice}."
        return f"{text} The formula has no solution."
