"""Programs written against a release keep working."""

import json
import pickle
import pkgutil
from pathlib import Path

import interface
import pytest

pytestmark = pytest.mark.parametrize("release", ["f5ad217", "6a47e93", "9652516", "1c2f925"])


def stored(release, name):
    return json.loads((Path(__file__).parent / release / name).read_text(encoding="utf-8"))


def test_names_and_parameters_remain(release):
    today = interface.names()
    for name, released in stored(release, "names.json").items():
        assert name in today
        if name == "xorsat_nx.from_bipartite" and "*parity=0" in released:
            # None tells an omitted parity from an explicit 0.
            released[released.index("*parity=0")] = "*parity=None"
        if name == "xorsat_viz.draw_toxic_cycle":  # a required argument has become optional
            released[1] = "cycle=None"
        if name == "xorsat_viz.animate":  # None leaves it to the view; True and False still decide
            released[released.index("*chart=True")] = "*chart=None"
        positional = [p for p in released if not p.startswith("*")]
        assert today[name][: len(positional)] == positional, name
        assert {p.lstrip("*") for p in released} <= {p.lstrip("*") for p in today[name]}, name
        assert all("=" in p for p in set(today[name]) - set(released)), name


def test_flags_and_their_choices_remain(release):
    today = interface.flags()
    for flag, choices in stored(release, "flags.json").items():
        assert flag in today
        assert not today[flag] or (choices and set(choices) <= set(today[flag])), flag


def test_every_pickled_function_and_class_loads_as_todays(release):
    pickled = pickle.loads((Path(__file__).parent / release / "callables.pickle").read_bytes())
    assert {"xorsat_nx.sparse.rank", "xorsat_nx.experiments.run_sweep"} < pickled.keys()
    for name, member in pickled.items():
        assert member is pkgutil.resolve_name(name), name
