"""Sweeps with a user's generator and measures, and the names of a user's functions."""

import csv
import dataclasses
import functools
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import xorsat_nx as xs
from xorsat_nx.experiments import Sweep, read_sweep, run_sweep, summarize


def ring(n, d, k, seed):
    """A Tseitin formula, in which k is the reach of an edge and d the chance of rewiring it."""
    G = xs.tseitin_formula(nx.watts_strogatz_graph(n, k, d, seed=seed), charges={})
    nx.set_node_attributes(G, {x: -sum(x) for x in xs.variables(G)}, "priority")
    return G


def by_priority(H):
    return min(xs.variables(H), key=lambda x: H.nodes[x]["priority"]), None


def first(H):
    return xs.variables(H)[0], None


def ones(run):
    return np.mean(list(run.assignment.values())) / 3 - 1


SWEEP = Sweep(
    7,
    [0.25, 0.5],
    4,
    generator=ring,
    rule=["degree", by_priority],
    measures={"core": "core", "ones": ones, "Won": lambda run: np.bool_(run.success)},
)


@pytest.fixture(scope="module")
def trials():
    return run_sweep(SWEEP, 3, workers=1)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sweep.csv"


def test_each_trial_is_what_a_loop_by_hand_finds(trials):
    assert len(trials) == 12
    for trial in trials:
        G = ring(trial.n, trial.d, trial.k, trial.seed)
        if trial.rule == "degree":
            run = xs.unit_clause_propagation(G, order="degree", seed=trial.seed)
        else:
            run = xs.decimate(G, by_priority, seed=trial.seed)
        assert (trial.generator, trial.m) == ("ring", 7)
        assert trial.conflict_times == tuple(conflict.t for conflict in run.conflicts)
        core = {"core_variables": 14, "core_clauses": 7}
        assert trial.measured == {**core, "ones": ones(run), "Won": run.success}


@pytest.mark.parametrize(
    "passing_on",
    [
        lambda f: lambda n, d, k, seed: f(n, d, k, seed),
        lambda f: lambda a, b, c, other_name: f(a, b, c, other_name),
        lambda f: lambda n, d, k, seed, /: f(n, d, k, seed),
        lambda f: lambda n, d, k, *, seed: f(n, d, k, seed),
        lambda f: lambda n, d, k, planted=False, seed=None: f(n, d, k, seed),
        lambda f: lambda *arguments: f(*arguments),
    ],
    ids=["named", "other names", "position only", "keyword only", "fifth", "starred"],
)
def test_a_generator_gets_its_trials_point_and_seed_however_it_takes_them(passing_on):
    calls = []

    def record(*arguments):
        calls.append(arguments)
        return xs.from_clauses([[1]])

    sweep = Sweep([5, 6], 1.5, 4, seed=3, generator=passing_on(record))
    trials = run_sweep(sweep, 2, workers=1)
    assert sorted(calls) == sorted((each.n, each.d, each.k, each.seed) for each in trials)
    assert len(set(calls)) == 4


@pytest.mark.parametrize("api", [xs, xs.sparse])
@pytest.mark.parametrize("size", [12, 45])
def test_measures_follow_the_formulas_own_size_and_not_the_sweeps_n(api, size):
    def resized(n, d, k, seed):
        return api.random_formula(size, d, k, seed=seed)

    settings = {"measures": ["core", "cycles", "curves"], "thetas": [0.25, 0.6, 1]}
    for trial in run_sweep(Sweep(20, 2.4, generator=resized, **settings), 3, workers=1):
        G = xs.random_formula(size, 2.4, seed=trial.seed)
        run = xs.unit_clause_propagation(G, seed=trial.seed)
        assert trial.m == len(xs.clauses(G))
        for theta in (0.25, 0.6, 1.0):
            t = round(theta * size)
            H = xs.substitute(G, dict.fromkeys(xs.variables(G)[:t], 0))
            pairs = list(xs.toxic_cycles(run.formula_at(t), length_bound=2))
            assert trial.measured[f"exact@{theta}"] == t + len(xs.null_variables(H))
            assert trial.measured[f"toxic_2@{theta}"] == len(pairs)


@pytest.mark.parametrize("api", [xs, xs.sparse])
@pytest.mark.parametrize("regular", [False, True])
def test_the_librarys_generators_give_the_built_in_trials(api, regular):
    settings = {"measures": ["cycles", "curves", "proof"], "thetas": 0.2, "rule": ["degree", first]}
    function = api.regular_formula if regular else api.random_formula
    own = Sweep(15, 3, generator={"mine": functools.partial(function, planted=True)}, **settings)
    built_in = run_sweep(Sweep(15, 3, regular=regular, planted=True, **settings), 2, workers=1)
    assert run_sweep(own, 2, workers=1) == [
        dataclasses.replace(trial, regular=False, generator="mine") for trial in built_in
    ]


@pytest.mark.parametrize(
    ("generator", "kind"), [(None, xs.sparse.Run), (xs.random_formula, xs.Run)]
)
def test_a_measure_gets_a_run_of_the_formulas_kind_that_knows_its_rule(generator, kind):
    seen = []
    measures = {"look": lambda run: seen.append((type(run), run.rule)) or 0}
    for rule in (None, "peeling", {"mine": first}):
        run_sweep(Sweep(9, 2, generator=generator, rule=rule, measures=measures), 1)
    assert seen == [(kind, None), (kind, "peeling"), (kind, "mine")]


def test_summaries_keep_generators_apart():
    sweeps = [Sweep(9, 2, generator=each) for each in (xs.random_formula, None)]
    summaries = summarize(trial for sweep in sweeps for trial in run_sweep(sweep, 2, workers=1))
    assert [(s.generator, s.trials) for s in summaries] == [(None, 2), ("random_formula", 2)]


@pytest.mark.slow
def test_workers_run_functions_from_a_notebook():
    sweep = Sweep(
        20,
        2.0,
        generator=lambda size, degree, _, s: xs.sparse.random_formula(size, degree, seed=s),
        measures=lambda run: run.assignment.mean(),
    )
    assert run_sweep(sweep, 4, workers=2) == run_sweep(sweep, 4, workers=1)


@pytest.mark.parametrize("style", [None, {}, {"sep": ";", "decimal": ",", "float_format": "%.9g"}])
def test_the_file_resumes_also_after_pandas_has_saved_it(path, trials, style):
    run_sweep(SWEEP, 2, path=path, workers=1)
    assert set(pd.read_csv(path).generator) == {"ring"}
    if style is not None:
        pd.read_csv(path).to_csv(path, **style)
    resumed = run_sweep(SWEEP, 3, path=path, workers=1)
    assert resumed == read_sweep(path)
    for found, trial in zip(resumed, trials, strict=True):
        assert found.measured == pytest.approx(trial.measured)
        assert found.measured["Won"] is trial.success
        assert dataclasses.replace(found, measured=trial.measured) == trial


@pytest.mark.parametrize("measures", [(), {"a": lambda run: True, "b": lambda run: 1.05e-05}])
def test_a_last_line_that_is_cut_anywhere_runs_again(path, measures):
    sweep = Sweep(300, 1.9, seed=1, measures=measures)
    (trial,) = run_sweep(sweep, 1, path=path)
    assert len(trial.conflict_times) > 1  # so that their cell has quotes
    whole = path.read_bytes()
    for lost in range(1, 30):
        path.write_bytes(whole[:-lost])
        assert run_sweep(sweep, 1, path=path) == [trial]
        assert path.read_bytes() == whole


def test_sweeps_with_different_measures_keep_them_when_joined(tmp_path):
    parts = [Sweep(n, 1.0, measures={f"m{n}": lambda run: 0.5}) for n in (8, 9)]
    trials = [run_sweep(sweep, 1, path=tmp_path / f"{sweep.n}.csv")[0] for sweep in parts]
    pd.concat(map(pd.read_csv, tmp_path.iterdir())).to_csv(tmp_path / "both.csv")
    assert read_sweep(tmp_path / "both.csv") == trials


@pytest.mark.parametrize(
    "change",
    [
        {"generator": {"f": lambda n, d, k, seed: xs.from_clauses([[1], [-1]])}},
        {"measures": {"g": lambda run: 2}},
    ],
)
def test_resuming_with_a_changed_function_warns(path, change):
    sweep = Sweep(9, 1.0, generator={"f": xs.random_formula}, measures={"g": lambda run: 1})
    run_sweep(sweep, 1, path=path)
    with pytest.warns(xs.FormulaWarning, match="'f' or 'g' does not repeat its stored trials"):
        run_sweep(dataclasses.replace(sweep, **change), 1, path=path)


def test_every_setting_and_every_name_enters_the_fingerprint_in_the_file(tmp_path):
    changes = [
        {},
        {"n": [6, 9]},
        {"d": [1, 2]},
        {"k": 2},
        {"seed": 1},
        {"planted": True},
        {"regular": True},
        {"thetas": 0.25},
        {"rule": "degree"},
        *({"rule": {name: first}} for name in "fg"),
        *({"measures": {"curves": "curves", name: lambda run: 0}} for name in "fg"),
        *({"generator": {name: xs.random_formula}} for name in "fg"),
    ]
    assert set().union(*changes) == {field.name for field in dataclasses.fields(Sweep)}
    fingerprints = set()
    for number, change in enumerate(changes):
        path = tmp_path / f"{number}.csv"
        settings = {"n": 6, "d": 1, "measures": "curves", "thetas": 0.5} | change
        run_sweep(Sweep(**settings), 1, path=path, workers=1)
        fingerprints.update(pd.read_csv(path).sweep)
    assert len(fingerprints) == len(changes)


def test_a_file_of_another_generator_is_refused(path):
    run_sweep(Sweep(9, 1.0, generator=xs.random_formula), 1, path=path)
    for generator in (None, {"other": xs.random_formula}):
        with pytest.raises(xs.FormulaError, match="trials with generator = 'random_formula'"):
            run_sweep(Sweep(9, 1.0, generator=generator), 1, path=path)


@pytest.mark.parametrize(
    ("argument", "works", "wrong", "cause"),
    [
        ("generator", ring, None, "a graph or a SparseFormula is needed, not NoneType"),
        ("generator", ring, nx.path_graph(2), "needs the attribute bipartite"),
        ("generator", ring, KeyError("lost"), "KeyError: 'lost'"),
        ("rule", first, 7, "must return a pair"),
        ("rule", first, KeyError("lost"), "KeyError: 'lost'"),
        ("measures", ones, "7", "must return a finite number, not '7'"),
        ("measures", ones, None, "must return a finite number, not None"),
        ("measures", ones, np.nan, "must return a finite number, not nan"),
        ("measures", ones, KeyError("lost"), "KeyError: 'lost'"),
    ],
)
def test_a_failure_names_function_and_seed_and_keeps_the_trials(
    path, argument, works, wrong, cause
):
    seeds = []

    def generator(n, d, k, seed):
        seeds.append(seed)
        return (flaky if argument == "generator" else ring)(n, d, k, seed)

    def flaky(*arguments):
        if len(seeds) != 2:
            return works(*arguments)
        if isinstance(wrong, Exception):
            raise wrong
        return wrong

    chosen = {"flaky": generator if argument == "generator" else flaky}
    sweep = Sweep(5, 0.5, 2, **{"generator": generator, argument: chosen})
    with pytest.raises(xs.FormulaError, match=cause) as caught:
        run_sweep(sweep, 100, path=path, workers=1)
    assert f"the {argument.rstrip('s')} 'flaky' failed" in str(caught.value)
    assert f"seed = {seeds[1]}:" in str(caught.value)
    assert [trial.seed for trial in read_sweep(path)] == seeds[:1]


@pytest.mark.slow
def test_a_failure_in_a_worker_shows_its_line_and_keeps_the_trials(path):
    sweep = Sweep(20, 2.0, measures={"inverse": lambda run: 1 / (run.formula.n_clauses - 18)})
    with pytest.raises(xs.FormulaError, match=r"(?s)'inverse' failed .* in <lambda>"):
        run_sweep(sweep, 200, path=path, workers=2)
    stored = read_sweep(path)
    assert stored and all(trial.measured == {"inverse": 1 / (trial.m - 18)} for trial in stored)


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(A1)", "'=1+1"])
@pytest.mark.parametrize(
    ("argument", "function"),
    [("rule", first), ("generator", xs.random_formula), ("measures", lambda run: 1)],
)
def test_no_name_reaches_a_spreadsheet_as_a_formula(path, argument, function, name):
    sweep = Sweep(9, 2.0, **{argument: {name: function}})
    run_sweep(sweep, 1, path=path)
    cells = [cell for row in csv.reader(path.read_text().splitlines()) for cell in row]
    assert f"'{name}" in cells
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    assert run_sweep(sweep, 2, path=path) == read_sweep(path) == run_sweep(sweep, 2, workers=1)


def test_a_released_file_with_such_names_opens_and_resumes(tmp_path):
    sweep = Sweep(12, 2.5, rule={"=1+1": first, "'@a": first})
    path = shutil.copy(Path(__file__).with_name("version-2.csv"), tmp_path)
    assert read_sweep(path) == run_sweep(sweep, 2, workers=1)
    resumed = run_sweep(sweep, 3, path=path, workers=1)
    assert resumed == read_sweep(path) == run_sweep(sweep, 3, workers=1)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"generator": "poisson"}, "generator must be one function"),
        ({"generator": [ring, xs.random_formula]}, "generator must be one function"),
        ({"generator": {"a": ring, "b": ring}}, "generator must be one function"),
        ({"generator": functools.partial(ring)}, "a generator's function needs a name"),
        ({"generator": ring, "planted": True}, "takes the place of regular= and planted="),
        ({"generator": ring, "regular": True}, "takes the place of regular= and planted="),
        ({"measures": {"core": ones}}, "'core' is one of the named measures"),
        ({"measures": [lambda run: 0, lambda run: 1]}, "two measures are called '<lambda>'"),
        *(
            ({"measures": {name: ones}}, "cannot hold a measure called")
            for name in ("rank", "Success", "bp@0.5", "index", "generator", '"quoted"')
        ),
    ],
)
def test_bad_functions_are_refused_before_any_trial(settings, cause):
    with pytest.raises(xs.FormulaError, match=cause):
        Sweep(30, 2, **settings)


@pytest.mark.parametrize("name", ["1", "0.5", "no"])
def test_a_generators_name_is_never_read_as_a_measure(path, name):
    sweep = Sweep(7, 0.5, 4, generator={name: ring})
    assert run_sweep(sweep, 1, path=path, workers=1) == read_sweep(path)
