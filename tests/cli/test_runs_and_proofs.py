"""The runs that the commands make, and the proofs that they draw and list."""

import re
from pathlib import Path
from unittest.mock import Mock

import matplotlib
import networkx as nx
import pytest
from matplotlib.text import Text

import xorsat_nx as xs
from xorsat_nx.cli import draw


def ruled_run(rule, seed, algorithm=xs.unit_clause_propagation):
    G = xs.read_formula("formula.cnf")
    return algorithm(G, order=rule and xs.decimation_order(G, rule, seed=seed), seed=seed)


def lost_run(rule):
    """The first seed with which UCP makes a fatal choice after iteration 1, and that run."""
    runs = ((seed, ruled_run(rule, seed)) for seed in range(200))
    return next((seed, run) for seed, run in runs if (run.doomed_at or 0) > 1)


@pytest.fixture
def titles(monkeypatch):
    """The titles of the drawings, which are not rendered."""
    found = []
    monkeypatch.setattr(draw, "save_figure", lambda ax, *_: found.append(ax.get_title()))
    return found


def checked_sum(listing, G):
    """The sum of a listed proof, whose lines must be clauses of G that add up to it."""
    *lines, (label, left, value) = re.findall(r"^(\w+): (.*) = (\d)$", listing, re.M)
    total, parity = set(), 0
    for a, members, bit in lines:
        assert (set(members.split(" ⊕ ")), int(bit)) == (set(G[a]), xs.rhs(G, a))
        total, parity = total ^ set(G[a]), parity ^ int(bit)
    assert (label, {left} - {"0"}, int(value)) == ("sum", total, parity)
    return f"{left} = {value}"


@pytest.mark.parametrize("rule", [None, "shortest-clause"])
def test_the_three_proofs_of_a_lost_run(cli, titles, rule):
    seed, run = lost_run(rule)
    t, draw = run.doomed_at, f"draw formula.cnf --seed {seed}" + (f" --rule {rule}" if rule else "")
    x, before = run.order[t - 1], run.formula_at(t - 1)
    fixed = f"{x} = {1 - run.assignment[x]}"

    assert cli(f"{draw} --fatal --list fatal.txt")[:2] == (0, "formula.png\nfatal.txt\n")
    assert checked_sum(Path("fatal.txt").read_text(encoding="utf-8"), before) == fixed
    assert f"{x} = {run.assignment[x]} in iteration {t}" in titles[-1]

    assert checked_sum(cli(f"{draw} --at {t - 1} --why {x} --list -")[1], before) == fixed
    assert titles[-1].startswith(f"After iteration {t - 1} ") and titles[-1].endswith(fixed)

    listing = cli(f"{draw} --at {t} --certificate --list -")[1]
    assert checked_sum(listing, run.formula_at(t)) == "0 = 1"


def test_each_conflict_can_be_drawn(cli, titles):
    text = "x 1 2 0\nx -1 2 0\nx 3 4 0\nx 5 6 0\nx -5 6 0\n"
    for option, t in (("", 1), ("1", 1), ("2", 5)):
        assert cli(f"draw - -o c.png --conflict {option}", text)[0] == 0
        assert re.search(rf"iteration {t}\b", titles[-1])
    assert "only 2 conflicts" in cli("draw - --conflict 3", text)[2]


def test_a_listed_proof_quotes_names_that_are_no_words(cli, titles):
    G = xs.from_equations('"it rains" + wet = 1; wet = 0')
    xs.write_formula(G, "names.graphml")
    assert cli("draw names.graphml --why 'it rains' --list proof.txt")[0] == 0
    lines = Path("proof.txt").read_text(encoding="utf-8").splitlines()
    assert lines == ['a1: "it rains" ⊕ wet = 1', "a2: wet = 0", 'sum: "it rains" = 1']


def test_a_variable_is_found_by_the_text_of_its_name(cli, titles):
    xs.write_formula(nx.relabel_nodes(xs.from_clauses([[1], [2, 3]]), {"x1": 7}), "seven.json")
    assert cli("draw seven.json --why 7 --list -")[1].endswith('sum: "7" = 1\n')
    assert "no variable '1'" in cli("draw seven.json --why 1")[2]


@pytest.mark.parametrize("part", ["", "--around x1"])
def test_negations_are_drawn_on_request(cli, monkeypatch, part):
    shown = []
    monkeypatch.setattr(draw, "save_figure", lambda ax, *_: shown.append(ax.figure.findobj(Text)))
    for flag in ("", "--negations"):
        assert cli(f"draw - {part} {flag}", "x 1 -2 0\n")[0] == 0
    assert [any("negated" in text.get_text() for text in each) for each in shown] == [False, True]


def test_the_matrix_in_its_three_orders(cli, monkeypatch):
    shown = []
    monkeypatch.setattr(draw, "save_figure", lambda ax, *_: shown.append(ax))
    for flags in ("", "--order peeling", "--order run --rule degree --seed 4"):
        assert cli(f"draw --matrix formula.cnf {flags}")[:2] == (0, "formula.png\n")
    given, _, run = ([text.get_text() for text in ax.get_xticklabels()] for ax in shown)
    assert given == [*(f"x{i}" for i in range(1, 19)), "b"]
    assert shown[1].get_title().startswith("Peeling")
    assert run == [*(step.variable for step in ruled_run("degree", 4).steps), "b"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--order run", "--order needs --matrix"),
        ("--matrix --order peeling --rule degree", "--fatal, --order run or"),
        ("--cycle --negations", "--negations does not go with --cycle"),
        ("--matrix --show bp", "--show does not go with --matrix"),
    ],
)
def test_flags_that_would_do_nothing_are_refused(cli, flags, message):
    assert message in cli(f"draw formula.cnf {flags}")[2]


def test_proofs_on_a_formula_without_a_solution(cli, titles):
    text = "x 1 2 0\nx -1 2 0\nx 3 0\n"
    assert "no choice was fatal" in cli("draw - --fatal", text)[2]
    assert "no clauses fix x1" in cli("draw - --why 1", text)[2]
    assert "warning: the formula has no solution" in cli("draw - --why 3", text)[2]


@pytest.mark.parametrize(
    ("line", "function", "algorithms"),
    [
        ("explore", "explorer.page.page_for", [xs.unit_clause_propagation]),
        ("animate --algorithm bpgd --beside ucp", "animate", [xs.bpgd, xs.unit_clause_propagation]),
    ],
)
def test_replays_follow_the_rule(cli, monkeypatch, line, function, algorithms):
    monkeypatch.setattr(f"xorsat_viz.{function}", show := Mock())
    assert cli(f"{line} formula.cnf --rule degree --seed 4")[0] == 0
    runs = [each for each in show.call_args.args if isinstance(each, xs.sparse.Run)]
    for run, algorithm in zip(runs, algorithms, strict=True):
        expected = ruled_run("degree", 4, algorithm)
        names = [x if isinstance(x, str) else f"x{x + 1}" for x in run.order]
        assert (run.algorithm, names) == (expected.algorithm, list(expected.order))
        assert list(run.coins) == list(expected.coins)


def test_explore_opens_a_run_too_large_to_draw(cli):
    cli("generate -n 15000 -d 2.2 --seed 1 -o large.npz")
    assert "too many to draw" in cli("draw large.npz")[2]
    assert cli("explore large.npz")[:2] == (0, "large.html\n")
    assert Path("large.html").stat().st_size < 2e6


def test_a_pdf_embeds_truetype_fonts(cli):
    before = matplotlib.rcParams["pdf.fonttype"]
    cli("draw - -o f.pdf", "x 1 2 0\n")
    content = Path("f.pdf").read_bytes()
    assert b"/FontFile2" in content and b"/Type3" not in content
    assert matplotlib.rcParams["pdf.fonttype"] == before


@pytest.mark.slow
def test_a_run_that_succeeds_names_a_seed_that_fails(cli):
    seed = next(seed for seed in range(200) if ruled_run(None, seed).success)
    failing = cli(f"draw formula.cnf --conflict --seed {seed}")[2].split("it fails with ")[1]
    for flag in ("--conflict", "--fatal"):
        assert cli(f"draw formula.cnf {flag} {failing}")[0] == 0
    assert "also succeeds with the next 100 seeds" in cli("draw - --fatal -o a.png", "x + y = 1")[2]


@pytest.mark.parametrize(
    "flags", ["", "--fatal --seed 1", "--conflict --seed 1", "--why x1 --at 0"]
)
@pytest.mark.slow
def test_math_reaches_every_drawing(cli, monkeypatch, flags):
    monkeypatch.setitem(matplotlib.rcParams, "svg.fonttype", "none")
    if "--why" in flags:
        xs.write_formula(xs.from_clauses([[1, 2, 3], [2, 3]]), "formula.cnf")
    for math in ("", "--math"):
        assert cli(f"draw formula.cnf {flags} {math} -o out.svg")[0] == 0
        assert ("$x_{" in Path("out.svg").read_text(encoding="utf-8")) == bool(math)


def test_dollars_in_a_name_start_no_formula_in_a_title(cli, monkeypatch):
    monkeypatch.setitem(matplotlib.rcParams, "svg.fonttype", "none")
    equations = '"$p$" + y + z = 1\ny + z = 0'
    assert cli("draw - --why '$p$' --at 0 -o out.svg", equations)[0] == 0
    assert "$p$" in Path("out.svg").read_text(encoding="utf-8").split("After iteration")[1][:60]
