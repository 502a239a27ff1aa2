"""Files and pipes get UTF-8, also where Python would give them a code page, as on Windows."""

import io
import sys
from contextlib import suppress

import pytest

import xorsat_nx as xs
from xorsat_nx.cli import main, program


class Terminal(io.BytesIO):
    def isatty(self):
        return True


@pytest.fixture
def written(tmp_path, monkeypatch):
    """Runs a line with both streams in an encoding, and gives the bytes that they got."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.txt").write_text("α + β = 1\nβ + γ = 1\nα + γ = 1\n", encoding="utf-8")

    def run(line, encoding, device=io.BytesIO):
        stream = io.TextIOWrapper(device(), encoding, newline="\n", write_through=True)
        with monkeypatch.context() as patch, suppress(SystemExit):  # as --help ends
            patch.setattr(sys, "stdout", stream)
            patch.setattr(sys, "stderr", stream)
            main(line.split())
        return stream.buffer.getvalue()

    return run


@pytest.mark.parametrize(
    ("line", "sign"),
    [
        ("thresholds -d 2.4", "θ"),
        ("inspect f.txt", "α"),
        ("convert f.txt --to equations", "β"),
        ("inspect δ.cnf", "error: δ.cnf"),
        *((f"{command.name} --help", "usage") for command in program._COMMANDS),
    ],
)
def test_the_output_is_the_same_under_a_code_page(written, line, sign):
    output = written(line, "cp1252")
    assert sign in output.decode()
    assert output == written(line, "utf-8")


def test_a_listed_proof_can_be_read_back(written):
    output = written("draw f.txt --certificate --list - -o f.svg", "cp1252")
    listed = xs.read_formula(io.BytesIO(output))
    assert xs.equations(listed) == ["α ⊕ β = 1", "β ⊕ γ = 1", "α ⊕ γ = 1"]


def test_a_terminal_keeps_its_encoding(written):
    assert b"\\u03b8_cond" in written("thresholds -d 2.4", "latin-1", Terminal)
    assert "θ_cond".encode("iso8859-7") in written("thresholds -d 2.4", "iso8859-7", Terminal)
