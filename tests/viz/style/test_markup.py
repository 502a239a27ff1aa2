"""Names and equations as mathematics, without LaTeX."""

import io
import pickle

import matplotlib.pyplot as plt
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from pictures import assert_tidy, markers, texts

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.style.markup import pieces, source

G = xs.random_formula(14, m=9, seed=5128)
RUN = xs.unit_clause_propagation(G, seed=5128)


def rendered(figure, monkeypatch):
    """The strings that reach the renderer, each with whether it is parsed as mathematics."""
    found = {}

    def record(self, gc, x, y, text, font, angle, ismath=False, mtext=None):
        found[text] = ismath

    monkeypatch.setattr(RendererAgg, "draw_text", record)
    figure.savefig(io.BytesIO(), format="raw", dpi=30)
    return found


def test_an_equation_is_written_as_the_latex_style_writes_it():
    H = xs.from_equations(["a + y + I = 1", "x12 + a = 0", "a = 1"])
    for formula in (G, H):
        latex = xs.equations(formula, style="latex")
        assert [pieces(each, True) for each in xs.equations(formula)] == [
            ["", e, ""] for e in latex
        ]


@pytest.mark.parametrize(
    ("line", "written"),
    [
        (
            "A choice ran into a cycle: a3 is violated",
            "A choice ran into a cycle: $a_{3}$ is violated",
        ),
        ("a3 (x1 ⊕ y = 1), so x1 = 0.", r"$a_{3}$ ($x_{1} \oplus y = 1$), so $x_{1} = 0$."),
        ("rain ⊕ a ⊕ x2b = 1", r"rain \ensuremath{\oplus} $a$ \ensuremath{\oplus} x2b = 1"),
        ("n = 3,000, d = 2.4", "$n = 3{,}000$, $d = 2.4$"),
        ("BP's x1_b x1$ x1.5 50%", r"BP's x1\_b x1\$ x1.5 50\%"),
        (r"$\relax$", r"\$\textbackslash{}relax\$"),
    ],
)
def test_only_names_and_equations_become_mathematics(line, written):
    assert source(pieces(line, True), latex=True, bold=False) == (written, "TeX")


def test_an_escaped_dollar_opens_no_formula():
    assert pieces(r"\$a\$ and $\alpha$", False, dollars=True) == ["$a$ and ", r"\alpha", ""]


def test_math_reaches_labels_titles_and_equations(monkeypatch):
    ax = viz.draw_fatal_choice(RUN, math=True)
    found = rendered(ax.figure, monkeypatch)
    assert found["$x_{13}$"] and found[r"$x_{10} \oplus x_{14} = 0$"] and found["with $x_{2} = 1$"]
    assert found["The choice $x_{6} = 0$ in iteration 6 was fatal"]
    assert len(markers(ax, "clauses")[0]) == 4
    assert_tidy(ax)
    assert not any(rendered(viz.draw_fatal_choice(RUN).figure, monkeypatch).values())


@pytest.mark.parametrize("draw", [viz.draw, viz.draw_conflict, viz.draw_toxic_cycle])
def test_math_survives_a_new_size_and_a_pickle(draw, monkeypatch):
    figure = draw(RUN, math=True).figure
    figure.set_size_inches(6, 5)
    assert rendered(figure, monkeypatch)["$x_{13}$"]
    assert rendered(pickle.loads(pickle.dumps(figure)), monkeypatch)["$x_{13}$"]


@pytest.mark.parametrize("fontset", ["dejavusans", "cm"])
def test_mathematical_labels_fit_their_markers(fontset):
    with plt.rc_context({"font.family": "STIXGeneral", "mathtext.fontset": fontset}):
        ax = viz.draw(G, math=True)
    widths = [text.get_window_extent().width for text in texts(ax)]
    assert len(widths) == len(G)
    assert max(widths) < 0.8 * markers(ax, "variables")[1].min()


def test_a_name_with_dollars_stays_text_beside_mathematics(monkeypatch):
    H = xs.from_equations(['x1 + "$y^$" = 1', 'x1 + "$y^$" = 0'])
    figure = viz.draw_toxic_cycle(H, math=True).figure
    figure.canvas.draw()
    found = rendered(figure, monkeypatch)
    assert found["$y^$"] is False and found[r"$x_{1}$ ⊕ \$y^\$ = 0"]


def test_math_is_checked_before_a_figure_is_made():
    with pytest.raises(xs.FormulaError, match="math must be True, False or None, not 'yes'"):
        viz.draw(G, math="yes")
    assert not plt.get_fignums()
