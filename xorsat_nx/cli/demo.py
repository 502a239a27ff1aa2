"""The demo command."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from .. import (
    FormulaError,
    bpgd,
    from_sparse,
    sparse,
    unit_clause_propagation,
    write_formula,
)
from ..utils.atomic_files import check_writable
from ..utils.validation import integer
from ..utils.wording import counted, odds_text
from .command import Command
from .output import report
from .runs import add_rule, run_ucp
from .saving import save_figure

_VARIABLES = 40
_CLAUSES = 27
_CYCLE_LENGTHS = range(4, 8)
_EARLIEST_FATAL_CHOICE = 4  # so that the movie first shows some choices that go well
_MOST_SEEDS = 20_000
_FILES = (
    "factor-graph.png",
    "decimation.gif",
    "fatal-choice.png",
    "toxic-cycle.png",
    "explorer.html",
    "large-run.gif",
    "formula.cnf",
)
# This run has all three jumps close to their limits.
_LARGE_VARIABLES = 3000
_LARGE_DEGREE = 2.3
_LARGE_SEED = 9


def _arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        default="xorsat-demo",
        metavar="DIR",
        help="the folder to write to (default: xorsat-demo)",
    )
    parser.add_argument("--seed", type=int, default=0, help="the first seed to try (default: 0)")
    add_rule(parser)


def _tells_a_clear_story(seed: int, rule: str | None) -> bool:
    """A satisfiable formula, one conflict, and one toxic cycle that the run meets in it."""
    run = run_ucp(sparse.random_formula(_VARIABLES, m=_CLAUSES, seed=seed), rule, seed)
    if len(run.conflict_times) != 1:
        return False
    (conflict,) = run.conflicts
    return (
        len(conflict.cycle or ()) // 2 in _CYCLE_LENGTHS
        and (run.doomed_at or 0) >= _EARLIEST_FATAL_CHOICE
        and len(list(sparse.toxic_cycles(run.formula_at(conflict.t - 1)))) == 1
    )


def _demo(options: Namespace) -> None:
    first = integer(options.seed, "--seed")
    rule = options.rule
    seeds = range(first, first + _MOST_SEEDS)
    seed = next((s for s in seeds if _tells_a_clear_story(s, rule)), None)
    if seed is None:
        raise FormulaError(
            f"none of {_MOST_SEEDS:,} runs met a single, clear toxic cycle; try another --rule"
        )
    folder = Path(options.output)
    folder.mkdir(parents=True, exist_ok=True)
    for name in _FILES:
        check_writable(folder / name)
    F = sparse.random_formula(_VARIABLES, m=_CLAUSES, seed=seed)
    G = from_sparse(F)
    run = unit_clause_propagation(G, order=rule, seed=seed)
    (conflict,) = run.conflicts
    fatal = run.doomed_at
    assert conflict.cycle and fatal
    guided = bpgd(G, order=rule, seed=seed)

    def choice(t: int) -> str:
        return f"{run.order[t - 1]} = {run.coins[t - 1]}"

    clauses = conflict.cycle[1::2]
    report(
        f"Seed {seed} gives a 3-XORSAT formula with {_VARIABLES} variables, {_CLAUSES} clauses "
        f"and {sparse.count_solutions(F):,} solutions.\n"
        "Unit Clause Propagation (UCP) tosses a coin for one variable after the other, and sets\n"
        "the values that are then forced. BP Guided Decimation (BPGD) takes the same values from\n"
        "Belief Propagation (BP).\n"
        f"UCP and BPGD succeed with probability {odds_text(len(run.risky_times))} in this order, "
        "because a coin is tossed for\n"
        f"{counted(len(run.risky_times), 'variable')} whose value is fixed already.\n"
        f"In iteration {fatal} the coin gives {choice(fatal)}. "
        "No solution is left, but BP cannot see that.\n"
        f"The clauses {', '.join(clauses)} shrink to a toxic cycle of length {len(clauses)}: "
        "they sum to 0 = 1.\n"
        f"In iteration {conflict.t} UCP's choice {choice(conflict.t)} runs into it, "
        f"and {conflict.clauses[0]} is violated.\n"
        "In the movie, BPGD makes the same fatal choice, and its messages run into that cycle.\n"
    )

    import xorsat_viz as viz

    def announce(name: str, content: str) -> Path:
        report(f"{folder / name!s:<{len(str(folder)) + 20}}{content}")
        return folder / name

    pos = viz.layout(G, cycle=conflict.cycle)
    save_figure(viz.draw(G, pos), announce("factor-graph.png", "the formula"))
    movie = viz.animate(guided, pos=pos)
    movie.save(announce("decimation.gif", "BP guides the run, and the proof of its loss"))
    save_figure(
        viz.draw_fatal_choice(run), announce("fatal-choice.png", f"why {choice(fatal)} was fatal")
    )
    save_figure(viz.draw_conflict(run), announce("toxic-cycle.png", "the cycle that UCP runs into"))
    page = viz.explore(run, title="Can you beat UCP?")
    page.save(announce("explorer.html", "the run, to click through and to beat"))
    large = sparse.random_formula(_LARGE_VARIABLES, _LARGE_DEGREE, seed=_LARGE_SEED)
    movie = viz.animate(large, seed=_LARGE_SEED)
    content = (
        f"UCP on another formula, of {_LARGE_VARIABLES:,} variables, and its phase transitions"
    )
    movie.save(announce("large-run.gif", content))
    flags = f"--seed {seed} --rule {rule}" if rule else f"--seed {seed}"
    write_formula(G, announce("formula.cnf", f"for the other commands, with {flags}"))


DEMO = Command(
    "demo",
    "find a run that meets a toxic cycle, explain it and draw it",
    ("", "--seed 100 -o another-demo"),
    _arguments,
    _demo,
)
