"""Pictures that a real LaTeX sets, and that an article and a talk include."""

import re
import shutil
import subprocess

import command
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pictures
import pytest

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.cli import main

PROGRAMS = ("pdflatex", "latex", "dvipng", "kpsewhich", "pdftotext", "pdffonts")
PACKAGES = ("beamer.cls", "pgf.sty", "type1cm.sty", "type1ec.sty", "underscore.sty")


def output(*arguments, folder=None):
    done = subprocess.run(arguments, cwd=folder, capture_output=True, timeout=120)
    text = done.stdout.decode(errors="replace")
    assert done.returncode == 0, text[-2000:]
    return text


def has_latex():
    found = all(map(shutil.which, PROGRAMS))
    return found and not subprocess.run(["kpsewhich", *PACKAGES], capture_output=True).returncode


pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not has_latex(), reason="needs LaTeX and poppler"),
]

PGF = {"pgf.texsystem": "pdflatex", "pgf.rcfonts": False}
G = xs.random_formula(14, m=9, seed=5128)
RUN = xs.unit_clause_propagation(G, seed=5128)
# If LaTeX read these as commands it would stop, or lose the rest of a line.
NAMES = [r"\undefined", r"$\oops$", "a_b%c", "#&{~^^5c"]


def compiled(folder, document_class, body):
    """The text of the document, and the names of its fonts."""
    packages = r"\usepackage{amsmath,graphicx,tikz}"
    lines = [rf"\documentclass{{{document_class}}}", packages, r"\begin{document}", *body]
    (folder / "main.tex").write_text("\n".join([*lines, r"\end{document}"]), encoding="utf-8")
    output("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "main.tex", folder=folder)
    return read(folder / "main.pdf")


def read(path):
    text = output("pdftotext", "-raw", "-enc", "UTF-8", path, "-")
    return re.sub(r"[ \n]", "", text), set(
        re.findall(r"\n(?:\w+\+)?([A-Za-z]+)", output("pdffonts", path))
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It holds a ring, a fatal choice, a factor graph, a chart and a movie."""
    folder = tmp_path_factory.mktemp("paper")
    with plt.rc_context(PGF):
        viz.draw_toxic_cycle(RUN).figure.savefig(folder / "ring.pgf")
        viz.draw_fatal_choice(RUN, math=True).figure.savefig(folder / "fatal.pgf")
        viz.draw(G, math=True).figure.savefig(folder / "graph.pgf")
        viz.plot_bethe_entropy().figure.savefig(folder / "chart.pgf")
    viz.animate(RUN, math=True, max_frames=4).save(folder / "run.pdf")
    return folder


INPUTS = [
    rf"\resizebox{{10cm}}{{!}}{{\input{{{name}.pgf}}}}" for name in ("ring", "fatal", "graph")
]


def test_an_article_sets_the_pictures_in_its_own_fonts(folder):
    aligned = r" \\ ".join(each.replace("=", "&=") for each in xs.equations(G, style="latex"))
    body = [
        *(rf"\par{each}" for each in INPUTS),
        r"\par\def\mathdefault#1{#1}\resizebox{10cm}{!}{\input{chart.pgf}}",
        rf"\begin{{align*}}{aligned}\end{{align*}}",
        nx.to_latex_raw(G, viz.layout(G), tikz_options="[scale=5]"),
    ]
    text, fonts = compiled(folder, "article", body)
    for words in ("Atoxiccycleoflength4", "x8⊕x14=1", "withx2=1", "14variables,9clauses", "λ=0.05"):
        assert words in text
    assert {"CMR", "CMMI"} <= fonts and all(font.startswith("CM") for font in fonts - {"SFRM"})
    assert "CMSS" not in fonts
    assert r"$x_{10} \oplus x_{14} = 0$" in (folder / "fatal.pgf").read_text(encoding="utf-8")


def test_a_talk_sets_the_pictures_in_its_own_fonts(folder):
    text, fonts = compiled(folder, "beamer", [rf"\frame{{{each}}}" for each in INPUTS])
    assert text.count("\f") == 3 and "Thechoicex6=0initeration6wasfatal" in text
    assert "CMSS" in fonts and "CMR" not in fonts


@pytest.mark.parametrize("document_class", ["article", "beamer"])
def test_a_document_shows_the_pages_of_a_movie(folder, document_class):
    pages = read(folder / "run.pdf")[0].split("\f")[:3]
    assert len(set(pages)) == 3
    page = r"\includegraphics[page=%s,width=\linewidth]{run.pdf}"
    body = [r"\thispagestyle{empty}" + page % i + r"\newpage" for i in (1, 2, 3)]
    if document_class == "beamer":
        body = [r"\begin{frame}\foreach \i in {1,...,3}{\only<\i>{%s}}\end{frame}" % (page % r"\i")]
    assert compiled(folder, document_class, body)[0].split("\f")[:-1] == pages


def test_a_name_never_runs_a_command(tmp_path):
    H = xs.from_clauses([[1, 2], [2, 3], [3, 4], [4, -1]])
    H = nx.relabel_nodes(H, dict(zip(xs.variables(H), NAMES, strict=True)))
    nx.set_node_attributes(H, {name: i for i, name in enumerate(NAMES)}, NAMES[0])
    nx.set_node_attributes(H, dict(zip(NAMES, NAMES, strict=True)), NAMES[1])
    drawings = [
        lambda: viz.draw_toxic_cycle(H, math=True),
        lambda: viz.draw(H, around=NAMES[1], node_color=NAMES[1]),
        lambda: viz.draw(H, node_color=NAMES[0], title=NAMES[1]),
        lambda: viz.draw_matrix(H),
    ]
    with plt.rc_context(PGF):
        for i, draw in enumerate(drawings):
            draw().figure.savefig(tmp_path / f"{i}.pgf")
    body = [rf"\newpage\resizebox{{10cm}}{{!}}{{\input{{{i}.pgf}}}}" for i in range(4)]
    pages = compiled(tmp_path, "article", body)[0].split("\f")[:-1]
    assert len(pages) == 4
    for page in pages:
        assert r"\undefined" in page and r"$\oops$" in page and "b%c" in page


def test_usetex_sets_every_text_and_turns_mathematics_on(tmp_path):
    H = nx.relabel_nodes(xs.from_clauses([[1, 2], [1, -2]]), {"x2": "$\\o%"})
    with plt.rc_context({"text.usetex": True, "font.family": "serif"}):
        ax = viz.draw_toxic_cycle(H, legend=False)
    ax.figure.savefig(tmp_path / "ring.pdf")
    text, fonts = read(tmp_path / "ring.pdf")
    assert "CMMI" in fonts and not any("DejaVu" in font for font in fonts)
    assert "$\\o%" in text and "Atoxiccycle" in text
    widest = max(each.get_window_extent().width for each in ax.texts[:4])
    assert widest < np.min(pictures.markers(ax, "variables")[1])


def test_a_chart_under_usetex_takes_a_label_in_latex_afterwards(tmp_path):
    with plt.rc_context({"text.usetex": True, "font.family": "serif"}):
        ax = viz.plot_nullity(legend=False)
        ax.set(xticks=[], yticks=[], ylabel=r"\textsc{Mine}")
        ax.figure.savefig(tmp_path / "chart.pdf")
    text, fonts = read(tmp_path / "chart.pdf")
    assert "timeθ=t/n" in text and "CMCSC" in fonts and not any("DejaVu" in f for f in fonts)


def test_the_command_writes_pgf_with_its_images(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    xs.write_formula(G, "small.cnf")
    xs.sparse.write_formula(xs.sparse.random_formula(2000, 2.5, seed=1), "large.cnf")
    assert main(["draw", "small.cnf", "--math", "-o", "graph.pgf"]) == 0
    assert main(["draw", "large.cnf", "--matrix", "-o", "matrix.pgf"]) == 0
    assert "$x_{12}$" in (tmp_path / "graph.pgf").read_text(encoding="utf-8")
    body = [r"\def\mathdefault#1{#1}\input{graph.pgf}\par\resizebox{9cm}{!}{\input{matrix.pgf}}"]
    assert "densityofones" in compiled(tmp_path, "article", body)[0]


def test_the_command_says_what_latex_cannot_set(tmp_path):
    # In a process of its own, since matplotlib's LaTeX does not recover from an error.
    done = command.run("draw", "-", "-o", tmp_path / "graph.pgf", input="дождь + y = 1")
    assert done.returncode == 2 and "Unicode character" in done.stderr
    assert not list(tmp_path.iterdir())
