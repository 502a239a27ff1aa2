import io
import shlex
import sys

import pytest

import xorsat_nx as xs
from xorsat_nx.cli import main, program


@pytest.fixture(scope="session")
def parser():
    """Building it takes longer than most commands do."""
    return program._parser()


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys, parser):
    """Runs a line in a folder with formula.cnf, on which UCP fails with seed 1."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(program, "_parser", lambda arguments: parser)
    xs.write_formula(xs.random_formula(18, m=17, seed=3), "formula.cnf")

    def run(line, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.StringIO(stdin))
        return main(shlex.split(line)), *capsys.readouterr()

    return run
