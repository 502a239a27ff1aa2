from pathlib import Path
from types import SimpleNamespace

import pytest
from browser import data_of

import xorsat_nx as xs

pytestmark = pytest.mark.slow


def test_play_opens_a_game(cli):
    for flag, setting in (("", "false"), ("--play", "true")):
        assert cli(f"explore - {flag} -o page.html", "x 1 2 0\n")[0] == 0
        assert f'"startsInGame":{setting}' in Path("page.html").read_text(encoding="utf-8")


def test_the_lines_that_a_game_copies_read_the_file_as_the_command_did(cli):
    Path("it's.txt").write_text("1 1 0\n0 1 1\n", encoding="utf-8")
    assert cli("""explore "it's.txt" --transpose -o page.html""")[0] == 0
    page = SimpleNamespace(html=Path("page.html").read_text(encoding="utf-8"))
    lines = data_of(page)["python"]["start"]
    names = {}
    exec(lines, names)
    assert "read_formula" in lines
    assert xs.equations(names["G"]) == ["x1 = 0", "x1 ⊕ x2 = 0", "x2 = 0"]


def test_play_refuses_a_large_formula(cli):
    cli("generate -n 501 -d 2 -o large.cnf")
    status, _, error = cli("explore large.cnf --play")
    assert status and "500 variables" in error and not Path("large.html").exists()


def test_the_command_and_the_page_say_when_bpgd_follows_ucp(cli):
    cli("generate -n 200001 -d 2.1 --seed 1 -o large.npz")
    said = "the steps are UCP's"
    assert said in cli("explore large.npz --algorithm bpgd")[1]
    assert said in Path("large.html").read_text(encoding="utf-8")
