"""The command solve --minimize."""

import signal
import subprocess
import sys

import command
import pytest

import xorsat_nx as xs


@pytest.mark.parametrize("method", ["greedy", "walk", "anneal", "prange"])
def test_the_answer_is_that_of_the_library(cli, method):
    F = xs.sparse.random_formula(25, 5.0, seed=1)
    xs.sparse.write_formula(F, "f.cnf")
    status, out, _ = cli(f"solve f.cnf --minimize {method} --passes 3 --seed 0")
    cost, verdict, *lines = out.splitlines()
    *literals, end = (int(word) for line in lines for word in line.removeprefix("v ").split())
    best = xs.sparse.minimize_violations(F, method, passes=3, seed=0)
    assert (status, cost, verdict, end) == (0, f"o {best.violated}", "s UNKNOWN", 0)
    assert literals == [x if value else -x for x, value in enumerate(best.assignment, start=1)]


def test_a_solution_is_an_optimum(cli):
    answer = cli("solve - --minimize walk", "x 1 0\nx 1 2 0\n")
    assert answer[:2] == (30, "o 0\ns OPTIMUM FOUND\nv 1 -2 0\n")


def test_options_of_the_search_need_a_search(cli):
    status, _, err = cli("solve - --seed 0", "x 1 0\n")
    assert status == 2
    assert "need --minimize" in err


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_long_search_shows_progress_and_stops_on_ctrl_c(tmp_path):
    xs.write_formula(xs.random_formula(50, 6.0, seed=1), tmp_path / "f.cnf")
    with subprocess.Popen(
        [*command.COMMAND, "solve", "f.cnf", "--minimize", "anneal", "--passes", "1000000000"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert b"anneal:" in process.stderr.read(30)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[1].endswith(b"xorsat-nx: interrupted\n")
        finally:
            process.kill()
    assert process.returncode == 130
