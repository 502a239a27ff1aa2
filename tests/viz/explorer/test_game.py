"""Playing in a real browser, by mouse, keyboard and finger."""

import random
import sys

import networkx as nx
import pytest
from browser import (
    PHONE,
    assert_shows_alone,
    badges,
    drawn_formula,
    drawn_names,
    links,
    marker,
    ringed,
)

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.style import styles

pytestmark = pytest.mark.slow
STILL = {"reduced_motion": "reduce"}


@pytest.fixture(scope="module")
def game(run):
    return viz.explore(run, play=True).html


def state_after(G, choices):
    state = xs.Decimation(G)
    for x, value in choices:
        state.assign(x, value)
    return state


def choices_of(run, t):
    return [(s.variable, s.value) for s in run.steps if s.cause == "free" and s.t <= t]


def address_of(choices):
    return "#choices=" + ",".join(f"{x}:{value}" for x, value in choices)


def assert_shows(page, state):
    values = {x: int(sign) for x, sign in badges(page).items() if sign in "01"}
    assert values == dict(state.values)
    left, shown = state.formula, drawn_formula(page)
    assert all(shown[a][1] == xs.rhs(left, a) for a in xs.clauses(left))
    count = xs.count_solutions(left)
    status = f"{count:,} solutions are left" if count else "No solution is left"
    assert page.inner_text("#status") == status


def copied_state(page, **names):
    page.click("#copy")
    assert page.inner_text("#copy") == "Copied"
    page.evaluate("document.body.append(html('textarea', {id: 'pasted'}))")
    page.press("#pasted", "Meta+v" if sys.platform == "darwin" else "Control+v")
    exec(page.input_value("#pasted"), names)
    return names["state"]


def test_a_game_gives_nothing_away(show, run, game):
    page = show(game)
    assert_shows(page, xs.Decimation(run.formula))
    texts = page.inner_text("body")
    marker(page, run.order[run.doomed_at - 1]).click()
    for word in ("fatal", "fails", "conflict", "toxic", "will be set", "why", "bp", "iteration"):
        assert word not in (texts + page.inner_text("body")).lower()
    page.click("#mode")
    page.reload()
    assert page.is_visible("#marks .fatal") and page.is_hidden("#status")


def test_choosing_undoing_and_finishing(show, run, game):
    page, G = show(game, **STILL), run.formula
    marker(page, "x14").click()
    assert page.inner_text("#one") == "x14 = 1"
    page.click("#one")
    for key in ("ArrowRight", "ArrowRight", "0", "ArrowLeft", "1", *"/x11", "Enter", "0"):
        page.keyboard.press(key)
    choices = [("x14", 1), ("x2", 0), ("x40", 1), ("x11", 0)]
    assert_shows(page, state_after(G, choices))
    page.wait_for_url(lambda url: url.endswith("#choices=x14:1,x2:0,x40:1,x11:0"))
    page.reload()
    page.keyboard.press("u")
    marker(page, "x2").click()
    page.keyboard.press("1")  # x2 has its value already
    assert_shows(page, state_after(G, choices[:-1]))

    page.evaluate("Math.random = () => 0.7")
    page.click("#coins")
    state = state_after(G, choices[:-1])
    while left := xs.variables(state.formula):
        state.assign(left[0], 1)
    page.click("#hints")
    page.keyboard.press("Escape")
    copied = copied_state(page)
    assert (dict(copied.values), copied.violated) == (dict(state.values), state.violated)
    page.click("#again")
    assert_shows(page, xs.Decimation(G))


def test_hints_lead_to_a_solution(show, run, html):
    t = run.doomed_at - 1
    page, state = show(html, f"#t={t}", **STILL), state_after(run.formula, choices_of(run, t))
    page.click("#mode")
    assert_shows(page, state)
    assert not ringed(page, styles.MISSED) and not links(page, "missed")
    page.keyboard.press("h")
    fixed = xs.null_variables(state.formula)
    assert ringed(page, styles.MISSED) == set(fixed)
    assert set(links(page, "missed")) == set(fixed)

    x = run.order[t]
    marker(page, x).click()
    assert_shows_alone(page, state.formula, xs.null_certificate(state.formula, x))
    while "found a solution" not in page.inner_text("#status"):
        if not page.is_visible("#total") and links(page, "missed"):
            page.click("#missed .link")
        page.keyboard.press(page.inner_text("#total")[-2] if page.is_visible("#total") else "0")
        assert page.inner_text("#status") != "No solution is left"
    assert page.inner_text("#story h2") == "You have beaten UCP"


def test_hints_explain_themselves_and_promise_only_the_next_choice(show, run, game):
    address = address_of(choices_of(run, run.doomed_at - 1))
    page = show(game, address)
    assert "odd number of 1s" in page.inner_text("#advice")
    page.click("#hints")
    assert "Belief Propagation (BP)" in page.inner_text("#advice")
    page.click("#again")
    assert page.inner_text("#advice").endswith("your next choice is safe.")


def test_a_win_is_safe_or_lucky(show, run, game):
    G = run.formula
    solution = xs.solve(G)
    rng = random.Random(1)
    counts = set()
    peeling = xs.unit_clause_propagation(G, order="peeling", seed=1).order
    for order in [peeling, run.order, *(rng.sample(run.order, 40) for _ in range(2))]:
        won = xs.unit_clause_propagation(G, order=order, coins=[solution[x] for x in order])
        lucky = [order[t - 1] for t in won.risky_times]
        page = show(game, address_of(choices_of(won, 40)))
        assert page.inner_text("#risks") == f"Risky choices made: {len(lucky)}"
        verdict = f"lucky: it took {len(lucky)} risky" if lucky else "safe"
        assert page.inner_text("#news").startswith(f"The win was {verdict}")
        assert page.inner_text("#advice").endswith("wins with probability 1/2.")
        assert ringed(page, styles.LUCKY) == set(lucky) and links(page, "lucky") == lucky
        counts.add(len(lucky))
    assert 0 in counts and len(counts) > 1


def test_coins_earn_no_victory(show, run, game):
    *kept, (x, value) = choices_of(run, run.doomed_at)
    page = show(game, address_of(kept), **STILL)
    page.keyboard.press(str(1 - value))
    assert f"That is luck: {x} was already fixed." in page.inner_text("#news")
    page.click("#coins")  # no risky choice is left
    page.wait_for_url(lambda url: ":coin" in url)
    page.reload()
    assert page.inner_text("#status") == "The coins have found a solution"
    assert page.inner_text("#story h2") == "Your game"
    page.keyboard.press("u")
    page.keyboard.press("0")
    assert page.inner_text("#story h2") == "Your game"

    while page.inner_text("#one") != "x9 = 1":
        page.keyboard.press("u")
    while page.inner_text("#one") != "1":
        page.keyboard.press("1")
    assert page.inner_text("#story h2") == "You have beaten UCP"


def test_a_game_survives_a_look_at_the_run_even_in_a_notebook(show, run):
    page = show(viz.explore(run, play=True)._repr_html_(), **STILL).frames[1]
    for _ in range(4):
        page.click("#one")
    state = state_after(run.formula, [(f"x{i}", 1) for i in range(1, 5)])
    page.click("#mode")
    page.fill("#time", "7")
    assert page.inner_text("#mode") == "Back to your game"
    page.click("#mode")
    assert_shows(page, state)

    # Whatever replaces the game can be undone.
    for buttons in (["#again"], ["#coins"], ["#mode", "#take-over"], ["#mode", "#beat"]):
        for button in buttons:
            page.click(button)
        assert badges(page).keys() != state.values.keys(), buttons
        page.press("#undo", "U")
        assert_shows(page, state)


def test_a_control_keeps_its_own_keys(show, run, game):
    choices = choices_of(run, run.doomed_at - 1)
    page = show(game, address_of(choices), **STILL)
    for key in ("Home", "Shift+End", "ArrowLeft", "0", "u", "h", "/"):
        page.press("#python", key)
        assert page.evaluate("document.activeElement.id") == "python"
    assert_shows(page, state_after(run.formula, choices))
    assert page.get_attribute("#hints", "aria-pressed") == "false"
    page.keyboard.press("Escape")
    page.keyboard.press("H")
    page.click("#missed .link")
    page.click("#total")
    for key in ("Home", "End"):
        page.keyboard.press(key)
        assert page.is_visible("#proof")


def test_a_double_click_makes_one_move_but_undoes_two(show, run, game):
    page = show(game, "#choices=x5:1,x6:1", **STILL)
    page.dblclick("#zero")
    assert_shows(page, state_after(run.formula, [("x5", 1), ("x6", 1), ("x1", 0)]))
    page.dblclick("#undo")
    assert_shows(page, state_after(run.formula, [("x5", 1)]))


def test_in_a_proof_the_buttons_offer_only_what_is_drawn(show, run, game):
    x = run.order[run.doomed_at - 1]
    address = address_of(choices_of(run, run.doomed_at - 1))
    page = show(game, f"{address}&hints=1&focus=fixed:{x}")
    other = next(y for y in drawn_names(page) if y in run.assignment and y != x)
    marker(page, other).click()
    assert page.inner_text("#one") == f"{other} = 1"
    page.click("#graph", position={"x": 2, "y": 2})
    assert page.inner_text("#one") == f"{x} = 1"
    page = show(game, address_of(choices_of(run, run.conflicts[0].t)) + "&focus=violated:a24")
    assert page.get_attribute("#one", "aria-disabled") == "true"


def test_the_choices_of_the_run_are_no_win_of_the_player(show):
    page = show(viz.explore(xs.from_clauses([[1, 2, 3]])).html, "#t=3", **STILL)
    page.click("#mode")
    page.reload()
    assert "You" not in page.inner_text("#status")
    assert page.inner_text("#news").startswith("The run has made every choice.")
    page.keyboard.press("u")
    page.keyboard.press("0")
    assert page.inner_text("#status") == "You have found a solution"


def test_with_hints_the_buttons_offer_a_safe_variable(show, run, game):
    choices = choices_of(run, run.doomed_at - 1)
    fixed = xs.null_variables(state_after(run.formula, choices).formula)
    page = show(game, address_of(choices))
    assert page.inner_text("#one").split()[0] in fixed
    page.click("#hints")
    assert page.inner_text("#one").split()[0] not in fixed
    assert "without a red ring is safe" in page.inner_text("#advice")


def test_a_proven_value_is_no_luck_and_the_other_one_is_still_fatal(show, run, game):
    *kept, (x, wrong) = choices_of(run, run.doomed_at)
    for value, risks, words in ((1 - wrong, 0, "had the proof"), (wrong, 1, "fatal")):
        page = show(game, address_of(kept) + "&hints=1", **STILL)
        marker(page, x).click()
        page.keyboard.press(str(value))
        page.reload()
        assert words in page.inner_text("#news") and "luck" not in page.inner_text("body").lower()
        assert page.inner_text("#risks") == f"Risky choices made: {risks}"


def test_the_page_says_when_every_choice_is_risky(show):
    G = xs.from_equations("a+b+c=1; b+c+d=0; a+c+d=1; a+b+d=1")
    html = viz.explore(G, play=True).html
    for address in ("", "#choices=&hints=1"):
        advice = show(html, address).inner_text("#advice")
        assert "every choice that is left is risky" in advice and "safe" not in advice


def test_the_opponent_is_the_algorithm_of_the_run(show, run):
    guided = xs.bpgd(run.formula, coins=run.coins)
    solution = xs.solve(run.formula)
    page = show(viz.explore(guided).html, address_of(solution.items()))
    assert page.inner_text("#story h2") == "You have beaten BPGD"
    assert "run of BP Guided Decimation" in page.inner_text("#story")
    assert "UCP" not in page.inner_text("body")


def test_the_variable_that_the_buttons_offer_has_a_ring(show, game):
    page = show(game, **STILL)
    for key in ("Escape", "1", "ArrowLeft", "0"):
        page.keyboard.press(key)
        offered = marker(page, page.inner_text("#one").split()[0])
        assert page.get_attribute("#selection circle", "stroke-dasharray")  # no state is dashed
        for axis in ("cx", "cy"):
            assert page.get_attribute("#selection circle", axis) == offered.get_attribute(axis)


def test_a_conflict_opens_its_ring_and_names_the_fatal_choice(show, run, html):
    (conflict,), t = run.conflicts, run.doomed_at
    page = show(html, f"#t={conflict.t - 1}")
    page.click("#mode")
    x, value = choices_of(run, conflict.t)[-1]
    marker(page, x).click()
    # The forced values appear one after the other, and then the ring opens.
    counts = page.evaluate(
        """async key => {
          const counts = new Set();
          document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
          while (!state.focus) {
            const signs = [...document.querySelectorAll("[data-badge]")];
            counts.add(signs.filter(sign => /[01]/.test(sign.textContent)).length);
            await new Promise(resume => setTimeout(resume, 20));
          }
          return [...counts];
        }""",
        str(value),
    )
    before, after = (sum(s.t <= at for s in run.steps) for at in (conflict.t - 1, conflict.t))
    assert counts == sorted(counts) and len(counts) > 3
    assert (counts[0], counts[-1]) == (before + 1, after)
    assert_shows_alone(page, run.formula_at(conflict.t - 1), conflict.cycle[1::2])

    *kept, (x, value) = choices_of(run, t)
    assert f"{x} = {value} in move {len(kept) + 1} was fatal" in page.inner_text("#loss")
    assert list(copied_state(page).violated) == [conflict.clauses[0]]
    page.click("#loss .link")
    assert_shows_alone(page, run.formula_at(t - 1), run.fatal_certificate)
    assert f"had {x} = {1 - value}," in page.inner_text("#story")
    assert ringed(page, styles.FATAL) == {x}
    page.reload()
    assert "Fatal choice in move" in page.inner_text("#story h2")


def test_one_click_tries_the_other_value(show, run, html):
    page, (*kept, (x, value)) = show(html, **STILL), choices_of(run, run.doomed_at)
    assert page.is_hidden("#other") and page.inner_text("#beat") == "Can you beat UCP?"
    page.click("#marks .fatal")
    page.click("#other")
    assert_shows(page, state_after(run.formula, [*kept, (x, 1 - value)]))
    assert page.is_hidden("#other")
    page.go_back()
    assert "Fatal choice in iteration" in page.inner_text("#story h2")


def test_any_names_survive_the_address_and_python(show):
    names = [1, "1", "a:1,b", 'it\'s "x" & 100% #1+', (0, 1), "~0", "é\\"]
    G = xs.from_clauses([[1, 2, 3, 4, 5, 6, 7, 8, 9]])
    G = nx.relabel_nodes(G, dict(zip(xs.variables(G), names, strict=False)))
    page = show(viz.explore(G, play=True).html, **STILL)
    for key in "1011001":
        page.keyboard.press(key)
    page.wait_for_url(lambda url: url.count(",") == 6)
    page.reload()
    assert dict(copied_state(page, G=G).values) == dict(
        zip(names, map(int, "1011001"), strict=True)
    )


def test_an_address_says_which_choices_it_cannot_make(show, run, game):
    page = show(game, "#choices=x3:1,y:0,a1:1,x3:0,x4:2")
    assert_shows(page, state_after(run.formula, [("x3", 1)]))
    assert "y:0, a1:1, x3:0 and x4:2" in page.inner_text("#notice")


def test_an_address_of_the_run_opens_on_a_page_that_starts_as_a_game(show, game):
    assert "Fatal choice in iteration 8" in show(game, "#focus=fatal").inner_text("#story h2")
    assert show(game, "#choi").is_visible("#status")


def test_the_caption_names_the_cause_of_a_loss(show, run, game):
    page = show(game, address_of(choices_of(run, 40)))
    assert page.inner_text("#news").startswith("The choice x8 = 0 in move 8 was fatal.")
    G = xs.from_equations("x + y + z = 1; x + y + z = 0; w = 1")
    page = show(viz.explore(G, play=True).html, "#node=w")
    assert page.inner_text("#news") == "The formula has no solution."
    assert page.inner_text("#value") == "Set to 1 from the start."
    page = show(viz.explore(xs.from_clauses([[], [1, 2]]), play=True).html)
    assert page.inner_text("#news") == "The formula has no solution. Violated: a1."


def test_from_a_node_that_cannot_be_chosen_the_arrows_go_to_either_end(show, game):
    for key, x in (("ArrowLeft", "x40"), ("ArrowRight", "x2")):
        page = show(game, "#choices=x1:0&node=x1")
        page.keyboard.press(key)
        assert page.inner_text("#one") == f"{x} = 1"


def test_long_names_leave_the_buttons_on_a_phone_in_their_rows(show):
    name = "the_very_long_name_of_a_variable_"
    G = xs.from_equations(f"{name}1 + y + z = 1; y + z = 0; y + {name}2 + w = 0")
    page = show(viz.explore(G).html, f"#choices={name}1:0&node={name}2", **PHONE)
    for row in ("header", "#choice", "#moves"):
        boxes = [button.bounding_box() for button in page.locator(f"{row} button").all()]
        assert len({box["y"] for box in boxes}) == 1
        assert boxes[-1]["x"] + boxes[-1]["width"] <= 390


def test_a_large_count_is_a_power_of_two(show):
    G = xs.from_clauses([[1, 2]], n=60)
    page = show(viz.explore(G, pos=nx.circular_layout(G), play=True).html)
    assert page.inner_html("#status") == "2<sup>59</sup> solutions are left"


def test_playing_with_a_finger(show, run, game):
    page = show(game, **PHONE, **STILL)
    for button in page.locator("#game button").all():
        box = button.bounding_box()
        assert min(box["width"], box["height"]) >= 44
        assert box["y"] + box["height"] <= 664 and box["x"] + box["width"] <= 390
    assert page.evaluate("words.scrollHeight <= words.clientHeight")
    isolated = next(x for x in drawn_names(page) if not run.formula[x])
    box = marker(page, isolated).bounding_box()
    page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] + 6)
    page.tap("#one")
    assert_shows(page, state_after(run.formula, [(isolated, 1)]))
