"""The figures command: the paper's four figures and seven more, each with a simulation."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .. import SparseFormula, sparse
from ..experiments import Sweep, Trial, run_sweep
from ..sparse.minimization import METHODS
from ..sparse.orders import ORDER_RULES
from ..utils.atomic_files import check_writable
from ..utils.validation import integer
from .command import Command
from .output import report
from .saving import PICTURE_FORMATS, save_figure

_LENGTHS = (3, 4, 5)
_K = 3
_HARD_DEGREE = 2.4  # above d_min
_EASY_DEGREE = 1.5  # below d_min
_NAMES = (
    "bethe-entropy", "success-probability", "phase-diagrams", "condensation", "decimation",
    "clause-densities", "cycles-and-conflicts", "rules", "clusters", "proof-sizes",
    "fewest-violations",
)  # fmt: skip


class _Effort(NamedTuple):
    single_n: int
    phase_n: int
    degrees: int
    trial_n: int
    success_trials: int
    cycle_trials: int
    conflict_trials: int
    rule_trials: int
    cluster_trials: int
    proof_trials: int
    search_trials: int


_FULL = _Effort(300_000, 40_000, 9, 5000, 1000, 2000, 20_000, 300, 10, 100, 10)
_QUICK = _Effort(10_000, 3000, 4, 500, 60, 80, 500, 12, 2, 8, 3)


def _arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        default="figures",
        metavar="DIR",
        help="the folder to write to (default: figures)",
    )
    parser.add_argument(
        "--only",
        nargs="+",
        action="extend",
        choices=_NAMES,
        metavar="NAME",
        help=f"the figures to draw, out of {', '.join(_NAMES)} (default: all)",
    )
    parser.add_argument(
        "--quick", action="store_true", help="run small simulations, which take only seconds"
    )
    parser.add_argument(
        "--to", choices=PICTURE_FORMATS, default="png", help="the format to write (default: png)"
    )
    parser.add_argument(
        "--seed", type=int, default=0, help="the seed of the simulations (default: 0)"
    )


def _figures(options: Namespace) -> None:
    seed = integer(options.seed, "--seed")
    Path(options.output).mkdir(parents=True, exist_ok=True)
    paths = {name: Path(options.output, f"{name}.{options.to}") for name in options.only or _NAMES}
    for path in paths.values():
        check_writable(path)
    figures = _Figures(_QUICK if options.quick else _FULL, seed)
    for name, path in paths.items():
        save_figure(getattr(figures, name.replace("-", "_"))(), path)
        report(path)


class _Figures:
    """Each public method draws the figure of its name, and returns one of its axes."""

    def __init__(self, effort: _Effort, seed: int) -> None:
        import xorsat_viz as viz

        from .. import theory

        self.effort = effort
        self.seed = seed
        self.viz = viz
        self.theory = theory
        self.shares = (np.arange(effort.degrees) + 0.5) / effort.degrees

    def bethe_entropy(self) -> Any:
        return self.viz.plot_bethe_entropy(_HARD_DEGREE, _K, formula=self._large(_HARD_DEGREE))

    def success_probability(self) -> Any:
        trials = []
        for k in _LENGTHS:
            # The power puts more points near d_min, where the curve falls.
            degrees = np.round(self.theory.d_min(k) * self.shares**0.6, 2)
            trials += self._trials(self.effort.success_trials, d=degrees, k=k)
        return self.viz.plot_success_probability(_LENGTHS, trials=trials)

    def phase_diagrams(self) -> Any:
        for k, ax in zip(_LENGTHS, _panels(len(_LENGTHS)), strict=True):
            low, high = self.theory.d_min(k), self.theory.d_sat(k)
            between = low + (high - low) * (0.1 + 0.9 * self.shares)  # clear of d_min
            n = self.effort.phase_n
            formulas = (self._formula(n, d, k, k, i) for i, d in enumerate(between))
            self.viz.plot_phase_diagram(k, formulas=formulas, legend=k == _LENGTHS[0], ax=ax)
        return ax

    def condensation(self) -> Any:
        F = self._large(_HARD_DEGREE)
        left, right = _panels(2)
        self.viz.plot_dominant_fixed_point(_HARD_DEGREE, _K, formula=F, ax=left)
        return self.viz.plot_nullity(_HARD_DEGREE, _K, formula=F, ax=right)

    def decimation(self) -> Any:
        F = self._large(_HARD_DEGREE)
        whole, detail = _panels(2)
        limits = self.theory.Ensemble.poisson(_HARD_DEGREE, _K)
        self.viz.plot_decimation(F, limits=limits, ax=whole)
        self.viz.plot_decimation(F, limits=limits, title="The first fifth", legend=False, ax=detail)
        detail.set_xlim(0, 0.2)
        return whole

    def clause_densities(self) -> Any:
        run = sparse.unit_clause_propagation(self._large(_EASY_DEGREE), seed=self.seed)
        return self.viz.plot_clause_densities(
            run, limits=self.theory.Ensemble.poisson(_EASY_DEGREE, _K)
        )

    def cycles_and_conflicts(self) -> Any:
        cycles = self._trials(self.effort.cycle_trials, d=_EASY_DEGREE, measures="cycles")
        conflicts = self._trials(self.effort.conflict_trials, d=_EASY_DEGREE)
        left, right = _panels(2)
        self.viz.plot_toxic_cycles(cycles, ax=left)
        return self.viz.plot_conflicts(conflicts, ax=right)

    def rules(self) -> Any:
        degrees = self._degrees(1.4, 2.7)
        trials = self._trials(
            self.effort.rule_trials, d=degrees, rule=ORDER_RULES, measures="violated"
        )
        left, right = _panels(2)
        self.viz.plot_rules(trials, ax=left)
        return self.viz.plot_rules(trials, measure="violated", legend=False, ax=right)

    def clusters(self) -> Any:
        grid = {"n": self.effort.phase_n, "d": self._degrees(2.0, 3.0)}
        trials = self._trials(self.effort.cluster_trials, **grid, measures=("core", "satisfiable"))
        return self.viz.plot_clusters(_K, trials=trials)

    def proof_sizes(self) -> Any:
        n = self.effort.trial_n
        grid = {"n": (n // 10, n * 2 // 5, 2 * n), "d": self._degrees(1.5, 2.7)}
        trials = self._trials(self.effort.proof_trials, **grid, measures="proof")
        return self.viz.plot_proof_sizes(trials)

    def fewest_violations(self) -> Any:
        count = self.effort.search_trials
        degrees = self._degrees(1.6, 4.0)
        searches = {method: partial(_share_after_search, method) for method in METHODS}
        trials = self._trials(count, d=degrees, rule=ORDER_RULES, measures={"UCP": _share_of_run})
        trials += self._trials(count, d=degrees, measures=searches)
        title = f"The fewest violated clauses, k = {_K}"
        ax: Any = self.viz.plot_rules(trials, measure=["UCP", *METHODS], title=title)
        ax.set(ylabel="share of the clauses violated", ybound=(-0.01, None))
        ax.figure.set_size_inches(9, 6.5)  # so that the names of the thresholds stay apart
        return ax

    def _degrees(self, low: float, high: float) -> list[float]:
        count = self.effort.degrees * 3 // 2
        return [round(low + (high - low) * i / (count - 1), 2) for i in range(count)]

    def _formula(self, n: int, d: float, k: int, *more_seeds: int) -> SparseFormula:
        return sparse.random_formula(n, k=k, m=round(d * n / k), seed=[self.seed, *more_seeds])

    def _large(self, d: float) -> SparseFormula:
        return self._formula(self.effort.single_n, d, _K)

    def _trials(self, count: int, **settings: Any) -> list[Trial]:
        settings = {"n": self.effort.trial_n, "k": _K, **settings}
        workers = 1 if self.effort is _QUICK else None
        return run_sweep(Sweep(**settings, seed=self.seed), count, workers=workers)


def _share_of_run(run: sparse.Run) -> float:
    return len(sparse.violated_clauses(run.formula, run.assignment)) / run.formula.n_clauses


def _share_after_search(method: str, run: sparse.Run) -> float:
    return sparse.minimize_violations(run.formula, method, seed=0).violated / run.formula.n_clauses


def _panels(count: int) -> Any:
    import matplotlib.pyplot as plt

    return plt.subplots(1, count, figsize=(5.6 * count, 4.4), layout="constrained")[1]


FIGURES = Command(
    "figures",
    "redraw the paper's figures and seven more, with simulations and theory",
    ("-o figures --quick", "--only bethe-entropy --quick --to pdf"),
    _arguments,
    _figures,
)
