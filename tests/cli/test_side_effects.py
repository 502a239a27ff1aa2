"""A command leaves alone what is not its own: protected files, and the caller's settings."""

import errno
import sys
from pathlib import Path

import matplotlib
import pytest

from xorsat_nx.cli import command, figures, files, main, program
from xorsat_nx.experiments import running


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("generate -n 5 -m 3 -o", "kept.cnf"),
        ("convert formula.cnf -o", "kept.mtx"),
        ("draw formula.cnf -o", "kept.png"),
        ("draw formula.cnf --certificate --list", "kept.txt"),
        ("animate formula.cnf -o", "kept.gif"),
        ("explore formula.cnf -o", "kept.html"),
        ("sweep -n 5 -d 1 -o", "kept.csv"),
        ("figures --quick -o . --to", "rules.svg"),
    ],
)
def test_a_write_protected_file_is_refused_before_the_work(cli, monkeypatch, line, name):
    for module, work in [
        (command, "load"),
        (files, "sparse"),
        (figures, "_Figures"),
        (running, "on_this_machine"),
    ]:
        monkeypatch.delattr(module, work)
    Path(name).write_text("earlier")
    Path(name).chmod(0o444)
    status, _, err = cli(f"{line} {name.removeprefix('rules.')}")
    assert (status, err) == (2, f"xorsat-nx: error: {name}: Permission denied\n")
    assert Path(name).read_text() == "earlier"


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL], ids=["POSIX", "Windows"])
@pytest.mark.parametrize("line", ["thresholds", "generate -n 5 -m 3"])
def test_a_closed_pipe_ends_a_command_quietly(monkeypatch, capsys, line, number):
    class ClosedPipe:
        def write(self, _):
            raise OSError(number, "the pipe is closed")

    monkeypatch.setattr(program, "discard_output", lambda: None)
    monkeypatch.setattr(sys, "stdout", ClosedPipe())
    assert main(line.split()) == 141
    assert not capsys.readouterr().err


def test_drawing_keeps_the_backend_of_the_caller(cli):
    matplotlib.use("svg")
    try:
        assert cli("draw formula.cnf --matrix --dpi 20")[0] == 0
        assert matplotlib.get_backend() == "svg"
    finally:
        matplotlib.use("agg")
