"""The page's propagation, elimination and proofs in Chromium, against the library."""

import random
import re
from functools import reduce
from importlib.resources import files
from operator import xor

import networkx as nx
import pytest
from browser import first_set

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.explorer import data as page_data

pytestmark = pytest.mark.slow

PLAY = """games => games.map(([n, clauses, choices]) => {
  const game = playGame(n, clauses, choices);
  const steps = game.trail.map(x => [x, game.values[x], game.reasons[x]]);
  return {...game, steps, times: null};
})"""
# Every focused view that a record has, by names.
VIEWS = """choices => {
  const named = (node) => data.names[node] ?? null;
  const numbered = ([x, value]) => [data.names.indexOf(x), value];
  const record = choices ? gameOf(choices.map(numbered)) : run;
  // What the picture shows. Only small rings and chains are laid out, since that takes long.
  const squaresOf = (view) => {
    const {edges, proof} = planOf(view, true);
    const joined = (a) => edges.map(edge => data.edges[edge]).filter(([, b]) => a == b);
    const square = (a) => [named(a), [joined(a).map(([x]) => named(x)).sort(), proof.rhs(a)]];
    return Object.fromEntries(view.clauses.map(square));
  };
  const nodes = range(data.names.length);
  const cycles = record.events.filter(({kind}) => kind == "toxic");
  return [
    focusOn(record, "fatal"),
    ...cycles.map(({t}) => focusOn(record, "toxic", t)),
    ...["fixed", "lucky", "conflict"].flatMap(kind => nodes.map(x => focusOn(record, kind, x))),
  ].filter(Boolean).map(view => ({
    kind: view.kind, t: view.t, text: view.text, total: view.total, standIn: view.standIn,
    subject: named(view.subject),
    halo: data.styles[view.halos?.[view.subject]]?.meaning ?? null,
    squares: view.kind == "conflict" && view.size <= 6 ? squaresOf(view) : {},
    clauses: (view.listed ?? view.clauses).map(named),
    ring: view.ring && view.ring.map(named),
    forced: view.forced && Object.entries(view.forced).map(pair => pair.map(named)),
    values: view.values && view.values.map((value, x) => [named(x), value]).filter(Boolean),
    known: range(variableCount).map(x => [named(x), view.known(x) ?? null]),
  }));
}"""


def mixed_formula(rng, n, density, lengths=(1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 4)):
    sizes = [min(n, rng.choice(lengths)) for _ in range(round(density * n))]
    rows = [[x * rng.choice([1, -1]) for x in rng.sample(range(1, n + 1), k)] for k in sizes]
    return xs.from_clauses(rows, n=n)


def random_game(rng, G):
    """A state, its choices, and the formula before each of them."""
    state, choices, before = xs.Decimation(G), [], []
    for _ in range(rng.randint(0, len(xs.variables(G)) // 2)):
        if left := xs.variables(state.formula):
            choices.append((rng.choice(left), rng.randrange(2)))
            before.append(dict(state.values))
            state.assign(*choices[-1])
    return state, choices, before


def lost_at(G, state, before):
    states = [*before, state.values]
    return next((t for t, v in enumerate(states) if not count_given(G, v)), None)


def count_given(G, values):
    return xs.count_solutions(xs.substitute(G, values))


def test_the_solver_plays_as_decimation_does(show):
    source = files("xorsat_viz.explorer").joinpath("static", "solver.js").read_text("utf-8")
    page = show(f"<script>{source.replace('export ', '')}</script>")
    rng, games, inputs = random.Random(1), [], []
    for n in [1, 2, 3, 15, 16, 31, 32, 33, 64, 120] * 8:
        G = mixed_formula(rng, n, rng.uniform(0.5, 1), rng.choice([(3,), (2, 3, 3), range(5)]))
        games.append((G, *random_game(rng, G)))
        number = {x: i for i, x in enumerate(xs.variables(G))}
        clauses = [
            {"node": a, "variables": [number[x] for x in G[a]], "rhs": xs.rhs(G, a)}
            for a in xs.clauses(G)
        ]
        inputs.append([n, clauses, [[number[x], value] for x, value in games[-1][2]]])

    outcomes = set()
    for (G, state, choices, before), game in zip(games, page.evaluate(PLAY, inputs), strict=True):
        names, steps = xs.variables(G), state.finish(seed=0).steps[: len(state.values)]
        assert [(names[x], value, a) for x, value, a in game["steps"]] == [
            (step.variable, step.value, step.clause) for step in steps
        ]
        assert sorted(game["violated"]) == sorted(state.violated)
        assert game["lostAt"] == lost_at(G, state, before)
        risky = [
            x
            for (x, _), values in zip(choices, before, strict=True)
            if x in xs.null_variables(xs.substitute(G, values))
        ]
        assert [names[x] for x in game["risky"]] == risky
        if game["lostAt"] is None:
            assert 2 ** game["freedom"] == count_given(G, state.values)
            assert {names[x] for x in game["fixed"]} == set(xs.null_variables(state.formula))
        outcomes.add((game["lostAt"] is None, bool(game["fixed"] or game["violated"])))
    assert len(outcomes) == 4  # with and without hints, and lost with and without a conflict


def views_of(page, choices=None):
    views = page.evaluate(VIEWS, choices and [list(choice) for choice in choices])
    for view in views:
        view["known"] = {x: value for x, value in view["known"] if value is not None}
    return views


def check_view(view, G):
    """A sum gives what it claims, a ring is a cycle, and a chain forces its values in order."""
    known, clauses = view["known"], view["clauses"]
    left = {a: set(G[a]) - known.keys() for a in clauses}
    rhs = {a: (xs.rhs(G, a) + sum(known.get(x, 0) for x in G[a])) % 2 for a in clauses}
    for a, square in view["squares"].items():
        assert square == [sorted(left[a]), rhs[a]]
    if view["forced"] is not None:
        forced, values = dict(view["forced"]), dict(view["values"])
        waiting = set(forced.values())
        for a in clauses:
            waiting.discard(forced.get(a))
            assert left[a].isdisjoint(waiting)
            assert (sum(values[x] for x in left[a]) % 2 == rhs[a]) == (a in forced)
        assert clauses[-1] == view["subject"] and len(forced) == len(clauses) - 1
    elif "other" not in view["total"]:
        term, value = re.search(r"(?:sum to|says) (\w+) = (\d)", view["total"]).groups()
        assert reduce(xor, left.values()) == {term} - {"0"}
        assert sum(rhs.values()) % 2 == int(value)
        assert term == (view["subject"] if view["subject"] in xs.variables(G) else "0")
        assert term != "0" or value == "1"
        if view["kind"] in ("lucky", "fatal") and term != "0":
            assert f" {term} = {value}" in view["text"]
            assert view["halo"] == f"{view['kind']} choice"
    if ring := view["ring"]:
        assert [left[a] for a in ring[::2]] == [
            {ring[i - 1], ring[i + 1]} for i in range(0, len(ring), 2)
        ]


def check_what_bp_says(view, run):
    """Gives whether BP sees the variable at the time at which it becomes fixed."""
    H = xs.belief_propagation(first_set(run, view["t"]))
    is_seen = H.nodes[view["subject"]]["bp_marginal"] != 0.5
    assert view["text"].endswith("BP says so at once.") == is_seen
    assert view["halo"] == (None if is_seen else "missed by BP")
    return is_seen


def subjects(views, kind):
    return {view["subject"] for view in views if view["kind"] == kind}


def test_every_proof_in_a_game_holds(show):
    rng, shapes = random.Random(2), set()
    for lengths in [(3,), (2, 3, 3), (1, 2, 3, 3, 3, 3, 4, 4)]:
        G = mixed_formula(rng, 30, 0.75, lengths)
        page = show(viz.explore(G, pos=nx.circular_layout(G), play=True, limits=False).html)
        for _ in range(12):
            state, choices, before = random_game(rng, G)
            views, t = views_of(page, choices), lost_at(G, state, before)
            for view in views:
                check_view(view, G)
                assert view["known"] in [{}, *before, dict(state.values)]
                shapes.add((view["kind"], bool(view["ring"]), bool(view["forced"])))
            assert subjects(views, "conflict") == set(state.violated)
            fixed = xs.null_variables(state.formula) if t is None else ()
            assert subjects(views, "fixed") == set(fixed)
            fatal = [] if t is None else [choices[t - 1][0] if t else None]
            assert list(subjects(views, "fatal")) == fatal
            assert subjects(views, "lucky") == {
                x
                for (x, value), values in zip(choices, before, strict=True)
                if count_given(G, values) == count_given(G, values | {x: value}) > 0
            }
    assert len(shapes) >= 5  # fixed, lucky, fatal, ring and chain


@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd])
@pytest.mark.parametrize("is_whole", [True, False])
def test_every_proof_in_a_run_holds(show, monkeypatch, algorithm, is_whole):
    monkeypatch.setattr(page_data, "MAX_NODES", 100 if is_whole else 0)
    rng = random.Random(3)
    sights = set()
    lucky_choices = 0
    for seed, density in enumerate([0.7, 0.8, 0.8, 0.9, 1.3]):
        G = mixed_formula(rng, 16, density)
        run = algorithm(G, order="random", seed=seed)
        ucp = xs.unit_clause_propagation(G, order=run.order, coins=run.coins)
        pos = nx.circular_layout(G) if is_whole else None
        views = views_of(show(viz.explore(run, pos=pos, limits=False).html))
        for view in views:
            check_view(view, G)
            if view["standIn"] or view["kind"] in ("lucky", "fatal"):
                assert view["known"].items() <= ucp.assignment.items()
            else:
                assert view["known"].items() <= run.assignment.items()
        violated = xs.substitute(G, run.assignment)
        assert subjects(views, "conflict") == set(violated)
        fixed = {x for t, x in enumerate(run.order) if x in xs.null_variables(first_set(run, t))}
        assert subjects(views, "fixed") == fixed
        for view in views:
            if view["kind"] == "fixed":
                sights.add(check_what_bp_says(view, run))
        survived = [t for t in run.risky_times if run.success or t < run.doomed_at]
        assert subjects(views, "lucky") == {run.order[t - 1] for t in survived}
        lucky_choices += len(survived)
        assert [view["t"] for view in views if view["kind"] == "fatal"] == (
            [] if run.success else [run.doomed_at]
        )
    assert sights == {True, False} and lucky_choices
