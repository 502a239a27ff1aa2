"""The mistakes that a new user makes get an error that names the way forward."""

import re
import subprocess
import sys

import numpy as np
import pytest

import xorsat_nx as xs
import xorsat_viz as viz

G = xs.from_clauses([[1, 2, 3], [2, 3]])
RUN = xs.unit_clause_propagation(G, coins=[1, 0, 0])
MODULES = [xs, xs.sparse, xs.theory, xs.experiments, viz]


@pytest.mark.parametrize(
    ("mistake", "remedy"),
    [
        (lambda: xs.rank(RUN), "run.formula_at(t)"),
        (lambda: xs.sparse.rank(RUN), "run.formula_at(t)"),
        (lambda: viz.layout(RUN), "run.formula_at(t)"),
        (lambda: xs.rank(xs.Decimation(G)), "its attribute formula"),
        (lambda: xs.solve("formula.cnf"), "xs.read_formula"),
        (lambda: xs.solve([[1, 2], [2, 3]]), "xs.from_clauses"),
        (lambda: xs.sparse.rank(np.eye(3)), "xs.sparse.from_matrix"),
        (lambda: viz.draw_conflict(RUN, RUN.conflicts[0]), "place in run.conflicts"),
        (lambda: xs.viz, "use xorsat_viz"),
        (lambda: xs.plot, "xorsat_viz.plot_"),
        (lambda: xs.draw_networkx, "xorsat_viz.draw"),
        (lambda: xs.read_dimacs, "xorsat_nx.read_formula"),
        (lambda: xs.from_numpy_array, "xorsat_nx.from_matrix"),
        (lambda: viz.spring_layout, "xorsat_viz.layout"),
    ],
)
def test_the_error_names_the_remedy(mistake, remedy):
    with pytest.raises((xs.FormulaError, AttributeError), match=re.escape(remedy)):
        mistake()


@pytest.mark.parametrize("asked", MODULES, ids=lambda module: module.__name__)
def test_every_name_that_lives_elsewhere_is_pointed_to(asked):
    for home in MODULES:
        for name in home.__all__:
            if not hasattr(asked, name):
                with pytest.raises(AttributeError, match=rf"; use .*{home.__name__}\.{name}\b"):
                    getattr(asked, name)
    with pytest.raises(AttributeError, match=r"has no attribute 'nonsense'$"):
        _ = asked.nonsense


@pytest.mark.slow
def test_asking_for_a_missing_name_imports_nothing():
    code = """
import sys, xorsat_nx as xs
for module in (xs, xs.sparse):
    assert not any(hasattr(module, name) for name in ("_repr_html_", "__wrapped__", "draw"))
print({"xorsat_nx.theory", "xorsat_nx.experiments", "xorsat_viz"} & set(sys.modules))
xs.experiments.to_pandas
print("pandas" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["set()", "False"]
