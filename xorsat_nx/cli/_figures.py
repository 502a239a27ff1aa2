"""The figures command: the paper's four figures and three more, each with a simulation."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .. import sparse
from ..experiments import Sweep, run_sweep
from ..utils.validation import integer
from ._command import Command
from ._saving import PICTURE_FORMATS, save_figure, use_no_screen

_LENGTHS = (3, 4, 5)
_K, _HARD_DEGREE, _EASY_DEGREE = 3, 2.4, 1.5  # above and below d_min


class _Effort(NamedTuple):
    single_n: int
    phase_n: int
    degrees: int
    trial_n: int
    success_trials: int
    cycle_trials: int
    conflict_trials: int


_FULL = _Effort(300_000, 40_000, 9, 5000, 1000, 2000, 20_000)
_QUICK = _Effort(10_000, 3000, 4, 500, 60, 80, 500)


def _arguments(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", default="figures", metavar="DIR", help="default: figures")
    parser.add_argument("--quick", action="store_true", help="small simulations, for seconds")
    parser.add_argument("--to", choices=PICTURE_FORMATS, default="png", help="default: png")
    parser.add_argument("--seed", type=int, default=0, help="default: 0")


def _figures(options: Namespace) -> None:
    seed, folder = integer(options.seed, "--seed"), Path(options.output)
    effort = _QUICK if options.quick else _FULL
    folder.mkdir(parents=True, exist_ok=True)
    use_no_screen()
    import matplotlib.pyplot as plt

    import xorsat_viz as viz

    from .. import theory

    def panels(count: int) -> Any:
        return plt.subplots(1, count, figsize=(5.6 * count, 4.4), layout="constrained")[1]

    def save(name: str, ax: Any) -> None:
        path = folder / f"{name}.{options.to}"
        save_figure(ax, path)
        print(path, flush=True)

    def formula(n: int, d: float, k: int, *more: int) -> Any:
        return sparse.random_formula(n, k=k, m=round(d * n / k), seed=[seed, *more])

    def trials(d: Any, k: int, count: int, *measures: str) -> Any:
        sweep = Sweep(effort.trial_n, d, k, seed=seed, measures=measures)
        return run_sweep(sweep, count, workers=1 if options.quick else None)

    F = formula(effort.single_n, _HARD_DEGREE, _K)
    save("bethe-entropy", viz.plot_bethe_entropy(_HARD_DEGREE, _K, formula=F))

    shares = (np.arange(effort.degrees) + 0.5) / effort.degrees
    degrees = {k: np.round(theory.d_min(k) * shares**0.6, 2) for k in _LENGTHS}
    runs = [t for k in _LENGTHS for t in trials(degrees[k], k, effort.success_trials)]
    save("success-probability", viz.plot_success_probability(_LENGTHS, trials=runs))

    for k, ax in zip(_LENGTHS, panels(len(_LENGTHS)), strict=True):
        between = theory.d_min(k) + (theory.d_sat(k) - theory.d_min(k)) * (0.1 + 0.9 * shares)
        formulas = (formula(effort.phase_n, d, k, k, i) for i, d in enumerate(between))
        viz.plot_phase_diagram(k, formulas=formulas, ax=ax)
    save("phase-diagrams", ax)

    left, right = panels(2)
    viz.plot_dominant_fixed_point(_HARD_DEGREE, _K, formula=F, ax=left)
    save("condensation", viz.plot_nullity(_HARD_DEGREE, _K, formula=F, ax=right))

    whole, detail = panels(2)
    viz.plot_decimation(F, limits=True, ax=whole)
    viz.plot_decimation(F, limits=True, ax=detail).set(xlim=(0, 0.2), title="The first fifth")
    detail.get_legend().remove()
    save("decimation", whole)

    run = sparse.unit_clause_propagation(formula(effort.single_n, _EASY_DEGREE, _K), seed=seed)
    save("clause-densities", viz.plot_clause_densities(run, limits=True))

    left, right = panels(2)
    viz.plot_toxic_cycles(trials(_EASY_DEGREE, _K, effort.cycle_trials, "cycles"), ax=left)
    conflicts = trials(_EASY_DEGREE, _K, effort.conflict_trials)
    save("cycles-and-conflicts", viz.plot_conflicts(conflicts, ax=right))


FIGURES = Command(
    "figures",
    "redraw the paper's figures and three more, with simulation over theory",
    ("-o figures --quick",),
    _arguments,
    _figures,
)
