"""A style's colour and badge agree with its line in the legend, and no two states look alike."""

import re
from itertools import combinations

import pytest

from xorsat_viz.style import styles
from xorsat_viz.style.palette import tint

SKY, ORANGE = "#56b4e9", "#e69f00"


@pytest.mark.parametrize(
    "pair",
    [
        "ASSIGNED",
        "BP_CERTAIN",
        "BP_MESSAGES",
        "FIXED_TO",
        "SET_EARLIER",
    ],
)
def test_zero_is_blue_and_one_is_orange_wherever_a_value_shows(pair):
    for value, color in enumerate((SKY, ORANGE)):
        style = styles.STYLES[getattr(styles, pair)[value]]
        assert re.search(r"\d", style.meaning)[0] == style.badge == str(value)
        assert {style.stroke, style.fill} & {tint(color, i / 20) for i in range(1, 21)}


@pytest.mark.parametrize("table", [styles.WP_MARKS, styles.WP_MESSAGES])
def test_warnings_are_named_and_coloured_by_their_letter(table):
    assert {mark: styles.STYLES[i].meaning.split()[1] for mark, i in table.items()} == {
        mark: mark for mark in "nfu"
    }
    assert [styles.STYLES[table[mark]].stroke for mark in "nf"] == ["#009e73", "#cc79a7"]


def test_a_shorter_clause_is_heavier_and_says_how_short_it_is():
    plain, pair, unit = (styles.STYLES[i] for i in (styles.CLAUSE, styles.PAIR, styles.UNIT))
    assert (pair.meaning, pair.badge) == ("two variables left", "2")
    assert (unit.meaning, unit.badge) == ("unit clause", "!")
    assert plain.weight < pair.weight < unit.weight


@pytest.mark.parametrize(
    "together",
    [
        [styles.UNASSIGNED, *styles.ASSIGNED],
        [styles.BP_SILENT, *styles.BP_MESSAGES],
        [styles.NOT_FIXED, *styles.FIXED_TO],
        [styles.NOT_FIXED, styles.FIXED],
        [styles.CLAUSE, styles.PAIR, styles.UNIT, styles.TOXIC_CLAUSE, styles.VIOLATED],
        list(styles.WP_MARKS.values()),
        list(styles.WP_MESSAGES.values()),
    ],
)
def test_no_state_is_told_by_colour_alone(together):
    for first, second in combinations((styles.STYLES[i] for i in together), 2):
        by_badge = first.kind != "edge" and first.badge != second.badge
        assert by_badge or first.weight != second.weight
