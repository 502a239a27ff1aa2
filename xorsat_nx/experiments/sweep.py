"""What a sweep asks for, and the seeds and the fingerprint that follow from it."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, product
from typing import Any, TypeAlias

from .. import FormulaError
from ..sparse.orders import ORDER_RULES
from ..utils.capacity import MAX_VARIABLES
from ..utils.validation import integer, real
from ..utils.wording import brief
from .choices import Choice, Choices, Function, checked_choices, name_of
from .columns import column_of, escaped, is_users
from .measures import MEASURES, measure_of

Point: TypeAlias = tuple[int, float, int]  # n, d, k

_DEFAULT_THETAS = tuple(i / 20 for i in range(21))
_LONGEST_AXIS = 1_000_000


@dataclass(frozen=True, init=False)
class Sweep:
    """A grid of random formulas, the rules that decimate them, and what to measure.

    Parameters
    ----------
    n : int or sequence of int
        The numbers of variables. Every combination of `n`, `d` and `k` is a point of the grid.
    d : float or sequence of float
        The average degrees.
    k : int or sequence of int
        The lengths of the clauses.
    seed : int
        The seed of the sweep. Together with a trial's n, d, k and index, it fixes the trial.
    planted : bool
        Whether to draw satisfiable formulas.
    measures : str, function, or a sequence or dict of them
        What to measure besides the conflicts of UCP. A function takes the run and returns a finite
        number or a truth value. The run is an `xorsat_nx.Run` if `generator` gives graphs, and
        otherwise an `xorsat_nx.sparse.Run`. These measures are built in:

        - ``"core"``: the size of the 2-core.
        - ``"satisfiable"``: whether there is a solution, and the rank.
        - ``"cycles"``: the toxic cycles of length 2 to 6 in UCP's formula at each θ, and the
          length of each conflict's cycle.
        - ``"curves"``: the decimation curves at each θ.
        - ``"violated"``: the number of clauses that UCP's final assignment violates.
        - ``"proof"``: the number of clauses in the certificate that shows why the fatal choice
          was fatal, or 0 if the run made no such choice.
    thetas : float or sequence of float
        The times for ``"cycles"`` and ``"curves"``. The default is 0, 0.05, ..., 1.
    rule : str, function, or a sequence or dict of them, optional
        How UCP picks its next variable: a rule of `xorsat_nx.decimation_order`, or a function
        as for `xorsat_nx.decimate`. All rules run on the same formulas. By default the variables
        are visited by their index, which on a random formula is as good as the rule ``"random"``.
    regular : bool
        Whether every variable lies in exactly d clauses, as in `xorsat_nx.regular_formula`.
    generator : function, or a dict of one, optional
        ``generator(n, d, k, seed)`` returns the formula of a trial, as a graph or a
        `SparseFormula`. It decides what n, d and k mean, and should take all its randomness from
        the integer `seed`. The attributes of a graph reach the functions in `rule` and `measures`.
        It takes the place of `regular` and `planted`.

    See Also
    --------
    run_sweep : Run the trials of a sweep.

    Notes
    -----
    Trials and files know each function by its name, or by its key if it is given in a dict.

    Examples
    --------
    >>> sweep = xs.experiments.Sweep(n=[100, 1000], d=2.1, rule=["random", "degree"])
    >>> sweep.n, sweep.d, sweep.rule
    ((100, 1000), (2.1,), ('degree', 'random'))
    """

    n: tuple[int, ...]
    d: tuple[float, ...]
    k: tuple[int, ...]
    seed: int
    planted: bool
    measures: tuple[Choice, ...]
    thetas: tuple[float, ...] = field(repr=False)
    rule: tuple[Choice, ...] = ()
    regular: bool = False
    generator: Function | None = None

    def __init__(
        self,
        n: int | Iterable[int],
        d: float | Iterable[float],
        k: int | Iterable[int] = 3,
        *,
        seed: int = 0,
        planted: bool = False,
        measures: Choices = (),
        thetas: float | Iterable[float] = _DEFAULT_THETAS,
        rule: Choices = None,
        regular: bool = False,
        generator: Function | Mapping[str, Function] | None = None,
    ) -> None:
        if generator and (regular or planted):
            raise FormulaError("a generator takes the place of regular= and planted=")
        lengths = _axis("k", k, partial(integer, least=1))
        fewest_variables = 1 if generator else lengths[-1]
        measures = _checked_measures(measures)
        is_timed = any(measure_of(measure).timed for measure in measures)
        vars(self).update(
            n=_axis("n", n, partial(integer, least=fewest_variables, most=MAX_VARIABLES)),
            d=_axis("d", d, real),
            k=lengths,
            seed=integer(seed, "seed"),
            planted=bool(planted),
            measures=measures,
            thetas=_axis("thetas", thetas, partial(real, most=1)) if is_timed else (),
            rule=tuple(checked_choices(rule, "rule", ORDER_RULES).values()),
            regular=bool(regular),
            generator=_checked_generator(generator),
        )
        if regular:
            _check_regular(self)


def measured_columns(sweep: Sweep) -> list[str]:
    return [column for each in sweep.measures for column in measure_of(each).columns(sweep.thetas)]


# Stored results depend on the next two functions: what they return must never change.
def trial_seed(sweep_seed: int, point: Point, index: int) -> int:
    return int.from_bytes(_digest(sweep_seed, *point, index), "big") >> 1


def fingerprint(sweep: Sweep) -> str:
    measures = tuple(map(name_of, sweep.measures))
    rules = tuple(map(name_of, sweep.rule))
    settings = [sweep.n, sweep.d, sweep.k, sweep.seed, sweep.planted, measures, sweep.thetas]
    if rules or sweep.regular:
        settings += [rules, sweep.regular]
    if sweep.generator:
        settings.append(name_of(sweep.generator))
    return "s" + _digest(*settings).hex()  # the letter keeps pandas from reading a number


def _digest(*values: object) -> bytes:
    return hashlib.blake2b(repr(values).encode(), digest_size=8).digest()


def _axis(name: str, given: Any, check: Function) -> tuple[Any, ...]:
    """The values of one argument, each once and in increasing order."""
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        given = [given]  # the check refuses a dict, rather than taking its keys
    given = list(islice(given, _LONGEST_AXIS + 1))
    if not 0 < len(given) <= _LONGEST_AXIS:
        raise FormulaError(f"{name} must hold from 1 to {_LONGEST_AXIS:,} values")
    values = [check(value, name) for value in given]
    # Twelve digits, so that 0.1 * 3 from a range and a typed 0.3 are the same point.
    return tuple(sorted({float(f"{v:.12g}") if isinstance(v, float) else v for v in values}))


def _checked_measures(given: Choices) -> tuple[Choice, ...]:
    """The built-in measures in their own order, and then the user's."""
    chosen = checked_choices(given, "measure", MEASURES)
    built_in = [chosen.pop(name) for name in MEASURES if name in chosen]
    for name in chosen:
        survives_reading = column_of(escaped(name)) == name
        if name == "generator" or not (is_users(name) and survives_reading):
            raise FormulaError(
                f"a sweep's file cannot hold a measure called {name!r}; "
                "give a dict from another name to your function"
            )
    return (*built_in, *chosen.values())


def _checked_generator(given: Any) -> Choice | None:
    if given is None:
        return None
    functions = list(given.values()) if isinstance(given, Mapping) else [given]
    if len(functions) != 1 or not callable(functions[0]):
        raise FormulaError(
            f"generator must be one function of n, d, k and seed, not {brief(given)}"
        )
    return checked_choices(given, "generator", ()).popitem()[1]


def _check_regular(sweep: Sweep) -> None:
    """Refuse a grid with a point that has no regular formula, before any trial has run."""
    for d in sweep.d:
        if not d.is_integer():
            raise FormulaError(f"the degree d of a regular formula must be an integer, not {d:g}")
    for k in sweep.k:
        sizes = {n % k: n for n in sweep.n}
        degrees = {int(d) % k: int(d) for d in sweep.d}
        for n, d in product(sizes.values(), degrees.values()):
            if n * d % k:
                raise FormulaError(
                    f"no regular formula has n = {n}, d = {d} and k = {k}, "
                    "since n × d must be a multiple of k"
                )
