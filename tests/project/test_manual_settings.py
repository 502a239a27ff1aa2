"""The environment variables that the manual sets have the effect that it describes."""

import os
import re
from pathlib import Path

import pytest

import xorsat_nx as xs
from xorsat_nx.utils.threads import thread_count

PAGE = Path(__file__).parents[2] / "docs" / "large-formulas.md"


def run_lines_under(heading, monkeypatch):
    section = PAGE.read_text(encoding="utf-8").split(f"## {heading}\n")[1].split("\n## ")[0]
    # The lines are marked `py`, so that test_manual.py does not run them for all later tests.
    (lines,) = re.findall(r"^```py\n(.*?)^```", section, re.M | re.S)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    exec(lines, {})


def test_the_manuals_lines_leave_one_thread(monkeypatch):
    if thread_count() == 1:
        pytest.skip("there is only one core to begin with")
    run_lines_under("Limit the threads", monkeypatch)
    assert thread_count() == 1


def test_the_manuals_lines_show_a_bar(bars_appear_at_once, monkeypatch, capsys):
    run_lines_under("See the progress", monkeypatch)
    xs.sparse.rank(xs.sparse.regular_formula(300, 3, 3, seed=1))
    assert "eliminating" in capsys.readouterr().err
