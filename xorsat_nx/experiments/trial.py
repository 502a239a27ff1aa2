"""What one trial of a sweep finds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, slots=True)
class Trial:
    """One random formula, and one run of UCP on it.

    Parameters
    ----------
    n : int
        The number of variables.
    d : float
        The average degree that the sweep asked for.
    k : int
        The length of the clauses.
    index : int
        The number of this trial among those with its n, d, k and rule, from 0.
    seed : int
        The seed of the formula, of the rule's order and of the coins.
    m : int
        The number of clauses.
    conflict_times : tuple of int
        The iterations that violated a clause.
    measured : dict
        The further measures, under the names of their CSV columns.
    rule : str, optional
        The name of the rule, or None if the variables were visited by their index.
    regular : bool
        Whether the formula came from `xorsat_nx.regular_formula`.
    generator : str, optional
        The name of the user's function that made the formula, or None for a built-in generator.

    See Also
    --------
    run_sweep : Run trials.
    summarize : Sum them up.

    Examples
    --------
    >>> (trial,) = xs.experiments.run_sweep(xs.experiments.Sweep(n=30, d=2.5, seed=1), 1)
    >>> G = xs.random_formula(trial.n, trial.d, trial.k, seed=trial.seed)
    >>> trial.conflict_times, xs.unit_clause_propagation(G, seed=trial.seed).conflicts[0].t
    ((8,), 8)
    """

    n: int
    d: float
    k: int
    index: int
    seed: int
    m: int
    conflict_times: tuple[int, ...]
    measured: dict[str, Any] = field(repr=False)
    rule: str | None = None
    regular: bool = False
    generator: str | None = None

    @property
    def success(self) -> bool:
        """Whether UCP, and so BPGD, found a solution."""
        return not self.conflict_times


def _restore(trial: Trial, state: list[Any]) -> None:
    """Unpickle a trial. Those of earlier releases lack some of the fields that have defaults."""
    Trial.__init__(trial, *state)


# In the class body, the dataclass of early Python 3.11 would overwrite it.
Trial.__setstate__ = _restore  # type: ignore[attr-defined]


def key_of(trial: Trial) -> tuple[Any, ...]:
    """What tells the trial from the others of its sweep, and sorts it. The index comes last."""
    variant = trial.generator or "", trial.regular, trial.rule or ""
    return trial.n, trial.d, trial.k, *variant, trial.index
