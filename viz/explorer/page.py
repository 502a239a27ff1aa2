"""The instance explorer: one page that needs no server and no network."""

import json
import os
import re
import warnings
from html import escape
from importlib.resources import files
from typing import Any

import xorsat_nx as xs
from xorsat_nx.arrays import AnyRun, Formula, as_sparse, as_sparse_run, unwrap
from xorsat_nx.utils.atomic_files import replacing
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Seed

from ..layouts.drawable import MAX_EDGES
from ..layouts.positions import Positions
from ..scenes.limits import LIMITS_PARAMETER, LimitsOption, limits_for
from ..style.palette import MIST
from .appearance import color_rules
from .data import page_data

_SCRIPTS = (
    "dom", "formula", "arrange", "focus", "picture", "labels", "legend", "camera", "graph",
    "chart", "details", "timeline", "address", "main",
)  # fmt: skip
_STYLE_SHEETS = ("page", "panel")
_MAX_NODES = 10_000  # every view is computed for every time, which is quadratic


class Explorer:
    """A page on which to replay a run. `explore` makes it, and a notebook shows it by itself.

    Parameters
    ----------
    title : str
        The heading of the page.
    data : dict
        What the page shows, as `explore` prepares it.

    See Also
    --------
    explore : Make the page for a run or a formula.

    Examples
    --------
    >>> page = viz.explore(xs.from_clauses([[1, 2], [2, 3]]))
    >>> page
    Explorer(Unit Clause Propagation · 3 variables, 2 clauses)
    """

    def __init__(self, title: str, data: dict[str, Any]) -> None:
        self._title, self._data = title, data

    @property
    def html(self) -> str:
        """The whole page as text, with its scripts, styles and data."""

        def source(name: str) -> str:
            return files(__package__).joinpath("static", name).read_text(encoding="utf-8")

        parts = {
            "title": escape(self._title).encode("ascii", "xmlcharrefreplace").decode(),
            "style": "\n".join([color_rules(), *(source(f"{name}.css") for name in _STYLE_SHEETS)]),
            "script": "\n".join(source(f"{name}.js") for name in _SCRIPTS),
            # Without a "<", no label can end the element that holds the data.
            "data": json.dumps(self._data, separators=(",", ":")).replace("<", "\\u003c"),
        }
        return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], source("page.html"))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to a file.

        Parameters
        ----------
        path : str or path
            The file to write. If writing fails, an existing file stays as it was.

        See Also
        --------
        explore : Make the page for a run or a formula.

        Examples
        --------
        >>> viz.explore(xs.from_clauses([[1, 2], [2, 3]])).save("page.html")
        """
        with replacing(path) as scratch:
            scratch.write_text(self.html, encoding="utf-8")

    def __repr__(self) -> str:
        return f"Explorer({self._data['subtitle']})"

    def _repr_html_(self) -> str:
        # A frame of its own keeps each page's names and styles from the notebook's.
        return (
            f'<iframe title="{escape(self._title)}" sandbox="allow-scripts allow-downloads" '
            f'style="width:100%;height:760px;border:1px solid {MIST}" '
            f'srcdoc="{escape(self.html)}"></iframe>'
        )


@documented(LIMITS_PARAMETER)
def explore(
    run: AnyRun | Formula,
    *,
    pos: Positions | None = None,
    title: str = "Instance explorer",
    seed: Seed = None,
    limits: LimitsOption = None,
) -> Explorer:
    """Make a page on which to replay a run, and to see when it was lost and why.

    The page draws the whole graph if it has at most 10,000 nodes and 100,000 edges. For a larger
    run it shows the chart, the timeline and the focused views, and says what it leaves out.

    Parameters
    ----------
    run : Run, sparse.Run, networkx.Graph or SparseFormula
        The run to show. For a formula, the page shows a run of UCP on it.
    pos : dict, optional
        The position ``(x, y)`` of each node in the whole graph. The default is `layout`'s.
    title : str, default "Instance explorer"
        The heading of the page.
    seed : int or numpy.random.Generator, optional
        Draws the coins if `run` is a formula. The default is 0.
    {limits}

    Returns
    -------
    Explorer
        The page, which can be saved or shown in a notebook.

    See Also
    --------
    animate : The same run as a movie.
    draw_conflict : One conflict as a figure.

    Examples
    --------
    >>> viz.explore(xs.random_formula(30, m=20, seed=1))
    Explorer(Unit Clause Propagation · 30 variables, 20 clauses)
    """
    if not isinstance(run, xs.Run | xs.sparse.Run):
        run = xs.sparse.unit_clause_propagation(as_sparse(run), seed=0 if seed is None else seed)
    elif seed is not None:
        raise xs.FormulaError("seed applies to a formula; a run has its coins already")
    run = as_sparse_run(run)
    system = unwrap(run.formula)
    is_drawn = system.n + system.m <= _MAX_NODES and len(system.indices) <= MAX_EDGES
    if pos is not None and not is_drawn:
        message = "pos is not used, because the graph is too large for the explorer to draw"
        warnings.warn(message, xs.FormulaWarning, stacklevel=2)
    return Explorer(
        str(title), page_data(run, is_drawn, pos, limits_for(system, run.order, limits))
    )
