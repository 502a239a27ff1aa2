"""What inspect says of the first equations and of the odds."""

import itertools
import json

import numpy as np
import pytest

import xorsat_nx as xs


def equation_lines(output):
    lines = output.splitlines()
    end = next(i for i, line in enumerate(lines) if line.startswith("variables"))
    return [line[len("equations    ") :] for line in lines[1:end]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x 1 -4 0\nx 2 0\n", ["a1: x1 + x4 = 0", "a2: x2 = 1"]),
        ("rain + sun = 1\n", ["a1: rain + sun = 1"]),
        ("x1,x2,rhs\n0,0,1\n1,1,0\n", ["a1: 0 = 1", "a2: x1 + x2 = 0"]),
        ("p cnf 2 0\n", []),
        ("x 1 0\n" * 3, ["a1: x1 = 1", "a2: x1 = 1", "a3: x1 = 1"]),
        ("x -2 0\n" * 1003, ["a1: x2 = 0", "a2: x2 = 0", "a3: x2 = 0", "and 1,000 more"]),
        (
            f"x {' '.join(map(str, range(1, 2011)))} 0\n",
            ["a1: x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 + x10 + ... (2,000 more) = 1"],
        ),
    ],
    ids=["negation", "names", "table", "none", "three", "many", "long"],
)
def test_the_first_equations_are_shown_as_they_were_read(cli, text, expected):
    assert equation_lines(cli("inspect - --no-exact", text)[1]) == expected


def test_the_odds_are_the_share_of_all_coins_that_succeed(cli):
    seen = set()
    for seed in range(8):
        text = cli(f"generate -n 6 -m 5 --seed {seed}")[1]
        F = xs.sparse.random_formula(6, m=5, seed=seed)
        all_coins = itertools.product([0, 1], repeat=6)
        share = np.mean([xs.sparse.unit_clause_propagation(F, coins=c).success for c in all_coins])
        facts = json.loads(cli("inspect - --json", text)[1])
        assert facts["success_probability"] == share
        assert facts["risky_choices"] == (-np.log2(share) if share else None)
        assert ("succeed" in cli("inspect -", text)[1]) == (share > 0)
        seen.add(share)
    assert {0, 0.25, 0.5} <= seen


@pytest.mark.parametrize(
    ("r", "words", "in_json"), [(0, "1", 1), (1, "1/2", 0.5), (1100, "2^-1100", "2^-1100")]
)
def test_odds_that_no_float_holds_are_still_told(cli, r, words, in_json):
    # Each pair of clauses fixes its first variable, which is a risky choice.
    pairs = [f"x {x} {x + 1} {x + 2} 0\nx {x + 1} {x + 2} 0\n" for x in range(2, 3 * r + 2, 3)]
    text = "x 1 0\n" + "".join(pairs)
    assert f"UCP and BPGD succeed with probability {words} in" in cli("inspect -", text)[1]
    facts = json.loads(cli("inspect - --json", text)[1])
    assert (facts["risky_choices"], facts["success_probability"]) == (r, in_json)
    assert "success_probability" not in cli("inspect - --json --no-exact", text)[1]
