"""The frames of a movie of the cascades. It stops at each event that this run has."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from xorsat_nx import sparse
from xorsat_nx.utils.types import Indices
from xorsat_nx.utils.wording import counted

from ..drawing.toxic_cycle import draw_toxic_cycle
from ..scenes.cascades import Cascades
from ..scenes.conflicts import choice_at
from ..scenes.events import risky_choice
from ..scenes.limits import Limits
from .frames import END, Frame, ProofPicture
from .pacing import reading_time

_LONGEST_MOVIE = 39.5  # seconds; a GIF rounds the time of each frame
_SHORTEST_STOP = 3  # seconds
_RING_SECONDS = 6
_MOVING_SECONDS = 0.1  # for each frame between two stops
_MOVING_FRAMES = 60
_AVALANCHE_FRAMES = 20
_SYMBOLS = {"wp": "θ^*", "exact": "θ_cond", "bp": "θ_*"}


class Stop(NamedTuple):
    """An event of the movie. Its caption stays true, and on the screen, until the next one."""

    t: int
    caption: str
    kind: str = ""  # "fatal", "toxic" and "avalanche" show more than a caption


class CascadeStory:
    """Finds the jumps of one run, and tells them with its own numbers."""

    def __init__(self, run: sparse.Run, limits: Limits | None) -> None:
        self.cascades = cascades = Cascades(run)
        self.replay = cascades.replay
        self._run = run
        self._jumps = vars(limits.ensemble.jumps()) if limits else {}
        self._n = n = len(cascades.order)
        # Near d_min trees of about n^(2/3) variables occur, and these are no jump.
        self._large = max(0.1 * n, 1.5 * n ** (2 / 3), 1)
        self._sizes = np.bincount(cascades.ucp.record.times, minlength=n + 1)
        self._sizes[0] = 0  # what unit clauses force is there from the first frame
        fixing = list(self._fixing())
        stops = [*self._loss(), *self._freezing(), *fixing, *self._largest_tree()]
        # Once a large share is fixed, that is why the run fails, and no single cycle.
        stops += self._toxic_cycle(before=fixing[0].t if fixing else n)
        self.stops = sorted(stops, key=lambda stop: stop.t)

    def events(self) -> list[tuple[str, int]]:
        """The kinds and times of the events that the chart marks."""
        choices = [(stop.kind, stop.t) for stop in self.stops if stop.kind in ("fatal", "toxic")]
        return choices + [("conflict", t) for t in self._run.conflict_times.tolist()]

    def _between(self, begins: Indices, ends: Indices) -> Indices:
        """For each t, how many variables have reached the first of two times but not the second."""
        begun, ended = (np.bincount(times, minlength=self._n + 1) for times in (begins, ends))
        return np.cumsum(begun - ended)

    def _jump_of(self, counts: Indices) -> list[int]:
        """When the counts have risen, if they become large. A jump can take several iterations."""
        risen = np.flatnonzero(counts >= max(self._large, 0.8 * counts.max()))
        return list(risen[:1].tolist())

    def _when(self, t: int, curve: str = "") -> str:
        """The start of a caption. If this curve's limit has one jump, it names that too."""
        when = f"In iteration {t:,}" if t else "From the start"
        jumps = self._jumps.get(curve, ())
        if len(jumps) != 1 or jumps[0] * self._n < 1:
            return when
        return f"{when} (predicted: {_SYMBOLS[curve]} n = {jumps[0] * self._n:,.0f})"

    def _freezing(self) -> Iterator[Stop]:
        frozen = self.replay.freezing_times
        counts = self._between(np.minimum(frozen.wp, frozen.exact), frozen.exact)
        for t in self._jump_of(counts):
            text = f"{counts[t]:,} variables: they hold each other in place, but are not fixed yet"
            yield Stop(t, f"{self._when(t, 'wp')}, Warning Propagation (WP) freezes {text}.")

    def _fixing(self) -> Iterator[Stop]:
        frozen = self.replay.freezing_times
        counts = self._between(frozen.exact, frozen.bp)
        for t in self._jump_of(counts):
            text = f"{counts[t]:,} variables are fixed to one value, but BP cannot see it"
            if self._run.algorithm != "decimation" and self._run.doomed_at != 0:
                last = np.flatnonzero(counts >= self._large)[-1] + 1
                is_guessed = self.cascades.ucp.is_free & (t < frozen.bp) & (frozen.bp <= last)
                risky = np.count_nonzero(is_guessed & (frozen.exact < frozen.bp))
                text += f", so {risky:,} of the next {is_guessed.sum():,} guesses may be wrong"
            yield Stop(t, f"{self._when(t, 'exact')}, {text}.")

    def _loss(self) -> Iterator[Stop]:
        t = self._run.doomed_at
        if t == 0:
            yield Stop(0, risky_choice(self.replay, 0).text)
        elif t:
            guess = (
                f"the run guesses {choice_at(self._run, t)}, but it was fixed to the other value"
            )
            yield Stop(t, f"{self._when(t)}, {guess}: no solution is left.", "fatal")

    def _largest_tree(self) -> Iterator[Stop]:
        """The largest tree, and then the conflicts that it causes, or else the first conflict."""
        t = self._n - int(self._sizes[::-1].argmax())
        size = int(self._sizes[t])
        if size >= self._large:
            text = f"one value sets off an avalanche that forces {size - 1:,} variables"
            yield Stop(t, f"{self._when(t, 'bp')}, {text}.", "avalanche")
            if self._run.algorithm == "bpgd" and t in self.cascades.ucp.run.conflict_times[:1]:
                yield Stop(t, "In the avalanche, the messages of BP contradict each other.")
            elif violated := int(np.count_nonzero(self.cascades.violated_at == t)):
                clauses = counted(violated, "clause")
                yield Stop(t, f"The avalanche runs into conflicts: it violates {clauses}.")
                return
        elif size > 1:
            text = f"the trees reach their largest size, {size:,} variables, and then they shrink"
            yield Stop(t, f"{self._when(t)}, {text}.")
        for t in set(self._run.conflict_times[:1].tolist()) - {0}:
            yield Stop(t, f"{self._when(t)}, a clause is violated for the first time.")

    def _toxic_cycle(self, before: int) -> Iterator[Stop]:
        found = self.cascades.ucp.run.first_toxic_cycle
        if found and found[0] < before and (loop := self.cascades.loop(found[0])):
            text = f"{len(loop):,} clauses form a toxic cycle: no values can satisfy them all"
            yield Stop(found[0], f"{self._when(found[0])}, {text}.", "toxic")

    def frames(self, max_frames: int) -> list[Frame]:
        """The opening, each stop with the way to the next, and the end."""
        opening = (
            "Dots are variables, and clauses are equations mod 2. From left to right, the run sets "
            "the root of each tree, and clauses force the rest. Belief Propagation (BP) knows just "
            "these values."
        )
        stops = [Stop(0, opening), *self.stops]
        room = max(0, max_frames - len(stops) - 2) / (_MOVING_FRAMES + _AVALANCHE_FRAMES)
        spreading = max(1, int(_AVALANCHE_FRAMES * min(room, 1)))
        # Each frame moves on by the same number of dots, but an avalanche has frames of its own.
        passed = np.cumsum(np.where(self._sizes < self._large, self._sizes, 1))
        steps = np.linspace(0, passed[-1], int(_MOVING_FRAMES * min(room, 1)), endpoint=False)
        times = np.unique(np.searchsorted(passed, steps))

        frames = []
        for stop, until in zip(stops, [*(stop.t for stop in self.stops), self._n], strict=True):
            held = self._frame(stop.t, stop.caption)
            moving = [
                self._frame(t, stop.caption) for t in times[(stop.t < times) & (times < until)]
            ]
            if stop.kind == "avalanche":
                reached = self._sizes[stop.t] * np.arange(1, spreading + 1) // spreading
                held, *spread = (self._frame(stop.t, stop.caption, k) for k in reached)
                moving = spread + moving
            seconds = reading_time([stop.caption]) - _MOVING_SECONDS * len(moving)
            frames.append(replace(held, seconds=max(_SHORTEST_STOP, seconds)))
            if stop.kind == "toxic":
                ring = ProofPicture(0, partial(draw_toxic_cycle, self.cascades.ucp.run, None))
                caption = "Each variable of the cycle occurs twice, so its equations sum to 0 = 1."
                frames.append(replace(held, captions=[caption], seconds=_RING_SECONDS, proof=ring))
            frames += moving
        frames.append(replace(self._frame(self._n, self._outcome()), seconds=END, clock="the end"))
        haste = min(1, _LONGEST_MOVIE / sum(frame.seconds for frame in frames))
        return [replace(frame, seconds=haste * frame.seconds) for frame in frames]

    def _frame(self, t: int, caption: str, reached: int | None = None) -> Frame:
        scene = self.cascades.scene(t, reached)
        if all(stop.kind != "toxic" for stop in self.stops):
            scene = replace(scene, loop=())
        charted = t if reached is None else t - 1  # the chart jumps when the avalanche is over
        return Frame([scene], [caption], int(charted), _MOVING_SECONDS, f"iteration {t:,}")

    def _outcome(self) -> str:
        clauses = counted(self.replay.system.m, "clause")
        if violated := len(self.cascades.violated_at):
            return f"The run fails: it violates {violated:,} of the formula's {clauses}."
        return f"The run succeeds: it satisfies the formula's {clauses}."
