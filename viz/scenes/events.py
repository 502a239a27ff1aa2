"""The events that decide a run. Each is worded here, once, for movies, charts and the explorer."""

from dataclasses import dataclass
from typing import Literal

from xorsat_nx.model.signed_graph import Link

from ..style.text import clause_name, listing
from .conflicts import Explanation, explain, other_value_of, value_of
from .cycles import is_one_cycle
from .replay import Replay


@dataclass(frozen=True)
class Event:
    """A lucky or a fatal choice, a new toxic cycle, or a conflict."""

    kind: Literal["lucky", "fatal", "toxic", "conflict"]
    t: int
    step: int  # how many variables are set when the event shows
    text: str
    node: int | None = None  # the chosen variable or the violated clause, as in `NumberedGraph`
    links: tuple[Link, ...] = ()  # the clauses of the toxic cycles that form
    why: Explanation | None = None  # the explanation, if the event is a conflict


def all_events(replay: Replay) -> list[Event]:
    """The events of a run, in the order in which they show."""
    events = risky_choices(replay)
    events += [new_cycles(replay, t, blocks) for t, blocks in replay.new_toxic_blocks()]
    events += [conflict(replay, index) for index in range(len(replay.run.conflict_times))]
    return sorted(events, key=lambda event: event.step)


def risky_choices(replay: Replay) -> list[Event]:
    """The lucky choices, and then the fatal one."""
    times = [*replay.lucky_times.tolist(), replay.run.doomed_at]
    return [risky_choice(replay, t) for t in times if t is not None]


def risky_choice(replay: Replay, t: int) -> Event:
    """The lucky or fatal choice of iteration t. A formula without a solution is lost at t = 0."""
    if t == 0:
        return Event("fatal", 0, 0, "The formula has no solution, so every run is lost.")
    run = replay.run
    x = int(run.order[t - 1])
    step = int(replay.step_of[x])
    blindness = "no single clause shows it" if run.algorithm == "ucp" else "BP cannot see it"
    if t == run.doomed_at:
        needed = other_value_of(replay.record, x)
        text = f"This choice is fatal: every solution left has {needed}, but {blindness}."
        return Event("fatal", t, step, text, x)
    text = f"That is luck: every solution left has {value_of(replay.record, x)}, but {blindness}."
    return Event("lucky", t, step, text, x)


def new_cycles(replay: Replay, t: int, blocks: list[list[Link]]) -> Event:
    """The toxic blocks that iteration t closes."""
    links = [link for block in blocks for link in block]
    names = listing((clause_name(replay.system, a) for a, *_ in links), 6)
    if is_one_cycle(blocks):
        text = f"A toxic cycle of length {len(links):,} forms: {names} sum to 0 = 1."
    else:
        text = f"Toxic cycles form among {names}."
    return Event("toxic", t, int(replay.last_step[t]), text, links=tuple(links))


def conflict(replay: Replay, index: int) -> Event:
    """The event of ``run.conflicts[index]``."""
    why = explain(replay.run, replay.record, index)
    a = why.conflict.clauses[0]
    text = f"Conflict: {clause_name(replay.system, a)} now says 0 = 1. {why.detail}."
    step = int(replay.closing[a])
    return Event("conflict", why.conflict.t, step, text, replay.system.n + a, why=why)
