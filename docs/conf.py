"""The Sphinx site: sphinx-build -W docs build/site

It needs the extra `docs`, and neither the build nor its pages use the network.
"""

import os
import re
import shutil
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.nodes import make_refnode

import xorsat_nx as xs
import xorsat_viz as viz

DOCS = Path(__file__).parent
# Where a name in the manual is looked up. The first module that has the name wins.
MODULES = ["xorsat_nx", "xorsat_viz", "xorsat_nx.theory", "xorsat_nx.experiments"]
# How the manual abbreviates the start of a dotted name.
ABBREVIATIONS = {"xs": "xorsat_nx", "viz": "xorsat_viz", "run": "Run"}
# On these pages a plain word such as `solve` is a command, a format, a column or a folder.
PAGES_WITH_OTHER_NAMES = {"architecture", "command-line", "formats", "sweeps"}

project = html_title = "xorsat-nx"
release = xs.__version__
extensions = [
    "myst_nb",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.viewcode",
]
exclude_patterns = ["_templates"]
templates_path = ["_templates"]
default_role = "py:obj"

autodoc_typehints = "none"  # the docstrings give each type in words
numpydoc_show_class_members = False
numpydoc_attributes_as_param_list = True
myst_enable_extensions = ["html_image"]
myst_heading_anchors = 3
nb_execution_mode = "force"
nb_execution_raise_on_error = True
nb_execution_timeout = 600
nb_output_stderr = "remove"
os.environ.pop("MPLBACKEND", None)  # with a backend such as Agg, the tutorial shows no pictures

html_theme = "furo"
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["site.css"]


def generate_pages(app: Sphinx) -> None:
    """Bring in the tutorial, and make the live explorer."""
    static = Path(app.outdir, "_static")
    for folder in (static, DOCS / "generated"):
        folder.mkdir(parents=True, exist_ok=True)
    shutil.copy2(DOCS.parent / "examples" / "tutorial.ipynb", DOCS / "generated")
    run = xs.unit_clause_propagation(xs.random_formula(40, m=27, seed=15), seed=15)
    viz.explore(run, title="Can you beat UCP?").save(static / "explorer.html")


def link_within_the_site(app: Sphinx, page: str, source: list[str]) -> None:
    """The README and the tutorial lie elsewhere in the repository, so their links must change."""
    if page == "index":
        readme = (DOCS.parent / "README.md").read_text(encoding="utf-8")
        readme = re.sub(r'(\]\(|src=")(?!http|#)', r"\1../", readme).replace("../docs/", "")
        source[0] = readme + source[0][source[0].index("\n```{toctree}") :]
    if page == "generated/tutorial":
        source[0] = source[0].replace("](../docs/", "](../")
    source[0] = source[0].replace("../examples/tutorial.ipynb", "generated/tutorial.ipynb")


def full_names(code: str) -> list[str]:
    """The objects that inline code such as `viz.draw(G)` may name, the likeliest first."""
    name = code.partition("(")[0]
    start, dot, rest = name.partition(".")
    if dot:
        name = ABBREVIATIONS.get(start, start) + dot + rest
    return [name, *(f"{module}.{name}" for module in MODULES)]


def link_to_the_reference(app: Sphinx, tree: nodes.document, page: str) -> None:
    """Link inline code that names a public object, so that the pages can stay plain Markdown."""
    if not app.env.doc2path(page).name.endswith((".md", ".ipynb")):
        return
    public = app.env.get_domain("py").objects
    for literal in list(tree.findall(nodes.literal)):
        code = literal.astext()
        if isinstance(literal.parent, nodes.reference | nodes.title):
            continue
        if page in PAGES_WITH_OTHER_NAMES and re.fullmatch("[a-z]+", code):
            continue
        targets = [public[name] for name in full_names(code) if name in public]
        if targets:
            target = targets[0]
            link = make_refnode(
                app.builder, page, target.docname, target.node_id, literal.deepcopy()
            )
            literal.replace_self(link)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", generate_pages, priority=100)
    app.connect("source-read", link_within_the_site)
    app.connect("doctree-resolved", link_to_the_reference)
