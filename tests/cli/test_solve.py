"""The answer of solve says which question it answers, and in the user's names."""

import io

import pytest

import xorsat_nx as xs


@pytest.mark.parametrize("flags", ["", "--minimize walk"])
def test_variables_with_names_of_their_own_get_comment_lines(cli, flags):
    out = cli(f"solve - {flags}", 'sun + rain = 1; rain + "thick fog" = 0; "thick fog" = 1')[1]
    assert out.endswith('v 1 -2 3 0\nc rain = 1\nc sun = 0\nc "thick fog" = 1\n')


def test_numbered_names_get_them_only_if_the_numbers_differ(cli):
    assert cli("solve -", "x1 = 1; x2 = 0")[1] == "s SATISFIABLE\nv 1 -2 0\n"
    assert cli("solve -", "x0 = 1; x1 = 0")[1].endswith("v 1 -2 0\nc x0 = 1\nc x1 = 0\n")
    xs.write_formula(xs.from_clauses([[1]]), graph := io.StringIO(), format="json")
    assert cli("solve -", graph.getvalue())[1] == "s SATISFIABLE\nv 1 0\n"


def test_a_missing_right_hand_side_is_told_and_the_advice_works(cli):
    out = cli("solve -", "1 0 1\n1 1 1\n")[1]
    assert out.startswith("c The matrix has no right-hand side, so it is 0.")
    assert cli("solve -", "1 0 | 1\n1 1 | 1\n")[1] == "s SATISFIABLE\nv 1 -2 0\n"
    with open("rhs.txt", "w") as file:
        file.write("1 1")
    assert cli("solve - --rhs rhs.txt", "1 0\n1 1\n")[1] == "s SATISFIABLE\nv 1 -2 0\n"
