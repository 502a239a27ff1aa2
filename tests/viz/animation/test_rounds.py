"""The captions and charts of the movies of rounds are compared with the paper's definitions."""

import re
from collections import Counter
from itertools import islice, pairwise

import networkx as nx
import numpy as np
import oracles
import pictures
import pytest

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.animation.renderer import Renderer

G = xs.from_clauses(
    [[1], [1, -2], [1, 3], [2, 3, 4], [4, 5, 6], [5, 6, 7], [5, 7], [6, 7], [7, 8, 9]]
)
POS = nx.circular_layout(G)
FORCED = xs.MessageRule(
    "forced",
    False,
    lambda G, x, a, incoming: any(incoming.values()),
    lambda G, a, x, incoming: all(incoming.values()),
    lambda G, x, incoming: any(incoming.values()),
)


def halve(G, sender, receiver, incoming):
    return max(incoming.values(), default=0) / 2


HALVING = xs.MessageRule("h", 1.0, halve, halve, lambda G, x, incoming: max(incoming.values()))


def said_to_change(caption):
    counts = {side: int(n) for n, side in re.findall(r"(\d+) messages? to (\w+)", caption)}
    return counts.get("clauses", 0), counts.get("variables", 0)


def changed(old, new):
    return tuple(sum(old[way][edge] != new[way][edge] for edge in old[way]) for way in (0, 1))


def curves(movie):
    return {style["label"]: counts.tolist() for counts, style, _ in movie._content.charts[0].curves}


@pytest.mark.parametrize("kind", ["bp", "wp", FORCED], ids=str)
def test_a_caption_counts_the_changes_in_each_direction_and_the_verdicts(kind):
    movie = viz.animate_messages(G, kind, pos=POS, chart=True, max_frames=1000)
    oracle = oracles.wp_rounds if kind == "wp" else oracles.bp_rounds
    *rounds, beyond = islice(oracle(G), len(movie))
    changes = [changed(old, new) for old, new in pairwise(rounds)]
    assert [said_to_change(caption) for caption in movie.captions[1:-1]] == changes
    assert any(first != second for first, second in changes)
    assert changed(rounds[-1], beyond) == (0, 0) and "fixed point" in movie.captions[-1]

    verdicts = [Counter(each[2].values()) for each in rounds]
    known = [9 - counts[oracles.HALF] for counts in verdicts]
    for r, caption in enumerate(movie.captions[1:-1], start=1):
        assert caption.startswith(f"Round {r} changes")
        assert {
            "bp": f"{known[r]} of 9 variables seen to be fixed",
            "wp": "{} null, {} frozen, {} uniform".format(*(verdicts[r][mark] for mark in "nfu")),
            FORCED: f"{9 - known[r]} variables with forced = False, {known[r]} with forced = True",
        }[kind] in caption
    assert (
        curves(movie)
        == {
            "bp": {
                f"BP marginal {p}": [each[p] for each in verdicts] for p in set().union(*verdicts)
            },
            "wp": {
                f"marked {name[0]} ({name})": [each[name[0]] for each in verdicts]
                for name in ("null", "frozen", "uniform")
            },
            FORCED: {"forced = True": known, "forced = False": [9 - count for count in known]},
        }[kind]
    )


def test_a_frame_of_several_rounds_counts_them_together():
    movie = viz.animate_messages(G, "wp", pos=POS, max_frames=3, rounds=4)
    rounds = list(islice(oracles.wp_rounds(G), 5))
    assert movie.captions[1].startswith("Rounds 1 to 4 change")
    assert said_to_change(movie.captions[1]) == changed(rounds[0], rounds[4])
    assert movie.captions[2].startswith("The movie stops after round 4.")


def test_real_numbers_keep_one_scale_and_stop_at_the_tolerance():
    movie = viz.animate_messages(G, HALVING, pos=POS, tolerance=0.1, max_frames=1000)
    graphs = list(xs.iter_message_passing(G, HALVING, tolerance=0.1))
    scenes = [frame.scenes[0] for frame in movie._content.frames]
    ((scale,),) = {scene.scales for scene in scenes}
    assert (scale.low, scale.high) == (0, 1) and len(movie) == len(graphs) + 2
    for H, scene, caption in zip(graphs, scenes[1:], movie.captions[1:], strict=False):
        verdicts = np.array([H.nodes[x]["h"] for x in xs.variables(G)])
        assert np.array_equal(scene.node_colors[:9], scale.colors(verdicts))
        assert f"{verdicts.max():.3g}." in caption
    assert movie.captions[-1].startswith("No message moves by more than 0.1")


@pytest.mark.parametrize(
    ("rule", "colors"),
    [(FORCED, [(86, 180, 233), (230, 159, 0)]), (HALVING, [(13, 47, 102), (247, 183, 51)])],
    ids=str,
)
def test_a_frame_of_a_rule_is_painted_with_its_legend_or_colour_bar(rule, colors):
    movie = viz.animate_messages(G, rule, pos=POS, rounds=12)
    pixels = np.vstack([movie.frame(0), movie.frame(-1)]).astype(int)
    assert all((np.abs(pixels - color).max(axis=2) < 8).any() for color in colors)


def test_peeling_counts_what_each_round_removes_and_what_is_left():
    H = xs.from_clauses([[1, 2], [2, 3], [3, 1], [3, 4], [4, 5, 6], [6, 7, 8]], n=9)
    movie = viz.animate_peeling(H, pos=nx.circular_layout(H), chart=True)
    assert [re.findall(r"\d+", caption) for caption in movie.captions[1:-1]] == [
        ["1", "4", "2"],
        ["2", "2", "1"],
    ]
    assert movie.captions[-1].endswith("the 2-core has 3 variables and 3 clauses.")
    assert curves(movie) == {"variables": [9, 5, 3], "clauses": [6, 4, 3]}


@pytest.mark.parametrize("animate", [viz.animate_messages, viz.animate_peeling])
def test_the_legend_and_the_title_are_the_users(animate):
    content = animate(G, pos=POS, legend=False, title="Mine")._content
    assert (content.legend, content.titles) == (False, ["Mine"])
    with pytest.raises(xs.FormulaError, match="title must be a string"):
        animate(G, title=3)


@pytest.mark.parametrize("max_frames", [4, 1000])
@pytest.mark.parametrize("kind", ["bp", "wp"])
def test_a_round_explains_one_message_that_has_changed(kind, max_frames):
    movie = viz.animate_messages(G, kind, pos=POS, max_frames=max_frames)
    rounds = list(islice(getattr(oracles, f"{kind}_rounds")(G), 30))

    def message(r, sender, receiver):
        to_clause, to_variable, _ = rounds[r]
        edge = (receiver, sender) if sender[0] == "a" else (sender, receiver)
        return str((to_variable if sender[0] == "a" else to_clause)[edge])

    renderer = Renderer(movie._content, 20)
    (canvas,) = renderer.canvases
    nodes = xs.variables(G) + xs.clauses(G)
    for frame in movie._content.frames[1:-1]:
        r, sentence = frame.time, frame.captions[0].split("\n")[1]
        sender, (sent, receiver) = (
            sentence.split()[0],
            re.search(r"sends (\S+) to (\w+)", sentence).groups(),
        )
        assert message(r - 1, sender, receiver) != message(r, sender, receiver) == sent
        heard = {node: value for value, node in re.findall(r"(\S+) from (\w+)", sentence)}
        assert heard == {
            node: message(r - 1, node, sender) for node in G[sender] if node != receiver
        }
        assert sender[0] == "x" or f"({xs.equations(G, [sender])[0]})" in sentence

        # The band runs from the middle of the edge to the sender.
        renderer.render(frame)
        ((middle, *_, end),) = pictures.collections(canvas.ax, "picked")[0].get_segments()
        points = dict(zip(nodes, canvas.placement.points, strict=True))
        assert np.allclose(end, points[sender])
        assert np.linalg.norm(middle - (points[sender] + points[receiver]) / 2) < 0.2


def test_a_long_movie_tells_its_first_rounds_and_ends_within_a_minute():
    chain = xs.from_clauses([[1], *([i, i + 1] for i in range(1, 30))])
    frames = viz.animate_messages(chain, pos=nx.circular_layout(chain))._content.frames
    assert len(frames) == xs.sparse.belief_propagation(xs.to_sparse(chain)).rounds + 2
    assert sum(frame.seconds for frame in frames) <= 60
    assert frames[5].captions[0].startswith("Round 5 changes")
    assert frames[-2].captions[0] == "Fast forward."
    assert frames[-2].scenes[0].picked == ()
