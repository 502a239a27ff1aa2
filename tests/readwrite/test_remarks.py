"""Titles and comments mean the same in every text format."""

import pytest
from reading import outcome

import xorsat_nx as xs

# Each holds x1 + x2 = 0 and x2 + x3 = 0. Some formats are not told from the content alone.
TEXTS = {
    "f.cnf": "p cnf 3 2\nx -1 2 0\nx -2 3 0",
    "f.txt": "x1 + x2 = 0\nx2 + x3 = 0",
    "f.csv": "1,1,0\n0,1,1",
    "f.py": "[[1, 1, 0],\n [0, 1, 1]]",
    "f.alist": "3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n2 3",
    "f.qc": "3 2 1\n0 0 -1\n-1 0 0",
    "f.ising": "0 1 -1\n1 2 -1",
}
SYSTEM = xs.SparseFormula([[1, 1, 0], [0, 1, 1]])


def outcome_of(text, name):
    return outcome(text, name, format="ising" if name == "f.ising" else None)


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("mark", ["#", "%", "//"])
def test_comments_stand_anywhere_below_a_title(name, mark):
    *upper, last = TEXTS[name].splitlines()
    lines = ["Lamps", f"{mark} over GF(2)", *upper, f"{mark} c3: x = y", f"{last} {mark} the end"]
    assert outcome_of("\n".join(lines), name) == (SYSTEM, [])


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("remark", ["# all mod 3", "// GF(3)", "% in Z_4", "Checks over GF(16)"])
def test_another_field_gets_a_warning(name, remark):
    formula, [warning] = outcome_of(f"{remark}\n{TEXTS[name]}", name)
    assert formula == SYSTEM
    assert warning.startswith("line 1: ")
    assert "another field or modulus" in warning


@pytest.mark.parametrize("line", ["xor 1 2 0", "and 1, 2"])
def test_a_line_with_numbers_side_by_side_is_no_title(line):
    refusal, _ = outcome(f"{line}\n{TEXTS['f.cnf']}")
    assert "line 1: expected an integer" in str(refusal)


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "around",
    [
        "```\n{}\n```",
        "{}\n\nHow many solutions are there?\xa0 \n",
        "Lamps\n```text\n{}\n```\nFind them all.\nWhich value has x1?",
    ],
)
def test_a_code_fence_and_closing_sentences_are_skipped(name, line_end, around):
    assert outcome_of(around.format(TEXTS[name]).replace("\n", line_end), name) == (SYSTEM, [])


@pytest.mark.parametrize("name", TEXTS)
def test_a_closing_sentence_is_checked_as_a_comment(name):
    formula, [warning] = outcome_of(f"{TEXTS[name]}\n\nAll sums are mod 3.", name)
    assert formula == SYSTEM
    assert warning.startswith(f"line {len(TEXTS[name].splitlines()) + 2}: 'all sums are mod 3.'")


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("below", ["And so on.", "The last bit is 1.", "```\nrain\n```\n```"])
def test_what_may_be_data_is_no_closing_sentence(name, below):
    assert isinstance(outcome_of(f"{TEXTS[name]}\n{below}", name)[0], xs.FormulaError)
