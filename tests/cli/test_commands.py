import json
import re
import signal
import subprocess
import sys
from collections import Counter

import command
import numpy as np
import oracles
import pytest
from PIL import Image

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.cli import figures, main
from xorsat_nx.cli.demo import _FILES as DEMO_FILES
from xorsat_nx.cli.program import _COMMANDS
from xorsat_nx.experiments import Sweep, read_sweep, run_sweep


@pytest.mark.slow
@pytest.mark.parametrize("name", [each.name for each in _COMMANDS if each.name != "demo"])
def test_the_examples_in_the_help_work(cli, capsys, tmp_path, monkeypatch, name):
    few_trials = {field: 2 for field in figures._QUICK._fields if field.endswith("_trials")}
    effort = figures._QUICK._replace(single_n=500, phase_n=300, degrees=2, trial_n=60, **few_trials)
    monkeypatch.setattr(figures, "_QUICK", effort)
    with pytest.raises(SystemExit):
        main([name, "--help"])
    examples = re.findall(r"^  xorsat-nx (.*)", capsys.readouterr().out.split("example:")[1], re.M)
    assert examples
    for line in examples:
        status, out, err = cli(f"{line} --trials 2 --workers 1" if name == "sweep" else line)
        assert status in ((0, 10, 20, 30) if name == "solve" else (0,)), err
        if target := re.search(r"-o (\S+)", line):
            assert (tmp_path / target[1]).stat().st_size > 0
        else:
            assert out


@pytest.mark.slow
def test_the_demo_tells_a_true_story(cli, tmp_path):
    status, story, _ = cli("demo")
    folder, seed = tmp_path / "xorsat-demo", int(re.search(r"Seed (\d+)", story)[1])
    run = xs.unit_clause_propagation(xs.read_formula(folder / "formula.cnf"), seed=seed)
    cycle = run.conflicts[0].cycle
    assert status == 0
    assert oracles.is_toxic_cycle(run.formula_at(run.conflicts[0].t - 1), cycle)
    assert len(cycle) >= 6
    assert f"{', '.join(cycle[1::2])} shrink" in story
    assert f"In iteration {run.doomed_at} the coin gives" in story
    assert f"succeed with probability 1/{1 / xs.success_probability(run.formula):.0f} " in story
    with Image.open(folder / "decimation.gif") as gif:
        assert gif.n_frames == len(viz.animate(xs.bpgd(run.formula, seed=seed)))
    assert {path.name for path in folder.iterdir()} == set(DEMO_FILES)


def test_the_demo_refuses_a_protected_file_before_it_starts(cli, tmp_path):
    (tmp_path / "formula.cnf").chmod(0o444)
    status, story, error = cli("demo -o .")
    assert status and not story and "formula.cnf" in error


@pytest.mark.parametrize("seed", range(12))
def test_inspect_and_solve_against_brute_force(cli, seed):
    text = cli(f"generate -n 9 -m 8 --seed {seed}")[1]
    G = xs.random_formula(9, m=8, seed=seed)
    solutions, facts = oracles.solutions(G), json.loads(cli("inspect - --json", text)[1])
    assert (facts["variables"], facts["clauses"]) == (9, 8)
    assert facts["core_variables"] + facts["core_clauses"] == len(oracles.core(G))
    assert 2 ** facts["nullity"] == 2 ** (9 - facts["rank"]) == len(oracles.kernel(G))
    assert (facts["solutions"], facts["satisfiable"]) == (len(solutions), bool(solutions))
    assert f"satisfiable  {'yes' if solutions else 'no'}" in cli("inspect -", text)[1]
    status, answer, _ = cli("solve -", text)
    if solutions:
        assert set(facts["bp_wrong"]) == oracles.null_variables(G)  # BP knows none of them
        *literals, end = map(int, answer.removeprefix("s SATISFIABLE").replace("v", "").split())
        assert (status, end) == (10, 0)
        assert {f"x{abs(x)}": int(x > 0) for x in literals} in solutions
    else:
        assert (status, answer) == (20, "s UNSATISFIABLE\n")
        assert sum(xs.rhs(G, a) for a in facts["certificate"]) % 2 == 1
        assert all(len(set(G[x]) & set(facts["certificate"])) % 2 == 0 for x in xs.variables(G))


@pytest.mark.parametrize("seed", range(12))
def test_clusters_are_the_solutions_that_agree_on_the_core(cli, seed):
    text = cli(f"generate -n 9 -m 6 --seed {seed}")[1]
    G = xs.random_formula(9, m=6, seed=seed)
    core = [x for x in xs.variables(G) if x in oracles.core(G)]
    sizes = Counter(tuple(solution[x] for x in core) for solution in oracles.solutions(G))
    facts = json.loads(cli("inspect - --json", text)[1])
    assert [facts["cluster_size"]] * facts["clusters"] == list(sizes.values())
    if sizes:
        assert 2 ** facts["log2_clusters"] == len(sizes)
        size = f"2^{facts['log2_cluster_size']} = {facts['cluster_size']}"
        assert f"cluster size {size}" in cli("inspect -", text)[1]


def test_a_projection_warns_only_where_solutions_are_counted(cli):
    text = "p cnf 3 1\nc ind 1 2 0\nx 1 2 3 0\n"
    assert cli("inspect -", text)[2].count("warning: the file asks for a projection") == 1
    assert cli("inspect - --no-exact", text)[2] == cli("solve -", text)[2] == ""


def test_regular_formulas(cli):
    cli("generate -n 12 -d 3 -k 4 --regular --planted --seed 2 -o regular.cnf")
    expected = xs.sparse.regular_formula(12, 3, 4, planted=True, seed=2)
    assert xs.sparse.read_formula("regular.cnf") == expected


def test_a_sweep_takes_rules_and_regular_formulas(cli):
    flags = "--regular --rule degree --rule peeling --measure violated --trials 3 --workers 1"
    header, *rows = cli(f"sweep -n 12 -d 2 {flags} -o s.csv.gz")[1].splitlines()
    sweep = Sweep(12, 2, regular=True, rule=["degree", "peeling"], measures="violated")
    assert read_sweep("s.csv.gz") == run_sweep(sweep, 3, workers=1)
    assert header.split()[-1] == "violated"
    assert [row.split()[3] for row in rows] == ["degree", "peeling"]


def test_reading_options(cli, tmp_path):
    (tmp_path / "b.txt").write_text("1\n0\n1\n")
    converted = cli("convert - --transpose --rhs b.txt", "1 1 0\n0 1 1\n")[1]
    assert converted == "p cnf 2 3\nx 1 0\nx -1 2 0\nx 2 0\n"
    status, out, err = cli("convert - --xor-only", "p cnf 2 2\nx 1 2 0\n1 2 0\n")
    assert (status, out) == (0, "p cnf 2 1\nx 1 2 0\n")
    assert err.startswith("xorsat-nx: warning: dropped 1 OR clause")
    assert cli("convert - --lifting-size 2", "0 1\n")[1] == "p cnf 4 2\nx -1 4 0\nx -2 3 0\n"
    np.savez("two.npz", Hx=[[1, 1]], Hz=[[0, 1]])
    assert cli("convert two.npz --matrix-name Hz")[1] == "p cnf 2 1\nx -2 0\n"


@pytest.mark.parametrize(
    ("text", "flags", "format", "source"),
    [
        ("x1,x2,y\n1,1,0\n0,1,1\n", "", "dense", "the column 'y'"),
        ("1 1\n0 1\n# rhs: 01\n", "", "dense", "line 3"),
        ("1 1\n0 1\n", "--rhs b.txt", "dense", "--rhs"),
        ("1 1\n0 1\n", "", "dense", None),
        ("x 1 2 0\n", "", "dimacs", "each clause"),
        ("p + q = 1\n", "", "equations", "each clause"),
    ],
)
def test_inspect_says_how_it_read_the_file(cli, tmp_path, text, flags, format, source):
    (tmp_path / "b.txt").write_text("0 1")
    facts = json.loads(cli(f"inspect - --json {flags}", text)[1])
    assert (facts["format"], facts["rhs_source"]) == (format, source)
    rhs = f"from {source}" if source else "0"
    start = f"read as      {format}, with the right-hand side {rhs}"
    assert cli(f"inspect - {flags}", text)[1].startswith(start)


@pytest.mark.slow
def test_the_list_of_a_proof_is_read_back(cli):
    cli("draw - --certificate --list proof.txt", "x + y = 1; z = 1; y + w = 0; w + x = 0")
    proof = xs.read_formula("proof.txt")
    assert (xs.clauses(proof), xs.variables(proof)) == (["a1", "a3", "a4"], ["w", "x", "y"])
    assert not xs.is_satisfiable(proof)


def test_thresholds(cli):
    values = json.loads(cli("thresholds -k 3 -d 2.4 --json")[1])
    assert (values["d_min"], round(values["condensation"], 6)) == (2, 0.087493)
    assert round(values["d_shortest_clause"], 4) == 2.2526
    assert cli("thresholds -k 40")[0] == 0
    assert "success_probability  0.58748" in cli("thresholds -d 1.5")[1]


@pytest.mark.slow
def test_parts_of_a_formula_too_large_to_draw(cli):
    cli("generate -n 50000 -d 2.4 --seed 1 -o large.npz")
    assert "--around" in cli("draw large.npz")[2]
    for part in ("--around 17", "--conflict", "--at 3000 --around x40000 --depth 1 --show wp"):
        assert cli(f"draw large.npz {part}")[:2] == (0, "large.png\n")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("inspect missing.cnf", "missing.cnf: No such file"),
        ("inspect .", "error: .: "),
        ("inspect -", "standard input: it is empty"),
        ("inspect", "required: file"),
        ("frobnicate", "invalid choice"),
        ("generate -n 2 -d 1", "needs n ≥ 3"),
        ("generate -n 9 -d nan", "d must be a finite number"),
        ("generate -n 9 -d 1 --seed -1", "seed must be"),
        ("convert formula.cnf -o f.xlsx", "no format is written as .xlsx"),
        ("draw formula.cnf -o f.txt", "-o must end in .png"),
        ("draw formula.cnf -o nowhere/f.png", "f.png: No such file"),
        ("draw formula.cnf --around x99", "no variable 'x99'"),
        ("draw formula.cnf --cycle", "no toxic cycle"),
        ("draw formula.cnf --conflict --show bp", "--show does not go with --conflict"),
        ("animate formula.cnf --algorithm bp --beside ucp", "--beside needs a run"),
        ("animate formula.cnf --algorithm wp --rule degree", "--rule needs a run"),
        ("draw formula.cnf --rule degree", "--rule needs --at, --conflict, --fatal, --order run"),
        ("draw formula.cnf --list -", "--list needs --fatal"),
        ("draw formula.cnf --fatal --at 3", "--at does not go with --fatal"),
        ("draw formula.cnf --fatal --list formula.cnf", "formula.cnf is the input"),
        ("draw formula.cnf --certificate", "the formula has a solution"),
        ("draw formula.cnf --why x1", "x1 takes both values"),
        ("draw formula.cnf --why x1 --at 1", "left after iteration 1 has no variable 'x1'"),
        ("generate -n 9 -m 3 --regular", "--regular needs the degree -d"),
        ("generate -n 9 -d 2.5 --regular", "integer"),
        ("thresholds -k 2", "k must be"),
        ("sweep -n 100 -d 2:1:0.5", "must give from 1"),
        ("sweep -n 100 -d 1 -o formula.cnf", "not the result of a sweep"),
    ],
)
def test_bad_input_gives_one_line(cli, line, cause):
    status, out, err = cli(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_long_elimination_shows_progress_and_stops_on_ctrl_c(tmp_path):
    xs.sparse.write_formula(xs.sparse.random_formula(400_000, 4.5, 5, seed=1), tmp_path / "f.npz")
    with subprocess.Popen(
        [*command.COMMAND, "solve", tmp_path / "f.npz"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert b"%|" in process.stderr.read(40)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, out) == (130, b"")
    assert err.endswith(b"xorsat-nx: interrupted\n")
    assert b"Traceback" not in err
