"""A table of integers gets one refusal, and whoever follows its advice gets the right formula."""

import re

import numpy as np
import pytest
from reading import outcome, read

import xorsat_nx as xs

OPTIONS = {
    "lifting_size": {"lifting_size": 2},
    "format='qc'": {"format": "qc"},
    "format='ising'": {"format": "ising"},
    "format='dimacs'": {"format": "dimacs"},
}
LIFTED = xs.SparseFormula([[0, 1, 1, 0, 0, 1], [1, 0, 0, 1, 1, 0]])


def advised(text):
    refusal, warnings = outcome(text)
    assert re.search(r"line \d+, column \d+: expected 0 or 1", str(refusal))
    assert not warnings
    return [option for option in OPTIONS if option in str(refusal)]


@pytest.mark.parametrize(
    ("text", "option", "expected"),
    [
        ("5 4 3\n", "lifting_size", LIFTED),
        ("P = [3 -1 -1; -1 4 -1];", "lifting_size", xs.SparseFormula(np.eye(6)[[1, 0, 2, 3]])),
        ("np.array([[5, 4, 3]])", "lifting_size", LIFTED),
        ("3 1 2\n1 0 1\n", "format='qc'", LIFTED),
        ("0 2 -1\n1 1\n", "format='ising'", xs.SparseFormula([[1, 0, 1], [0, 1, 0]], [0, 1])),
        ("1 2\n0 -1 -2 0\n", "format='dimacs'", xs.SparseFormula([[1, 1]], [1])),
    ],
)
def test_the_right_option_is_advised_and_every_advised_option_reads(text, option, expected):
    options = advised(text)
    assert option in options
    assert read(text, **OPTIONS[option]) == expected
    for other in options:
        assert isinstance(outcome(text, **OPTIONS[other])[0], xs.SparseFormula)


def test_options_that_cannot_apply_are_not_advised():
    assert advised("1 2 4 3\n3 6 5 2\n") == ["lifting_size"]
    assert "format='ising'" not in advised("0 3 1\n0 4 1\n1 2 1\n")  # "row column 1"
    assert advised("1 0 0.5\n0 1 1\n") == []


@pytest.mark.parametrize(
    "text",
    [
        "[[0, 1, 2, 5], [1, 3, 4, 6]]",  # each row's indices
        "6 3 3\n1 2 3\n2 4 5\n3 6 0\n",
        "['1100', '0110', '1011']",
        "1100 1\n1010 0\n1011 1\n",
        "1100 1010 1000\n1000 1110 1011\n",
    ],
)
def test_what_cannot_be_a_base_matrix_gets_no_advice_to_lift_it(text):
    refusal, _ = outcome(text)
    assert isinstance(refusal, xs.FormulaError)
    assert not re.search("lifting_size|alist", str(refusal))
